package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.ExactAlgebra;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.RationalFunction;

/**
 * Reduces equations to one polynomial in one unknown, as is done by hand: an equation that is
 * linear in an unknown is solved for it, the simplest first. Every unknown is taken to be positive,
 * so a factor whose terms share a sign is dropped.
 */
final class Elimination {
  /** The unknown that is left. */
  final Atom unknown;

  /** The polynomial that it solves. */
  final Polynomial equation;

  /** Every unknown in terms of that one. */
  final Map<Atom, RationalFunction> values;

  private Elimination(Atom unknown, Polynomial equation, Map<Atom, RationalFunction> values) {
    this.unknown = unknown;
    this.equation = equation;
    this.values = values;
  }

  private record Pivot(int row, Atom unknown, double cost) {}

  /**
   * Nothing if there is no positive solution.
   *
   * @param kept the unknown to leave, if it can be
   * @throws NoExactAnswerException if the equations do not reduce so
   */
  static Optional<Elimination> of(
      ExactAlgebra algebra, List<RationalFunction> equations, List<Atom> unknowns, Atom kept) {
    List<Atom> open = new ArrayList<>(unknowns);
    List<RationalFunction> rest = new ArrayList<>(equations);
    Map<Atom, RationalFunction> solved = new LinkedHashMap<>();
    while (true) {
      rest.removeIf(RationalFunction::isZero);
      rest.replaceAll(each -> essential(each, open));
      if (rest.stream().anyMatch(RationalFunction::isConstant)) {
        return Optional.empty();
      }
      if (rest.size() < open.size()) {
        throw new NoExactAnswerException("the states at rest form a continuum");
      }
      if (open.size() == 1) {
        return finish(algebra, rest, open.get(0), solved);
      }
      List<Polynomial> sums = rest.stream().map(RationalFunction::numerator).toList();
      Pivot pivot = pivot(sums, open, kept);
      RationalFunction value = roots(algebra, sums.get(pivot.row), pivot.unknown).get(0);
      solved.put(pivot.unknown, value);
      open.remove(pivot.unknown);
      rest.remove(pivot.row);
      rest.replaceAll(each -> algebra.substitute(each, Map.of(pivot.unknown, value)));
    }
  }

  private static RationalFunction essential(RationalFunction equation, List<Atom> open) {
    RationalFunction product = RationalFunction.ONE;
    for (var factor : equation.factors().entrySet()) {
      Polynomial sum = factor.getKey();
      boolean hasCalls = sum.atoms().stream().anyMatch(atom -> hides(atom, open));
      if (factor.getValue() > 0
          && (hasCalls || (!sum.hasOneSign() && !Collections.disjoint(sum.atoms(), open)))) {
        Polynomial common =
            Polynomial.gcd(sum.collect(atom -> open.contains(atom) || hides(atom, open)).values());
        Polynomial own = sum.dividedBy(common).orElse(sum);
        product = hasCalls || !own.hasOneSign() ? product.times(RationalFunction.of(own)) : product;
      }
    }
    return product;
  }

  /** Whether an atom is a call of one of some unknowns. */
  static boolean hides(Atom atom, List<Atom> unknowns) {
    return atom.arguments().stream()
        .anyMatch(each -> !Collections.disjoint(each.inputs(), unknowns));
  }

  private static Pivot pivot(List<Polynomial> sums, List<Atom> open, Atom kept) {
    List<Pivot> pivots = new ArrayList<>();
    for (int row = 0; row < sums.size(); row++) {
      Polynomial sum = sums.get(row);
      Set<Atom> atoms = sum.atoms();
      List<Atom> own = open.stream().filter(atoms::contains).toList();
      for (Atom unknown : own) {
        if (sum.degree(unknown) == 1 && atoms.stream().noneMatch(a -> hides(a, List.of(unknown)))) {
          Polynomial leader = sum.leading(unknown);
          List<Atom> divisors = own.stream().filter(leader.atoms()::contains).toList();
          int kind = divisors.isEmpty() ? 0 : divisors.equals(List.of(kept)) ? 1 : 2;
          kind += unknown.equals(kept) ? 3 : 0;
          // A compartment that only feeds on the kept one goes before those that feed on it.
          long others = own.stream().filter(atom -> !atom.equals(kept)).count();
          pivots.add(
              new Pivot(row, unknown, 1e9 * kind + 1e6 * others + sum.size() + leader.size()));
        }
      }
    }
    return pivots.stream()
        .min(Comparator.comparingDouble(Pivot::cost))
        .orElseThrow(
            () -> new NoExactAnswerException("the equations do not reduce to one unknown"));
  }

  private static Optional<Elimination> finish(
      ExactAlgebra algebra,
      List<RationalFunction> rest,
      Atom unknown,
      Map<Atom, RationalFunction> solved) {
    Polynomial equation = Polynomial.gcd(rest.stream().map(RationalFunction::numerator).toList());
    if (equation.atoms().stream().anyMatch(atom -> hides(atom, List.of(unknown)))) {
      throw new NoExactAnswerException(
          "the last equation is no polynomial: it has " + unknown + " inside a function");
    }
    Map<Atom, RationalFunction> values =
        new HashMap<>(Map.of(unknown, RationalFunction.of(unknown)));
    List<Atom> order = new ArrayList<>(solved.keySet());
    Collections.reverse(order);
    for (Atom each : order) {
      RationalFunction value =
          algebra.substitute(solved.getOrDefault(each, RationalFunction.ZERO), values);
      values.put(each, value);
      // A root at which an unknown is 0 or infinite is no solution.
      for (Polynomial factor : value.factors().keySet()) {
        if (factor.degree(unknown) > 0) {
          equation = equation.dividedBy(equation.gcd(factor)).orElseThrow();
        }
      }
    }
    return equation.degree(unknown) == 0 || values.containsValue(RationalFunction.ZERO)
        ? Optional.empty()
        : Optional.of(new Elimination(unknown, equation, values));
  }

  /** Of a lower degree, or of the same with much shorter formulas. */
  boolean isSimplerThan(Elimination other) {
    return degree() == other.degree() ? cost() < 0.8 * other.cost() : degree() < other.degree();
  }

  private double cost() {
    return Tidier.size(RationalFunction.of(equation))
        + values.values().stream().mapToDouble(Tidier::cost).sum();
  }

  int degree() {
    return equation.degree(unknown);
  }

  /** The coefficients of a polynomial in an atom, the highest power first. */
  static List<RationalFunction> coefficients(Polynomial sum, Atom atom) {
    int degree = sum.degree(atom);
    return IntStream.rangeClosed(0, degree)
        .mapToObj(k -> Tidier.factored(sum.coefficient(atom, degree - k)))
        .toList();
  }

  static List<RationalFunction> roots(ExactAlgebra algebra, Polynomial sum, Atom atom) {
    return roots(algebra, coefficients(sum, atom));
  }

  /** The roots up to degree 2; first the larger, if the leading coefficient is positive. */
  static List<RationalFunction> roots(ExactAlgebra algebra, List<RationalFunction> c) {
    if (c.size() == 2) {
      return List.of(c.get(1).over(c.get(0)).negate());
    }
    if (c.size() != 3) {
      throw new NoExactAnswerException("it is a root of a polynomial of degree " + (c.size() - 1));
    }
    RationalFunction twice = c.get(0).times(algebra.constant(2));
    if (c.get(1).isZero()) {
      RationalFunction root = algebra.apply(Operator.SQRT, c.get(2).over(c.get(0)).negate());
      return List.of(root, root.negate());
    }
    RationalFunction square =
        c.get(1).pow(2).minus(twice.times(c.get(2)).times(algebra.constant(2)));
    RationalFunction root = algebra.apply(Operator.SQRT, square);
    return List.of(root.minus(c.get(1)).over(twice), root.negate().minus(c.get(1)).over(twice));
  }
}
