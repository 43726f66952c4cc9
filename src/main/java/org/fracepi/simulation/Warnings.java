package org.fracepi.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fracepi.expression.Algebra;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.solver.Jumps;
import org.fracepi.solver.Solution;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/** Finds what makes a run untrustworthy as a picture of a population. */
final class Warnings {
  private Warnings() {}

  static List<String> about(Model model, Solution solution, double tolerance) {
    List<String> warnings = new ArrayList<>(solution.warnings());
    double rounding = 1e-14 * Numbers.largest(model.initialState());
    for (int i = 0; i < model.compartments().size(); i++) {
      double[] extremes = solution.extremes(i);
      // A dip within the solver's error is no news.
      double noise = tolerance * Numbers.largest(extremes) + rounding;
      if (extremes[0] < -noise) {
        int index = i;
        double first =
            Arrays.stream(solution.times())
                .filter(t -> solution.at(index, t) < -noise)
                .findFirst()
                .orElse(solution.end());
        double crossing =
            first == 0 ? 0 : Jumps.locate(t -> solution.at(index, t) < -noise, 0, first);
        warnings.add(
            model.compartments().get(i)
                + " goes negative at t = "
                + Numbers.format(crossing, 3)
                + " and falls to "
                + Numbers.format(extremes[0], 3)
                + ". Check that its losses stop when it is empty.");
      }
    }
    if (!model.derivative().hasOneOrder()) {
      warnings.addAll(unequalOrders(model));
    }
    return List.copyOf(warnings);
  }

  private static List<String> unequalOrders(Model model) {
    List<String> warnings = new ArrayList<>();
    List<String> routes =
        transfers(model).stream()
            .filter(
                flow ->
                    !flow.from().isEmpty()
                        && !flow.to().isEmpty()
                        && model.derivative().order(flow.from())
                            != model.derivative().order(flow.to()))
            .map(Flow::route)
            .distinct()
            .toList();
    if (!routes.isEmpty()) {
      warnings.add(
          "Unequal orders break conservation across "
              + Suggestions.list(routes)
              + ": what leaves one end is not what arrives at the other. Give both ends the same"
              + " order to conserve the total.");
    }
    if (model.usesOrder()) {
      warnings.add(
          "The orders are unequal, and 'order' in a formula stands for the common one, "
              + Numbers.format(model.derivative().order())
              + ", in every equation.");
    }
    return warnings;
  }

  private static List<Flow> transfers(Model model) {
    try {
      return model.transfers();
    } catch (Algebra.TooLarge e) {
      return model.flows();
    }
  }
}
