package org.fracepi.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.fracepi.Lab;

/** What the launcher's tests set up around it. */
final class Fixtures {
  static final boolean ROOT = System.getProperty("user.name").equals("root");

  /** Solves, draws and prints; its last cell fails unless the answer is exp(-1). */
  static final String[] CELLS = {
    "%%model decay\ncompartments X = 1\nparameters β = 0.5\nX -> : β*X",
    "simulate(decay, 2)",
    "if (Math.abs(simulate(decay, 2).at(\"X\", 2) - Math.exp(-1)) > 1e-7) throw new Error();"
  };

  private Fixtures() {}

  /** A name with a space, and with an accent where this JVM can write one. */
  static String awkward(String name) {
    return name + " " + Lab.HOME.getFileName();
  }

  static ProcessBuilder with(ProcessBuilder builder, String variable, Object value) {
    builder.environment().put(variable, value.toString());
    return builder;
  }

  static ProcessBuilder in(Path folder, ProcessBuilder builder) {
    return builder.directory(folder.toFile());
  }

  static Path sharedVenv() throws IOException {
    Lab.kernelFolder();
    return Lab.HOME.resolve("venv");
  }

  /** A home with the shared home's packages, so that another jar can register its own kernel. */
  static Path borrowedHome(Path home) throws IOException {
    Path venv = home.resolve("venv");
    for (String part :
        List.of(
            "lib",
            "pyvenv.cfg",
            "installed-lab.txt",
            "bin/python",
            "share/jupyter/nbconvert",
            "share/jupyter/kernels/java")) {
      Files.createDirectories(venv.resolve(part).getParent());
      Files.createSymbolicLink(venv.resolve(part), sharedVenv().resolve(part).toRealPath());
    }
    return home;
  }

  /** A copy of the shared environment, to which a test may add packages. */
  static void borrowPackages(Path venv) throws IOException {
    Files.createDirectories(venv.getParent());
    Lab.run(Lab.command("cp", "-pRP", sharedVenv(), venv)).succeeded();
  }

  /** A clone of the last commit. */
  static Path cloneTo(Path folder) {
    assumeTrue(Files.exists(Lab.ROOT.resolve(".git")), "This is not a git checkout.");
    Lab.run(Lab.command("git", "clone", "-q", "file://" + Lab.ROOT, folder)).succeeded();
    return folder;
  }

  /** As root, the same command run by the user nobody. */
  static ProcessBuilder unprivileged(Path home, ProcessBuilder builder) {
    if (ROOT) {
      builder
          .command()
          .addAll(0, List.of("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"));
    }
    builder.environment().keySet().removeIf(name -> name.matches("(XDG|JUPYTER|FRACEPI|PYENV)_.*"));
    return with(in(home, builder), "HOME", home);
  }

  static void giveAway(Path folder) {
    if (ROOT) {
      Lab.run(Lab.command("chown", "-hR", "65534:65534", folder)).succeeded();
    }
  }

  static Path script(Path file, String body) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, "#!/bin/sh\n" + body + "\n");
    assertThat(file.toFile().setExecutable(true)).isTrue();
    return file;
  }

  /** Reads a running program's output up to the first line that has this text. */
  static String awaitLine(Process process, String text) throws Exception {
    List<String> seen = new CopyOnWriteArrayList<>();
    Stream<String> lines = process.inputReader(StandardCharsets.UTF_8).lines().peek(seen::add);
    return CompletableFuture.supplyAsync(
            () -> lines.filter(line -> line.contains(text)).findFirst(),
            reader -> new Thread(reader).start())
        .completeOnTimeout(Optional.empty(), 10, TimeUnit.MINUTES)
        .get()
        .orElseThrow(() -> new AssertionError("No '" + text + "' in " + seen));
  }
}
