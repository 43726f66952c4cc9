package org.fracepi.expression.internal.compile;

import java.util.ArrayList;
import java.util.List;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Duals;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;

/** The derivatives of one operation by its operands. The rules are those of {@link Duals}. */
final class Partials {
  private static final Duals<Double> DUALS = new Duals<>(Arithmetic.REAL);

  private Partials() {}

  /** By the first operand, and by the second. */
  static double[] of(Operator operator, double a, double b) {
    return switch (operator) {
      case ADD -> new double[] {1, 1};
      case SUBTRACT -> new double[] {1, -1};
      case MULTIPLY, SCALE -> new double[] {b, a};
      case DIVIDE -> new double[] {1 / b, -(a / b) / b};
      default ->
          new double[] {
            DUALS.slope(DUALS.apply(operator, DUALS.variable(a), DUALS.fixed(b))),
            DUALS.slope(DUALS.apply(operator, DUALS.fixed(a), DUALS.variable(b)))
          };
    };
  }

  /** By one operand, since each can be costly. */
  static double of(Special function, double[] operands, int by) {
    List<Duals.Dual<Double>> duals = new ArrayList<>();
    for (double operand : operands) {
      duals.add(duals.size() == by ? DUALS.variable(operand) : DUALS.fixed(operand));
    }
    return DUALS.slope(DUALS.apply(function, duals));
  }
}
