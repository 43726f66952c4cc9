package org.fracepi.launcher;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fracepi.support.Resources;

/** The private Python environment. Each stage leaves a mark when done, so a rerun finishes it. */
final class PythonEnvironment {
  private final Path home = Host.fracepiHome();
  private final Path venv = home.resolve("venv");
  private final Path python = venv.resolve(Host.WINDOWS ? "Scripts/python.exe" : "bin/python");
  private final String requirements = Resources.text("kernel/requirements.txt");

  /** Makes sure of JupyterLab and of the kernel in it. */
  void prepare() throws IOException {
    Disk.alone(
        home,
        () -> {
          install(
              "lab",
              requirements,
              "JupyterLab and the Java kernel (once; this needs the network and a minute or two)");
          new KernelSpec(venv.resolve("share/jupyter")).install(jjavaJar());
          Disk.write(
              venv.resolve("share/jupyter/lab/settings/overrides.json"),
              Resources.bytes("kernel/overrides.json"));
        });
  }

  /** Makes sure of JJava alone, and returns its jar. */
  Path prepareJjava() throws IOException {
    Disk.alone(
        home,
        () -> {
          if (!isInstalled("lab", requirements)) {
            install(
                "jjava",
                requirements
                    .lines()
                    .filter(line -> line.startsWith("jjava=="))
                    .findFirst()
                    .orElseThrow(),
                "the Java kernel (once; this needs the network)");
          }
        });
    return jjavaJar();
  }

  /** A command that runs a module here, and sees this environment's kernel first. */
  Command module(String name) {
    return Command.of(python, "-I", "-X", "utf8", "-m", name)
        .with("JUPYTER_PATH", venv.resolve("share/jupyter").toString())
        .with("JUPYTER_PREFER_ENV_PATH", "1")
        .without("PIP_USER");
  }

  private Path jjavaJar() {
    return venv.resolve("share/jupyter/kernels/java/jjava.jar");
  }

  private boolean isInstalled(String stage, String packages) throws IOException {
    return Files.isExecutable(python)
        && Files.exists(jjavaJar())
        && Disk.holds(mark(stage), packages.getBytes(StandardCharsets.UTF_8));
  }

  private Path mark(String stage) {
    return venv.resolve("installed-" + stage + ".txt");
  }

  private void install(String stage, String packages, String what) throws IOException {
    if (isInstalled(stage, packages)) {
      return;
    }
    String system = Host.python();
    if (!Command.of(system, "-c", "import venv, ensurepip").succeeds()) {
      throw new SetupException(
          "Python's venv module is missing. Install it; on Debian or Ubuntu: sudo apt install"
              + " python3-venv");
    }
    // pip cannot mend a package that it was stopped in the middle of, so start afresh; a working
    // environment is kept until the new one is whole.
    System.out.println("Making a private Python environment in " + venv);
    Path previous = home.resolve("venv-previous");
    if (Files.exists(mark("lab"))) {
      Disk.delete(previous);
      Files.move(venv, previous);
    }
    Disk.delete(venv);
    try {
      Command.of(system, "-m", "venv", venv).output("Making the environment");
      System.out.println("Installing " + what);
      Path wanted = venv.resolve("wanted.txt");
      Disk.write(wanted, packages);
      module("pip")
          .and(List.of("install", "--disable-pip-version-check", "--no-input", "-r", wanted))
          .output("Installing (check the network, then run this again)");
      Files.move(wanted, mark(stage));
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
