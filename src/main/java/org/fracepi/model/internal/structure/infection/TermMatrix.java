package org.fracepi.model.internal.structure.infection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.model.internal.structure.ExpandedRates;
import org.fracepi.model.internal.structure.Term;
import org.fracepi.model.internal.structure.TermAtom;
import org.fracepi.model.internal.structure.infection.Secants.Secant;
import org.fracepi.support.Interrupts;

/**
 * F or V at any state. Each term is charged to the infected compartment that drives it, per member
 * of that compartment. Where nobody is infected, that is the derivative, exact to rounding.
 */
public final class TermMatrix {

  /** A term, and the factor that multiplies its driver: a column, or else a function's place. */
  private record Charge(int row, int column, int function, Term term, Term factor) {}

  private final AtomValues atoms;
  private final int[] infected;
  private final List<Charge> charges = new ArrayList<>();

  /** The drivers that are no compartment, such as 1 − exp(−βI), and the places of each. */
  private final Map<Monomial<TermAtom>, Integer> functions = new HashMap<>();

  private final Formulas functionFormulas;

  /** The columns that those functions depend on. */
  private final int[] functionColumns;

  TermMatrix(
      AtomValues atoms,
      int[] infected,
      List<List<Term>> rows,
      boolean areLosses,
      Predicate<Term> isPositive) {
    this.atoms = atoms;
    ExpandedRates rates = atoms.rates;
    this.infected = infected;
    Map<Term, TermAtom> leaves = new HashMap<>();
    for (int row = 0; row < rows.size() && areLosses; row++) {
      for (Term term : rows.get(row)) {
        if (term.needs().contains(infected[row])) {
          leaves.put(term, rates.atoms.get(infected[row]));
        }
      }
    }
    for (int row = 0; row < rows.size(); row++) {
      Interrupts.check();
      Map<TermAtom, List<Term>> firstOrder = new HashMap<>();
      Map<TermAtom, List<Term>> higherOrder = new HashMap<>();
      for (Term term : rows.get(row)) {
        if (term.isFirstOrder()) {
          firstOrder.computeIfAbsent(term.drivers().get(0), key -> new ArrayList<>()).add(term);
        } else if (term.drivers().size() > 1) {
          higherOrder.computeIfAbsent(term.drivers().get(0), key -> new ArrayList<>()).add(term);
        }
      }
      for (Term term : rows.get(row)) {
        List<TermAtom> drivers = term.drivers();
        if (drivers.size() > 1) {
          drivers = likeliest(term, firstOrder, areLosses);
        }
        if (drivers.size() > 1 && areLosses) {
          // Failing that, a transfer is charged to the compartment that it leaves.
          Term base =
              term.drivers().stream()
                  .flatMap(driver -> higherOrder.getOrDefault(driver, List.of()).stream())
                  .filter(other -> other.monomial().divides(term.monomial()))
                  .min(Comparator.comparingInt(other -> other.monomial().degree()))
                  .orElse(term);
          TermAtom own = rates.atoms.get(infected[row]);
          TermAtom left =
              isPositive.test(base) && drivers.contains(own)
                  ? own
                  : leaves.getOrDefault(base.negated(), own);
          drivers = drivers.contains(left) ? List.of(left) : drivers;
        }
        charge(row, term, drivers);
      }
    }
    Expr[] results = new Expr[functions.size()];
    Set<Integer> used = new HashSet<>();
    functions.forEach(
        (function, place) -> {
          results[place] = new Term(1, function).toExpr();
          function.atoms().forEach(atom -> used.addAll(atom.uses));
        });
    functionFormulas = atoms.withPastNamed(rates.formulas.with(List.of(results)));
    functionColumns =
        IntStream.range(0, infected.length).filter(j -> used.contains(infected[j])).toArray();
  }

  /** Of several drivers, those whose own first-order term is most like this one. */
  private static List<TermAtom> likeliest(
      Term term, Map<TermAtom, List<Term>> firstOrder, boolean sameRate) {
    List<TermAtom> rate = term.monomial().above(TermAtom::isConstant);
    TreeMap<Integer, List<TermAtom>> byDistance = new TreeMap<>();
    for (TermAtom driver : term.drivers()) {
      int distance =
          firstOrder.getOrDefault(driver, List.of()).stream()
              .filter(
                  other -> !sameRate || other.monomial().above(TermAtom::isConstant).equals(rate))
              .mapToInt(other -> distance(other, term))
              .min()
              .orElse(Integer.MAX_VALUE);
      byDistance.computeIfAbsent(distance, key -> new ArrayList<>()).add(driver);
    }
    return byDistance.firstEntry().getValue();
  }

  /** Shared constants count most, and then factors that the higher term lacks. */
  private static int distance(Term first, Term higher) {
    Monomial<TermAtom> constants = higher.constants();
    return constants.times(first.constants(), -1).degree()
        + (first.shape().divides(higher.monomial()) ? 0 : 10)
        - 100 * constants.shared(first.monomial()).degree();
  }

  private void charge(int row, Term term, List<TermAtom> drivers) {
    for (TermAtom driver : drivers) {
      Term factor = new Term(term.count() / drivers.size(), term.monomial().times(driver, -1));
      charges.add(
          driver.compartment >= 0
              ? new Charge(row, Arrays.binarySearch(infected, driver.compartment), -1, term, factor)
              : new Charge(row, -1, placeOf(Monomial.of(driver)), term, factor));
    }
    if (drivers.isEmpty()) {
      Term factor = new Term(term.count(), term.constants());
      charges.add(new Charge(row, -1, placeOf(term.shape()), term, factor));
    }
  }

  private int placeOf(Monomial<TermAtom> function) {
    return functions.computeIfAbsent(function, unused -> functions.size());
  }

  /** Returns the matrix, given the value of each atom. Entries that are rounding alone are 0. */
  public double[][] at(double[] values) {
    double[][] slopes = slopes(values);
    double[][] sums = new double[infected.length][infected.length];
    double[] sizes = new double[infected.length];
    for (int k = 0; k < charges.size(); k++) {
      Charge charge = charges.get(k);
      double[] row = sums[charge.row];
      double factor = charge.factor.value(values);
      if (charge.column >= 0) {
        row[charge.column] += factor;
        sizes[charge.column] += Math.abs(factor);
      } else {
        for (int column : functionColumns) {
          double slope = slopes[column][charge.function];
          row[column] += slope == 0 ? 0 : factor * slope;
          sizes[column] += slope == 0 ? 0 : Math.abs(factor * slope);
        }
      }
      if (k + 1 == charges.size() || charges.get(k + 1).row != charge.row) {
        for (int j = 0; j < row.length; j++) {
          row[j] = Double.isFinite(row[j]) && Math.abs(row[j]) <= 1e-14 * sizes[j] ? 0 : row[j];
          sizes[j] = 0;
        }
      }
    }
    return sums;
  }

  /** Returns the terms whose share of an entry has a sign, or for sign 0 is not finite. */
  public List<Term> culprits(double[] values, int row, int column, int sign) {
    double[] slopes = slopes(values)[column];
    return charges.stream()
        .filter(charge -> charge.row == row)
        .filter(
            charge -> {
              double slope =
                  charge.column < 0 ? slopes[charge.function] : charge.column == column ? 1 : 0;
              double share = slope == 0 ? 0 : slope * charge.factor.value(values);
              return sign == 0 ? !Double.isFinite(share) : sign * share > 0;
            })
        .map(Charge::term)
        .toList();
  }

  /** By column and function. */
  private double[][] slopes(double[] values) {
    double[][] slopes = new double[infected.length][functions.size()];
    if (functionColumns.length == 0) {
      return slopes;
    }
    Map<String, TermAtom> named = new HashMap<>();
    atoms.rates.atoms.forEach(atom -> named.put(atoms.name(atom), atom));
    for (int column : functionColumns) {
      Interrupts.check();
      slopes[column] =
          functionFormulas
              .evaluate(
                  new Secants(),
                  name -> {
                    TermAtom atom = Objects.requireNonNull(named.get(name));
                    double now = values[atom.place];
                    return new Secant(
                        atom.needsInfection() ? 0 : now,
                        now,
                        atom.compartment == infected[column] ? 1 : 0);
                  })
              .stream()
              .mapToDouble(Secant::slope)
              .toArray();
    }
    return slopes;
  }
}
