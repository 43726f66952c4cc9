package org.fracepi.expression.internal.algebra;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A sparse polynomial with exact coefficients. Powers may be negative. Immutable. It is kept as a
 * fraction times a polynomial with coprime whole coefficients, so a product needs no cancelling and
 * costs one step for each pair of terms. Work that would take more than about a second throws
 * {@link NoExactAnswerException}.
 */
public final class Polynomial {
  public static final Polynomial ZERO = new Polynomial(Rational.ZERO, List.of());
  public static final Polynomial ONE = of(Rational.ONE);

  private static final int MOST_TERMS = 50_000;
  private static final long MOST_STEPS = 2_000_000;

  /** A term with a whole coefficient. */
  record Term(Monomial<Atom> monomial, BigInteger whole) {}

  private final Rational content;

  /** The highest first, and that one positive. */
  private final List<Term> terms;

  private volatile long @Nullable [] residues;
  private int hash;

  private Polynomial(Rational content, List<Term> terms) {
    if (terms.size() > MOST_TERMS) {
      throw NoExactAnswerException.tooLarge();
    }
    this.content = content;
    this.terms = terms;
  }

  /** Returns a number. */
  public static Polynomial of(Rational number) {
    return of(number, Monomial.one());
  }

  /** Returns an atom. */
  public static Polynomial of(Atom atom) {
    return of(Rational.ONE, Monomial.of(atom));
  }

  /** Returns a single term. */
  public static Polynomial of(Rational coefficient, Monomial<Atom> monomial) {
    return new Polynomial(
        coefficient,
        coefficient.isZero() ? List.of() : List.of(new Term(monomial, BigInteger.ONE)));
  }

  /** A multiple of terms that are in order, but may have a common divisor. */
  private static Polynomial normal(Rational factor, List<Term> terms) {
    if (terms.isEmpty()) {
      return ZERO;
    }
    BigInteger common = BigInteger.ZERO;
    for (int k = 0; k < terms.size() && !common.equals(BigInteger.ONE); k++) {
      common = Gcd.of(common, terms.get(k).whole);
    }
    BigInteger divisor = terms.get(0).whole.signum() < 0 ? common.negate() : common;
    return divisor.equals(BigInteger.ONE)
        ? new Polynomial(factor, terms)
        : new Polynomial(
            factor.times(Rational.of(divisor)),
            terms.stream()
                .map(term -> new Term(term.monomial, term.whole.divide(divisor)))
                .toList());
  }

  /** Returns the coefficient of each monomial, the highest first. */
  public Map<Monomial<Atom>, Rational> terms() {
    Map<Monomial<Atom>, Rational> all = new LinkedHashMap<>();
    terms.forEach(term -> all.put(term.monomial, content.times(Rational.of(term.whole))));
    return all;
  }

  /** Returns its monomials, the highest first. */
  public List<Monomial<Atom>> monomials() {
    return terms.stream().map(Term::monomial).toList();
  }

  /** The terms of its primitive part. */
  List<Term> wholeTerms() {
    return terms;
  }

  /** Those terms at the point that {@link Gcd} uses, modulo its prime. */
  long[] residues() {
    long[] known = residues;
    if (known == null) {
      known = terms.stream().mapToLong(Gcd::residue).toArray();
      residues = known;
    }
    return known;
  }

  long residue() {
    return Arrays.stream(residues()).sum() % Gcd.PRIME;
  }

  /** Returns the number of terms. */
  public int size() {
    return terms.size();
  }

  /** Returns its atoms in the order of their places. */
  public Set<Atom> atoms() {
    Set<Atom> found = new HashSet<>();
    terms.forEach(term -> found.addAll(term.monomial.atoms()));
    Set<Atom> atoms = new TreeSet<>(Comparator.comparingInt(atom -> atom.place));
    atoms.addAll(found);
    return atoms;
  }

  /** Returns whether it has no terms. */
  public boolean isZero() {
    return terms.isEmpty();
  }

  /** Returns whether no atom occurs in it. */
  public boolean isConstant() {
    return isZero() || (size() == 1 && terms.get(0).monomial.isOne());
  }

  /** Returns its term without atoms. */
  public Rational constant() {
    return isConstant() ? content : coefficient(Monomial.one());
  }

  /** Returns whether all terms share a sign, so that it cannot vanish at positive values. */
  public boolean hasOneSign() {
    return !isZero() && terms.stream().allMatch(term -> term.whole.signum() > 0);
  }

  /** Returns the number by which it differs from its primitive part. */
  public Rational content() {
    return content;
  }

  /** Returns its multiple with coprime whole coefficients, the highest of them positive. */
  public Polynomial primitive() {
    return isZero() ? this : new Polynomial(Rational.ONE, terms);
  }

  /** Returns each atom to the lowest power that it has in any term. */
  public Monomial<Atom> commonFactor() {
    return terms.stream().map(Term::monomial).reduce(Monomial::lowest).orElse(Monomial.one());
  }

  /** Returns its primitive part without the common factor. It has the same positive roots. */
  public Polynomial reduced() {
    return primitive().times(commonFactor(), -1);
  }

  /** Returns the highest power of an atom. */
  public int degree(Atom atom) {
    return terms.stream().mapToInt(term -> term.monomial.power(atom)).max().orElse(0);
  }

  /** Returns the coefficient of a monomial. */
  public Rational coefficient(Monomial<Atom> monomial) {
    int at = Collections.binarySearch(monomials(), monomial, Comparator.reverseOrder());
    return at < 0 ? Rational.ZERO : content.times(Rational.of(terms.get(at).whole));
  }

  /** Returns the coefficient of one power of an atom, as a polynomial in the others. */
  public Polynomial coefficient(Atom atom, int power) {
    List<Term> found = terms.stream().filter(term -> term.monomial.power(atom) == power).toList();
    return normal(content, found).times(Monomial.of(atom), -power);
  }

  /** Returns the coefficient of the highest power of an atom. */
  public Polynomial leading(Atom atom) {
    return coefficient(atom, degree(atom));
  }

  /** Returns it as a polynomial in some atoms, whose coefficients hold the others. */
  public Map<Monomial<Atom>, Polynomial> collect(Predicate<Atom> chosen) {
    Map<Monomial<Atom>, List<Term>> groups = new LinkedHashMap<>();
    for (Term term : terms) {
      Monomial<Atom> key = term.monomial.keeping(chosen);
      groups
          .computeIfAbsent(key, unused -> new ArrayList<>())
          .add(new Term(term.monomial.times(key, -1), term.whole));
    }
    Map<Monomial<Atom>, Polynomial> collected = new LinkedHashMap<>();
    groups.forEach((key, group) -> collected.put(key, normal(content, group)));
    return collected;
  }

  /** Returns the derivative by an atom, with all other atoms held fixed. */
  public Polynomial derivative(Atom atom) {
    List<Term> slopes = new ArrayList<>();
    for (Term term : terms) {
      int power = term.monomial.power(atom);
      if (power != 0) {
        slopes.add(
            new Term(
                term.monomial.times(atom, -1), term.whole.multiply(BigInteger.valueOf(power))));
      }
    }
    return normal(content, slopes);
  }

  /** Returns the sum. */
  public Polynomial plus(Polynomial other) {
    if (isZero() || other.isZero()) {
      return isZero() ? other : this;
    }
    Work.spend(size() + other.size());
    Rational ratio = content.over(other.content);
    List<Term> sum = new ArrayList<>(size() + other.size());
    int i = 0;
    int j = 0;
    while (i < size() || j < other.size()) {
      int order =
          i == size()
              ? -1
              : j == other.size()
                  ? 1
                  : terms.get(i).monomial.compareTo(other.terms.get(j).monomial);
      Monomial<Atom> monomial = (order >= 0 ? terms.get(i) : other.terms.get(j)).monomial;
      BigInteger whole =
          order >= 0 ? terms.get(i++).whole.multiply(ratio.numerator()) : BigInteger.ZERO;
      if (order <= 0) {
        whole = whole.add(other.terms.get(j++).whole.multiply(ratio.denominator()));
      }
      if (whole.signum() != 0) {
        sum.add(new Term(monomial, whole));
      }
    }
    return normal(other.content.over(Rational.of(ratio.denominator())), sum);
  }

  /** Returns the sum of many, added in pairs so that the cost is not quadratic. */
  public static Polynomial sum(List<Polynomial> parts) {
    int half = parts.size() / 2;
    return half == 0
        ? parts.isEmpty() ? ZERO : parts.get(0)
        : sum(parts.subList(0, half)).plus(sum(parts.subList(half, parts.size())));
  }

  /** Returns the difference. */
  public Polynomial minus(Polynomial other) {
    return plus(other.negate());
  }

  /** Returns it with the other sign. */
  public Polynomial negate() {
    return new Polynomial(content.negate(), terms);
  }

  /** Returns the product. */
  public Polynomial times(Rational factor) {
    return factor.isZero() ? ZERO : new Polynomial(content.times(factor), terms);
  }

  /** Returns this times a power of a monomial. */
  public Polynomial times(Monomial<Atom> factor, int power) {
    return factor.isOne() || power == 0
        ? this
        : new Polynomial(
            content,
            terms.stream()
                .map(term -> new Term(term.monomial.times(factor, power), term.whole))
                .toList());
  }

  /** Returns the product. */
  public Polynomial times(Polynomial other) {
    if (size() < other.size()) {
      return other.times(this);
    }
    if (other.size() < 2) {
      return other.isZero() ? ZERO : times(other.content).times(other.terms.get(0).monomial, 1);
    }
    int bits = bits() + other.bits();
    if (bits > Rational.MOST_BITS || (long) size() * other.size() * cost(bits) > MOST_STEPS) {
      throw NoExactAnswerException.tooLarge();
    }
    Map<Monomial<Atom>, BigInteger> sums = new HashMap<>();
    for (Term a : other.terms) {
      Work.spend(size());
      for (Term b : terms) {
        sums.merge(a.monomial.times(b.monomial), a.whole.multiply(b.whole), Polynomial::added);
      }
      if (sums.size() > MOST_TERMS) {
        throw NoExactAnswerException.tooLarge();
      }
    }
    List<Term> product = new ArrayList<>(sums.size());
    sums.forEach((monomial, whole) -> product.add(new Term(monomial, whole)));
    product.sort((a, b) -> b.monomial.compareTo(a.monomial));
    return new Polynomial(content.times(other.content), product);
  }

  /** Returns a power that is not negative. */
  public Polynomial pow(int power) {
    if (power < 0) {
      throw new IllegalArgumentException("A polynomial has no power " + power + ".");
    }
    if (power < 2) {
      return power == 0 ? ONE : this;
    }
    Polynomial half = pow(power / 2);
    return half.times(half).times(pow(power % 2));
  }

  /** Returns the quotient, if it has no remainder and no negative power. */
  public Optional<Polynomial> dividedBy(Polynomial divisor) {
    Rational factor = content.over(divisor.content);
    if (divisor.isConstant()) {
      return Optional.of(new Polynomial(factor, terms));
    }
    TreeMap<Monomial<Atom>, BigInteger> rest = new TreeMap<>();
    terms.forEach(term -> rest.put(term.monomial, term.whole));
    Term top = divisor.terms.get(0);
    List<Term> quotient = new ArrayList<>();
    while (!rest.isEmpty()) {
      Work.spend(divisor.size());
      var highest = rest.lastEntry();
      Monomial<Atom> monomial = highest.getKey().times(top.monomial, -1);
      // By Gauss's lemma, a quotient of primitive polynomials has whole coefficients.
      BigInteger[] division = highest.getValue().divideAndRemainder(top.whole);
      if (division[1].signum() != 0 || !monomial.lowest(Monomial.one()).isOne()) {
        return Optional.empty();
      }
      quotient.add(new Term(monomial, division[0]));
      if ((long) quotient.size() * divisor.size() * cost(division[0].bitLength()) > MOST_STEPS) {
        throw NoExactAnswerException.tooLarge();
      }
      BigInteger opposite = division[0].negate();
      for (Term term : divisor.terms) {
        rest.merge(term.monomial.times(monomial), term.whole.multiply(opposite), Polynomial::added);
      }
    }
    return Optional.of(new Polynomial(factor, quotient));
  }

  /**
   * Returns the pseudo-remainder in an atom. Where the divisor vanishes but not its leading
   * coefficient, it vanishes exactly where this does.
   *
   * @param check sees each step, and may throw to end work that grows too large
   */
  public Polynomial remainder(Polynomial divisor, Atom atom, UnaryOperator<Polynomial> check) {
    int degree = divisor.degree(atom);
    Polynomial leader = divisor.leading(atom);
    Polynomial rest = this;
    while (!rest.isZero() && rest.degree(atom) >= degree) {
      Polynomial shifted = divisor.times(Monomial.of(atom), rest.degree(atom) - degree);
      rest = check.apply(rest.times(leader).minus(shifted.times(rest.leading(atom))).primitive());
    }
    return rest;
  }

  /** Returns the greatest common divisor, which is primitive. */
  public Polynomial gcd(Polynomial other) {
    return Gcd.of(this, other);
  }

  /** Returns the greatest common divisor of many. */
  public static Polynomial gcd(Collection<Polynomial> all) {
    return all.stream().sorted(Comparator.comparingInt(Polynomial::size)).reduce(ZERO, Gcd::of);
  }

  /** Returns the length of its longest whole coefficient. */
  public int bits() {
    return terms.stream().mapToInt(term -> term.whole.bitLength()).max().orElse(0);
  }

  /** The steps that one product of coefficients counts for. */
  private static long cost(int bits) {
    return 1 + (long) bits * bits / 1_000_000;
  }

  /** Null takes a term that cancels out of its map. */
  private static @Nullable BigInteger added(BigInteger a, BigInteger b) {
    BigInteger sum = a.add(b);
    return sum.signum() == 0 ? null : sum;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Polynomial that
        && content.equals(that.content)
        && terms.equals(that.terms);
  }

  @Override
  public int hashCode() {
    if (hash == 0) {
      hash = 31 * content.hashCode() + terms.hashCode();
    }
    return hash;
  }

  @Override
  public String toString() {
    return RationalFunction.of(this).toString();
  }
}
