package org.fracepi.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.fracepi.expression.Expr;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.solver.Problem;
import org.fracepi.solver.Solution;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/**
 * A model that takes over where a run ends. The solver's time starts again from 0, so that the
 * derivative remembers nothing, while the t in the rates goes on and delays read the run.
 */
final class Continuation {
  private static final int PROBES_OF_HISTORY = 7;

  final Trajectory before;
  final double start;
  private final Model model;
  private final Model shifted;

  Continuation(Trajectory before, Model model, double end) {
    this.before = before;
    this.model = model;
    start = before.end();
    if (!(end > start && Double.isFinite(end))) {
      throw new IllegalArgumentException(
          "The next piece would end at t = %s, and the run has reached t = %s. Give a later time, counted from the run's start."
              .formatted(Numbers.exact(end), Numbers.exact(start)));
    }
    Model first = before.model();
    if (!model.compartments().equals(first.compartments())) {
      throw new IllegalArgumentException(
          "The next piece has the compartments %s, and the run has %s. Declare the same ones, in the same order, in both models."
              .formatted(
                  Suggestions.list(model.compartments()), Suggestions.list(first.compartments())));
    }
    if (model.timeUnit() != first.timeUnit()) {
      throw new IllegalArgumentException(
          "The next piece counts in %s, and the run in %s. Give both models the same time line."
              .formatted(model.timeUnit().plural(), first.timeUnit().plural()));
    }
    Arrays.stream(model.delays()).filter(delay -> delay > start).forEach(this::requireOneHistory);
    shifted = model.rewritten(this::later);
  }

  /** The problem from the start on, given the run so far with the same flows counted. */
  Problem problem(double end, List<Flow> counted, Solution past) {
    List<Flow> late =
        counted.stream().map(flow -> new Flow(flow.from(), flow.to(), later(flow.rate()))).toList();
    return shifted.problem(end - start, late).after(past, model.problem(end, counted));
  }

  /** A message of the solver's, whose times are not the run's. */
  String placed(String message) {
    return "In the piece from t = %s, with times counted from there: %s"
        .formatted(Numbers.format(start), message);
  }

  private Expr later(Expr formula) {
    return formula.equals(new Expr.Sym(Expr.TIME))
        ? Expr.sum(List.of(formula, new Expr.Num(start)))
        : formula.mapParts(this::later);
  }

  /** A delay that reaches back past time 0 reads its own model's history. */
  private void requireOneHistory(double delay) {
    List<Expr> past =
        model.compartments().stream()
            .<Expr>map(name -> new Expr.Delayed(new Expr.Sym(name), new Expr.Num(delay)))
            .toList();
    double[] initial = before.model().initialState();
    DoubleFunction<double[]> own = model.along(past, t -> initial);
    DoubleFunction<double[]> first = before.model().along(past, t -> initial);
    for (double t : Numbers.spaced(start, Math.nextDown(delay), PROBES_OF_HISTORY)) {
      if (!Arrays.equals(own.apply(t), first.apply(t))) {
        throw new IllegalArgumentException(
            "The next piece's delay of %s reaches back before t = 0, where the two models differ. Give both the same initial values and history."
                .formatted(Numbers.format(delay)));
      }
    }
  }
}
