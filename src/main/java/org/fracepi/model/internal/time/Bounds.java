package org.fracepi.model.internal.time;

import java.util.List;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
import org.fracepi.model.Range;

/**
 * Interval arithmetic: each result holds all values that the operands allow. It rounds as ordinary
 * numbers do, so its ends agree with the values that a solver computes.
 */
final class Bounds implements Arithmetic<Range> {
  static final Bounds BOUNDS = new Bounds();

  private static final Range ANY = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** Where the gamma function is least, among positive numbers. */
  private static final double GAMMA_TURNS = 1.4616321449683622;

  private Bounds() {}

  static boolean isPoint(Range range) {
    return range.low() == range.high();
  }

  static boolean isFinite(Range range) {
    return Double.isFinite(range.high() - range.low());
  }

  @Override
  public Range constant(double value) {
    return new Range(value, value);
  }

  @Override
  public Range apply(Operator operator, Range a, Range b) {
    if (isPoint(a) && isPoint(b)) {
      return between(operator.apply(a.low(), b.low()), operator.apply(a.low(), b.low()));
    }
    return switch (operator) {
      case SIN -> wave(operator, a, Math.PI / 2);
      case COS -> wave(operator, a, 0);
      case ABS -> absolute(a);
      case DIVIDE -> b.low() <= 0 && b.high() >= 0 ? ANY : corners(operator, a, b);
      case POWER -> power(a, b);
      case SQRT, LOG -> corners(operator, notNegative(a), b);
      default -> corners(operator, a, b);
    };
  }

  @Override
  public Range apply(Special function, List<Range> operands) {
    Range a = operands.get(0);
    Range x = operands.get(operands.size() - 1);
    double[] lows = operands.stream().mapToDouble(Range::low).toArray();
    if (operands.stream().allMatch(Bounds::isPoint)) {
      return between(function.value(lows), function.value(lows));
    }
    if (function == Special.MOD) {
      Range turns = apply(Special.FLOOR, List.of(apply(Operator.DIVIDE, a, x)));
      return isPoint(turns)
          ? apply(Operator.SUBTRACT, a, apply(Operator.MULTIPLY, x, turns))
          : new Range(Math.min(0, x.low()), Math.max(0, x.high()));
    }
    boolean monotone =
        switch (function) {
          case TANH, ATAN, FLOOR -> true;
          case TAN -> isFinite(a) && !holds(a, Math.PI / 2, Math.PI);
          case GAMMA, GAMMA_SLOPE -> a.low() > 0;
          // For these α and β the function is completely monotone below 0, and a positive series
          // above.
          case MITTAG_LEFFLER, MITTAG_LEFFLER_SLOPE ->
              isPoint(a) && isPoint(operands.get(1)) && lows[0] <= 1 && lows[1] >= lows[0];
          default -> false;
        };
    if (!monotone) {
      return ANY;
    }
    Range ends =
        between(
            function.value(lows),
            function.value(operands.stream().mapToDouble(Range::high).toArray()));
    return function == Special.GAMMA && a.low() < GAMMA_TURNS && a.high() > GAMMA_TURNS
        ? new Range(function.value(GAMMA_TURNS), ends.high())
        : ends;
  }

  private static Range power(Range a, Range b) {
    if (!isPoint(b) || b.low() != Math.rint(b.low())) {
      return corners(Operator.POWER, notNegative(a), b);
    }
    if (b.low() < 0 && a.low() <= 0 && a.high() >= 0) {
      return ANY;
    }
    return corners(Operator.POWER, b.low() % 2 == 0 ? absolute(a) : a, b);
  }

  private static Range wave(Operator operator, Range a, double crest) {
    if (!isFinite(a)) {
      return new Range(-1, 1);
    }
    Range ends = between(operator.apply(a.low(), 0), operator.apply(a.high(), 0));
    return new Range(
        holds(a, crest + Math.PI, 2 * Math.PI) ? -1 : ends.low(),
        holds(a, crest, 2 * Math.PI) ? 1 : ends.high());
  }

  /** Whether a range holds a point, or one a whole number of periods from it. */
  private static boolean holds(Range a, double point, double period) {
    return Math.ceil((a.low() - point) / period) <= Math.floor((a.high() - point) / period);
  }

  private static Range absolute(Range a) {
    return new Range(Math.max(0, Math.max(a.low(), -a.high())), Math.max(-a.low(), a.high()));
  }

  private static Range notNegative(Range a) {
    return new Range(Math.max(0, a.low()), Math.max(0, a.high()));
  }

  /** For operations that are monotone in each operand. */
  private static Range corners(Operator operator, Range a, Range b) {
    boolean product = operator == Operator.MULTIPLY || operator == Operator.SCALE;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int corner = 0; corner < 4; corner++) {
      double x = corner < 2 ? a.low() : a.high();
      double y = corner % 2 == 0 ? b.low() : b.high();
      double value = product && (x == 0 || y == 0) ? 0 : operator.apply(x, y);
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return between(low, high);
  }

  private static Range between(double x, double y) {
    return Double.isNaN(x) || Double.isNaN(y) ? ANY : new Range(Math.min(x, y), Math.max(x, y));
  }
}
