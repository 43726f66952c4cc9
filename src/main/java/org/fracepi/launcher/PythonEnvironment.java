package org.fracepi.launcher;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.fracepi.support.Resources;
import org.fracepi.support.internal.Platform.Need;

/** A private Python environment. It is marked when whole, so a rerun replaces a half-made one. */
final class PythonEnvironment {
  /**
   * Does what {@code python -m} does, but hides an optional checker of web addresses from
   * jsonschema. It builds its grammars at each start, which takes longer than all other imports.
   */
  private static final String RUN_MODULE =
      "import runpy, sys; sys.modules['rfc3987_syntax'] = None;"
          + " runpy.run_module(sys.argv.pop(1), run_name='__main__', alter_sys=True)";

  private final Path home = Host.PLATFORM.fracepiHome(System.getenv());
  private final Path venv;
  private final Path python;
  private final Path mark;
  private final String requirements;

  private PythonEnvironment(String name, String requirements) {
    this.requirements = requirements;
    venv = home.resolve(name);
    python = Host.PLATFORM.pythonIn(venv);
    mark = venv.resolve("installed-lab.txt");
  }

  /** Makes sure of JupyterLab and of the kernel in it. */
  static PythonEnvironment prepareLab() throws IOException {
    PythonEnvironment lab = lab();
    KernelSpec kernel = new KernelSpec(lab.venv.resolve("share/jupyter"));
    kernel.requireUsableFolder();
    Disk.alone(
        lab.home,
        () -> {
          lab.install(
              "JupyterLab and the Java kernel (once; this needs the network and a minute or two)");
          kernel.install(lab.jjavaJar());
          Disk.write(
              lab.venv.resolve("etc/jupyter/jupyter_server_config.py"),
              Resources.bytes("kernel/jupyter_server_config.py"));
          Disk.write(
              lab.venv.resolve("share/jupyter/lab/settings/overrides.json"),
              Resources.bytes("kernel/overrides.json"));
        });
    return lab;
  }

  /** Makes sure of JJava, without installing JupyterLab for it, and returns its jar. */
  static Path prepareJjava() throws IOException {
    PythonEnvironment lab = lab();
    if (lab.isInstalled()) {
      return lab.jjavaJar();
    }
    String pin =
        lab.requirements
            .lines()
            .filter(line -> line.startsWith("jjava=="))
            .findFirst()
            .orElseThrow();
    PythonEnvironment small = new PythonEnvironment("venv-jjava", pin);
    Disk.alone(small.home, () -> small.install("the Java kernel (once; this needs the network)"));
    return small.jjavaJar();
  }

  /** Adds nbgrader, unless it is there. It goes when the environment is next made afresh. */
  void addNbgrader() throws IOException {
    String all = requirements + Resources.text("kernel/requirements-marking.txt");
    Path added = venv.resolve("installed-marking.txt");
    Disk.alone(
        home,
        () -> {
          if (!Disk.holds(added, all.getBytes(StandardCharsets.UTF_8))) {
            System.out.println("Installing nbgrader (once; this needs the network)");
            // If this is killed, the missing mark makes the next start begin afresh.
            Files.delete(mark);
            try {
              pip(all, added);
            } finally {
              Disk.write(mark, requirements);
            }
          }
        });
  }

  /** Why pip failed, from the end of what it printed. Offline, it finds no versions either. */
  static String diagnosis(String printed) {
    if (printed.matches("(?s).*(Retrying|Could not fetch|ConnectionError|timed out|SSLError).*")) {
      return "Check the network, then run this again.";
    }
    if (printed.contains("No matching distribution")) {
      return ("pip found no ready-made package for this Python on this system. They exist for"
              + " 64-bit Python 3.%s to 3.%s: name such a one in FRACEPI_PYTHON, or install"
              + " one; %s")
          .formatted(Host.OLDEST_PYTHON, Host.NEWEST_PYTHON, Host.PLATFORM.advice(Need.PYTHON));
    }
    return "Mend what pip names, then run this again.";
  }

  /**
   * A command that runs a module here. It sees this environment's kernel first, and neither reads
   * nor writes the user's own Jupyter settings, which could turn the token off.
   */
  Command module(String name) {
    String path = System.getenv("PATH");
    return Command.of(python, "-I", "-X", "utf8", "-c", RUN_MODULE, name)
        // nbgrader runs alembic by its name.
        .with("PATH", python.getParent() + (path == null ? "" : File.pathSeparator + path))
        .with("JUPYTER_PATH", venv.resolve("share/jupyter").toString())
        .with("JUPYTER_PREFER_ENV_PATH", "1")
        .with("JUPYTER_CONFIG_DIR", home.resolve("jupyter/config").toString())
        .with("JUPYTER_DATA_DIR", home.resolve("jupyter/data").toString())
        .with("IPYTHONDIR", home.resolve("jupyter").toString())
        .without("JUPYTER_CONFIG_PATH")
        .with("PIP_USER", "0");
  }

  /** A file as an argument of nbconvert, which reads its arguments as patterns. */
  static String pattern(Path file) {
    return file.toAbsolutePath().toString().replaceAll("[*?\\[]", "[$0]");
  }

  private static PythonEnvironment lab() {
    return new PythonEnvironment("venv", Resources.text("kernel/requirements.txt"));
  }

  private Path jjavaJar() {
    return venv.resolve("share/jupyter/kernels/java/jjava.jar");
  }

  private boolean isInstalled() throws IOException {
    return Files.exists(jjavaJar())
        && Disk.holds(mark, requirements.getBytes(StandardCharsets.UTF_8))
        // After the system's Python is upgraded, an environment no longer finds its packages.
        && Command.of(python, "-I", "-c", "import pip").succeeds();
  }

  /** Installs packages, and then writes their list to a file as the sign that all are whole. */
  private void pip(String packages, Path done) throws IOException {
    Path wanted = venv.resolve("wanted.txt");
    Disk.write(wanted, packages);
    try {
      // Compiling every module in advance would double the wait, and few laptops can build C.
      module("pip")
          .and(
              List.of(
                  "install",
                  "--disable-pip-version-check",
                  "--no-input",
                  "--no-compile",
                  "--only-binary=:all:",
                  "-r",
                  wanted))
          .output("Installing");
    } catch (SetupException failure) {
      String printed = String.valueOf(failure.getMessage());
      throw new SetupException(printed + "\n" + diagnosis(printed));
    }
    Files.move(wanted, done, StandardCopyOption.REPLACE_EXISTING);
  }

  private void install(String what) throws IOException {
    if (isInstalled()) {
      return;
    }
    String system = Host.python();
    if (!Command.of(system, "-c", "import venv, ensurepip").succeeds()) {
      throw new SetupException(
          "Python's venv module is missing. Install it; " + Host.PLATFORM.advice(Need.VENV));
    }
    // pip cannot mend a package that it was stopped in the middle of, so start afresh; a working
    // environment is kept until the new one is whole.
    System.out.println("Making a private Python environment in " + venv);
    Path previous = home.resolve(venv.getFileName() + "-previous");
    if (Files.exists(mark)) {
      Disk.delete(previous);
      Files.move(venv, previous);
    }
    Disk.delete(venv);
    try {
      Command.of(system, "-m", "venv", venv).output("Making the environment");
      System.out.println("Installing " + what);
      pip(requirements, mark);
    } catch (SetupException failure) {
      if (Files.exists(previous)) {
        Disk.delete(venv);
        Files.move(previous, venv);
      }
      throw failure;
    }
    Disk.delete(previous);
  }
}
