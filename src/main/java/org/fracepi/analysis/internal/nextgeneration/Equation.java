package org.fracepi.analysis.internal.nextgeneration;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fracepi.analysis.internal.terms.Atom;
import org.fracepi.analysis.internal.terms.Monomial;
import org.fracepi.analysis.internal.terms.Term;

/** The terms of one compartment's rate, with their signs, for looking up. */
final class Equation {

  final Atom own;

  /** Those with the fewest factors come first. */
  final List<Term> terms;

  /** The terms that each driver is a factor of, in that order. */
  final Map<Atom, List<Term>> byDriver = new LinkedHashMap<>();

  private final Map<Atom, List<Term>> firstOrderGains = new HashMap<>();
  private final BitSet negative;
  private final Map<Monomial, Term> gains = new HashMap<>();
  private final Map<Monomial, Term> losses = new HashMap<>();

  Equation(Atom own, List<Term> terms, BitSet negative) {
    this.own = own;
    this.negative = negative;
    this.terms =
        terms.stream().sorted(Comparator.comparingInt(term -> term.monomial().degree())).toList();
    for (Term term : this.terms) {
      (term.count() > 0 ? gains : losses).put(term.monomial(), term);
      for (Atom driver : term.drivers()) {
        byDriver.computeIfAbsent(driver, unused -> new ArrayList<>()).add(term);
        if (term.isFirstOrder() && isGain(term)) {
          firstOrderGains.computeIfAbsent(driver, unused -> new ArrayList<>()).add(term);
        }
      }
    }
  }

  /** Whether a term adds to the compartment, once negative values are allowed for. */
  boolean isGain(Term term) {
    boolean gain = term.count() > 0;
    for (Atom atom : negative.isEmpty() ? List.<Atom>of() : term.monomial().atoms()) {
      gain ^= negative.get(atom.place) && term.monomial().power(atom) % 2 != 0;
    }
    return gain;
  }

  /** The term with these factors and the sign of a count, if there is one. */
  List<Term> find(double count, Monomial monomial) {
    Term found = (count > 0 ? gains : losses).get(monomial);
    return found == null ? List.of() : List.of(found);
  }

  boolean has(double count, Monomial monomial) {
    return (count > 0 ? gains : losses).containsKey(monomial);
  }

  List<Term> firstOrderGains(Atom driver) {
    return firstOrderGains.getOrDefault(driver, List.of());
  }

  List<Term> drivenBy(Atom driver) {
    return byDriver.getOrDefault(driver, List.of());
  }
}
