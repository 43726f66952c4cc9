package org.fracepi.fit.internal.search;

import java.util.List;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Precision;
import org.fracepi.fit.internal.likelihood.Trial;
import org.fracepi.fit.internal.likelihood.Unknown;
import org.fracepi.fit.internal.series.Observed;
import org.fracepi.solver.internal.Solvers;

/** One account of the data at its best: with a free order, at order 1, or with a change. */
public final class Explanation {
  public static final String FREE = "free order";
  static final String ORDINARY = "order 1";
  public static final String CHANGE = "order 1 with a change";

  /** The one account of a fit whose order is fixed. */
  public static final String ONLY = "the fit";

  public final String label;
  public final Objective objective;
  public final Trial best;

  /** Other points that were met on the way, which may lie in other valleys. */
  public final List<Trial> known;

  public Explanation(String label, Objective objective, Trial best, List<Trial> known) {
    this.label = label;
    this.objective = objective;
    this.best = best;
    this.known = List.copyOf(known);
  }

  /** The best fit at order 1, from a point of a fit with a free order. */
  public static Explanation ordinary(Objective free, Trial atOne) {
    List<Unknown> others = free.unknowns.stream().filter(each -> !each.isOrder).toList();
    var objective =
        new Objective(free.model.withOrder(1), free.data, others, free.noise, free.mostSteps);
    double[] values = atOne.without(free.order);
    return new Explanation(
        ORDINARY,
        objective,
        new Trial(values, atOne.fitted, atOne.levels, atOne.misfit, atOne.settled),
        List.of());
  }

  public double[] curve(String quantity, double[] times) {
    return objective
        .measure(quantity)
        .in(objective.model(best.values), Solvers.standard(Precision.FINE.tolerance), times);
  }

  /** Its values at some rows of a quantity. */
  public double[] curve(Observed rows) {
    return objective.on(List.of(rows)).solve(best.values, Precision.FINE)[0];
  }

  public double aic() {
    return best.misfit
        + 2.0 * (objective.unknowns.size() + objective.noise.levelCount(objective.data.size()));
  }
}
