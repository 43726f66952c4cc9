package org.fracepi.control;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Duals;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;

/**
 * Pontryagin's conditions as formulas, for display.
 *
 * @param adjoints the Hamiltonian's derivative by each compartment
 * @param slopes its derivative by each control
 * @param minimisers for each control in which it is a parabola, where that is lowest
 * @hidden
 */
public record Conditions(
    Expr hamiltonian,
    Map<String, Expr> adjoints,
    Map<String, Expr> slopes,
    Map<String, Expr> minimisers) {
  /** A compartment's adjoint has its name after this, which no declared name can start with. */
  public static final String ADJOINT = "@adjoint ";

  static Conditions of(ControlledModel controlled, Expr cost) {
    Model model = controlled.model;
    List<Expr> terms = new ArrayList<>(List.of(cost));
    // By flow, as papers group it: each rate times the difference of two adjoints.
    for (Flow flow : model.flows()) {
      Form difference = FORMS.apply(Operator.SUBTRACT, adjoint(flow.to()), adjoint(flow.from()));
      terms.add(
          flow.to().isEmpty()
              ? Expr.call(
                  Operator.NEGATE,
                  Expr.product(List.of(adjoint(flow.from()).toExpr(), flow.rate())))
              : Expr.product(List.of(difference.toExpr(), flow.rate())));
    }
    for (String name : model.compartments()) {
      if (model.hasEquation(name)) {
        terms.add(
            Expr.product(
                List.of(
                    adjoint(name).toExpr(), model.equations().results().get(model.indexOf(name)))));
      }
    }
    Formulas hamiltonian = controlled.formulas(List.of(Expr.sum(terms)));
    Conditions all =
        new Conditions(
            Expr.sum(terms), new LinkedHashMap<>(), new LinkedHashMap<>(), new LinkedHashMap<>());
    model.compartments().forEach(name -> all.adjoints.put(name, slope(hamiltonian, name).toExpr()));
    for (String name : controlled.controls) {
      Expr slope = slope(hamiltonian, name).toExpr();
      all.slopes.put(name, slope);
      minimiser(slope, name).ifPresent(lowest -> all.minimisers.put(name, lowest));
    }
    return all;
  }

  private static Optional<Expr> minimiser(Expr slope, String control) {
    Form curvature = slope(new Formulas(Map.of(), List.of(slope)), control);
    Expr bend = curvature.toExpr();
    if (curvature.isZero()
        || bend.is(Operator.NEGATE)
        || bend.names().stream()
            .anyMatch(name -> name.equals(control) || name.startsWith(ADJOINT))) {
      return Optional.empty();
    }
    Form atZero =
        slope.evaluate(
            FORMS, name -> name.equals(control) ? FORMS.constant(0) : FORMS.symbol(name));
    Expr pull = FORMS.apply(Operator.NEGATE, atZero).toExpr();
    if (bend.equals(new Expr.Num(1))) {
      return Optional.of(pull);
    }
    return Optional.of(
        pull.is(Operator.NEGATE)
            ? Expr.call(Operator.NEGATE, Expr.call(Operator.DIVIDE, atZero.toExpr(), bend))
            : Expr.call(Operator.DIVIDE, pull, bend));
  }

  private static Form adjoint(String compartment) {
    return compartment.isEmpty() ? FORMS.constant(0) : FORMS.symbol(ADJOINT + compartment);
  }

  private static Form slope(Formulas formula, String by) {
    Duals<Form> duals = new Duals<>(FORMS);
    return duals.slope(
        formula
            .evaluate(
                duals,
                name ->
                    name.equals(by)
                        ? duals.variable(FORMS.symbol(name))
                        : duals.fixed(FORMS.symbol(name)))
            .get(0));
  }
}
