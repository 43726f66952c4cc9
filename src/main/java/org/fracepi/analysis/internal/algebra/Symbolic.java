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
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;

/** Calculus and linear algebra on formulas. */
public final class Symbolic {

  /** The formula 0. */
  public static final Form ZERO = FORMS.constant(0);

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
