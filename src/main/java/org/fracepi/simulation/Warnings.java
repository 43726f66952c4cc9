package org.fracepi.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.fracepi.expression.Algebra;
import org.fracepi.model.Derivative;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.solver.Jumps;
import org.fracepi.solver.Solution;
import org.fracepi.solver.Solver;
import org.fracepi.solver.internal.Solvers;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/** Finds what makes a run untrustworthy as a picture of a population. */
final class Warnings {
  /** A model with groups can have hundreds of compartments go negative together. */
  private static final int MOST_NEGATIVE = 8;

  private Warnings() {}

  static List<String> about(Model model, Solution solution, Solver solver) {
    double tolerance = Solvers.noiseOf(solver);
    int negative = 0;
    List<String> warnings = new ArrayList<>(solution.warnings());
    double rounding = 1e-14 * Numbers.largest(model.initialState());
    for (int i = 0; i < model.compartments().size(); i++) {
      double[] extremes = solution.extremes(i);
      // A dip within the solver's error is no news.
      double noise = tolerance * Numbers.largest(extremes) + rounding;
      if (extremes[0] < -noise && ++negative <= MOST_NEGATIVE) {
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
                + ". "
                + remedy(solution, solver, crossing));
      }
    }
    if (negative > MOST_NEGATIVE) {
      warnings.add("In all, " + negative + " compartments go negative.");
    }
    model.structure().textWarning().ifPresent(warnings::add);
    if (!model.derivative().hasOneOrder()) {
      warnings.addAll(unequalOrders(model));
    }
    return List.copyOf(warnings);
  }

  /** The doubt about a count that falls, given the solution whose last unknown it is. */
  static Optional<String> aboutCount(
      NavigableMap<Double, Model> pieces, Measure count, Solution solution, Solver solver) {
    int index = solution.size() - 1;
    double period = count.period();
    double noise = 10 * Solvers.noiseOf(solver) * Numbers.largest(solution.extremes(index));
    DoubleUnaryOperator total = t -> solution.at(index, t);
    double highest = 0;
    double last = period;
    for (double t : solution.times()) {
      if (t < period) {
        continue;
      }
      double level = highest;
      DoubleUnaryOperator gain =
          s -> total.applyAsDouble(s) - (period > 0 ? total.applyAsDouble(s - period) : level);
      if (gain.applyAsDouble(t) < -noise) {
        double from =
            period > 0 ? Jumps.locate(s -> gain.applyAsDouble(s) < -noise, last, t) : last;
        return Optional.of(
            "'%s' %s from about t = %s. %s"
                .formatted(
                    count,
                    period > 0 ? "is negative" : "falls",
                    Numbers.format(from, 2),
                    whyCountFalls(pieces.ceilingEntry(Math.min(t, pieces.lastKey())).getValue())));
      }
      highest = Math.max(highest, total.applyAsDouble(t));
      last = t;
    }
    return Optional.empty();
  }

  private static String whyCountFalls(Model model) {
    Derivative derivative = model.derivative();
    return derivative.hasOneOrder() && derivative.order() == 1
        ? "Its rate is negative there: check the rate's formula."
        : "Below order 1 a count is a fractional integral of its rate, which forgets old cases, so"
            + " it can fall as the rate dies away. That is the model and not the solver: do not"
            + " read it as people there.";
  }

  private static String remedy(Solution solution, Solver solver, double time) {
    if (Solvers.controlsError(solver)) {
      return "Check that its losses stop when it is empty.";
    }
    double[] times = solution.times();
    int after = 1;
    while (after < times.length - 1 && times[after] < time) {
      after++;
    }
    return "The step h = "
        + Numbers.format(times[after] - times[after - 1])
        + " may be too long: shorten it, or use collocation(tolerance). If it still goes negative,"
        + " check that its losses stop when it is empty.";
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
