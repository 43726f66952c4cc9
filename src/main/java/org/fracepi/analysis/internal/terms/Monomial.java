package org.fracepi.analysis.internal.terms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.jspecify.annotations.Nullable;

/** A product of atoms to whole powers, which may be negative. Immutable. */
public final class Monomial {

  static final Monomial ONE = new Monomial(new Atom[0], new int[0]);

  /** In the order of their places. */
  private final Atom[] atoms;

  private final int[] powers;
  private final int hash;

  private Monomial(Atom[] atoms, int[] powers) {
    this.atoms = atoms;
    this.powers = powers;
    int mixed = 0;
    for (int k = 0; k < atoms.length; k++) {
      mixed = (mixed * 1_000_003 + atoms[k].place) * 31 + powers[k];
    }
    hash = mixed;
  }

  /** Returns the product of one atom. */
  public static Monomial of(Atom atom) {
    return new Monomial(new Atom[] {atom}, new int[] {1});
  }

  /** Returns this times a power of another. */
  public Monomial times(Monomial other, int power) {
    Atom[] merged = new Atom[atoms.length + other.atoms.length];
    int[] sums = new int[merged.length];
    int count = 0;
    int i = 0;
    int j = 0;
    while (i < atoms.length || j < other.atoms.length) {
      int own = i < atoms.length ? atoms[i].place : Integer.MAX_VALUE;
      int theirs = j < other.atoms.length ? other.atoms[j].place : Integer.MAX_VALUE;
      merged[count] = own <= theirs ? atoms[i] : other.atoms[j];
      sums[count] =
          (own <= theirs ? powers[i++] : 0) + (theirs <= own ? power * other.powers[j++] : 0);
      count += sums[count] == 0 ? 0 : 1;
    }
    return new Monomial(Arrays.copyOf(merged, count), Arrays.copyOf(sums, count));
  }

  /** Returns this times a power of an atom. */
  public Monomial times(Atom atom, int power) {
    return times(of(atom), power);
  }

  /** Returns the product of some of its factors. */
  public Monomial keeping(Predicate<Atom> wanted) {
    Atom[] kept = new Atom[atoms.length];
    int[] theirPowers = new int[atoms.length];
    int count = 0;
    for (int k = 0; k < atoms.length; k++) {
      if (wanted.test(atoms[k])) {
        kept[count] = atoms[k];
        theirPowers[count++] = powers[k];
      }
    }
    return new Monomial(Arrays.copyOf(kept, count), Arrays.copyOf(theirPowers, count));
  }

  /** Returns its factors that depend on no compartment. */
  public Monomial constants() {
    return keeping(Atom::isConstant);
  }

  /** Returns its factors that depend on a compartment. */
  public Monomial shape() {
    return keeping(atom -> !atom.isConstant());
  }

  /** Returns the factors that both have on the same side of the fraction line. */
  public Monomial shared(Monomial other) {
    Monomial both = keeping(atom -> power(atom) * (long) other.power(atom) > 0);
    int[] lesser = new int[both.atoms.length];
    for (int k = 0; k < lesser.length; k++) {
      int theirs = other.power(both.atoms[k]);
      lesser[k] = Math.abs(theirs) < Math.abs(both.powers[k]) ? theirs : both.powers[k];
    }
    return new Monomial(both.atoms, lesser);
  }

  /** Returns whether another has all the factors of this one. */
  public boolean divides(Monomial other) {
    for (int k = 0; k < atoms.length; k++) {
      if (other.power(atoms[k]) * Integer.signum(powers[k]) < Math.abs(powers[k])) {
        return false;
      }
    }
    return true;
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
  public List<Atom> atoms() {
    return List.of(atoms);
  }

  /** Returns its atoms above the line that pass a test. */
  public List<Atom> above(Predicate<Atom> wanted) {
    List<Atom> found = new ArrayList<>(2);
    for (int k = 0; k < atoms.length; k++) {
      if (powers[k] > 0 && wanted.test(atoms[k])) {
        found.add(atoms[k]);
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

  /** The factors that vanish without infection come first, so that a slope is charged to them. */
  Expr toExpr(double count) {
    List<Expr> over = new ArrayList<>();
    List<Expr> under = new ArrayList<>();
    if (count != 1) {
      over.add(new Expr.Num(count));
    }
    for (int k = 0; k < atoms.length; k++) {
      int power = Math.abs(powers[k]);
      List<Expr> side = powers[k] > 0 ? over : under;
      side.add(
          atoms[k].needsInfection() ? 0 : side.size(),
          power == 1
              ? atoms[k].formula
              : Expr.call(Operator.POWER, atoms[k].formula, new Expr.Num(power)));
    }
    return under.isEmpty()
        ? Expr.product(over)
        : Expr.call(Operator.DIVIDE, Expr.product(over), Expr.product(under));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Monomial that
        && hash == that.hash
        && Arrays.equals(atoms, that.atoms)
        && Arrays.equals(powers, that.powers);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
