package org.fracepi.analysis;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.List;
import java.util.Set;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.interval.Bounds;
import org.fracepi.expression.internal.interval.Interval;
import org.fracepi.model.Model;

/** A model's formulas over all non-negative states and times: enough to prove their signs. */
final class Orthant {
  private final Model model;
  private final Set<String> compartments;

  Orthant(Model model) {
    this.model = model;
    compartments = Set.copyOf(model.compartments());
  }

  /** Whether a name is the time or a compartment. */
  boolean varies(String name) {
    return name.equals(Expr.TIME) || compartments.contains(name);
  }

  /**
   * The formulas with the parameters' values put in. Simplifying before that is unsound: I/(k + I)
   * is 0 at I = 0, but not if k is.
   */
  List<Form> fold(List<Expr> formulas) {
    return model
        .equations()
        .with(formulas)
        .evaluate(
            FORMS, name -> varies(name) ? FORMS.symbol(name) : FORMS.constant(model.value(name)));
  }

  /** A range that holds all values of a folded formula, wherever it is defined. */
  Interval range(Form formula) {
    return range(formula.toExpr(), "", Double.POSITIVE_INFINITY);
  }

  /** The same where one compartment is empty, and nothing exceeds some size. */
  Interval range(Expr formula, String empty, double most) {
    return formula.evaluate(Bounds.BOUNDS, name -> new Interval(0, name.equals(empty) ? 0 : most));
  }

  /** The same where one compartment has some size. */
  Interval range(Expr formula, String compartment, Interval size) {
    return formula.evaluate(
        Bounds.BOUNDS, name -> name.equals(compartment) ? size : Interval.NOT_NEGATIVE);
  }

  /** The terms of a formula, with its brackets multiplied out. */
  static List<Form> terms(Form formula) {
    return FORMS.expand(formula, formula.toExpr().names()).terms();
  }

  /** A term for each member of a compartment. */
  static Form per(Form term, String compartment) {
    return FORMS.apply(Operator.DIVIDE, term, FORMS.symbol(compartment));
  }

  /** The rate of a total. Flows between members would only cancel, and are most of the work. */
  Expr rateOfTotal(List<String> members) {
    if (members.stream().anyMatch(model::hasEquation)) {
      return Expr.sum(
          members.stream()
              .map(name -> model.equations().results().get(model.indexOf(name)))
              .toList());
    }
    Set<String> inside = Set.copyOf(members);
    return Expr.sum(
        model.flows().stream()
            .filter(flow -> inside.contains(flow.from()) != inside.contains(flow.to()))
            .map(
                flow ->
                    inside.contains(flow.to())
                        ? flow.rate()
                        : Expr.call(Operator.NEGATE, flow.rate()))
            .toList());
  }
}
