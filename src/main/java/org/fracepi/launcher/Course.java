package org.fracepi.launcher;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Finds the notebooks: those of the checkout that the jar was built in, or else unpacked ones. */
final class Course {
  private static final String FOLDER = "fracepi-notebooks";

  private Course() {}

  static Path folder() throws IOException {
    Path checkout = Host.ownJar().resolve("../..").normalize();
    if (Host.ownJar().endsWith("target/fracepi.jar")
        && Files.exists(checkout.resolve("lab"))
        && Files.isDirectory(checkout.resolve("notebooks"))) {
      return checkout.resolve("notebooks");
    }
    Map<String, byte[]> packed = new TreeMap<>();
    try (FileSystem jar = FileSystems.newFileSystem(Host.ownJar())) {
      for (Path notebook : Disk.list(jar.getPath("org/fracepi/notebooks"))) {
        packed.put(notebook.getFileName().toString(), Files.readAllBytes(notebook));
      }
    }
    Path folder = Path.of(FOLDER).toAbsolutePath();
    Disk.alone(folder, () -> unpack(packed, folder));
    System.out.println("The notebooks are in " + folder);
    return folder;
  }

  /** Writes a notebook only where there is none, or where it is still as it was unpacked. */
  static void unpack(Map<String, byte[]> packed, Path folder) throws IOException {
    Path ledger = folder.resolve(".unpacked");
    Set<String> unpacked =
        new TreeSet<>(Files.exists(ledger) ? Files.readAllLines(ledger) : List.of());
    for (var notebook : packed.entrySet()) {
      Path file = folder.resolve(notebook.getKey());
      boolean isNew = unpacked.add(entry(file, notebook.getValue()));
      if (!Files.exists(file) || unpacked.contains(entry(file, Files.readAllBytes(file)))) {
        Disk.write(file, notebook.getValue());
      } else if (isNew) {
        Path beside =
            folder
                .resolve("updated-" + Disk.digest(notebook.getValue()).substring(0, 6))
                .resolve(notebook.getKey());
        if (!Files.exists(beside)) {
          Disk.write(beside, notebook.getValue());
        }
        System.out.println("Kept your " + notebook.getKey() + ". The new version is " + beside);
      }
    }
    Disk.write(ledger, String.join("\n", unpacked));
  }

  private static String entry(Path file, byte[] content) {
    return Disk.digest(content) + " " + file.getFileName();
  }
}
