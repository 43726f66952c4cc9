package org.fracepi.expression.internal.algebra;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import org.fracepi.support.Numbers;

/** An exact fraction in lowest terms, with a positive denominator. */
public record Rational(BigInteger numerator, BigInteger denominator)
    implements Comparable<Rational> {
  public static final Rational ZERO = of(0);
  public static final Rational ONE = of(1);

  /** About 30,000 digits. Beyond that a single gcd takes a good part of a second. */
  static final int MOST_BITS = 100_000;

  private static final int SHORT_BITS = 20;

  /**
   * Cancels the fraction.
   *
   * @throws NoExactAnswerException if the denominator is 0, or there are too many digits
   */
  public Rational {
    if (denominator.signum() == 0) {
      throw new NoExactAnswerException("a formula divides by 0");
    }
    if (numerator.bitLength() + denominator.bitLength() > MOST_BITS) {
      throw NoExactAnswerException.tooLarge();
    }
    if (!denominator.equals(BigInteger.ONE)) {
      BigInteger common = Gcd.of(numerator, denominator);
      common = denominator.signum() < 0 ? common.negate() : common;
      numerator = numerator.divide(common);
      denominator = denominator.divide(common);
    }
  }

  /** Returns a whole number. */
  public static Rational of(long whole) {
    return of(BigInteger.valueOf(whole));
  }

  /** Returns a whole number. */
  public static Rational of(BigInteger whole) {
    return new Rational(whole, BigInteger.ONE);
  }

  /** Returns a fraction. */
  public static Rational of(long numerator, long denominator) {
    return new Rational(BigInteger.valueOf(numerator), BigInteger.valueOf(denominator));
  }

  /** Returns the decimal that the value was typed as: 0.1 is 1/10. */
  public static Rational of(double value) {
    if (!Double.isFinite(value)) {
      throw new NoExactAnswerException("a rate is not finite");
    }
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return of((long) value);
    }
    BigDecimal decimal = new BigDecimal(Numbers.exact(value));
    decimal = decimal.setScale(Math.max(0, decimal.scale()));
    return new Rational(decimal.unscaledValue(), BigInteger.TEN.pow(decimal.scale()));
  }

  /**
   * Returns the fraction that a computed value was rounded from, if it has a short one, such as
   * 1/3; otherwise its decimal. It tries each convergent of the continued fraction.
   */
  public static Rational recovered(double value) {
    Rational decimal = of(value);
    Rational rest = decimal;
    BigInteger[] before = {BigInteger.ZERO, BigInteger.ONE};
    BigInteger[] last = {BigInteger.ONE, BigInteger.ZERO};
    while (last[1].bitLength() <= SHORT_BITS) {
      BigInteger whole = rest.floor().numerator;
      BigInteger[] next = {
        whole.multiply(last[0]).add(before[0]), whole.multiply(last[1]).add(before[1])
      };
      Rational convergent = new Rational(next[0], next[1]);
      if (Math.abs(convergent.doubleValue() - value) <= 16 * Math.ulp(value)) {
        return convergent;
      }
      rest = rest.minus(of(whole)).pow(-1);
      before = last;
      last = next;
    }
    return decimal;
  }

  /** Returns the sum. */
  public Rational plus(Rational other) {
    return new Rational(
        numerator.multiply(other.denominator).add(other.numerator.multiply(denominator)),
        denominator.multiply(other.denominator));
  }

  /** Returns the difference. */
  public Rational minus(Rational other) {
    return plus(other.negate());
  }

  /** Returns the product. */
  public Rational times(Rational other) {
    return new Rational(
        numerator.multiply(other.numerator), denominator.multiply(other.denominator));
  }

  /** Returns the quotient. */
  public Rational over(Rational other) {
    return new Rational(
        numerator.multiply(other.denominator), denominator.multiply(other.numerator));
  }

  /** Returns it with the other sign. */
  public Rational negate() {
    return new Rational(numerator.negate(), denominator);
  }

  /** Returns it without its sign. */
  public Rational abs() {
    return signum() < 0 ? negate() : this;
  }

  /** Returns a whole power. */
  public Rational pow(int power) {
    if (Math.max(numerator.bitLength(), denominator.bitLength()) * Math.abs((long) power)
        > MOST_BITS) {
      throw NoExactAnswerException.tooLarge();
    }
    return power < 0
        ? ONE.over(pow(-power))
        : new Rational(numerator.pow(power), denominator.pow(power));
  }

  /** Returns the largest whole number that is not above it. */
  public Rational floor() {
    return of(numerator.subtract(numerator.mod(denominator)).divide(denominator));
  }

  /** Returns −1, 0 or 1. */
  public int signum() {
    return numerator.signum();
  }

  /** Returns whether it is 0. */
  public boolean isZero() {
    return signum() == 0;
  }

  /** Returns whether it is a whole number. */
  public boolean isInteger() {
    return denominator.equals(BigInteger.ONE);
  }

  /** Returns it rounded to so many digits. */
  public BigDecimal decimal(MathContext digits) {
    return new BigDecimal(numerator).divide(new BigDecimal(denominator), digits);
  }

  /** Returns the nearest double. */
  public double doubleValue() {
    return Math.max(numerator.bitLength(), denominator.bitLength()) <= 53
        ? numerator.doubleValue() / denominator.doubleValue()
        : decimal(MathContext.DECIMAL128).doubleValue();
  }

  @Override
  public int compareTo(Rational other) {
    return numerator.multiply(other.denominator).compareTo(other.numerator.multiply(denominator));
  }

  @Override
  public String toString() {
    return isInteger() ? numerator.toString() : numerator + "/" + denominator;
  }
}
