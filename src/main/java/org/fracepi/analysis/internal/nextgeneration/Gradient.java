package org.fracepi.analysis.internal.nextgeneration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Duals;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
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

  /** A record has two operands, so a function of three takes a chain of them. */
  @Override
  public Value apply(Special function, List<Value> operands) {
    List<Duals.Dual<Double>> held =
        operands.stream().map(each -> DUALS.fixed(each.number)).toList();
    Value result = constant(DUALS.apply(function, held).value());
    for (int k = 0; k < operands.size(); k++) {
      List<Duals.Dual<Double>> moved = new ArrayList<>(held);
      moved.set(k, DUALS.variable(operands.get(k).number));
      double slope = DUALS.slope(DUALS.apply(function, moved));
      result = add(result.number, result.place, 1, operands.get(k).place, slope);
    }
    return result;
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
