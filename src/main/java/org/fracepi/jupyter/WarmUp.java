package org.fracepi.jupyter;

import java.util.List;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.fracepi.model.BuiltIns;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Progress;
import org.fracepi.view.Views;

/** Does a first plot's slow work, such as finding fonts, before a student asks for one. */
final class WarmUp {
  private WarmUp() {}

  static Thread start() {
    Thread thread =
        new Thread(
            () -> {
              Progress.muteThisThread();
              try {
                Views.render(new Trajectory(BuiltIns.get("seqir").withOrder(0.8), 300));
              } catch (NoAnswerException noFonts) {
                System.err.println(noFonts.getMessage());
              }
            },
            "fracepi-warm-up");
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Uses what a session uses, so that the JVM can archive those classes for later starts. */
  static void rehearse(BaseKernel kernel, Cells cells) {
    for (String cell :
        List.of(
            "%%model m\ncompartments I = 1\nI -> : 0.1*I",
            "m.with(\"I\", 4/2)",
            "var run = simulate(m.withOrder(0.8), 10);\nrun.table()",
            "plot(sweep(m, 10, \"order\", 1, 0.9))",
            "chart(\"x\", \"y\").line(\"y\", x -> x, 0, 1)",
            "explore(builtIn(\"seqir\"))",
            "diagram(builtIn(\"seir\"))",
            "r0(builtIn(\"seir\"))")) {
      kernel.getRenderer().render(cells.run(cell));
    }
  }
}
