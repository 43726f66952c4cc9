package org.fracepi.analysis.internal.symbolic;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Expr;
import org.fracepi.expression.internal.algebra.ExactAlgebra;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.model.Model;

/** A formula as papers collect it: each function of the state once, times its coefficient. */
public final class StateTerms {
  private StateTerms() {}

  /** Returns the coefficient of each function of the state. Fractions stay apart. */
  public static Map<RationalFunction, RationalFunction> of(
      ExactAlgebra algebra, Form formula, Set<String> compartments) {
    Map<RationalFunction, RationalFunction> terms = new LinkedHashMap<>();
    for (Form each : FORMS.expand(formula, compartments).terms()) {
      RationalFunction term = algebra.atRest(algebra.read(each.toExpr()));
      RationalFunction varying = RationalFunction.ONE;
      for (var factor : term.factors().entrySet()) {
        RationalFunction base = RationalFunction.of(factor.getKey());
        if (!Collections.disjoint(base.names(), compartments)) {
          varying = varying.times(base.pow(factor.getValue()));
        }
      }
      terms.merge(varying, term.over(varying), RationalFunction::plus);
    }
    terms.values().removeIf(RationalFunction::isZero);
    return terms;
  }

  /** Returns ∇L·f, the rate of a function of the state along the ordinary model. */
  public static Expr rateOf(Model model, Expr function) {
    Form[] gradient =
        Symbolic.jacobianAtRest(
            model.equations().with(List.of(function)), model.compartments(), FORMS::symbol)[0];
    List<Form> rates = model.equations().evaluate(FORMS, FORMS::symbol);
    Form sum =
        Symbolic.sum(
            IntStream.range(0, gradient.length)
                .mapToObj(i -> Symbolic.times(gradient[i], rates.get(i))));
    List<Expr> terms = new ArrayList<>();
    of(new ExactAlgebra(model.compartments()), sum, Set.copyOf(model.compartments()))
        .forEach(
            (varying, coefficient) ->
                terms.add(Symbolic.times(form(coefficient), form(varying)).toExpr()));
    return terms.isEmpty() ? new Expr.Num(0) : Expr.sum(terms);
  }

  private static Form form(RationalFunction function) {
    return function.toExpr().evaluate(FORMS, FORMS::symbol);
  }
}
