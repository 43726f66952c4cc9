package org.fracepi.expression.internal.algebra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.Predicate;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.jspecify.annotations.Nullable;

/**
 * A product of atoms to whole powers, which may be negative. Immutable. The order is lexical, by
 * the atoms' places, so multiplying two by a third keeps their order.
 *
 * @param <A> its atoms
 */
public final class Monomial<A extends Atom> implements Comparable<Monomial<A>> {

  /** In the order of their places. */
  private final Atom[] atoms;

  private final int[] powers;
  private final int hash;

  private Monomial(Atom[] atoms, int[] powers, int count) {
    this.atoms = count == atoms.length ? atoms : Arrays.copyOf(atoms, count);
    this.powers = count == powers.length ? powers : Arrays.copyOf(powers, count);
    int mixed = 0;
    for (int k = 0; k < count; k++) {
      mixed = (mixed * 1_000_003 + atoms[k].place) * 8191 + powers[k];
    }
    hash = mixed;
  }

  /** Returns the product of no atoms. */
  public static <A extends Atom> Monomial<A> one() {
    return new Monomial<>(new Atom[0], new int[0], 0);
  }

  /** Returns the product of one atom. */
  public static <A extends Atom> Monomial<A> of(A atom) {
    return new Monomial<>(new Atom[] {atom}, new int[] {1}, 1);
  }

  /** Returns the product. */
  public Monomial<A> times(Monomial<A> other) {
    return isOne() ? other : times(other, 1);
  }

  /** Returns this times a power of another. */
  public Monomial<A> times(Monomial<A> other, int power) {
    return other.isOne()
        ? this
        : merged(other, (own, theirs) -> bounded(own + (long) power * theirs));
  }

  /** Returns this times a power of an atom. */
  public Monomial<A> times(A atom, int power) {
    return times(of(atom), power);
  }

  private static int bounded(long power) {
    if (power != (int) power) {
      throw NoExactAnswerException.tooLarge();
    }
    return (int) power;
  }

  /** Returns the factors that both have on the same side of the fraction line. */
  public Monomial<A> shared(Monomial<A> other) {
    return merged(other, (a, b) -> (long) a * b <= 0 ? 0 : a > 0 ? Math.min(a, b) : Math.max(a, b));
  }

  /** Each atom to the lower of its two powers. */
  Monomial<A> lowest(Monomial<A> other) {
    return merged(other, Math::min);
  }

  private Monomial<A> merged(Monomial<A> other, IntBinaryOperator power) {
    Atom[] merged = new Atom[atoms.length + other.atoms.length];
    int[] results = new int[merged.length];
    int count = 0;
    int i = 0;
    int j = 0;
    while (i < atoms.length || j < other.atoms.length) {
      int own = placeAt(i);
      int theirs = other.placeAt(j);
      merged[count] = own <= theirs ? atoms[i] : other.atoms[j];
      results[count] =
          power.applyAsInt(own <= theirs ? powers[i++] : 0, theirs <= own ? other.powers[j++] : 0);
      count += results[count] == 0 ? 0 : 1;
    }
    return new Monomial<>(merged, results, count);
  }

  /** Returns the product of some of its factors. */
  public Monomial<A> keeping(Predicate<? super A> wanted) {
    Atom[] kept = new Atom[atoms.length];
    int[] theirPowers = new int[atoms.length];
    int count = 0;
    for (int k = 0; k < atoms.length; k++) {
      if (wanted.test(atomAt(k))) {
        kept[count] = atoms[k];
        theirPowers[count++] = powers[k];
      }
    }
    return count == atoms.length ? this : new Monomial<>(kept, theirPowers, count);
  }

  /** Returns whether another has all the factors of this one. */
  public boolean divides(Monomial<A> other) {
    for (int k = 0; k < atoms.length; k++) {
      if (other.power(atoms[k]) * Integer.signum(powers[k]) < Math.abs(powers[k])) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether it has no factors. */
  public boolean isOne() {
    return atoms.length == 0;
  }

  /** Returns the power of an atom; 0 if it is no factor. */
  public int power(Atom atom) {
    for (int k = 0; k < atoms.length; k++) {
      if (atoms[k].place == atom.place) {
        return powers[k];
      }
    }
    return 0;
  }

  /** Returns the number of factors, above the line and below it. */
  public int degree() {
    int degree = 0;
    for (int power : powers) {
      degree += Math.abs(power);
    }
    return degree;
  }

  /** Returns all its atoms. */
  @SuppressWarnings("unchecked") // Only atoms of that type are ever put in.
  public List<A> atoms() {
    return (List<A>) List.of(atoms);
  }

  /** Returns its atoms above the line that pass a test. */
  public List<A> above(Predicate<? super A> wanted) {
    List<A> found = new ArrayList<>(2);
    for (int k = 0; k < atoms.length; k++) {
      if (powers[k] > 0 && wanted.test(atomAt(k))) {
        found.add(atomAt(k));
      }
    }
    return found;
  }

  /** Returns its value, given that of each atom by its place. */
  public double value(double[] values) {
    double product = 1;
    for (int k = 0; k < atoms.length; k++) {
      double factor = values[atoms[k].place];
      factor = Math.abs(powers[k]) == 1 ? factor : Math.pow(factor, Math.abs(powers[k]));
      product = powers[k] > 0 ? product * factor : product / factor;
    }
    return product;
  }

  /** Returns a multiple of it as a formula, with some of its atoms in front. */
  public Expr toExpr(double count, Predicate<? super A> first) {
    return toExpr(count, 1, first, atom -> atom.formula);
  }

  Expr toExpr(double above, double below, Predicate<? super A> first, Function<A, Expr> written) {
    List<Expr> over = new ArrayList<>(above == 1 ? List.of() : List.of(new Expr.Num(above)));
    List<Expr> under = new ArrayList<>(below == 1 ? List.of() : List.of(new Expr.Num(below)));
    for (int k = 0; k < atoms.length; k++) {
      int power = Math.abs(powers[k]);
      Expr factor = written.apply(atomAt(k));
      List<Expr> side = powers[k] > 0 ? over : under;
      side.add(
          first.test(atomAt(k)) ? 0 : side.size(),
          power == 1 ? factor : Expr.call(Operator.POWER, factor, new Expr.Num(power)));
    }
    return under.isEmpty()
        ? Expr.product(over)
        : Expr.call(Operator.DIVIDE, Expr.product(over), Expr.product(under));
  }

  @SuppressWarnings("unchecked") // Only atoms of that type are ever put in.
  private A atomAt(int k) {
    return (A) atoms[k];
  }

  private int placeAt(int k) {
    return k < atoms.length ? atoms[k].place : Integer.MAX_VALUE;
  }

  @Override
  public int compareTo(Monomial<A> other) {
    for (int k = 0; k < atoms.length || k < other.atoms.length; k++) {
      int own = placeAt(k);
      int theirs = other.placeAt(k);
      if (own != theirs) {
        return own < theirs ? Integer.signum(powers[k]) : -Integer.signum(other.powers[k]);
      }
      if (powers[k] != other.powers[k]) {
        return Integer.compare(powers[k], other.powers[k]);
      }
    }
    return 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Monomial<?> that
        && hash == that.hash
        && Arrays.equals(atoms, that.atoms)
        && Arrays.equals(powers, that.powers);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
