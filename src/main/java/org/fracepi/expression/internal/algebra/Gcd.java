package org.fracepi.expression.internal.algebra;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * The greatest common divisor of polynomials in many atoms. One evaluation modulo a prime bounds
 * its degree in every atom, at a cost in proportion to the terms. In a model's formulas nearly
 * always some atom is missing from the divisor or from a cofactor, which splits the problem into
 * much smaller ones. Only otherwise does it follow the primitive remainder sequence. The result is
 * exact: an unlucky point costs time alone.
 */
final class Gcd {
  static final long PRIME = Integer.MAX_VALUE;
  private static final BigInteger MODULUS = BigInteger.valueOf(PRIME);
  private static final int HIGHEST_DEGREE = 500;
  private static final int LEADING_BITS = 62;

  private Gcd() {}

  /**
   * Lehmer's algorithm, which runs Euclid's on the leading digits alone. Elimination spends most of
   * its time here, and on its long numbers the JDK's binary gcd is several times slower.
   */
  static BigInteger of(BigInteger first, BigInteger second) {
    BigInteger u = first.abs().max(second.abs());
    BigInteger v = first.abs().min(second.abs());
    while (v.bitLength() > LEADING_BITS) {
      long x = u.shiftRight(u.bitLength() - LEADING_BITS).longValue();
      long y = v.shiftRight(u.bitLength() - LEADING_BITS).longValue();
      long[] upper = {x, 1, 0};
      long[] lower = {y, 0, 1};
      while (lower[0] + lower[1] != 0 && lower[0] + lower[2] != 0) {
        long quotient = (upper[0] + upper[1]) / (lower[0] + lower[1]);
        if (quotient != (upper[0] + upper[2]) / (lower[0] + lower[2])) {
          break;
        }
        long[] rest = upper;
        for (int k = 0; k < rest.length; k++) {
          rest[k] -= quotient * lower[k];
        }
        upper = lower;
        lower = rest;
      }
      BigInteger next = upper[2] == 0 ? u.mod(v) : combined(lower, u, v);
      u = upper[2] == 0 ? v : combined(upper, u, v);
      v = next;
    }
    return u.gcd(v);
  }

  private static BigInteger combined(long[] row, BigInteger u, BigInteger v) {
    return u.multiply(BigInteger.valueOf(row[1])).add(v.multiply(BigInteger.valueOf(row[2])));
  }

  static Polynomial of(Polynomial a, Polynomial b) {
    if (a.isZero() || b.isZero()) {
      return (a.isZero() ? b : a).primitive();
    }
    Monomial<Atom> common = a.commonFactor().lowest(b.commonFactor());
    return a.size() == 1 || b.size() == 1
        ? Polynomial.of(Rational.ONE, common)
        : ofReduced(a.reduced(), b.reduced()).times(common, 1);
  }

  /** Of two that are primitive and have no common factor among their terms. */
  static Polynomial ofReduced(Polynomial a, Polynomial b) {
    Work.spend(a.size() + b.size());
    if (a.equals(b)) {
      return a;
    }
    Map<Atom, Integer> bounds = degreeBounds(a, b);
    if (bounds.isEmpty()) {
      return Polynomial.ONE;
    }
    Set<Atom> atoms = a.atoms();
    if (bounds.size() < Math.max(atoms.size(), b.atoms().size())) {
      List<Polynomial> parts = new ArrayList<>();
      for (Polynomial each : List.of(a, b)) {
        parts.addAll(each.collect(atom -> !bounds.containsKey(atom)).values());
      }
      return Polynomial.gcd(parts);
    }
    Atom x =
        Collections.min(
            atoms,
            Comparator.comparingInt(
                atom -> Math.min(a.degree(atom), b.degree(atom)) - bounds.getOrDefault(atom, 0)));
    return a.degree(x) <= b.degree(x)
        ? byRemainders(a, b, x, bounds.getOrDefault(x, 0))
        : byRemainders(b, a, x, bounds.getOrDefault(x, 0));
  }

  /** Where the lower one already has the bound's degree, one division ends the sequence. */
  private static Polynomial byRemainders(Polynomial low, Polynomial high, Atom x, int bound) {
    Polynomial content = content(low, x);
    Polynomial dividend = high;
    Polynomial divisor = low.dividedBy(content).orElseThrow();
    while (divisor.degree(x) > bound || dividend.dividedBy(divisor).isEmpty()) {
      Polynomial rest = dividend.remainder(divisor, x, step -> step);
      dividend = divisor;
      divisor = rest.dividedBy(content(rest, x)).orElseThrow().primitive();
    }
    return divisor.times(of(content, high));
  }

  /** The greatest factor that is free of an atom. */
  private static Polynomial content(Polynomial polynomial, Atom x) {
    return Polynomial.gcd(polynomial.collect(x::equals).values());
  }

  /** The highest degree that the divisor can have in each atom that it may hold. */
  private static Map<Atom, Integer> degreeBounds(Polynomial a, Polynomial b) {
    Set<Atom> shared = a.atoms();
    shared.retainAll(b.atoms());
    Map<Atom, Integer> bounds = new HashMap<>();
    for (Atom x : shared) {
      long[] p = image(a, x);
      long[] q = image(b, x);
      // An image that loses its degree proves nothing.
      int bound =
          p[p.length - 1] == 0 || q[q.length - 1] == 0
              ? Math.min(p.length, q.length) - 1
              : gcdDegree(p, q);
      if (bound > 0) {
        bounds.put(x, bound);
      }
    }
    return bounds;
  }

  /** A term modulo the prime, at a point that is fixed but has no pattern. */
  static long residue(Polynomial.Term term) {
    long value = term.whole().mod(MODULUS).longValue();
    for (Atom atom : term.monomial().atoms()) {
      long base = new SplittableRandom(atom.place).nextLong(2, PRIME);
      value = timesPower(value, base, term.monomial().power(atom));
    }
    return value;
  }

  /** factor·base^power modulo the prime, by squaring. */
  static long timesPower(long factor, long base, int power) {
    return power == 0
        ? factor
        : timesPower(
            power % 2 == 0 ? factor : factor * base % PRIME, base * base % PRIME, power / 2);
  }

  /** The polynomial in the factor by which one atom is scaled from that point, lowest first. */
  private static long[] image(Polynomial polynomial, Atom x) {
    int degree = polynomial.degree(x);
    if (degree > HIGHEST_DEGREE) {
      throw NoExactAnswerException.tooLarge();
    }
    long[] values = polynomial.residues();
    long[] image = new long[degree + 1];
    for (int k = 0; k < values.length; k++) {
      int power = polynomial.wholeTerms().get(k).monomial().power(x);
      image[power] = (image[power] + values[k]) % PRIME;
    }
    return image;
  }

  /** Euclid's algorithm modulo the prime. */
  private static int gcdDegree(long[] p, long[] q) {
    long[] a = p;
    long[] b = q;
    while (b.length > 0) {
      int length = a.length;
      long inverse = BigInteger.valueOf(b[b.length - 1]).modInverse(MODULUS).longValue();
      while (length >= b.length || (length > 0 && a[length - 1] == 0)) {
        long factor = PRIME - a[length - 1] * inverse % PRIME;
        for (int k = 1; k <= b.length && length >= b.length; k++) {
          a[length - k] = (a[length - k] + factor * b[b.length - k]) % PRIME;
        }
        length--;
      }
      long[] rest = Arrays.copyOf(a, length);
      a = b;
      b = rest;
    }
    return a.length - 1;
  }
}
