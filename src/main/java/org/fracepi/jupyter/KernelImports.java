package org.fracepi.jupyter;

import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jdk.jshell.JShell;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.fracepi.jupyter.internal.source.SourceText;
import org.fracepi.support.Resources;

/** The imports that every cell has. */
final class KernelImports {
  /**
   * Our imports that would clash with a user's own, each with the snippets that it gives way to.
   */
  private static final Map<String, Pattern> YIELDING =
      Map.of(
          "import org.fracepi.model.Flow;",
          ownType("Flow"),
          "import org.fracepi.chance.Outbreaks;",
          ownType("Outbreaks"),
          "import static java.lang.Math.*;",
          Pattern.compile("import\\s+static [\\w. ]+\\.(Strict|Fast)Math\\.\\*"));

  /**
   * JShell files a snippet of imports under its first, and drops it all when a user repeats that
   * one. Nobody repeats this, which imports nothing.
   */
  private static final String FIRST = "import static java.lang.Cloneable.*;\n";

  private static final String JJAVAS_EXTENSION = "org.dflib.jjava.distro.NotebookInitializer";

  private static volatile String takenOver = "";

  private KernelImports() {}

  /**
   * Before a kernel starts, makes JJava's imports part of ours. It would compile them one by one.
   */
  @SuppressWarnings("unchecked") // The installed extensions, by the names of their classes.
  static void takeOverFrom(BaseKernel kernel) {
    Object extension = Reflection.create(JJAVAS_EXTENSION);
    takenOver = Reflection.read(extension.getClass(), "STARTUP_SCRIPT", extension) + "\n";
    ((Map<String, Object>) Reflection.read(BaseKernel.class, "extensions", kernel))
        .put(JJAVAS_EXTENSION, extension);
  }

  private static Pattern ownType(String name) {
    return Pattern.compile("(import [\\w. ]+\\.|(class|record|interface|enum)\\s+)" + name + "\\b");
  }

  static String text() {
    return Resources.text("kernel/imports.jshell");
  }

  /** JShell compiles each snippet apart, so most imports go in as one, for a quicker start. */
  static void addTo(JShell shell) {
    shell.eval(
        FIRST
            + takenOver
            + text()
                .lines()
                .filter(line -> !YIELDING.containsKey(line))
                .collect(Collectors.joining("\n")));
    YIELDING.keySet().forEach(shell::eval);
  }

  static void giveWayTo(String snippet, JShell shell) {
    YIELDING.forEach(
        (ours, theirs) -> {
          if (theirs.matcher(SourceText.code(snippet)).find()) {
            shell
                .imports()
                .filter(each -> each.source().equals(ours))
                .toList()
                .forEach(shell::drop);
          }
        });
  }
}
