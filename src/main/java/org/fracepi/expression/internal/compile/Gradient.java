package org.fracepi.expression.internal.compile;

import java.util.Arrays;
import java.util.List;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
import org.fracepi.support.Interrupts;

/**
 * Differentiation in reverse: records a computation, and then gives the derivatives of one result
 * by all its inputs, exact to rounding, for about the cost of the computation.
 */
public final class Gradient implements Arithmetic<Gradient.Value> {

  /** A number, and its place in the record. */
  public record Value(double number, int place) {}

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
    double[] by = Partials.of(operator, a.number, b.number);
    return add(operator.apply(a.number, b.number), a.place, by[0], b.place, by[1]);
  }

  /** A record has two operands, so a function of three takes a chain of them. */
  @Override
  public Value apply(Special function, List<Value> operands) {
    double[] at = operands.stream().mapToDouble(Value::number).toArray();
    Value result = constant(function.value(at));
    for (int k = 0; k < at.length; k++) {
      double slope = Partials.of(function, at, k);
      result = add(result.number, result.place, 1, operands.get(k).place, slope);
    }
    return result;
  }

  /** Returns room for the derivatives of a result by each value recorded so far. */
  public double[] weights() {
    return new double[count];
  }

  /** Turns weights on results into the derivatives of their weighted sum, by place. */
  public void propagate(double[] weights) {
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
