package org.fracepi.model.internal.structure.infection;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.model.internal.structure.ExpandedRates;
import org.fracepi.model.internal.structure.ExpandedRates.Summand;
import org.fracepi.model.internal.structure.Term;
import org.fracepi.model.internal.structure.TermAtom;

/** The terms of one compartment's rate, with their signs, for looking up. */
final class Equation {

  final TermAtom own;

  /** Those with the fewest factors come first. */
  final List<Term> terms;

  private final BitSet negative;
  private final Set<Monomial<TermAtom>> gains = new HashSet<>();
  private final Set<Monomial<TermAtom>> losses = new HashSet<>();

  Equation(TermAtom own, List<Term> terms, BitSet negative) {
    this.own = own;
    this.negative = negative;
    this.terms =
        terms.stream().sorted(Comparator.comparingInt(term -> term.monomial().degree())).toList();
    for (Term term : this.terms) {
      (term.count() > 0 ? gains : losses).add(term.monomial());
    }
  }

  /** The same equation with each of its summands' terms kept apart. */
  Equation asTyped(List<Summand> summands) {
    return new Equation(
        own, summands.stream().flatMap(part -> part.terms().stream()).toList(), negative);
  }

  /** Adds up like terms. In 0.1·I·(1 − I) − 0.1·I the two rates must not cancel. */
  static List<Term> added(List<Term> terms) {
    Map<Boolean, List<Term>> parted =
        terms.stream()
            .collect(Collectors.partitioningBy(t -> t.count() < 0 && ExpandedRates.isBareRate(t)));
    return parted.values().stream().flatMap(part -> Term.collected(part).stream()).toList();
  }

  /** A term with its delays dropped. */
  static Term present(Term term) {
    Monomial<TermAtom> monomial = term.monomial();
    for (TermAtom atom : term.monomial().atoms()) {
      if (atom.hasDelay()) {
        int power = term.monomial().power(atom);
        monomial = monomial.times(atom, -power).times(atom.present, power);
      }
    }
    return new Term(term.count(), monomial);
  }

  /** Whether one term is another with fewer factors, among them some constant. */
  static boolean dividesWithRate(Term term, Term multiple) {
    return term.monomial().divides(multiple.monomial())
        && !term.monomial().above(TermAtom::isConstant).isEmpty();
  }

  boolean isInfected() {
    return own.needsInfection();
  }

  /** Whether a term adds to the compartment, once negative values are allowed for. */
  boolean isGain(Term term) {
    boolean gain = term.count() > 0;
    for (TermAtom atom : negative.isEmpty() ? List.<TermAtom>of() : term.monomial().atoms()) {
      gain ^= negative.get(atom.place) && term.monomial().power(atom) % 2 != 0;
    }
    return gain;
  }

  boolean has(double count, Monomial<TermAtom> monomial) {
    return (count > 0 ? gains : losses).contains(monomial);
  }
}
