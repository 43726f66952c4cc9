package org.fracepi.control;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/**
 * A question of optimal control being set up: name the controls with {@link #varying} and the cost
 * with {@link #minimising}, then {@link #run}. Immutable: each method returns a copy.
 */
public final class ControlProblem {
  private static final int USUAL_STEPS = 150;

  final Model model;
  final double end;
  final Map<String, Range> bounds;
  final String cost;
  final int steps;

  /**
   * Starts a question about a model, over the times from 0 to an end.
   *
   * @throws IllegalArgumentException if the end is not above 0
   */
  public ControlProblem(Model model, double end) {
    this(model, Numbers.requirePositive("The end time", end), Map.of(), "", USUAL_STEPS);
  }

  private ControlProblem(
      Model model, double end, Map<String, Range> bounds, String cost, int steps) {
    this.model = model;
    this.end = end;
    this.bounds = bounds;
    this.cost = cost;
    this.steps = steps;
  }

  /**
   * Returns a copy in which a parameter may vary with time between two bounds, which may be
   * infinite. Each entry of an array varies on its own.
   *
   * @throws IllegalArgumentException if the name is no parameter, or the lower bound is not first
   */
  public ControlProblem varying(String parameter, double low, double high) {
    String name = Names.plain(parameter.strip());
    List<String> entries =
        model.parameters().stream()
            .filter(each -> each.equals(name) || each.startsWith(name + "["))
            .toList();
    if (entries.isEmpty()) {
      throw new IllegalArgumentException(
          "'%s' is not a parameter of the model, and only those can vary. %s"
              .formatted(
                  parameter,
                  model.parameters().isEmpty()
                      ? "Declare one, as in: parameters u = 0"
                      : Suggestions.forName(name, model.parameters())));
    }
    if (!(low < high)) {
      throw new IllegalArgumentException(
          "The bounds of %s are %s and %s. Give the lower first."
              .formatted(name, Numbers.exact(low), Numbers.exact(high)));
    }
    Map<String, Range> more = new LinkedHashMap<>(bounds);
    entries.forEach(entry -> more.put(entry, new Range(low, high)));
    return new ControlProblem(model, end, more, cost, steps);
  }

  /**
   * Returns a copy whose cost is the integral of a formula over the run, such as "I + 20000*u^2".
   *
   * @throws IllegalArgumentException if the text is not a formula in the model's names
   */
  public ControlProblem minimising(String formula) {
    if (new Measure(model, formula).isCount()) {
      throw new IllegalArgumentException(
          "The cost '%s' is a count, and a cost is the integral of a formula. Give a rate, such as beta*S*I; a cost on the final state is not offered."
              .formatted(formula));
    }
    return new ControlProblem(model, end, bounds, formula.strip(), steps);
  }

  /**
   * Returns a copy with the most steps of each stage of the search, 150 by default.
   *
   * @throws IllegalArgumentException if the number is below 1
   */
  public ControlProblem steps(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("The number of steps is " + count + ". Give 1 or more.");
    }
    return new ControlProblem(model, end, bounds, cost, count);
  }

  /**
   * Returns the cost of your own schedules: a function of time for each control, in the order that
   * they were named.
   *
   * @throws IllegalArgumentException if their number is wrong, or one leaves its bounds
   */
  public double costOf(DoubleUnaryOperator... schedules) {
    CostIntegral integral = new CostIntegral(controlled(), integrand(), 1, end);
    List<String> names = List.copyOf(bounds.keySet());
    if (schedules.length != names.size()) {
      throw new IllegalArgumentException(
          "There are %s schedules for the controls %s. Give one function of time for each, such as t -> 0.05."
              .formatted(schedules.length, Suggestions.list(names)));
    }
    List<Range> ranges = List.copyOf(bounds.values());
    DoubleUnaryOperator[] checked = new DoubleUnaryOperator[schedules.length];
    Arrays.setAll(
        checked, k -> t -> inside(names.get(k), ranges.get(k), t, schedules[k].applyAsDouble(t)));
    return integral.total(integral.run(List.of(checked)));
  }

  /**
   * Returns the best schedule that a search from the best constant control finds.
   *
   * @throws IllegalArgumentException if there is no control or no cost
   * @throws NoAnswerException if the model has delays or another derivative than Caputo's, or
   *     cannot be solved, or the cost has no minimum
   */
  public OptimalControl run() {
    return new OptimalControl(this);
  }

  @Override
  public String toString() {
    return "The question of how to vary [%s] to minimise the integral of [%s], not yet run. End it with .run()."
        .formatted(Suggestions.list(bounds.keySet()), cost);
  }

  ControlledModel controlled() {
    if (bounds.isEmpty()) {
      throw new IllegalArgumentException(
          "Nothing varies. Name a control, as in varying(\"u\", 0, 0.1).");
    }
    return new ControlledModel(model, List.copyOf(bounds.keySet()));
  }

  Expr integrand() {
    if (cost.isEmpty()) {
      throw new IllegalArgumentException(
          "There is no cost. Give one, as in minimising(\"I + 100*u^2\").");
    }
    return model.formula(cost);
  }

  private static double inside(String name, Range range, double t, double value) {
    double rounding = 1e-12 * Math.abs(value);
    if (!(value >= range.low() - rounding && value <= range.high() + rounding)) {
      throw new IllegalArgumentException(
          "The schedule of %s is %s at t = %s, outside its bounds %s. Keep it inside, or widen them."
              .formatted(name, Numbers.format(value), Numbers.format(t, 4), range));
    }
    return value;
  }
}
