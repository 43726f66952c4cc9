package org.fracepi.support.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What differs between operating systems. Nothing here asks which one is running, but for {@link
 * #current}, so tests on any system can drive all three.
 */
public enum Platform {
  WINDOWS,
  MAC,
  LINUX;

  /** What a user may have to install. */
  public enum Need {
    JDK(
        "winget install EclipseAdoptium.Temurin.21.JDK",
        "brew install --cask temurin",
        "default-jdk"),
    PYTHON("winget install Python.Python.3.13", "brew install python@3.13", "python3 python3-venv"),
    VENV("winget install Python.Python.3.13", "brew install python@3.13", "python3-venv"),
    FONT(
        "Control Panel > Fonts > Font settings > Restore default font settings",
        "brew install --cask font-dejavu",
        "fontconfig fonts-dejavu-core libharfbuzz0b");

    private final String windows;
    private final String mac;
    private final String debian;

    Need(String windows, String mac, String debian) {
      this.windows = windows;
      this.mac = mac;
      this.debian = debian;
    }
  }

  public static Platform current() {
    return named(System.getProperty("os.name"));
  }

  /** By Java's name for a system. Any other Unix counts as Linux. */
  static Platform named(String name) {
    return name.startsWith("Windows") ? WINDOWS : name.startsWith("Mac") ? MAC : LINUX;
  }

  /** The end of a sentence that begins "Install it; ". */
  public String advice(Need need) {
    return switch (this) {
      case WINDOWS -> "on Windows: " + need.windows;
      case MAC -> "with Homebrew: " + need.mac;
      case LINUX -> "on Debian or Ubuntu: sudo apt install " + need.debian;
    };
  }

  /** What to do about a path that reached Java with some of its letters lost. */
  public String adviceOnLetters() {
    return switch (this) {
      case WINDOWS ->
          "Windows gives Java only the letters of its own code page. If the path has others, change"
              + " to that folder and give the name alone.";
      case MAC -> "If the path has accents, set a UTF-8 locale: export LC_ALL=en_US.UTF-8";
      case LINUX -> "If the path has accents, set a UTF-8 locale: export LC_ALL=C.UTF-8";
    };
  }

  /** The file's name of a program. */
  public String program(String name) {
    return this == WINDOWS ? name + ".exe" : name;
  }

  public Path pythonIn(Path venv) {
    return venv.resolve(this == WINDOWS ? "Scripts" : "bin").resolve(program("python"));
  }

  /** Where the Python of a folder's {@code jupyter} may be. Anaconda's is a folder higher. */
  public List<Path> pythonsOf(Path scripts) {
    return this == WINDOWS
        ? List.of(scripts.resolve("python.exe"), scripts.resolveSibling("python.exe"))
        : List.of(scripts.resolve("python3"));
  }

  /** The folders in a PATH. Windows allows quotes around each, and none of these signs in one. */
  public List<Path> folders(String path) {
    Stream<String> entries =
        this == WINDOWS
            ? Stream.of(path.replace("\"", "").split(";", -1))
                .map(String::strip)
                .filter(entry -> !entry.matches(".*[<>|?*].*|..+:.*"))
            : Stream.of(path.split(":", -1));
    return entries.filter(entry -> !entry.isEmpty()).map(Path::of).toList();
  }

  /** Where the private Python environment lives. */
  public Path fracepiHome(Map<String, String> variables) {
    Path home = home(variables);
    Path cache =
        switch (this) {
          case WINDOWS -> setting(variables, "LOCALAPPDATA", home.resolve("AppData/Local"));
          case MAC -> home.resolve("Library/Caches");
          case LINUX -> setting(variables, "XDG_CACHE_HOME", home.resolve(".cache"));
        };
    return setting(variables, "FRACEPI_HOME", cache.resolve("fracepi"));
  }

  /** Where Jupyter looks for this user's kernels. */
  public Path jupyterData(Map<String, String> variables) {
    Path home = home(variables);
    Path usual =
        switch (this) {
          case WINDOWS ->
              setting(variables, "APPDATA", home.resolve(".jupyter")).resolve("jupyter");
          case MAC -> home.resolve("Library/Jupyter");
          case LINUX ->
              setting(variables, "XDG_DATA_HOME", home.resolve(".local/share")).resolve("jupyter");
        };
    return setting(variables, "JUPYTER_DATA_DIR", usual);
  }

  /**
   * The file that Jupyter names to a kernel. On Windows, Java's arguments lose the letters outside
   * the ANSI code page and its variables do not, so it is sought where Jupyter puts such files.
   */
  public Path connectionFile(String argument, Map<String, String> variables) {
    if (this != WINDOWS) {
      return Path.of(argument);
    }
    Path given = Path.of(argument.replace('?', '_'));
    String name = argument.replaceFirst(".*[\\\\/]", "");
    Path runtime = jupyterData(variables).resolve("runtime");
    return Stream.concat(
            Stream.of(given),
            Stream.of("JUPYTER_RUNTIME_DIR", "TMPDIR", "TEMP", "TMP")
                .map(variable -> setting(variables, variable, runtime).resolve(name)))
        .filter(Files::exists)
        .findFirst()
        .orElse(given);
  }

  private static Path home(Map<String, String> variables) {
    return setting(variables, "HOME", Path.of(System.getProperty("user.home")));
  }

  private static Path setting(Map<String, String> variables, String name, Path otherwise) {
    String value = variables.get(name);
    return (value == null || value.isBlank() ? otherwise : Path.of(value)).toAbsolutePath();
  }
}
