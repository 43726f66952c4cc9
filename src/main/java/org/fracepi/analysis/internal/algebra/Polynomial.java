package org.fracepi.analysis.internal.algebra;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.fracepi.support.Interrupts;

/**
 * A polynomial with exact decimal coefficients. Powers may be negative. Immutable. Arithmetic
 * throws {@link NoExactAnswerException} where a result has too many terms or digits.
 */
public final class Polynomial {
  private static final int MOST_TERMS = 600;
  private static final int MOST_DIGITS = 6000;

  /** Coefficients by the power of each variable, in lexical order. */
  private final NavigableMap<int[], BigDecimal> terms = new TreeMap<>(Arrays::compare);

  private Polynomial() {}

  /** Returns the polynomial with no terms. */
  public static Polynomial zero() {
    return new Polynomial();
  }

  /** Returns a single term, given the power of each variable. */
  public static Polynomial term(BigDecimal coefficient, int[] powers) {
    Polynomial term = new Polynomial();
    term.add(powers, coefficient);
    return term;
  }

  /** Returns a power of one variable, out of so many. */
  public static Polynomial power(int variables, int variable, int power) {
    int[] powers = new int[variables];
    powers[variable] = power;
    return term(BigDecimal.ONE, powers);
  }

  /** Returns the coefficients by the power of each variable, in lexical order. */
  public NavigableMap<int[], BigDecimal> terms() {
    return Collections.unmodifiableNavigableMap(terms);
  }

  /** Returns whether it has no terms. */
  public boolean isZero() {
    return terms.isEmpty();
  }

  /** Returns whether no variable occurs in it. */
  public boolean isConstant() {
    return terms.keySet().stream().flatMapToInt(Arrays::stream).allMatch(power -> power == 0);
  }

  /** Returns whether all terms share a sign, so that it cannot vanish at positive values. */
  public boolean hasOneSign() {
    return terms.values().stream().mapToInt(BigDecimal::signum).distinct().count() == 1;
  }

  int degree(int variable) {
    return terms.keySet().stream().mapToInt(powers -> powers[variable]).max().orElse(0);
  }

  /** Returns the coefficient of one power of a variable, as a polynomial in the others. */
  public Polynomial coefficient(int variable, int power) {
    Polynomial result = new Polynomial();
    terms.forEach(
        (powers, coefficient) -> {
          if (powers[variable] == power) {
            int[] rest = powers.clone();
            rest[variable] = 0;
            result.add(rest, coefficient);
          }
        });
    return result;
  }

  Polynomial leading(int variable) {
    return coefficient(variable, degree(variable));
  }

  /** Returns the sum. */
  public Polynomial plus(Polynomial other) {
    Polynomial sum = new Polynomial();
    terms.forEach(sum::add);
    other.terms.forEach(sum::add);
    return sum;
  }

  /** Returns the difference. */
  public Polynomial minus(Polynomial other) {
    return plus(other.times(BigDecimal.ONE.negate()));
  }

  /** Returns the product. */
  public Polynomial times(BigDecimal factor) {
    Polynomial product = new Polynomial();
    terms.forEach((powers, coefficient) -> product.add(powers, coefficient.multiply(factor)));
    return product;
  }

  /** Returns the product. */
  public Polynomial times(Polynomial other) {
    Interrupts.check();
    Polynomial product = new Polynomial();
    terms.forEach(
        (a, x) -> other.terms.forEach((b, y) -> product.add(combine(a, b, 1), x.multiply(y))));
    return product;
  }

  /** Keeps the positive roots, but has coprime whole coefficients and no common power. */
  Polynomial reduced() {
    if (isZero()) {
      return this;
    }
    int scale = terms.values().stream().mapToInt(BigDecimal::scale).max().orElseThrow();
    int[] lowest = terms.firstKey().clone();
    BigInteger common = BigInteger.ZERO;
    for (var term : terms.entrySet()) {
      Arrays.setAll(lowest, i -> Math.min(lowest[i], term.getKey()[i]));
      common =
          common.equals(BigInteger.ONE)
              ? common
              : common.gcd(term.getValue().setScale(scale).unscaledValue());
    }
    Polynomial result = new Polynomial();
    for (var term : terms.entrySet()) {
      result.add(
          combine(term.getKey(), lowest, -1),
          new BigDecimal(term.getValue().setScale(scale).unscaledValue().divide(common)));
    }
    return result;
  }

  /**
   * The pseudo-remainder in a variable: equivalent where the divisor vanishes but not its leader.
   */
  Polynomial remainder(Polynomial divisor, int variable) {
    Polynomial rest = this;
    int degree = divisor.degree(variable);
    while (!rest.isZero() && rest.degree(variable) >= degree) {
      Polynomial shift =
          power(divisor.terms.firstKey().length, variable, rest.degree(variable) - degree);
      rest =
          rest.times(divisor.leading(variable))
              .minus(divisor.times(shift).times(rest.leading(variable)));
    }
    return rest.reduced();
  }

  /** Without any factors equal to the given one. Both must be reduced. */
  Polynomial without(Polynomial factor) {
    if (isZero() || factor.terms.size() < 2) {
      return this;
    }
    Polynomial quotient = new Polynomial();
    Polynomial rest = this;
    var top = factor.terms.lastEntry();
    while (!rest.isZero()) {
      int[] powers = combine(rest.terms.lastKey(), top.getKey(), -1);
      BigInteger[] division =
          rest.terms
              .lastEntry()
              .getValue()
              .toBigInteger()
              .divideAndRemainder(top.getValue().toBigInteger());
      if (division[1].signum() != 0 || Arrays.stream(powers).anyMatch(power -> power < 0)) {
        return this;
      }
      quotient.add(powers, new BigDecimal(division[0]));
      rest = rest.minus(factor.times(term(new BigDecimal(division[0]), powers)));
    }
    return quotient.without(factor);
  }

  private void add(int[] powers, BigDecimal coefficient) {
    BigDecimal sum = terms.getOrDefault(powers, BigDecimal.ZERO).add(coefficient);
    if (sum.signum() == 0) {
      terms.remove(powers);
    } else {
      terms.put(powers, sum);
    }
    if (terms.size() > MOST_TERMS || sum.unscaledValue().bitLength() > 3.3 * MOST_DIGITS) {
      throw NoExactAnswerException.tooLarge();
    }
  }

  private static int[] combine(int[] a, int[] b, int sign) {
    int[] powers = new int[a.length];
    Arrays.setAll(powers, i -> a[i] + sign * b[i]);
    return powers;
  }
}
