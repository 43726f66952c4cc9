package org.fracepi.analysis.internal.symbolic;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.support.Interrupts;

/** The positive roots of a polynomial in one variable, to about 100 digits, multiple ones too. */
final class PositiveRoots {
  static final MathContext DIGITS = new MathContext(120);

  /** A sum this much smaller than its terms is 0. */
  private static final int VANISHING_DIGITS = 70;

  private static final BigDecimal HALF = new BigDecimal("0.5");

  private PositiveRoots() {}

  /** Between two roots of the derivative a polynomial is monotone, so it has one root at most. */
  static List<BigDecimal> of(List<BigDecimal> lowestFirst) {
    List<BigDecimal> c =
        lowestFirst.stream().dropWhile(coefficient -> coefficient.signum() == 0).toList();
    if (c.stream().mapToInt(BigDecimal::signum).filter(sign -> sign != 0).distinct().count() < 2) {
      return List.of();
    }
    if (c.size() == 2) {
      return List.of(c.get(0).divide(c.get(1), DIGITS).negate());
    }
    List<BigDecimal> derivative =
        IntStream.range(1, c.size())
            .mapToObj(k -> c.get(k).multiply(BigDecimal.valueOf(k)))
            .toList();
    int largest =
        c.stream()
            .filter(coefficient -> coefficient.signum() != 0)
            .mapToInt(PositiveRoots::magnitude)
            .max()
            .orElseThrow();
    // Cauchy's bounds on the roots.
    List<BigDecimal> points =
        new ArrayList<>(
            List.of(
                BigDecimal.ONE.scaleByPowerOfTen(magnitude(c.get(0)) - largest - 2),
                BigDecimal.ONE.scaleByPowerOfTen(largest - magnitude(c.get(c.size() - 1)) + 2)));
    points.addAll(of(derivative));
    Collections.sort(points);
    List<BigDecimal> roots = new ArrayList<>();
    for (int k = 1; k < points.size(); k++) {
      int before = value(c, points.get(k - 1)).signum();
      int here = value(c, points.get(k)).signum();
      if (here == 0) {
        roots.add(points.get(k));
      } else if (before == -here) {
        roots.add(between(c, derivative, points.get(k - 1), points.get(k), before));
      }
    }
    return roots;
  }

  /** The sum, or exactly 0 if it is lost in the rounding of its terms. */
  static BigDecimal sum(List<BigDecimal> terms) {
    BigDecimal sum = terms.stream().reduce(BigDecimal.ZERO, (a, b) -> a.add(b, DIGITS));
    return terms.stream()
            .anyMatch(
                term -> term.signum() != 0 && magnitude(term) > magnitude(sum) + VANISHING_DIGITS)
        ? BigDecimal.ZERO
        : sum;
  }

  /** Bisection, first of the exponent, until Newton's steps stay inside the bracket. */
  private static BigDecimal between(
      List<BigDecimal> c,
      List<BigDecimal> derivative,
      BigDecimal from,
      BigDecimal to,
      int signBelow) {
    BigDecimal low = from;
    BigDecimal high = to;
    BigDecimal x = middle(low, high);
    BigDecimal step = high;
    BigDecimal stepBefore = high;
    for (int iteration = 0; iteration < 600; iteration++) {
      Interrupts.check();
      BigDecimal value = value(c, x);
      BigDecimal slope = value(derivative, x);
      if (value.signum() == 0) {
        // One more step, on the value that was taken for 0, doubles the digits.
        return slope.signum() == 0 ? x : x.subtract(horner(c, x).divide(slope, DIGITS), DIGITS);
      }
      low = value.signum() == signBelow ? x : low;
      high = value.signum() == signBelow ? high : x;
      BigDecimal newton =
          slope.signum() == 0 ? low : x.subtract(value.divide(slope, DIGITS), DIGITS);
      // Far from the root of a high power, Newton's steps are slower than halving.
      BigDecimal next =
          magnitude(high) - magnitude(low) < 2
                  && newton.compareTo(low) > 0
                  && newton.compareTo(high) < 0
                  && newton.subtract(x).abs().compareTo(stepBefore.multiply(HALF)) < 0
              ? newton
              : middle(low, high);
      stepBefore = step;
      step = next.subtract(x).abs();
      x = next;
    }
    throw NoExactAnswerException.tooLarge();
  }

  private static BigDecimal middle(BigDecimal low, BigDecimal high) {
    int decades = magnitude(high) - magnitude(low);
    return decades >= 2 ? low.scaleByPowerOfTen(decades / 2) : low.add(high).multiply(HALF, DIGITS);
  }

  /** The value, or exactly 0 if it is lost in the rounding of its terms. */
  private static BigDecimal value(List<BigDecimal> c, BigDecimal x) {
    BigDecimal value = horner(c, x);
    double decades =
        magnitude(x)
            + Math.log10(
                x.scaleByPowerOfTen(-magnitude(x)).round(MathContext.DECIMAL32).doubleValue());
    for (int k = 0; k < c.size(); k++) {
      if (c.get(k).signum() != 0
          && magnitude(c.get(k)) + k * decades > magnitude(value) + VANISHING_DIGITS) {
        return BigDecimal.ZERO;
      }
    }
    return value;
  }

  private static BigDecimal horner(List<BigDecimal> c, BigDecimal x) {
    BigDecimal value = BigDecimal.ZERO;
    for (int k = c.size() - 1; k >= 0; k--) {
      value = value.multiply(x).add(c.get(k), DIGITS);
    }
    return value;
  }

  private static int magnitude(BigDecimal x) {
    return x.precision() - x.scale();
  }
}
