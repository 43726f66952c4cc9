package org.fracepi.analysis.internal.algebra;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Duals;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;

/** Calculus and linear algebra on formulas. */
public final class Symbolic {

  /** The formula 0. */
  public static final Form ZERO = FORMS.constant(0);

  /** Multiplying out a longer sum costs much and never shortens it. */
  private static final int MOST_EXPANDED = 100;

  private Symbolic() {}

  /** Returns the derivative of each result by each variable, at a point. */
  public static Form[][] jacobian(
      Formulas formulas, List<String> variables, Function<String, Form> point) {
    Duals<Form> duals = new Duals<>(FORMS);
    Form[][] matrix = new Form[formulas.results().size()][variables.size()];
    for (int j = 0; j < variables.size(); j++) {
      String variable = variables.get(j);
      var column =
          formulas.evaluate(
              duals,
              name ->
                  name.equals(variable)
                      ? duals.variable(point.apply(name))
                      : duals.fixed(point.apply(name)));
      for (int i = 0; i < matrix.length; i++) {
        matrix[i][j] = duals.slope(column.get(i));
      }
    }
    return matrix;
  }

  /**
   * Returns the solution by Gaussian elimination that follows the flows, so a chain comes out as a
   * product of shares.
   */
  public static Form[] solve(Form[][] matrix, Form[] right) {
    Form[][] rows = Arrays.stream(matrix).map(Form[]::clone).toArray(Form[][]::new);
    Form[] values = right.clone();
    List<Integer> left = new ArrayList<>(IntStream.range(0, right.length).boxed().toList());
    Deque<Integer> done = new ArrayDeque<>();
    while (!left.isEmpty()) {
      Integer k =
          Collections.min(
              left,
              Comparator.comparingLong(
                  i -> left.stream().filter(j -> !rows[i][j].isZero()).count()));
      left.remove(k);
      done.push(k);
      values[k] = FORMS.apply(Operator.DIVIDE, values[k], rows[k][k]);
      left.forEach(j -> rows[k][j] = FORMS.apply(Operator.DIVIDE, rows[k][j], rows[k][k]));
      for (int i : left) {
        values[i] = minus(values[i], times(rows[i][k], values[k]));
        left.forEach(j -> rows[i][j] = minus(rows[i][j], times(rows[i][k], rows[k][j])));
      }
    }
    for (int k : done) {
      left.forEach(j -> values[k] = minus(values[k], times(rows[k][j], values[j])));
      left.add(k);
    }
    return values;
  }

  /**
   * Returns an equal form in which what cancels is cancelled: a denominator holds no fraction, and
   * a sum is multiplied out where that shortens it, as (γ + μ)(δ + μ) − γδ to μ(γ + δ + μ).
   */
  public static Form tidy(Form form) {
    return tidy(form.toExpr(), false);
  }

  private static Form tidy(Expr formula, boolean isBelow) {
    List<Expr> parts = formula.parts();
    if (formula instanceof Expr.Sum) {
      Form sum = sum(parts.stream().map(part -> tidy(part, isBelow)));
      Form fraction = overOneDenominator(sum);
      return isBelow || fraction.size() < sum.size() ? fraction : sum;
    }
    if (formula instanceof Expr.Product) {
      return parts.stream().map(part -> tidy(part, isBelow)).reduce(Symbolic::times).orElseThrow();
    }
    if (formula instanceof Expr.Call call) {
      boolean below = isBelow || formula.is(Operator.DIVIDE);
      Form first = tidy(parts.get(0), isBelow);
      return FORMS.apply(
          call.operator(), first, parts.size() > 1 ? tidy(parts.get(1), below) : first);
    }
    return formula.evaluate(FORMS, FORMS::symbol);
  }

  private static Form overOneDenominator(Form sum) {
    Form common = FORMS.constant(1);
    for (Form term : sum.terms()) {
      Expr scaled = times(term, common).toExpr();
      scaled = scaled.is(Operator.NEGATE) ? scaled.parts().get(0) : scaled;
      if (scaled.is(Operator.DIVIDE)) {
        common = times(common, scaled.parts().get(1).evaluate(FORMS, FORMS::symbol));
      }
    }
    Form denominator = common;
    Form numerator = sum(sum.terms().stream().map(term -> times(term, denominator)));
    Form best = FORMS.apply(Operator.DIVIDE, numerator, denominator);
    if (numerator.size() > MOST_EXPANDED) {
      return best;
    }
    Form expanded =
        FORMS.apply(
            Operator.DIVIDE, FORMS.expand(numerator, numerator.toExpr().names()), denominator);
    return expanded.size() < best.size() ? expanded : best;
  }

  /** Returns the sum, simplified. */
  public static Form sum(Stream<Form> terms) {
    return terms.reduce(ZERO, (a, b) -> FORMS.apply(Operator.ADD, a, b));
  }

  /** Returns the difference, simplified. */
  public static Form minus(Form a, Form b) {
    return FORMS.apply(Operator.SUBTRACT, a, b);
  }

  /** Returns the product, simplified. */
  public static Form times(Form a, Form b) {
    return FORMS.apply(Operator.MULTIPLY, a, b);
  }
}
