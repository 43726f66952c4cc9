package org.fracepi.launcher;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.File;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.fracepi.support.Resources;
import org.fracepi.support.internal.Platform;

/** The kernel's folder in a Jupyter data directory. It holds its own jars, so it stands alone. */
final class KernelSpec {
  static final String NAME = "fracepi";

  private static final String RESOURCE_DIR = "{resource_dir}";

  private final Path folder;

  KernelSpec(Path jupyterData) {
    folder = jupyterData.resolve("kernels").resolve(NAME).toAbsolutePath().normalize();
  }

  Path folder() {
    return folder;
  }

  /** Java cuts a class path at each separator, and a jar's address at "!/". */
  void requireUsableFolder() throws IOException {
    Path existing = folder;
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    for (Path path : List.of(folder, existing.toRealPath())) {
      for (Path part : path) {
        String name = part.toString();
        if (name.contains(File.pathSeparator) || name.endsWith("!")) {
          throw new SetupException(
              "Java cannot load a kernel from "
                  + folder
                  + ", because the name '"
                  + name
                  + "' "
                  + (name.endsWith("!") ? "ends in '!'" : "has '" + File.pathSeparator + "'")
                  + ". Rename that folder, or choose another with --prefix, JUPYTER_DATA_DIR or"
                  + " FRACEPI_HOME.");
        }
      }
    }
  }

  /** Registers the kernel, unless this very one is there already. */
  void install(Path jjavaJar) throws IOException {
    Disk.alone(
        folder,
        () -> {
          // Names follow contents, so a running kernel never has a jar changed under it.
          List<String> jars = List.of(copy("jjava", jjavaJar), copy("fracepi", Host.ownJar()));
          String archive =
              "classes-"
                  + Disk.digest(
                      (jars + " " + Host.java() + Runtime.version() + folder.toRealPath())
                          .getBytes(StandardCharsets.UTF_8))
                  + ".jsa";
          String place = place(Host.argumentLetters(), Host::shortName);
          byte[] spec = spec(place, jars, archive);
          if (Disk.holds(folder.resolve("kernel.json"), spec)) {
            return;
          }
          System.out.println("Registering the kernel '" + NAME + "' in " + folder);
          archiveClasses(place, jars, archive);
          Disk.write(folder.resolve("logo-svg.svg"), Resources.bytes("kernel/logo-svg.svg"));
          Disk.write(folder.resolve("kernel.json"), spec);
          for (Path file : Disk.list(folder)) {
            String name = file.getFileName().toString();
            if (name.matches("(jjava|fracepi|classes)-[0-9a-f]{16}\\.(jar|jsa)")
                && !jars.contains(name)
                && !name.equals(archive)) {
              removeUnlessInUse(file);
            }
          }
        });
  }

  /** Registers the kernel so that every user can read it, and says what still bars them. */
  void installForAll(Path jjavaJar) throws IOException {
    Disk.createShared(folder);
    install(jjavaJar);
    for (Path file : Disk.list(folder)) {
      Disk.share(file);
    }
    for (Path needed : List.of(folder, Host.java())) {
      Disk.barrier(needed)
          .ifPresent(
              closed ->
                  System.out.println(
                      "Note: other users may not be able to start this kernel. It needs "
                          + needed
                          + ", and "
                          + closed
                          + " is not open to all."));
    }
  }

  /** Removes the kernel, and says whether it was there. */
  boolean uninstall() throws IOException {
    boolean present = Files.exists(folder);
    Disk.delete(folder);
    return present;
  }

  /**
   * How the kernel's command names its folder: as Jupyter will, unless Java would lose some of the
   * letters, as under a user name outside Windows' ANSI code page.
   */
  String place(Charset letters, Function<Path, String> shortName) {
    if (letters.newEncoder().canEncode(folder.toString())) {
      return RESOURCE_DIR;
    }
    String name = shortName.apply(folder);
    if (name.isEmpty() || !letters.newEncoder().canEncode(name)) {
      throw new SetupException(
          "Java cannot load a kernel from "
              + folder
              + ", because the code page "
              + letters
              + " lacks some of its letters and it has no short name. Choose a folder such as"
              + " C:\\fracepi with --prefix, JUPYTER_DATA_DIR or FRACEPI_HOME.");
    }
    return name;
  }

  private static void removeUnlessInUse(Path file) throws IOException {
    try {
      Disk.delete(file);
    } catch (FileSystemException inUse) {
      System.out.println("Left " + file + ", which a running kernel still uses.");
    }
  }

  private String copy(String stem, Path jar) throws IOException {
    byte[] bytes = Files.readAllBytes(jar);
    String name = stem + "-" + Disk.digest(bytes) + ".jar";
    Disk.write(folder.resolve(name), bytes);
    return name;
  }

  /**
   * Tries the kernel, and archives its classes to shorten later starts. It works without an
   * archive, so only a failure without one stops the install.
   */
  private void archiveClasses(String place, List<String> jars, String archive) throws IOException {
    Path draft = folder.resolve("classes.draft");
    Disk.delete(draft);
    String option = "-XX:ArchiveClassesAtExit=" + place + File.separator + draft.getFileName();
    if (!rehearsal(place, jars, option).succeeds() || !Files.exists(draft)) {
      rehearsal(place, jars, "-Xshare:auto").output("Trying the kernel in " + folder);
    } else if (!Files.exists(folder.resolve(archive)) && draft.toFile().setWritable(true)) {
      // Java makes it read-only, and Windows would then let no other tool remove the kernel.
      Files.move(draft, folder.resolve(archive));
    }
    Disk.delete(draft);
  }

  private Command rehearsal(String place, List<String> jars, String archiveOption) {
    String options = System.getenv().getOrDefault("JDK_JAVA_OPTIONS", "");
    return Command.of()
        .and(
            command(place, jars, archiveOption, "--rehearse").stream()
                .map(word -> word.replace(RESOURCE_DIR, folder.toString()))
                .toList())
        // It ends before the optimising compiler has paid for itself.
        .with("JDK_JAVA_OPTIONS", options + " -XX:TieredStopAtLevel=1");
  }

  private static byte[] spec(String place, List<String> jars, String archive) {
    JsonObject spec = template();
    Gson gson = new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create();
    spec.add(
        "argv",
        gson.toJsonTree(
            command(
                place,
                jars,
                "-XX:SharedArchiveFile=" + place + File.separator + archive,
                "{connection_file}")));
    if (Host.PLATFORM == Platform.LINUX) {
      // Under the C locale, Java cannot open a path with an accent in it.
      spec.getAsJsonObject("env").addProperty("LC_ALL", "C.UTF-8");
    }
    return gson.toJson(spec).getBytes(StandardCharsets.UTF_8);
  }

  private static List<String> command(
      String place, List<String> jars, String archiveOption, String argument) {
    Map<String, String> slots =
        Map.of(
            "{java}",
            Host.java().toString(),
            "{archive}",
            archiveOption,
            "{connection_file}",
            argument,
            "{jars}",
            jars.stream()
                .map(jar -> place + File.separator + jar)
                .collect(Collectors.joining(File.pathSeparator)));
    return template().getAsJsonArray("argv").asList().stream()
        .map(JsonElement::getAsString)
        .map(word -> slots.getOrDefault(word, word))
        .toList();
  }

  private static JsonObject template() {
    return JsonParser.parseString(Resources.text("kernel/kernel.json")).getAsJsonObject();
  }
}
