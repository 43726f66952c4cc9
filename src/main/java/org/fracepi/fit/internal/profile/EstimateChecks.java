package org.fracepi.fit.internal.profile;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.fit.internal.likelihood.Curvature;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Precision;
import org.fracepi.fit.internal.likelihood.Trial;
import org.fracepi.fit.internal.likelihood.Unknown;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/** Finds the reasons to doubt the estimates: bounds, ambiguity, few points, no convergence. */
public final class EstimateChecks {
  public static final String ORDER_IS_ONE =
      "The order sits on its upper bound, 1, which is the model without memory.";

  private static final double STRONG_CORRELATION = 0.98;

  private final Optimum optimum;
  private final Objective objective;
  private final List<String> warnings = new ArrayList<>();

  private EstimateChecks(Optimum optimum) {
    this.optimum = optimum;
    objective = optimum.objective;
  }

  public static List<String> warnings(Optimum optimum) {
    var checks = new EstimateChecks(optimum);
    checks.convergence();
    checks.fewPoints();
    checks.ambiguity();
    IntStream.range(0, optimum.best.values.length).forEach(checks::bounds);
    checks.secondSolution();
    return checks.warnings;
  }

  private void convergence() {
    if (!optimum.converged) {
      warnings.add(
          "The fit has not converged: it was still improving when it stopped. Start again from its"
              + " model(), allow more steps(n), or estimate fewer values.");
      return;
    }
    List<Integer> unsettled =
        IntStream.range(0, objective.unknowns.size())
            .filter(j -> !optimum.lower(j).settled || !optimum.upper(j).settled)
            .boxed()
            .toList();
    if (!unsettled.isEmpty()) {
      warnings.add(
          "The search for the interval of %s has not converged, so it may be too narrow."
              .formatted(names(unsettled)));
    }
  }

  private void fewPoints() {
    int count = objective.unknowns.size();
    int wanted = Math.max(3 * count, count + 5);
    if (objective.points < wanted) {
      warnings.add(
          "There are too few points to trust the intervals or AIC: %s points for %s unknowns. Give at least %s, or estimate fewer values."
              .formatted(objective.points, count, wanted));
    }
  }

  private void ambiguity() {
    Curvature curvature = optimum.curvature;
    if (!curvature.idle.isEmpty()) {
      warnings.add(
          "The fitted curves do not depend on %s here, so the estimate means nothing. Leave it out, or add a series that it affects."
              .formatted(names(curvature.idle)));
    }
    if (!curvature.tangled.isEmpty()) {
      warnings.add(
          "%s cannot be told apart: other combinations give the same curves, so these estimates are one choice of many. Fix one of them, or add another series."
              .formatted(names(curvature.tangled)));
    }
    List<Integer> fixed =
        IntStream.range(0, objective.unknowns.size()).filter(curvature::fixes).boxed().toList();
    List<Integer> linked =
        fixed.stream().filter(i -> fixed.stream().anyMatch(j -> areLinked(i, j))).toList();
    if (!linked.isEmpty()) {
      warnings.add(
          "%s can hardly be told apart: a change in one is made up for by the others, so their intervals are wide. Fix one of them, or add data."
              .formatted(names(linked)));
    }
  }

  private boolean areLinked(int i, int j) {
    return i != j
        && (isVague(i) || isVague(j))
        && Math.abs(optimum.curvature.correlation(i, j)) > STRONG_CORRELATION;
  }

  private void bounds(int j) {
    if (!optimum.curvature.fixes(j)) {
      return;
    }
    Unknown unknown = objective.unknowns.get(j);
    double value = optimum.best.values[j];
    if (unknown.isOrder && value == 1) {
      warnings.add(ORDER_IS_ONE);
    } else if (objective.model.declares(unknown.name)
        && objective.model.isAnyOrder(unknown.name)
        && value == 1) {
      warnings.add(
          unknown.name
              + " is estimated at 1, the largest order: the data ask for no memory there.");
    } else if (unknown.isOnBound(value)) {
      warnings.add(
          "%s sits on its %s bound, %s, so the bound and not the data set it. If a value beyond makes sense, allow it with within(\"%s\", low, high)."
              .formatted(
                  unknown.name,
                  value == unknown.low ? "lower" : "upper",
                  Numbers.format(value),
                  unknown.name));
    } else if (unknown.low == 0 && value <= unknown.floor) {
      warnings.add(
          "%s ran down to %s, the least that is searched, so the estimates mean little: the curve may be chasing a stray row. Look at the chart; then fix %s, bound it with within(\"%s\", low, high), or leave such rows out."
              .formatted(unknown.name, Numbers.format(value), unknown.name, unknown.name));
    } else if (Double.isInfinite(optimum.upper(j).end) || Double.isInfinite(optimum.lower(j).end)) {
      warnings.add(
          "The data set no %s limit to %s, so its estimate means little. Fix it, or add data."
              .formatted(
                  Double.isInfinite(optimum.upper(j).end) ? "upper" : "lower", unknown.name));
    } else if (isBesideRefusal(j)) {
      warnings.add(
          "%s sits on the edge of the values that the model can take, such as where an initial value turns negative. The search may have stopped short there."
              .formatted(unknown.name));
    }
  }

  /** Another valley that fits as well but lies apart from that of the estimates. */
  private void secondSolution() {
    double allowed = optimum.best.misfit + optimum.curvature.threshold;
    for (Trial end : optimum.ends) {
      for (int j = 0; j < end.values.length && end.misfit < allowed; j++) {
        double low = optimum.lower(j).firstEnd;
        double high = optimum.upper(j).firstEnd;
        double margin = 0.1 * (high - low) + 1e-3 * Math.abs(end.values[j]);
        if (end.values[j] < low - margin || end.values[j] > high + margin) {
          List<String> values =
              IntStream.range(0, end.values.length)
                  .mapToObj(k -> name(k) + " = " + Numbers.format(end.values[k], 4))
                  .toList();
          warnings.add(
              "A second solution fits as well: %s. The intervals cover both, and not every value between need fit. Choose between them with within(name, low, high)."
                  .formatted(Suggestions.list(values)));
          return;
        }
      }
    }
  }

  private boolean isBesideRefusal(int j) {
    return objective.around(optimum.best, 1e-4).subList(2 * j, 2 * j + 2).stream()
        .anyMatch(values -> objective.trySolve(values, Precision.ROUGH) == null);
  }

  /** Whether the interval is as wide as the estimate is large, or a fifth of that for the order. */
  private boolean isVague(int j) {
    double width = optimum.upper(j).end - optimum.lower(j).end;
    double share = objective.unknowns.get(j).isOrder ? 0.2 : 1;
    return width > share * Math.abs(optimum.best.values[j]);
  }

  private String name(int j) {
    return objective.unknowns.get(j).name;
  }

  private String names(List<Integer> places) {
    List<String> names = places.stream().map(this::name).toList();
    int last = names.size() - 1;
    return last == 0
        ? names.get(0)
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }
}
