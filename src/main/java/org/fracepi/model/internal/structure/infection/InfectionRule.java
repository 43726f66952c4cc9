package org.fracepi.model.internal.structure.infection;

import static org.fracepi.model.internal.structure.infection.Equation.dividesWithRate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.model.internal.structure.ExpandedRates;
import org.fracepi.model.internal.structure.ExpandedRates.Summand;
import org.fracepi.model.internal.structure.Term;
import org.fracepi.model.internal.structure.TermAtom;
import org.fracepi.support.Interrupts;

/**
 * Decides which terms are new infections: the gains of infected compartments that a declared flow
 * brings from an uninfected one, or that use up susceptibles, written or virtual; and with them the
 * negative terms that only lessen such a gain. A gain that another infected compartment loses is a
 * transfer instead. The cost is about linear in the number of terms.
 */
final class InfectionRule {

  /** Every compartment's equation. Those of the infected hold their terms as they are read. */
  final List<Equation> all = new ArrayList<>();

  /** The uninfected compartments that lose members when there is infection. */
  final Set<Integer> susceptible = new HashSet<>();

  final VirtualCompartments virtual;

  /** Whether nothing else was found or declared, so that plain growth was taken for infection. */
  final boolean areOnlyGrowth;

  /** By the place of each infected compartment. */
  private final Map<Integer, List<Reading>> readings = new HashMap<>();

  /** The gains that declared flows bring from uninfected compartments. */
  private final Map<Equation, Set<Term>> brought = new HashMap<>();

  private final List<Equation> infected;
  private final Map<Equation, Set<Term>> found = new HashMap<>();

  /** The gains that look like infections and proved to be something else. */
  private final Set<Monomial<TermAtom>> excluded = new HashSet<>();

  private final Map<Integer, Map<Monomial<TermAtom>, Double>> balances = new HashMap<>();

  InfectionRule(ExpandedRates rates, BitSet negative, Predicate<Summand> comesFromUninfected) {
    for (List<Term> terms : rates.equations) {
      Interrupts.check();
      all.add(new Equation(rates.atoms.get(all.size()), terms, negative));
    }
    List<Equation> healthy = all.stream().filter(each -> !each.isInfected()).toList();
    healthy.stream().filter(this::isDepleted).forEach(each -> susceptible.add(each.own.place));
    virtual = new VirtualCompartments(List.copyOf(all), rates.summands, susceptible);
    all.replaceAll(each -> read(each, rates, negative, comesFromUninfected));
    infected = all.stream().filter(Equation::isInfected).toList();
    decide();
    if (found.values().stream().allMatch(Set::isEmpty)) {
      // Some models of an outbreak's start hold the susceptibles fixed.
      healthy.forEach(each -> susceptible.add(each.own.place));
      decide();
    }
    areOnlyGrowth = rates.declared.isEmpty() && found.values().stream().allMatch(Set::isEmpty);
    if (areOnlyGrowth) {
      for (Equation each : infected) {
        Stream<Term> gains = each.terms.stream().filter(each::isGain).filter(Term::isFirstOrder);
        found.put(each, gains.filter(term -> !isLost(term, each)).collect(Collectors.toSet()));
      }
    }
  }

  private boolean isLost(Term gain, Equation own) {
    return infected.stream()
        .anyMatch(other -> !other.equals(own) && other.has(-gain.count(), gain.monomial()));
  }

  private Equation read(
      Equation written, ExpandedRates rates, BitSet negative, Predicate<Summand> isDeclared) {
    Interrupts.check();
    int place = written.own.place;
    List<Summand> summands = rates.summands.get(place);
    List<Reading> own =
        virtual.read(written.isInfected() ? summands : List.of(), rates.equations.get(place));
    boolean unchanged = own.stream().allMatch(each -> each.as().equals(each.terms().get(0)));
    Equation read =
        unchanged
            ? written
            : new Equation(
                written.own, Equation.added(own.stream().map(Reading::as).toList()), negative);
    if (written.isInfected()) {
      readings.put(place, own);
      Set<Term> declared = new HashSet<>();
      summands.stream().filter(isDeclared).forEach(part -> declared.addAll(part.terms()));
      brought.put(
          read,
          own.stream()
              .filter(each -> declared.contains(each.terms().get(0)))
              .map(Reading::as)
              .filter(term -> read.isGain(term) && !term.drivers().isEmpty())
              .collect(Collectors.toSet()));
    }
    return read;
  }

  /** The new infections in a compartment's equation. */
  List<Reading> infectionsAsRead(int compartment) {
    Set<Object> chosen = new HashSet<>();
    infections(compartment).forEach(term -> chosen.add(identity(term)));
    return readings.getOrDefault(compartment, List.of()).stream()
        .filter(each -> chosen.contains(identity(each.as())))
        .toList();
  }

  /** What the terms that {@link Equation#added} adds up have in common. */
  private static Object identity(Term term) {
    return ExpandedRates.isBareRate(term) && term.count() < 0
        ? List.of(term.monomial())
        : term.monomial();
  }

  private Set<Term> infections(int compartment) {
    return found.getOrDefault(all.get(compartment), Set.of());
  }

  /** The susceptibles without which a term is 0. Virtual ones have negative numbers. */
  Set<Integer> sources(Term term) {
    Set<Integer> needs = term.needs();
    needs.removeIf(i -> i > TermAtom.REMAINDER && !susceptible.contains(i));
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

  boolean feelsInfection(TermAtom atom) {
    return atom.uses.stream().anyMatch(i -> all.get(i).own.needsInfection());
  }

  private void decide() {
    do {
      for (Equation equation : infected) {
        Interrupts.check();
        found.put(equation, classify(equation));
      }
    } while (excluded.addAll(mistaken()));
  }

  private Set<Term> classify(Equation equation) {
    Set<Term> infections = new HashSet<>();
    Set<Term> declared = brought.getOrDefault(equation, Set.of());
    List<Term> contacts =
        equation.terms.stream()
            .filter(
                term ->
                    !sources(term).isEmpty()
                        || declared.contains(term)
                        || declared.stream().anyMatch(gain -> dividesWithRate(gain, term)))
            .toList();
    Map<TermAtom, List<Term>> judged = new HashMap<>();
    for (Term term : contacts) {
      // u·β·S·I goes wherever β·S·I went.
      Term base = null;
      for (TermAtom driver : term.drivers()) {
        List<Term> earlier = judged.computeIfAbsent(driver, unused -> new ArrayList<>());
        for (Term other : earlier) {
          if (dividesWithRate(other, term)
              && (base == null || other.monomial().degree() > base.monomial().degree())) {
            base = other;
          }
        }
      }
      term.drivers().forEach(driver -> judged.getOrDefault(driver, new ArrayList<>()).add(term));
      if (declared.contains(term)
          || (!excluded.contains(term.monomial())
              && (base != null
                  ? infections.contains(base) && !isPlainCrowding(term, equation)
                  : equation.isGain(term) || lessensAnInfection(term, equation, contacts)))) {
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
    // A virtual compartment gains whatever its members lose.
    return sources.stream()
        .anyMatch(
            i -> i < 0 || (!isCrowding(loss, equation, all.get(i)) && spares(loss, all.get(i))));
  }

  /** Crowding goes on with infected neighbours in place of susceptible ones. */
  private static boolean isCrowding(Term loss, Equation equation, Equation source) {
    return equation.has(loss.count(), loss.monomial().times(source.own, -1).times(equation.own, 1));
  }

  /** Such as r·S·I/K beside r·I²/K, even if r is typed as the same number as β. */
  private boolean isPlainCrowding(Term term, Equation equation) {
    return !equation.isGain(term)
        && term.shape().degree() == 2
        && term.monomial().power(equation.own) == 1
        && sources(term).stream().anyMatch(i -> i >= 0 && isCrowding(term, equation, all.get(i)));
  }

  /** Whether those whom a negative term takes are left susceptible, or are infected elsewhere. */
  private boolean spares(Term loss, Equation source) {
    Monomial<TermAtom> shape = loss.shape();
    boolean givenBack =
        source.terms.stream()
            .anyMatch(
                term ->
                    term.count() * loss.count() < 0
                        && dividesWithRate(term, loss)
                        && term.shape().equals(shape));
    Map<Monomial<TermAtom>, Double> balance =
        balances.computeIfAbsent(
            source.own.place,
            unused -> {
              Map<Monomial<TermAtom>, Double> sums = new HashMap<>();
              Stream.concat(Stream.of(source), infected.stream())
                  .flatMap(equation -> equation.terms.stream())
                  .filter(term -> term.needs().contains(source.own.place))
                  .forEach(term -> sums.merge(named(term), numeric(term), Double::sum));
              return sums;
            });
    return givenBack || balance.getOrDefault(named(loss), 0.0) / numeric(loss) <= 1e-9;
  }

  private static Monomial<TermAtom> named(Term term) {
    return term.monomial().keeping(atom -> !atom.isNumber());
  }

  private static double numeric(Term term) {
    return new Term(term.count(), term.monomial().keeping(TermAtom::isNumber))
        .toExpr()
        .evaluate(Arithmetic.REAL, name -> Double.NaN);
  }

  /** The gains that were taken for infections, but move the infected or breed in a reservoir. */
  private Set<Monomial<TermAtom>> mistaken() {
    Set<Term> transitions = new HashSet<>();
    for (Equation equation : infected) {
      Set<Term> infections = infections(equation.own.place);
      equation.terms.stream().filter(term -> !infections.contains(term)).forEach(transitions::add);
    }
    Set<Monomial<TermAtom>> mistaken = new HashSet<>();
    for (Equation equation : infected) {
      for (Term term : infections(equation.own.place)) {
        if (!equation.isGain(term) || !term.isFirstOrder()) {
          continue;
        }
        TermAtom driver = term.drivers().get(0);
        if (driver.equals(equation.own)
            ? isReservoir(equation)
            : transitions.contains(term.negated()) && !isFreePathogen(driver)) {
          mistaken.add(term.monomial());
        }
      }
    }
    return mistaken;
  }

  /** A virus that enters a cell is lost, and yet the cell is newly infected. */
  private boolean isFreePathogen(TermAtom driver) {
    return driver.compartment >= 0
        && infections(driver.compartment).isEmpty()
        && isShedInto(all.get(driver.compartment));
  }

  /** Bacteria that breed in water infect nobody by that. */
  private boolean isReservoir(Equation equation) {
    return infections(equation.own.place).stream()
            .flatMap(term -> term.shape().atoms().stream())
            .allMatch(atom -> atom.uses.equals(equation.own.uses))
        && isShedInto(equation)
        && infected.stream()
            .filter(other -> !other.equals(equation))
            .flatMap(other -> infections(other.own.place).stream())
            .anyMatch(term -> term.drivers().contains(equation.own));
  }

  /**
   * Whether another compartment feeds it and loses nothing by that. Equal numbers prove no loss.
   */
  private boolean isShedInto(Equation equation) {
    return equation.terms.stream()
        .filter(term -> term.isFirstOrder() && equation.isGain(term))
        .filter(term -> !term.drivers().contains(equation.own))
        .anyMatch(
            term -> {
              int from = term.drivers().get(0).compartment;
              return from < 0
                  || named(term).keeping(TermAtom::isConstant).degree() == 0
                  || !all.get(from).has(-term.count(), term.monomial());
            });
  }
}
