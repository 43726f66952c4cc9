package org.fracepi.analysis.internal.nextgeneration;

import static org.fracepi.analysis.internal.nextgeneration.HiddenSusceptibles.dividesWithRate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.fracepi.analysis.internal.terms.Atom;
import org.fracepi.analysis.internal.terms.ExpandedRates;
import org.fracepi.analysis.internal.terms.Monomial;
import org.fracepi.analysis.internal.terms.Term;
import org.fracepi.expression.Arithmetic;
import org.fracepi.support.Interrupts;

/**
 * Decides which terms are new infections: the gains of infected compartments that use up
 * susceptibles, together with the negative terms that only lessen such a gain. A gain that another
 * infected compartment loses is a transfer instead. It reads the terms alone, so flows and
 * equations are treated alike, and the cost is about linear in their number.
 */
final class InfectionRule {

  /** Every compartment's equation. */
  final List<Equation> all;

  /** The uninfected compartments that lose members when there is infection. */
  final Set<Integer> susceptible = new HashSet<>(Set.of(Atom.REMAINDER));

  private final List<Equation> infected;
  private final Map<Equation, Set<Term>> found = new HashMap<>();

  /** The gains that look like infections and proved to be something else. */
  private final Set<Monomial> excluded = new HashSet<>();

  private final Map<Integer, Map<Monomial, Double>> balances = new HashMap<>();

  InfectionRule(ExpandedRates rates, BitSet negative) {
    all = new ArrayList<>();
    for (List<Term> terms : rates.equations) {
      Interrupts.check();
      all.add(new Equation(rates.atoms.get(all.size()), terms, negative));
    }
    infected = all.stream().filter(equation -> equation.own.needsInfection()).toList();
    List<Equation> healthy = all.stream().filter(each -> !each.own.needsInfection()).toList();
    healthy.stream().filter(this::isDepleted).forEach(each -> susceptible.add(each.own.place));
    decide();
    if (found.values().stream().allMatch(Set::isEmpty)) {
      // Some models of an outbreak's start hold the susceptibles fixed.
      healthy.forEach(each -> susceptible.add(each.own.place));
      decide();
    }
  }

  /** The new infections in a compartment's equation. */
  Set<Term> infections(int compartment) {
    return found.getOrDefault(all.get(compartment), Set.of());
  }

  /** The susceptible compartments without which a term is 0. */
  Set<Integer> sources(Term term) {
    Set<Integer> needs = term.needs();
    needs.retainAll(susceptible);
    return needs;
  }

  private boolean isDepleted(Equation equation) {
    return equation.terms.stream()
        .anyMatch(
            term ->
                !equation.isGain(term)
                    && term.needs().contains(equation.own.place)
                    && !term.monomial().above(this::feelsInfection).isEmpty());
  }

  private boolean feelsInfection(Atom atom) {
    return atom.uses.stream().anyMatch(i -> all.get(i).own.needsInfection());
  }

  private void decide() {
    var hidden = new HiddenSusceptibles(all, term -> !sources(term).isEmpty());
    do {
      for (Equation equation : infected) {
        Interrupts.check();
        found.put(equation, classify(equation, hidden));
      }
    } while (excluded.addAll(mistaken()));
  }

  private Set<Term> classify(Equation equation, HiddenSusceptibles hidden) {
    Set<Term> infections = new HashSet<>();
    List<Term> contacts = new ArrayList<>();
    for (Term term : equation.terms) {
      if (!sources(term).isEmpty()) {
        contacts.add(term);
      } else if (term.isFirstOrder()
          && equation.isGain(term)
          && !excluded.contains(term.monomial())) {
        infections.addAll(hidden.infectionOf(term, equation));
      }
    }
    Map<Atom, List<Term>> judged = new HashMap<>();
    for (Term term : contacts) {
      // u·β·S·I goes wherever β·S·I went.
      Term base = null;
      for (Atom driver : term.drivers()) {
        List<Term> earlier = judged.computeIfAbsent(driver, unused -> new ArrayList<>());
        for (Term other : earlier) {
          if (dividesWithRate(other, term)
              && (base == null || other.monomial().degree() > base.monomial().degree())) {
            base = other;
          }
        }
      }
      term.drivers().forEach(driver -> judged.getOrDefault(driver, new ArrayList<>()).add(term));
      if (!excluded.contains(term.monomial())
          && (base != null
              ? infections.contains(base)
              : equation.isGain(term) || lessensAnInfection(term, equation, contacts))) {
        infections.add(term);
      }
    }
    return infections;
  }

  /** Tells β₂ in (β₁ − β₂·M)·S·I from a death rate that rises with S. */
  private boolean lessensAnInfection(Term loss, Equation equation, List<Term> contacts) {
    Set<Integer> sources = sources(loss);
    if (contacts.stream()
        .noneMatch(
            gain ->
                equation.isGain(gain)
                    && !excluded.contains(gain.monomial())
                    && !Collections.disjoint(sources(gain), sources)
                    && (loss.drivers().isEmpty()
                        || !Collections.disjoint(gain.drivers(), loss.drivers())))) {
      return false;
    }
    if (!loss.needs().contains(equation.own.place)) {
      return true;
    }
    return sources.stream()
        .filter(source -> source >= 0)
        .map(all::get)
        .anyMatch(source -> !isCrowding(loss, equation, source) && spares(loss, source));
  }

  /** Crowding goes on with infected neighbours in place of susceptible ones. */
  private static boolean isCrowding(Term loss, Equation equation, Equation source) {
    return equation.has(loss.count(), loss.monomial().times(source.own, -1).times(equation.own, 1));
  }

  /** Whether those whom a negative term takes are left susceptible, or are infected elsewhere. */
  private boolean spares(Term loss, Equation source) {
    Monomial shape = loss.monomial().shape();
    boolean givenBack =
        source.terms.stream()
            .anyMatch(
                term ->
                    term.count() * loss.count() < 0
                        && dividesWithRate(term, loss)
                        && term.monomial().shape().equals(shape));
    Map<Monomial, Double> balance =
        balances.computeIfAbsent(
            source.own.place,
            unused -> {
              Map<Monomial, Double> sums = new HashMap<>();
              Stream.concat(Stream.of(source), infected.stream())
                  .flatMap(equation -> equation.terms.stream())
                  .filter(term -> term.needs().contains(source.own.place))
                  .forEach(term -> sums.merge(named(term), numeric(term), Double::sum));
              return sums;
            });
    return givenBack || balance.getOrDefault(named(loss), 0.0) / numeric(loss) <= 1e-9;
  }

  private static Monomial named(Term term) {
    return term.monomial().keeping(atom -> !atom.isNumber());
  }

  private static double numeric(Term term) {
    return new Term(term.count(), term.monomial().keeping(Atom::isNumber))
        .toExpr()
        .evaluate(Arithmetic.REAL, name -> Double.NaN);
  }

  /** The gains that were taken for infections, but move the infected or breed in a reservoir. */
  private Set<Monomial> mistaken() {
    Set<Term> transitions = new HashSet<>();
    for (Equation equation : infected) {
      Set<Term> infections = infections(equation.own.place);
      equation.terms.stream().filter(term -> !infections.contains(term)).forEach(transitions::add);
    }
    Set<Monomial> mistaken = new HashSet<>();
    for (Equation equation : infected) {
      for (Term term : infections(equation.own.place)) {
        if (!equation.isGain(term) || !term.isFirstOrder()) {
          continue;
        }
        Atom driver = term.drivers().get(0);
        if (driver.equals(equation.own)
            ? sources(term).isEmpty() && isReservoir(equation)
            : isLostElsewhere(term, equation, transitions) && !isFreePathogen(driver)) {
          mistaken.add(term.monomial());
        }
      }
    }
    return mistaken;
  }

  /** With the susceptibles eliminated, a transfer also gives back what it finds no room for. */
  private boolean isLostElsewhere(Term gain, Equation equation, Set<Term> transitions) {
    return transitions.contains(gain.negated())
        && (!sources(gain).isEmpty()
            || equation.drivenBy(gain.drivers().get(0)).stream()
                .anyMatch(
                    term ->
                        !term.isFirstOrder()
                            && !equation.isGain(term)
                            && transitions.contains(term.negated())));
  }

  /** A virus that enters a cell is lost, and yet the cell is newly infected. */
  private boolean isFreePathogen(Atom driver) {
    return driver.compartment >= 0
        && infections(driver.compartment).isEmpty()
        && isShedInto(all.get(driver.compartment));
  }

  /** Bacteria that breed in water infect nobody by that. */
  private boolean isReservoir(Equation equation) {
    return isShedInto(equation)
        && infections(equation.own.place).stream()
            .allMatch(term -> term.monomial().shape().atoms().equals(List.of(equation.own)))
        && infected.stream()
            .filter(other -> !other.equals(equation))
            .anyMatch(
                other ->
                    other.drivenBy(equation.own).stream()
                        .anyMatch(infections(other.own.place)::contains));
  }

  private boolean isShedInto(Equation equation) {
    List<Term> inflows =
        equation.terms.stream()
            .filter(term -> term.isFirstOrder() && equation.isGain(term))
            .filter(term -> !term.drivers().contains(equation.own))
            .toList();
    return !inflows.isEmpty()
        && inflows.stream()
            .noneMatch(
                term -> {
                  int from = term.drivers().get(0).compartment;
                  return from >= 0
                      && named(term).constants().degree() > 0
                      && all.get(from).has(-term.count(), term.monomial());
                });
  }
}
