package org.fracepi.model.internal.structure;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.algebra.Monomial;

/**
 * One term of a sum.
 *
 * @param count how often it occurs, with its sign; a number in the text is an atom, like a name
 * @param monomial its factors
 */
public record Term(double count, Monomial<TermAtom> monomial) {

  /** Returns the terms with like ones added up, and without those that cancel. */
  public static List<Term> collected(List<Term> terms) {
    if (terms.size() < 2) {
      return terms;
    }
    Map<Monomial<TermAtom>, Double> counts = new LinkedHashMap<>();
    terms.forEach(term -> counts.merge(term.monomial, term.count, Double::sum));
    return of(counts);
  }

  /** Returns the terms with these counts, but for those of 0. */
  public static List<Term> of(Map<Monomial<TermAtom>, Double> counts) {
    List<Term> terms = new ArrayList<>(counts.size());
    counts.forEach(
        (monomial, count) -> {
          if (count != 0) {
            terms.add(new Term(count, monomial));
          }
        });
    return terms;
  }

  /** Returns the sum of terms as a formula, in the names of their expansion. */
  public static Expr sum(List<Term> terms) {
    return Expr.sum(terms.stream().map(Term::toExpr).toList());
  }

  /** Returns it with the other sign. */
  public Term negated() {
    return new Term(-count, monomial);
  }

  /** Returns its factors that depend on no compartment. */
  public Monomial<TermAtom> constants() {
    return monomial.keeping(TermAtom::isConstant);
  }

  /** Returns its factors that depend on a compartment. */
  public Monomial<TermAtom> shape() {
    return monomial.keeping(atom -> !atom.isConstant());
  }

  /** Returns its value, given that of each atom by its place. */
  public double value(double[] values) {
    return count * monomial.value(values);
  }

  /** Returns all that its factors need, as in {@link TermAtom#needs}. */
  public Set<Integer> needs() {
    Set<Integer> needs = new HashSet<>();
    monomial.above(atom -> !atom.needs.isEmpty()).forEach(atom -> needs.addAll(atom.needs));
    return needs;
  }

  /** Returns the factors that make it vanish without infection. */
  public List<TermAtom> drivers() {
    return monomial.above(TermAtom::needsInfection);
  }

  /** Returns whether it has exactly one such factor, and so counts while infections are few. */
  public boolean isFirstOrder() {
    List<TermAtom> drivers = drivers();
    return drivers.size() == 1 && monomial.power(drivers.get(0)) == 1;
  }

  /** Returns it as a formula, in the names of its expansion. */
  public Expr toExpr() {
    // The factors that vanish without infection come first, so that a slope is charged to them.
    Expr size = monomial.toExpr(Math.abs(count), TermAtom::needsInfection);
    return count < 0 ? Expr.call(Operator.NEGATE, size) : size;
  }
}
