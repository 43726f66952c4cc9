package org.fracepi.expression.internal.algebra;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Printer;
import org.jspecify.annotations.Nullable;

/**
 * A ratio of polynomials in lowest terms. Immutable. Two are equal exactly if they are the same
 * function of their atoms; identities among the atoms, such as sin² + cos² = 1, are unknown to it.
 *
 * <p>It keeps the factors that it was made of, and a sum multiplies out only those that its terms
 * do not share. The product of twelve brackets thus costs twelve brackets, and not 4,096 terms.
 */
public final class RationalFunction {
  public static final RationalFunction ZERO = of(Rational.ZERO);
  public static final RationalFunction ONE = of(Rational.ONE);

  /** The most atoms that a formula is written out with. */
  static final int LONGEST = 1_000_000;

  /** A product with more terms than this is written with its brackets. */
  private static final int MOST_MULTIPLIED_OUT = 64;

  private static final int HIGHEST_POWER = 10_000;

  private final Rational content;
  private final Monomial<Atom> monomial;

  /** Reduced sums and their powers. Each above the line is coprime to each below it. */
  private final Map<Polynomial, Integer> brackets;

  private RationalFunction(
      Rational content, Monomial<Atom> monomial, Map<Polynomial, Integer> brackets) {
    this.content = content;
    this.monomial = monomial;
    this.brackets = brackets;
  }

  /** Returns a number. */
  public static RationalFunction of(Rational number) {
    return new RationalFunction(number, Monomial.one(), Map.of());
  }

  /** Returns an atom. */
  public static RationalFunction of(Atom atom) {
    return new RationalFunction(Rational.ONE, Monomial.of(atom), Map.of());
  }

  /** Returns a polynomial, whose negative powers go below the line. */
  public static RationalFunction of(Polynomial polynomial) {
    Monomial<Atom> common = polynomial.commonFactor();
    return new RationalFunction(
        polynomial.content(),
        common,
        polynomial.size() < 2 ? Map.of() : Map.of(polynomial.primitive().times(common, -1), 1));
  }

  /**
   * Returns what stands above the line, multiplied out.
   *
   * @throws NoExactAnswerException if that is too large
   */
  public Polynomial numerator() {
    return side(1).times(content);
  }

  /**
   * Returns what stands below the line, multiplied out. It is primitive.
   *
   * @throws NoExactAnswerException if that is too large
   */
  public Polynomial denominator() {
    return side(-1);
  }

  private Polynomial side(int sign) {
    Polynomial product =
        Polynomial.ONE.times(monomial.keeping(atom -> sign * monomial.power(atom) > 0), sign);
    for (var bracket : brackets.entrySet()) {
      product = product.times(bracket.getKey().pow(Math.max(0, sign * bracket.getValue())));
    }
    return product;
  }

  /** Returns the number in front of its {@link #factors}. */
  public Rational content() {
    return content;
  }

  /**
   * Returns the atoms and the primitive sums that it is a product of, with their powers. They are
   * those that the work turned up, and need not be irreducible.
   */
  public Map<Polynomial, Integer> factors() {
    Map<Polynomial, Integer> factors = new LinkedHashMap<>();
    monomial.atoms().forEach(atom -> factors.put(Polynomial.of(atom), monomial.power(atom)));
    factors.putAll(brackets);
    return factors;
  }

  /** Returns whether it is 0 whatever the values of its atoms. */
  public boolean isZero() {
    return content.isZero();
  }

  /** Returns whether no atom occurs in it. */
  public boolean isConstant() {
    return monomial.isOne() && brackets.isEmpty();
  }

  /** Returns the number that a constant is. */
  public Rational constant() {
    if (!isConstant()) {
      throw new IllegalStateException(this + " is no number.");
    }
    return content;
  }

  /** Returns its atoms in the order of their places, without those inside them. */
  public Set<Atom> atoms() {
    Set<Atom> atoms = new TreeSet<>(Comparator.comparingInt(atom -> atom.place));
    atoms.addAll(monomial.atoms());
    brackets.keySet().forEach(bracket -> atoms.addAll(bracket.atoms()));
    return atoms;
  }

  /** Returns the names and delayed values that it is a function of, inside calls too. */
  public Set<Atom> inputs() {
    Set<Atom> reached = new LinkedHashSet<>();
    gather(reached);
    reached.removeIf(atom -> !atom.isDelayed() && !atom.arguments().isEmpty());
    return reached;
  }

  private void gather(Set<Atom> reached) {
    for (Atom atom : atoms()) {
      if (reached.add(atom) && !atom.isDelayed()) {
        atom.arguments().forEach(argument -> argument.gather(reached));
      }
    }
  }

  /** Returns the names in it, at any depth. */
  public Set<String> names() {
    Set<String> names = new LinkedHashSet<>();
    atoms().forEach(atom -> names.addAll(atom.names()));
    return names;
  }

  /** Returns the sum. */
  public RationalFunction plus(RationalFunction other) {
    if (isZero() || other.isZero()) {
      return isZero() ? other : this;
    }
    if (monomial.equals(other.monomial) && brackets.equals(other.brackets)) {
      Rational sum = content.plus(other.content);
      return sum.isZero() ? ZERO : new RationalFunction(sum, monomial, brackets);
    }
    return sum(List.of(this, other));
  }

  /** Returns the sum of many, at a cost that is not quadratic in their number. */
  public static RationalFunction sum(List<RationalFunction> all) {
    List<RationalFunction> terms = all.stream().filter(term -> !term.isZero()).toList();
    if (terms.size() < 2) {
      return terms.isEmpty() ? ZERO : terms.get(0);
    }
    Monomial<Atom> lowest = terms.get(0).monomial;
    Map<Polynomial, Integer> shared = new LinkedHashMap<>(terms.get(0).brackets);
    for (RationalFunction term : terms) {
      lowest = lowest.lowest(term.monomial);
      term.brackets.keySet().forEach(bracket -> shared.putIfAbsent(bracket, 0));
      shared.replaceAll((bracket, power) -> Math.min(power, term.power(bracket)));
      shared.values().removeIf(power -> power == 0);
    }
    List<Polynomial> rests = new ArrayList<>();
    for (RationalFunction term : terms) {
      Map<Polynomial, Integer> own = new LinkedHashMap<>(term.brackets);
      shared.forEach((bracket, power) -> own.merge(bracket, -power, Integer::sum));
      rests.add(
          new RationalFunction(term.content, term.monomial.times(lowest, -1), own).numerator());
    }
    return new RationalFunction(Rational.ONE, lowest, shared).times(of(Polynomial.sum(rests)));
  }

  private int power(Polynomial bracket) {
    return brackets.getOrDefault(bracket, 0);
  }

  /** Returns the difference. */
  public RationalFunction minus(RationalFunction other) {
    return plus(other.negate());
  }

  /** Returns it with the other sign. */
  public RationalFunction negate() {
    return new RationalFunction(content.negate(), monomial, brackets);
  }

  /** Returns the product. */
  public RationalFunction times(RationalFunction other) {
    if (isZero() || other.isZero()) {
      return ZERO;
    }
    Map<Polynomial, Integer> product = brackets.isEmpty() ? other.brackets : brackets;
    if (!brackets.isEmpty() && !other.brackets.isEmpty()) {
      product = new LinkedHashMap<>(brackets);
      for (var bracket : other.brackets.entrySet()) {
        other.multiply(product, bracket.getKey(), bracket.getValue());
      }
    }
    return new RationalFunction(
        content.times(other.content), monomial.times(other.monomial), product);
  }

  /** Puts a factor of this into a product, and cancels it against the other side of the line. */
  private void multiply(Map<Polynomial, Integer> product, Polynomial factor, int power) {
    int before = product.getOrDefault(factor, 0);
    int after = bounded((long) before + power);
    if (factor.isConstant() || after == 0) {
      product.remove(factor);
      return;
    }
    if (before * after <= 0) {
      product.remove(factor);
      for (var entry : product.entrySet()) {
        Polynomial across = entry.getKey();
        int theirs = entry.getValue();
        boolean mayCancel = theirs * after < 0 && power(across) * after >= 0;
        Polynomial common = mayCancel ? Gcd.ofReduced(factor, across) : Polynomial.ONE;
        if (!common.isConstant()) {
          product.remove(across);
          Stream.of(common, across.dividedBy(common).orElseThrow())
              .filter(part -> !part.isConstant())
              .forEach(part -> product.merge(part, theirs, Integer::sum));
          multiply(product, common, after);
          multiply(product, factor.dividedBy(common).orElseThrow(), after);
          return;
        }
      }
    }
    product.put(factor, after);
  }

  /**
   * Returns the quotient.
   *
   * @throws NoExactAnswerException if the other is 0
   */
  public RationalFunction over(RationalFunction other) {
    return times(other.pow(-1));
  }

  /** Returns a whole power. */
  public RationalFunction pow(int power) {
    if (power == 0 || power == 1) {
      return power == 0 ? ONE : this;
    }
    Map<Polynomial, Integer> raised = new LinkedHashMap<>(brackets);
    raised.replaceAll((bracket, own) -> bounded((long) own * power));
    return new RationalFunction(content.pow(power), ONE.monomial.times(monomial, power), raised);
  }

  private static int bounded(long power) {
    if (Math.abs(power) > HIGHEST_POWER) {
      throw NoExactAnswerException.tooLarge();
    }
    return (int) power;
  }

  /**
   * Returns it as a formula, with positive terms first. A short one is multiplied out.
   *
   * @throws NoExactAnswerException if nested calls make it too long; see {@link ExactAlgebra#write}
   */
  public Expr toExpr() {
    if (length() > LONGEST) {
      throw NoExactAnswerException.tooLarge();
    }
    return toExpr(atom -> atom.formula);
  }

  Expr toExpr(Function<Atom, Expr> written) {
    double terms = 1;
    for (var bracket : brackets.entrySet()) {
      terms *= Math.pow(bracket.getKey().size(), Math.abs(bracket.getValue()));
    }
    boolean multipliedOut =
        terms <= MOST_MULTIPLIED_OUT || List.copyOf(brackets.values()).equals(List.of(1));
    Polynomial front = multipliedOut ? numerator() : Polynomial.of(content, monomial);
    List<Expr> above = new ArrayList<>();
    List<Expr> below = new ArrayList<>();
    for (var factor : (multipliedOut ? Map.of(denominator(), -1) : brackets).entrySet()) {
      Polynomial sum = factor.getKey();
      // Whole coefficients can outgrow a double where their ratios do not.
      if (sum.bits() > 50) {
        Rational leader = Rational.of(sum.wholeTerms().get(0).whole());
        sum = sum.times(leader.pow(-1));
        front = front.times(leader.pow(factor.getValue()));
      }
      int power = Math.abs(factor.getValue());
      Expr base = toExpr(sum, written);
      if (!sum.isConstant()) {
        (factor.getValue() > 0 ? above : below)
            .add(power == 1 ? base : Expr.call(Operator.POWER, base, new Expr.Num(power)));
      }
    }
    if (!front.equals(Polynomial.ONE)) {
      above.add(0, toExpr(front, written));
    }
    return below.isEmpty()
        ? Expr.product(above)
        : Expr.call(Operator.DIVIDE, Expr.product(above), Expr.product(below));
  }

  private static Expr toExpr(Polynomial polynomial, Function<Atom, Expr> written) {
    List<Expr> added = new ArrayList<>();
    List<Expr> subtracted = new ArrayList<>();
    polynomial
        .terms()
        .forEach(
            (product, coefficient) -> {
              Rational size = coefficient.abs();
              double above = size.doubleValue();
              double below = 1;
              if (Math.max(size.numerator().bitLength(), size.denominator().bitLength()) < 50
                  && !Rational.of(above).equals(size)) {
                above = size.numerator().doubleValue();
                below = size.denominator().doubleValue();
              }
              Expr term = product.toExpr(above, below, atom -> false, written);
              if (coefficient.signum() > 0) {
                added.add(term);
              } else {
                subtracted.add(Expr.call(Operator.NEGATE, term));
              }
            });
    added.addAll(subtracted);
    return Expr.sum(added);
  }

  /** About the number of atoms in its formula. */
  double length() {
    double length = 0;
    for (Polynomial part : factors().keySet()) {
      for (Monomial<Atom> term : part.monomials()) {
        length += term.atoms().stream().mapToDouble(atom -> atom.length).sum();
      }
    }
    return length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RationalFunction that
        && content.equals(that.content)
        && monomial.equals(that.monomial)
        && (brackets.equals(that.brackets)
            || (hashCode() == that.hashCode() && over(that).isConstant()));
  }

  /** It holds the value at a point, which does not depend on how the brackets are split. */
  @Override
  public int hashCode() {
    long[] sides = {1, 1};
    brackets.forEach(
        (bracket, power) -> {
          int side = power > 0 ? 0 : 1;
          sides[side] = Gcd.timesPower(sides[side], bracket.residue(), Math.abs(power));
        });
    return Objects.hash(content, monomial, sides[0], sides[1]);
  }

  @Override
  public String toString() {
    return Printer.text(toExpr());
  }
}
