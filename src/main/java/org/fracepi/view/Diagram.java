package org.fracepi.view;

import org.fracepi.model.Model;
import org.fracepi.support.Suggestions;
import org.fracepi.view.internal.Groups;
import org.fracepi.view.internal.diagram.ModelGraph;
import org.fracepi.view.internal.diagram.Scene;

/** A model's flow diagram. */
public final class Diagram {
  private Diagram() {}

  /**
   * Returns a picture with a box for each compartment and an arrow for each flow, in one group if
   * it has groups. Up to 16 compartments, it fits the width of a notebook.
   *
   * @throws org.fracepi.support.NoAnswerException if it would have over 60 boxes or 240 arrows, or
   *     Java finds no font
   */
  public static Picture of(Model model) {
    return new Picture(
        Scene.of(ModelGraph.of(model))
            .draw("Flow diagram of " + Suggestions.list(Groups.totals(model.compartments()))));
  }
}
