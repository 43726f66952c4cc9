package org.fracepi.expression;

import static org.fracepi.expression.Operator.ADD;
import static org.fracepi.expression.Operator.COS;
import static org.fracepi.expression.Operator.DIVIDE;
import static org.fracepi.expression.Operator.LOG;
import static org.fracepi.expression.Operator.MULTIPLY;
import static org.fracepi.expression.Operator.NEGATE;
import static org.fracepi.expression.Operator.POWER;
import static org.fracepi.expression.Operator.SCALE;
import static org.fracepi.expression.Operator.SIN;
import static org.fracepi.expression.Operator.STEP;
import static org.fracepi.expression.Operator.SUBTRACT;

import java.util.List;
import java.util.function.Supplier;
import org.fracepi.support.NoAnswerException;
import org.jspecify.annotations.Nullable;

/**
 * Exact differentiation in one direction, by dual numbers over any arithmetic, at about three times
 * the cost of the value. At a corner the derivative is one-sided; a jump has derivative 0.
 *
 * @param <T> the underlying numbers
 */
public final class Duals<T> implements Arithmetic<Duals.Dual<T>> {
  /** A value and its derivative, which is null if it is certainly 0. */
  public record Dual<T>(T value, @Nullable T slope) {}

  private final Arithmetic<T> base;

  /** Dual numbers over the given ones. */
  public Duals(Arithmetic<T> base) {
    this.base = base;
  }

  /** Returns a value that does not vary. */
  public Dual<T> fixed(T value) {
    return new Dual<>(value, null);
  }

  /** Returns the variable to differentiate by. */
  public Dual<T> variable(T value) {
    return new Dual<>(value, base.constant(1));
  }

  /** Returns the derivative of a result. */
  public T slope(Dual<T> dual) {
    return dual.slope() == null ? base.constant(0) : dual.slope();
  }

  @Override
  public Dual<T> constant(double value) {
    return fixed(base.constant(value));
  }

  @Override
  public Dual<T> apply(Operator operator, Dual<T> left, Dual<T> right) {
    T a = left.value();
    T b = right.value();
    T da = left.slope();
    T db = right.slope();
    T value = base.apply(operator, a, b);
    if (da == null && db == null) {
      return fixed(value);
    }
    T slope =
        switch (operator) {
          case ADD -> plus(da, db);
          case SUBTRACT -> plus(da, negate(db));
          case NEGATE -> negate(da);
          case MULTIPLY, SCALE -> plus(times(() -> b, da), times(() -> a, db));
          case DIVIDE ->
              plus(
                  times(() -> over(1, b), da),
                  negate(times(() -> base.apply(DIVIDE, value, b), db)));
          case POWER ->
              plus(
                  times(
                      () ->
                          base.apply(
                              SCALE,
                              base.apply(POWER, a, base.apply(SUBTRACT, b, base.constant(1))),
                              b),
                      da),
                  times(() -> base.apply(SCALE, base.apply(LOG, a), value), db));
          case EXP -> times(() -> value, da);
          case LOG -> times(() -> over(1, a), da);
          case SQRT -> times(() -> over(0.5, value), da);
          case SIN -> times(() -> base.apply(COS, a), da);
          case COS -> negate(times(() -> base.apply(SIN, a), da));
          case ABS -> choose(a, da, negate(da));
          case MIN -> choose(base.apply(SUBTRACT, b, a), da, db);
          case MAX -> choose(base.apply(SUBTRACT, a, b), da, db);
          case STEP -> null;
        };
    return new Dual<>(value, slope);
  }

  @Override
  public Dual<T> apply(Special function, List<Dual<T>> operands) {
    List<T> values = operands.stream().map(Dual::value).toList();
    T value = base.apply(function, values);
    T slope = null;
    for (int i = 0; i < values.size() && function != Special.FLOOR; i++) {
      T inner = operands.get(i).slope();
      T outer = inner == null ? null : slopeBy(i, function, values, value);
      slope = plus(slope, outer == null ? null : times(() -> outer, inner));
    }
    return new Dual<>(value, slope);
  }

  /** The derivative by one operand; null for one that the function does not have. */
  private @Nullable T slopeBy(int operand, Special function, List<T> values, T value) {
    T a = values.get(0);
    T one = base.constant(1);
    if (operand >= (function == Special.MITTAG_LEFFLER ? 3 : function == Special.MOD ? 2 : 1)
        && !function.spellings().isEmpty()) {
      return null;
    }
    return switch (function) {
      case TANH -> base.apply(SUBTRACT, one, square(value));
      case TAN -> base.apply(ADD, one, square(value));
      case ATAN -> over(1, base.apply(ADD, one, square(a)));
      case MOD ->
          operand == 0
              ? one
              : negate(base.apply(Special.FLOOR, List.of(base.apply(DIVIDE, a, values.get(1)))));
      case GAMMA -> base.apply(Special.GAMMA_SLOPE, values);
      case MITTAG_LEFFLER ->
          base.apply(
              List.of(
                      Special.MITTAG_LEFFLER_BY_ALPHA,
                      Special.MITTAG_LEFFLER_BY_BETA,
                      Special.MITTAG_LEFFLER_SLOPE)
                  .get(operand),
              values);
      default ->
          throw new NoAnswerException(
              "This needs a second derivative of the gamma or Mittag-Leffler function. Write its"
                  + " value as a parameter.");
    };
  }

  private T square(T a) {
    return base.apply(POWER, a, base.constant(2));
  }

  private @Nullable T choose(T test, @Nullable T ifNotNegative, @Nullable T otherwise) {
    T on = base.apply(STEP, test);
    T off = base.apply(SUBTRACT, base.constant(1), on);
    return plus(
        ifNotNegative == null ? null : base.apply(MULTIPLY, on, ifNotNegative),
        otherwise == null ? null : base.apply(MULTIPLY, off, otherwise));
  }

  private T over(double numerator, T denominator) {
    return base.apply(DIVIDE, base.constant(numerator), denominator);
  }

  private @Nullable T plus(@Nullable T a, @Nullable T b) {
    return a == null ? b : b == null ? a : base.apply(ADD, a, b);
  }

  private @Nullable T negate(@Nullable T a) {
    return a == null ? null : base.apply(NEGATE, a);
  }

  private @Nullable T times(Supplier<T> factor, @Nullable T slope) {
    return slope == null ? null : base.apply(SCALE, factor.get(), slope);
  }
}
