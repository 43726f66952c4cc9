package org.fracepi.expression.internal.interval;

import static org.fracepi.expression.internal.interval.Interval.ANY;

import java.util.List;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;

/**
 * Interval arithmetic: each result holds all values that the operands allow. It rounds as ordinary
 * numbers do, so its ends agree with the values that a solver computes.
 *
 * <p>Points at which a formula is undefined are left out: 1/[0, 2] is [0.5, ∞], and 0/[0, 2] is 0.
 * A result that is undefined throughout, as 0/0 is, is {@link Interval#ANY}. 0^0 is 1, as in a run.
 */
public final class Bounds implements Arithmetic<Interval> {
  /** The one instance. */
  public static final Bounds BOUNDS = new Bounds();

  /** Where the gamma function is least, among positive numbers. */
  private static final double GAMMA_TURNS = 1.4616321449683622;

  private Bounds() {}

  @Override
  public Interval constant(double value) {
    return new Interval(value, value);
  }

  @Override
  public Interval apply(Operator operator, Interval a, Interval b) {
    if (a.isPoint() && b.isPoint()) {
      return between(operator.apply(a.low(), b.low()), operator.apply(a.low(), b.low()));
    }
    return switch (operator) {
      case SIN -> wave(operator, a, Math.PI / 2);
      case COS -> wave(operator, a, 0);
      case ABS -> absolute(a);
      case DIVIDE -> quotient(a, b);
      case POWER -> power(a, b);
      case SQRT, LOG -> a.high() < 0 ? ANY : corners(operator, notNegative(a), b);
      default -> corners(operator, a, b);
    };
  }

  @Override
  public Interval apply(Special function, List<Interval> operands) {
    Interval a = operands.get(0);
    Interval x = operands.get(operands.size() - 1);
    if (operands.stream().allMatch(Interval::isPoint)) {
      return ends(function, operands);
    }
    if (function == Special.MOD) {
      Interval turns = apply(Special.FLOOR, List.of(apply(Operator.DIVIDE, a, x)));
      return turns.isPoint()
          ? apply(Operator.SUBTRACT, a, apply(Operator.MULTIPLY, x, turns))
          : new Interval(Math.min(0, x.low()), Math.max(0, x.high()));
    }
    return switch (function) {
      case TANH, ATAN, FLOOR -> ends(function, operands);
      case TAN -> a.isFinite() && !holds(a, Math.PI / 2, Math.PI) ? ends(function, operands) : ANY;
      case GAMMA -> a.low() >= 0 ? gamma(a) : ANY;
      case GAMMA_SLOPE -> a.low() > 0 ? ends(function, operands) : ANY;
      case MITTAG_LEFFLER, MITTAG_LEFFLER_SLOPE -> mittagLeffler(function, a, operands.get(1), x);
      default -> ANY;
    };
  }

  /** For a function that is monotone over its operands. */
  private static Interval ends(Special function, List<Interval> operands) {
    return between(
        function.value(operands.stream().mapToDouble(Interval::low).toArray()),
        function.value(operands.stream().mapToDouble(Interval::high).toArray()));
  }

  private static Interval gamma(Interval a) {
    double least = Special.GAMMA.value(Math.max(a.low(), Math.min(a.high(), GAMMA_TURNS)));
    double most = Math.max(Special.GAMMA.value(a.low()), Special.GAMMA.value(a.high()));
    return new Interval(
        Double.isNaN(least) ? 0 : least, Double.isNaN(most) ? Double.POSITIVE_INFINITY : most);
  }

  /** For α ≤ 1 and β ≥ α it is completely monotone below 0, and a positive series above. */
  private static Interval mittagLeffler(
      Special function, Interval alpha, Interval beta, Interval x) {
    if (!(alpha.isPoint() && beta.isPoint() && alpha.low() <= Math.min(1, beta.low()))) {
      return ANY;
    }
    return between(
        Double.isInfinite(x.low()) ? 0 : function.value(alpha.low(), beta.low(), x.low()),
        Double.isInfinite(x.high()) ? x.high() : function.value(alpha.low(), beta.low(), x.high()));
  }

  private static Interval quotient(Interval a, Interval b) {
    if ((b.low() == 0 && b.high() == 0) || (b.low() < 0 && b.high() > 0)) {
      return ANY;
    }
    if (b.low() != 0 && b.high() != 0) {
      return corners(Operator.DIVIDE, a, b);
    }
    double sign = b.high() > 0 ? 1 : -1;
    return corners(
        Operator.MULTIPLY, a, between(sign / Math.abs(b.low()), sign / Math.abs(b.high())));
  }

  private static Interval power(Interval a, Interval b) {
    if (!b.isPoint() || b.low() != Math.rint(b.low())) {
      // A negative base has values at whole exponents only.
      boolean unknown = b.isPoint() ? a.high() < 0 : a.low() < 0;
      return unknown ? ANY : corners(Operator.POWER, notNegative(a), b);
    }
    if (b.low() < 0 && a.low() <= 0 && a.high() >= 0) {
      return quotient(new Interval(1, 1), power(a, new Interval(-b.low(), -b.low())));
    }
    return corners(Operator.POWER, b.low() % 2 == 0 ? absolute(a) : a, b);
  }

  private static Interval wave(Operator operator, Interval a, double crest) {
    if (!a.isFinite()) {
      return new Interval(-1, 1);
    }
    Interval ends = between(operator.apply(a.low(), 0), operator.apply(a.high(), 0));
    return new Interval(
        holds(a, crest + Math.PI, 2 * Math.PI) ? -1 : ends.low(),
        holds(a, crest, 2 * Math.PI) ? 1 : ends.high());
  }

  /** Whether a range holds a point, or one a whole number of periods from it. */
  private static boolean holds(Interval a, double point, double period) {
    return Math.ceil((a.low() - point) / period) <= Math.floor((a.high() - point) / period);
  }

  private static Interval absolute(Interval a) {
    return new Interval(Math.max(0, Math.max(a.low(), -a.high())), Math.max(-a.low(), a.high()));
  }

  private static Interval notNegative(Interval a) {
    return new Interval(Math.max(0, a.low()), Math.max(0, a.high()));
  }

  /** For operations that are monotone in each operand. */
  private static Interval corners(Operator operator, Interval a, Interval b) {
    boolean product = operator == Operator.MULTIPLY || operator == Operator.SCALE;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int corner = 0; corner < 4; corner++) {
      double x = corner < 2 ? a.low() : a.high();
      double y = corner % 2 == 0 ? b.low() : b.high();
      // An infinite end is a limit, which no value reaches.
      boolean vanishes =
          product ? x == 0 || y == 0 : operator == Operator.DIVIDE && Double.isInfinite(y);
      double value = vanishes ? 0 : operator.apply(x, y);
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return between(low, high);
  }

  private static Interval between(double x, double y) {
    return Double.isNaN(x) || Double.isNaN(y) ? ANY : new Interval(Math.min(x, y), Math.max(x, y));
  }
}
