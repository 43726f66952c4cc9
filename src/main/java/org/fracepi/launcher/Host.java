package org.fracepi.launcher;

import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.fracepi.view.Canvas;

/** What the launcher needs to know about this machine. */
final class Host {
  static final boolean WINDOWS = System.getProperty("os.name").startsWith("Windows");
  static final boolean MAC = System.getProperty("os.name").startsWith("Mac");

  private Host() {}

  /** Where the private Python environment lives. */
  static Path fracepiHome() {
    Path cache =
        WINDOWS
            ? setting("LOCALAPPDATA", userHome())
            : MAC
                ? userHome().resolve("Library/Caches")
                : setting("XDG_CACHE_HOME", userHome().resolve(".cache"));
    return setting("FRACEPI_HOME", cache.resolve("fracepi"));
  }

  /** Where Jupyter looks for this user's kernels. */
  static Path jupyterData() {
    Path usual =
        WINDOWS
            ? setting("APPDATA", userHome()).resolve("jupyter")
            : MAC
                ? userHome().resolve("Library/Jupyter")
                : setting("XDG_DATA_HOME", userHome().resolve(".local/share")).resolve("jupyter");
    return setting("JUPYTER_DATA_DIR", usual);
  }

  static Path java() {
    return Path.of(System.getProperty("java.home"), "bin", WINDOWS ? "java.exe" : "java");
  }

  static Path ownJar() {
    try {
      return Path.of(Host.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Checks what the kernel will need, while a message can still reach the user. */
  static void requireJdkAndFonts() {
    if (ModuleLayer.boot().findModule("jdk.jshell").isEmpty()) {
      throw new SetupException(
          "This Java is only a runtime, and the kernel needs a JDK, 17 or newer. Install one; on"
              + " Debian or Ubuntu: sudo apt install default-jdk");
    }
    Canvas.requireFonts();
  }

  /** A Python of version 3.10 or newer. */
  static String python() {
    String chosen = System.getenv("FRACEPI_PYTHON");
    List<String> candidates =
        chosen != null
            ? List.of(chosen)
            : List.of(
                "python3",
                "python",
                "py",
                "python3.14",
                "python3.13",
                "python3.12",
                "python3.11",
                "python3.10");
    return candidates.stream()
        .filter(
            python ->
                Command.of(python, "-c", "import sys; sys.exit(sys.version_info < (3, 10))")
                    .succeeds())
        .findFirst()
        .orElseThrow(
            () ->
                new SetupException(
                    "Python 3.10 or newer is needed, and "
                        + (chosen == null
                            ? "none is on the PATH"
                            : "FRACEPI_PYTHON (" + chosen + ") is not one")
                        + ". Install it; on Debian or Ubuntu: sudo apt install python3"
                        + " python3-venv"));
  }

  /** The prefix of the Python that runs the {@code jupyter} on the PATH, or else of any Python. */
  static Path jupyterPrefix() {
    String python =
        Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
            .map(Path::of)
            .filter(folder -> Files.exists(folder.resolve(WINDOWS ? "jupyter.exe" : "jupyter")))
            .limit(1)
            .map(folder -> folder.resolve(WINDOWS ? "python.exe" : "python3"))
            .filter(Files::isExecutable)
            .map(Path::toString)
            .findFirst()
            .orElseGet(Host::python);
    return Path.of(
        Command.of(python, "-I", "-X", "utf8", "-c", "import sys; print(sys.prefix)")
            .output("Asking Python for its prefix")
            .strip());
  }

  private static Path userHome() {
    return setting("HOME", Path.of(System.getProperty("user.home")));
  }

  private static Path setting(String variable, Path otherwise) {
    String value = System.getenv(variable);
    return (value == null || value.isBlank() ? otherwise : Path.of(value)).toAbsolutePath();
  }
}
