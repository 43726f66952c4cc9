package org.fracepi.model.internal.structure;

import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
import org.jspecify.annotations.Nullable;

/**
 * A fraction of any length at a fixed cost: its nearest double, and its remainder modulo the prime
 * 2⁶¹ − 1. The remainder decides whether it is 0, so no rounding builds up in that, and it errs
 * once in 10¹⁸. A double stands for its first 15 digits, so 0.1 is 1/10. As values may come rounded
 * from Java, a sum below 1e-13 of its parts is 0 too.
 */
final class ExactNumber {
  private static final long PRIME = (1L << 61) - 1;
  private static final long TENTH = power(10, PRIME - 2);
  private static final int MOST_PLACES = 300;
  private static final long[] TENTHS =
      LongStream.rangeClosed(0, MOST_PLACES).map(k -> power(TENTH, k)).toArray();
  private static final double ROUNDING = 1e-13;

  static final ExactNumber ZERO = new ExactNumber(0, 0);
  static final ExactNumber ONE = new ExactNumber(1, 1);

  /** Exact for sums, products and quotients. Any other result is rounded first. */
  static final Arithmetic<ExactNumber> ARITHMETIC =
      new Arithmetic<>() {
        @Override
        public ExactNumber constant(double value) {
          return of(value);
        }

        @Override
        public ExactNumber apply(Operator operator, ExactNumber a, ExactNumber b) {
          return switch (operator) {
            case ADD -> a.plus(b);
            case SUBTRACT -> a.plus(b.negated());
            case NEGATE -> a.negated();
            case MULTIPLY -> a.times(b);
            case DIVIDE -> b.isZero() ? of(a.value / 0) : a.times(b.inverse());
            default -> of(operator.apply(a.value, b.value));
          };
        }

        @Override
        public ExactNumber apply(Special function, List<ExactNumber> operands) {
          return of(function.value(operands.stream().mapToDouble(each -> each.value).toArray()));
        }
      };

  final double value;
  private final long remainder;
  private @Nullable ExactNumber inverse;

  private ExactNumber(double value, long remainder) {
    this.value = value;
    this.remainder = remainder;
  }

  static ExactNumber of(double value) {
    double size = Math.abs(value);
    if (value == 1) {
      return ONE;
    }
    if (size < 1e15 && value == Math.rint(value)) {
      return new ExactNumber(value, Math.floorMod((long) value, PRIME));
    }
    if (!(size > 1e-280 && size < 1e280)) {
      return new ExactNumber(value, Math.floorMod(Double.doubleToLongBits(value), PRIME));
    }
    int places = 14 - (int) Math.floor(Math.log10(size));
    long digits = Math.floorMod(Math.round(value * Math.pow(10, places)), PRIME);
    return new ExactNumber(
        value, product(digits, places > 0 ? TENTHS[places] : power(10, -places)));
  }

  boolean isZero() {
    return value == 0;
  }

  /** Returns the double, without its rounding if it is a whole number. */
  double tidy() {
    double whole = Math.rint(value);
    return equals(of(whole)) || Math.abs(value - whole) <= ROUNDING * Math.abs(whole)
        ? whole
        : value;
  }

  ExactNumber plus(ExactNumber other) {
    double sum = value + other.value;
    long rest = (remainder + other.remainder) % PRIME;
    return rest == 0 || Math.abs(sum) < ROUNDING * Math.abs(value)
        ? ZERO
        : new ExactNumber(sum, rest);
  }

  ExactNumber negated() {
    return new ExactNumber(-value, (PRIME - remainder) % PRIME);
  }

  ExactNumber times(ExactNumber other) {
    return new ExactNumber(value * other.value, product(remainder, other.remainder));
  }

  /** By Fermat's little theorem. */
  ExactNumber inverse() {
    boolean isUnit = remainder == 1 || remainder == PRIME - 1;
    ExactNumber known = inverse;
    if (known == null) {
      known = new ExactNumber(1 / value, isUnit ? remainder : power(remainder, PRIME - 2));
      inverse = known;
    }
    return known;
  }

  /** Adds this to an entry of a sparse vector, which keeps no zeros. */
  <K> void addTo(Map<K, ExactNumber> vector, K key) {
    if (!isZero()) {
      vector.merge(
          key,
          this,
          (a, b) -> {
            ExactNumber sum = a.plus(b);
            return sum.isZero() ? null : sum;
          });
    }
  }

  private static long product(long a, long b) {
    long low = a * b;
    long sum = (low & PRIME) + ((Math.multiplyHigh(a, b) << 3) | (low >>> 61));
    return sum >= PRIME ? sum - PRIME : sum;
  }

  private static long power(long base, long exponent) {
    long result = 1;
    long square = base;
    for (long left = exponent; left > 0; left >>= 1) {
      result = left % 2 == 1 ? product(result, square) : result;
      square = product(square, square);
    }
    return result;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ExactNumber that && remainder == that.remainder;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(remainder);
  }
}
