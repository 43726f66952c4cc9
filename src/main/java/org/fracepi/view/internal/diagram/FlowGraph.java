package org.fracepi.view.internal.diagram;

import java.awt.Color;
import java.util.List;
import org.fracepi.view.internal.chart.Lettering;
import org.fracepi.view.internal.chart.Sheet;

/**
 * What a diagram shows, with no positions yet.
 *
 * @param notes what is written under it, such as the lets that its rates use
 */
public record FlowGraph(
    List<FlowGraph.Box> boxes, List<FlowGraph.Arrow> arrows, List<String> notes) {
  /** In place of a box's number: where births come from, and deaths go. */
  public static final int OUTSIDE = -1;

  /** A compartment. */
  public record Box(String name, Color colour) {
    Lettering lettering() {
      return new Lettering(name, Sheet.bold(16), 150);
    }

    int width() {
      return Math.max(46, lettering().width() + 18);
    }

    int height() {
      return Math.max(46, lettering().height() + 10);
    }
  }

  /** A flow between boxes, by number. One without a rate is an influence, which moves nobody. */
  public record Arrow(int from, int to, String rate) {
    boolean isInfluence() {
      return rate.isEmpty();
    }

    boolean isOpen() {
      return from == OUTSIDE || to == OUTSIDE;
    }
  }

  /** An arrow in words, for the key. */
  String describe(Arrow arrow) {
    String from = arrow.from() == OUTSIDE ? "into" : boxes.get(arrow.from()).name();
    return (arrow.to() == OUTSIDE
            ? "out of " + from
            : from + (arrow.isOpen() ? " " : " → ") + boxes.get(arrow.to()).name())
        + ":  "
        + arrow.rate();
  }
}
