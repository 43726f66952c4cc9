package org.fracepi.fit;

import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.solver.internal.Solvers;

/** One account of the data at its best: with a free order, at order 1, or with a change. */
final class Explanation {
  static final String FREE = "free order";
  static final String ORDINARY = "order 1";
  static final String CHANGE = "order 1 with a change";

  /** The one account of a fit whose order is fixed. */
  static final String ONLY = "the fit";

  final String label;
  final Objective objective;
  final Trial best;

  /** Other points that were met on the way, which may lie in other valleys. */
  final List<Trial> known;

  Explanation(String label, Objective objective, Trial best, List<Trial> known) {
    this.label = label;
    this.objective = objective;
    this.best = best;
    this.known = List.copyOf(known);
  }

  /** The best fit at order 1, from a point of a fit with a free order. */
  static Explanation ordinary(Objective free, Trial atOne) {
    int[] others = IntStream.range(0, atOne.values.length).filter(j -> j != free.order).toArray();
    var objective =
        new Objective(
            free.model.withOrder(1),
            free.data,
            IntStream.of(others).mapToObj(free.unknowns::get).toList(),
            free.noise,
            free.mostSteps);
    double[] values = IntStream.of(others).mapToDouble(j -> atOne.values[j]).toArray();
    return new Explanation(
        ORDINARY,
        objective,
        new Trial(values, atOne.fitted, atOne.levels, atOne.misfit, atOne.settled),
        List.of());
  }

  double[] curve(String quantity, double[] times) {
    return objective
        .measure(quantity)
        .in(objective.model(best.values), Solvers.standard(Precision.FINE.tolerance), times);
  }

  /** Its values at some rows of a quantity. */
  double[] curve(Observed rows) {
    return objective.on(List.of(rows)).solve(best.values, Precision.FINE)[0];
  }

  double aic() {
    return best.misfit
        + 2.0 * (objective.unknowns.size() + objective.noise.levelCount(objective.data.size()));
  }
}
