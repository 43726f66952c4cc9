package org.fracepi.analysis.internal.nextgeneration;

import java.util.Arrays;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Duals;
import org.fracepi.expression.Operator;
import org.fracepi.support.Interrupts;

/**
 * Differentiation in reverse: records a computation, and then gives the derivatives of one result
 * by all its inputs, exact to rounding, for about the cost of the computation.
 */
final class Gradient implements Arithmetic<Gradient.Value> {

  /** A number, and its place in the record. */
  record Value(double number, int place) {}

  private static final Duals<Double> DUALS = new Duals<>(REAL);

  /** Two for each place: the operands, and the derivative by each. */
  private int[] operands = new int[64];

  private double[] slopes = new double[64];
  private int count;

  @Override
  public Value constant(double value) {
    return add(value, 0, 0, 0, 0);
  }

  @Override
  public Value apply(Operator operator, Value a, Value b) {
    double x = a.number;
    double y = b.number;
    double value = operator.apply(x, y);
    return switch (operator) {
      case ADD -> add(value, a.place, 1, b.place, 1);
      case SUBTRACT -> add(value, a.place, 1, b.place, -1);
      case MULTIPLY, SCALE -> add(value, a.place, y, b.place, x);
      case DIVIDE -> add(value, a.place, 1 / y, b.place, -value / y);
      default -> {
        double byFirst = DUALS.slope(DUALS.apply(operator, DUALS.variable(x), DUALS.fixed(y)));
        double bySecond = DUALS.slope(DUALS.apply(operator, DUALS.fixed(x), DUALS.variable(y)));
        yield add(value, a.place, byFirst, b.place, bySecond);
      }
    };
  }

  /** Room for the derivatives of a result by each value recorded so far. */
  double[] weights() {
    return new double[count];
  }

  /** Turns weights on results into the derivatives of their weighted sum, by place. */
  void propagate(double[] weights) {
    for (int place = weights.length - 1; place >= 0; place--) {
      for (int k = 2 * place; k < 2 * place + 2 && weights[place] != 0; k++) {
        weights[operands[k]] += slopes[k] == 0 ? 0 : weights[place] * slopes[k];
      }
    }
  }

  private Value add(double value, int first, double byFirst, int second, double bySecond) {
    if (2 * count == operands.length) {
      Interrupts.check();
      operands = Arrays.copyOf(operands, 4 * count);
      slopes = Arrays.copyOf(slopes, 4 * count);
    }
    operands[2 * count] = first;
    operands[2 * count + 1] = second;
    slopes[2 * count] = byFirst;
    slopes[2 * count + 1] = bySecond;
    return new Value(value, count++);
  }
}
