package org.fracepi.analysis.internal.algebra;

import java.util.List;
import java.util.stream.DoubleStream;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.support.Numbers;

/** Bounds on a formula over all non-negative states and times: enough to prove its sign. */
public final class Intervals implements Arithmetic<Range> {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Range ANY = new Range(-INFINITY, INFINITY);

  /** The gamma function is above this for all positive numbers. */
  private static final double LEAST_GAMMA = 0.8856;

  /** The one instance. */
  public static final Intervals INSTANCE = new Intervals();

  private Intervals() {}

  @Override
  public Range constant(double value) {
    return new Range(value, value);
  }

  @Override
  public Range apply(Operator operator, Range a, Range b) {
    if (isNumber(a) && isNumber(b)) {
      return constant(operator.apply(a.low(), b.low()));
    }
    return switch (operator) {
      case SIN, COS -> new Range(-1, 1);
      case ABS -> new Range(0, Numbers.largest(a.low(), a.high()));
      case DIVIDE ->
          b.low() >= 0
              ? apply(Operator.MULTIPLY, a, new Range(1 / b.high(), 1 / Math.abs(b.low())))
              : ANY;
      case POWER ->
          a.low() >= 0
              ? corners(operator, a, b)
              : b.low() == b.high() && b.low() % 2 == 0 ? new Range(0, INFINITY) : ANY;
      default -> corners(operator, a, b);
    };
  }

  @Override
  public Range apply(Special function, List<Range> operands) {
    if (operands.stream().allMatch(Intervals::isNumber)) {
      return constant(function.value(operands.stream().mapToDouble(Range::low).toArray()));
    }
    Range a = operands.get(0);
    return switch (function) {
      case TANH, ATAN, FLOOR -> new Range(function.value(a.low()), function.value(a.high()));
      case MOD -> operands.get(1).low() > 0 ? new Range(0, operands.get(1).high()) : ANY;
      case GAMMA -> a.low() >= 0 ? new Range(LEAST_GAMMA, INFINITY) : ANY;
      case MITTAG_LEFFLER -> mittagLeffler(a, operands.get(1), operands.get(2));
      default -> ANY;
    };
  }

  /** For α ≤ 1 and β ≥ α it is positive and rising. */
  private static Range mittagLeffler(Range alpha, Range beta, Range x) {
    if (!(isNumber(alpha) && isNumber(beta) && alpha.low() <= Math.min(1, beta.low()))) {
      return ANY;
    }
    return new Range(
        x.low() == -INFINITY ? 0 : Special.MITTAG_LEFFLER.value(alpha.low(), beta.low(), x.low()),
        x.high() == INFINITY
            ? INFINITY
            : Special.MITTAG_LEFFLER.value(alpha.low(), beta.low(), x.high()));
  }

  private static boolean isNumber(Range range) {
    return range.low() == range.high();
  }

  /** For operations that are monotone in each operand. */
  private static Range corners(Operator operator, Range a, Range b) {
    var values =
        DoubleStream.of(a.low(), a.high())
            .flatMap(
                x ->
                    DoubleStream.of(b.low(), b.high())
                        .map(
                            y ->
                                operator == Operator.MULTIPLY && (x == 0 || y == 0)
                                    ? 0
                                    : operator.apply(x, y)))
            .summaryStatistics();
    return Double.isNaN(values.getMin()) ? ANY : new Range(values.getMin(), values.getMax());
  }
}
