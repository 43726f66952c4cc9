package org.fracepi.expression.internal.algebra;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Printer;
import org.jspecify.annotations.Nullable;

/**
 * A ratio of polynomials in lowest terms, with a primitive denominator. Immutable. Two are equal
 * exactly if they are the same function of their atoms; identities among the atoms, such as sin² +
 * cos² = 1, are unknown to it. Sums and products take the gcds of their parts (Henrici), which are
 * far smaller than those of the results.
 */
public final class RationalFunction {
  public static final RationalFunction ZERO = of(Rational.ZERO);
  public static final RationalFunction ONE = of(Rational.ONE);

  /** The most factors that a formula is written out with. */
  static final int LONGEST = 1_000_000;

  private final Polynomial numerator;
  private final Polynomial denominator;

  /** The two must be coprime. */
  private RationalFunction(Polynomial numerator, Polynomial denominator) {
    Rational content = denominator.content();
    this.numerator =
        content.equals(Rational.ONE) ? numerator : numerator.times(Rational.ONE.over(content));
    this.denominator = numerator.isZero() ? Polynomial.ONE : denominator.primitive();
  }

  /** Returns a number. */
  public static RationalFunction of(Rational number) {
    return new RationalFunction(Polynomial.of(number), Polynomial.ONE);
  }

  /** Returns an atom. */
  public static RationalFunction of(Atom atom) {
    return new RationalFunction(Polynomial.of(atom), Polynomial.ONE);
  }

  /** Returns a polynomial, whose negative powers go below the line. */
  public static RationalFunction of(Polynomial polynomial) {
    Monomial<Atom> below = polynomial.commonFactor().lowest(Monomial.one());
    return new RationalFunction(polynomial.times(below, -1), Polynomial.ONE.times(below, -1));
  }

  /** Returns what stands above the line. */
  public Polynomial numerator() {
    return numerator;
  }

  /** Returns what stands below the line. */
  public Polynomial denominator() {
    return denominator;
  }

  /** Returns whether it is 0 whatever the values of its atoms. */
  public boolean isZero() {
    return numerator.isZero();
  }

  /** Returns whether no atom occurs in it. */
  public boolean isConstant() {
    return numerator.isConstant() && denominator.isConstant();
  }

  /** Returns the number that a constant is. */
  public Rational constant() {
    if (!isConstant()) {
      throw new IllegalStateException(this + " is no number.");
    }
    return numerator.constant();
  }

  /** Returns its atoms, without those inside them. */
  public Set<Atom> atoms() {
    Set<Atom> atoms = numerator.atoms();
    atoms.addAll(denominator.atoms());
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
    if (denominator.isConstant() && other.denominator.isConstant()) {
      return new RationalFunction(numerator.plus(other.numerator), denominator);
    }
    Polynomial shared = denominator.gcd(other.denominator);
    Polynomial own = without(denominator, shared);
    Polynomial sum =
        numerator.times(without(other.denominator, shared)).plus(other.numerator.times(own));
    Polynomial common = sum.gcd(shared);
    return new RationalFunction(
        without(sum, common), own.times(without(other.denominator, common)));
  }

  /** Returns the difference. */
  public RationalFunction minus(RationalFunction other) {
    return plus(other.negate());
  }

  /** Returns it with the other sign. */
  public RationalFunction negate() {
    return new RationalFunction(numerator.negate(), denominator);
  }

  /** Returns the product. */
  public RationalFunction times(RationalFunction other) {
    if (denominator.isConstant() && other.denominator.isConstant()) {
      return new RationalFunction(numerator.times(other.numerator), denominator);
    }
    Polynomial first = numerator.gcd(other.denominator);
    Polynomial second = other.numerator.gcd(denominator);
    return new RationalFunction(
        without(numerator, first).times(without(other.numerator, second)),
        without(denominator, second).times(without(other.denominator, first)));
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
    return power < 0
        ? new RationalFunction(denominator.pow(-power), numerator.pow(-power))
        : new RationalFunction(numerator.pow(power), denominator.pow(power));
  }

  private static Polynomial without(Polynomial whole, Polynomial factor) {
    return whole.dividedBy(factor).orElseThrow();
  }

  /**
   * Returns it as a formula, multiplied out, with positive terms first.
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
    Expr above = toExpr(numerator, written);
    if (denominator.isConstant()) {
      return above;
    }
    // Whole coefficients can outgrow a double where their ratios do not.
    Rational scale =
        denominator.bits() > 53
            ? Rational.ONE.over(Rational.of(denominator.wholeTerms().get(0).whole()))
            : Rational.ONE;
    return Expr.call(
        Operator.DIVIDE,
        scale.equals(Rational.ONE) ? above : toExpr(numerator.times(scale), written),
        toExpr(denominator.times(scale), written));
  }

  private static Expr toExpr(Polynomial polynomial, Function<Atom, Expr> written) {
    List<Expr> added = new ArrayList<>();
    List<Expr> subtracted = new ArrayList<>();
    polynomial
        .terms()
        .forEach(
            (monomial, coefficient) -> {
              Rational size = coefficient.abs();
              double above = size.doubleValue();
              double below = 1;
              if (Math.max(size.numerator().bitLength(), size.denominator().bitLength()) < 50
                  && !Rational.of(above).equals(size)) {
                above = size.numerator().doubleValue();
                below = size.denominator().doubleValue();
              }
              Expr term = monomial.toExpr(above, below, atom -> false, written);
              if (coefficient.signum() > 0) {
                added.add(term);
              } else {
                subtracted.add(Expr.call(Operator.NEGATE, term));
              }
            });
    added.addAll(subtracted);
    return Expr.sum(added);
  }

  /** The number of factors in its formula. */
  double length() {
    double length = 0;
    for (Polynomial part : List.of(numerator, denominator)) {
      for (Monomial<Atom> monomial : part.monomials()) {
        length += monomial.atoms().stream().mapToDouble(atom -> atom.length).sum();
      }
    }
    return length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RationalFunction that
        && numerator.equals(that.numerator)
        && denominator.equals(that.denominator);
  }

  @Override
  public int hashCode() {
    return 31 * numerator.hashCode() + denominator.hashCode();
  }

  @Override
  public String toString() {
    return Printer.text(toExpr());
  }
}
