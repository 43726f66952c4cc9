package org.fracepi.launcher;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Where the course is: in the checkout that the jar was built in, or else unpacked from the jar.
 *
 * @param root the folder that JupyterLab serves, which holds the manual too
 * @param folder the folder of the notebooks
 */
record Course(Path root, Path folder) {
  static final String INDEX = "index.ipynb";

  private static final String UNPACKED = "fracepi-notebooks";

  static Course find() throws IOException {
    Optional<Course> checkout = checkout();
    if (checkout.isPresent()) {
      return checkout.get();
    }
    Path folder = Path.of(UNPACKED).toAbsolutePath();
    new Edition(packed("notebooks")).writeTo(folder, ".unpacked");
    System.out.println("The notebooks are in " + folder);
    return new Course(folder, folder);
  }

  /** The notebooks in a folder that the user names. */
  static Course in(Path folder) throws IOException {
    Path absolute = folder.toAbsolutePath().normalize();
    if (!Files.isDirectory(folder)) {
      throw new SetupException("There is no folder " + absolute + ". Make it, or name another.");
    }
    Optional<Course> checkout = checkout();
    return checkout.isPresent() && Files.isSameFile(folder, checkout.get().folder())
        ? checkout.get()
        : new Course(absolute, absolute);
  }

  /** The files that the jar holds for a folder of the checkout, by their paths within it. */
  static Map<String, byte[]> packed(String folder) throws IOException {
    Map<String, byte[]> packed = new TreeMap<>();
    try (FileSystem jar = FileSystems.newFileSystem(Host.ownJar());
        Stream<Path> tree = Files.walk(jar.getPath("org/fracepi", folder))) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        packed.put(file.subpath(3, file.getNameCount()).toString(), Files.readAllBytes(file));
      }
    }
    return packed;
  }

  /** On a shared disk, macOS puts a file ._a.ipynb of its own beside a.ipynb. */
  static boolean isNotebook(Path file) {
    return file.toString().endsWith(".ipynb")
        && !file.getFileName().toString().startsWith("._")
        && Files.isRegularFile(file);
  }

  /** The notebooks with the index and the primer first, and otherwise as they come. */
  static List<Path> inReadingOrder(List<Path> notebooks) {
    List<String> lastFirst = List.of("primer.ipynb", INDEX);
    return notebooks.stream()
        .sorted(Comparator.comparingInt(file -> -lastFirst.indexOf(file.getFileName().toString())))
        .toList();
  }

  List<Path> notebooks() throws IOException {
    List<Path> all = Disk.list(folder).stream().filter(Course::isNotebook).toList();
    if (all.isEmpty()) {
      throw new SetupException("There are no notebooks in " + folder + ".");
    }
    return inReadingOrder(all);
  }

  /** The course alone: its index and the notebooks that it links to. */
  List<Path> indexed() throws IOException {
    Path index = folder.resolve(INDEX);
    if (!Files.exists(index)) {
      throw new SetupException(
          "There is no "
              + index
              + " to list the course. Restore it, or give --notebooks a folder.");
    }
    String links = new Notebook(index).sources();
    return notebooks().stream()
        .filter(file -> file.equals(index) || links.contains("](" + file.getFileName()))
        .toList();
  }

  /** JupyterLab's address of the page to open first. */
  String firstPage() {
    return Files.exists(folder.resolve(INDEX))
        ? "/lab/tree/" + (root.equals(folder) ? "" : folder.getFileName() + "/") + INDEX
        : "/lab";
  }

  private static Optional<Course> checkout() throws IOException {
    Path root = Host.ownJar().resolve("../..").normalize();
    // On Windows the scripts run a copy, so that the jar is not locked against a rebuild.
    return root.relativize(Host.ownJar()).toString().matches("target.(fracepi|running-\\d+)\\.jar")
            && Files.exists(root.resolve("lab"))
            && Files.isDirectory(root.resolve("notebooks"))
        ? Optional.of(new Course(root, root.resolve("notebooks")))
        : Optional.empty();
  }
}
