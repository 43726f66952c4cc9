package org.fracepi.launcher;

import java.net.URISyntaxException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.support.internal.Platform;
import org.fracepi.support.internal.Platform.Need;
import org.fracepi.view.Canvas;

/** What the launcher needs to know about this machine. */
final class Host {
  static final Platform PLATFORM = Platform.current();

  /** The versions of Python 3 for which every pinned package has a wheel. */
  static final int OLDEST_PYTHON = 10;

  static final int NEWEST_PYTHON = 15;

  private static final String SHORT_NAME =
      "import ctypes, sys; name = ctypes.create_unicode_buffer(32768);"
          + " ctypes.windll.kernel32.GetShortPathNameW(sys.argv[1], name, len(name));"
          + " print(name.value)";

  private Host() {}

  static Path java() {
    return Path.of(System.getProperty("java.home"), "bin", PLATFORM.program("java"));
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
          "This Java is only a runtime, and the kernel needs a JDK, 17 or newer. Install one; "
              + PLATFORM.advice(Need.JDK));
    }
    Canvas.requireFonts();
  }

  /** A Python that is new enough, and if possible one that the pins have wheels for. */
  static String python() {
    String chosen = System.getenv("FRACEPI_PYTHON");
    Stream<String> numbered =
        IntStream.iterate(NEWEST_PYTHON, minor -> minor >= OLDEST_PYTHON, minor -> minor - 1)
            .mapToObj(minor -> "python3." + minor);
    List<String> candidates =
        chosen != null
            ? List.of(chosen)
            : Stream.concat(Stream.of("python3", "python", "py"), numbered).toList();
    return firstUpTo(NEWEST_PYTHON, candidates)
        .or(() -> firstUpTo(Integer.MAX_VALUE, candidates))
        .orElseThrow(
            () ->
                new SetupException(
                    "Python 3.%s or newer is needed, and %s. Install it; %s"
                        .formatted(
                            OLDEST_PYTHON,
                            chosen == null
                                ? "none is on the PATH"
                                : "FRACEPI_PYTHON (" + chosen + ") is not one",
                            PLATFORM.advice(Need.PYTHON))));
  }

  /** The prefix of the Python that runs the {@code jupyter} on the PATH, or else of any Python. */
  static Path jupyterPrefix() {
    // Windows spells it Path, which only the lookup by name finds.
    String path = Optional.ofNullable(System.getenv("PATH")).orElse("");
    String python = jupytersPython(PLATFORM, path).map(Path::toString).orElseGet(Host::python);
    return Path.of(
        Command.of(python, "-I", "-X", "utf8", "-c", "import sys; print(sys.prefix)")
            .output("Asking Python for its prefix")
            .strip());
  }

  static Optional<Path> jupytersPython(Platform platform, String path) {
    return platform.folders(path).stream()
        .filter(folder -> Files.exists(folder.resolve(platform.program("jupyter"))))
        .limit(1)
        .flatMap(folder -> platform.pythonsOf(folder).stream())
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** The letters that survive on Java's command line. */
  static Charset argumentLetters() {
    return Charset.forName(
        PLATFORM == Platform.WINDOWS ? System.getProperty("sun.jnu.encoding") : "UTF-8");
  }

  /** The name of old, such as C:\Users\5B8C~1, that Windows keeps for a folder on most disks. */
  static String shortName(Path folder) {
    return Command.of(python(), "-I", "-X", "utf8", "-c", SHORT_NAME, folder)
        .conclusion("Asking Windows for the short name of " + folder)
        .strip();
  }

  private static Optional<String> firstUpTo(int newest, List<String> pythons) {
    String test =
        "import sys; sys.exit(not (3, %s) <= sys.version_info[:2] <= (3, %s))"
            .formatted(OLDEST_PYTHON, newest);
    return pythons.stream().filter(python -> Command.of(python, "-c", test).succeeds()).findFirst();
  }
}
