package org.fracepi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * One kernel for each test JVM, since a start and the compiler's warming up cost seconds. A test
 * that moves sliders, leaves threads running or changes the JVM's settings needs a {@link Kernel}
 * of its own.
 */
public final class SharedKernel {
  /**
   * Drops each declaration after a given one, the newest first, and prints the id and source of
   * those that are left.
   */
  private static final String FORGET =
      """
      {
        var kernel = org.dflib.jjava.jupyter.kernel.BaseKernel.notebookKernel();
        var shell = ((org.dflib.jjava.kernel.JavaKernel) kernel).getJShell();
        var all = shell.snippets().filter(each -> each.kind().isPersistent()).toList();
        for (int k = all.size() - 1; k >= 0; k--) {
          var each = all.get(k);
          if (shell.status(each).isActive() && Integer.parseInt(each.id()) > %d) {
            shell.drop(each);
          }
        }
        for (var each : all) {
          if (shell.status(each).isActive()) {
            System.out.print(each.id() + " " + each.source() + "\\f");
          }
        }
      }
      """;

  private static Kernel kernel;
  private static Path folder;
  private static List<String> atStart;

  private SharedKernel() {}

  /**
   * The kernel as at its start: with the same imports, no variable, method or class, and an empty
   * working folder. That is checked, and a kernel that differs or has ended is replaced.
   */
  public static synchronized Kernel clean() throws IOException {
    if (kernel != null && kernel.process.isAlive() && forgetAfter(lastId()).equals(atStart)) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.skip(1).sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
      return kernel;
    }
    if (kernel != null) {
      kernel.close();
      kernel = null;
    }
    folder = Files.createTempDirectory(Lab.ROOT.resolve("target"), "kernel");
    kernel = new Kernel(start -> start.directory(folder.toFile()));
    atStart = forgetAfter(Integer.MAX_VALUE);
    assertThat(atStart).anyMatch(declaration -> declaration.contains("org.fracepi.FracEpi"));
    return kernel;
  }

  /** The clean kernel, in which m is the built-in sir. */
  public static Kernel withSir() throws IOException {
    Kernel clean = clean();
    assertThat(clean.execute("var m = builtIn(\"sir\");").error()).isEmpty();
    return clean;
  }

  private static int lastId() {
    return Integer.parseInt(atStart.get(atStart.size() - 1).split(" ", 2)[0]);
  }

  private static List<String> forgetAfter(int id) {
    return List.of(kernel.execute(FORGET.formatted(id)).printed("stdout").split("\f"));
  }
}
