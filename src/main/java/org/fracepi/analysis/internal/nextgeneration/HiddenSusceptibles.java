package org.fracepi.analysis.internal.nextgeneration;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.fracepi.analysis.internal.terms.Atom;
import org.fracepi.analysis.internal.terms.ExpandedRates;
import org.fracepi.analysis.internal.terms.Monomial;
import org.fracepi.analysis.internal.terms.Term;
import org.fracepi.support.Interrupts;

/**
 * Finds infections whose susceptibles are no compartment, as in β·(N − I − V)·I. Multiplied out,
 * such a gain, β·N·I, comes with copies of itself in which compartments stand for the size N.
 */
final class HiddenSusceptibles {

  /** Added to the distance between two terms that share no constant. */
  private static final int UNRELATED = 1000;

  private final List<Equation> all;
  private final Predicate<Term> namesSusceptibles;

  /** The infected compartments' equations that hold each term of higher order. */
  private final Map<Monomial, List<Equation>> holders = new HashMap<>();

  HiddenSusceptibles(List<Equation> all, Predicate<Term> namesSusceptibles) {
    this.all = all;
    this.namesSusceptibles = namesSusceptibles;
    for (Equation equation : all) {
      Interrupts.check();
      for (Term term : equation.own.needsInfection() ? equation.terms : List.<Term>of()) {
        if (!term.isFirstOrder()) {
          holders.computeIfAbsent(term.monomial(), unused -> new ArrayList<>()).add(equation);
        }
      }
    }
  }

  /** The terms of the infection that a first-order gain starts; none if it starts none. */
  Set<Term> infectionOf(Term gain, Equation equation) {
    List<Term> group = equation.drivenBy(gain.drivers().get(0));
    List<Term> depletions = depletions(gain, group, equation);
    if (depletions.isEmpty()) {
      return Set.of();
    }
    Monomial first = depletions.get(0).monomial().times(gain.monomial(), -1);
    Monomial perSize = first.keeping(atom -> !atom.needsInfection());
    Set<Monomial> shares = new HashSet<>();
    depletions.forEach(term -> shares.add(term.monomial().times(gain.monomial(), -1)));
    for (Term term : group) {
      Monomial share = term.monomial().times(gain.monomial(), -1);
      Monomial subtracted = share.times(perSize, -1);
      List<Atom> healthy =
          subtracted.above(atom -> atom.compartment >= 0 && !atom.needsInfection());
      if (term.count() * gain.count() < 0 && subtracted.degree() == 1 && healthy.size() == 1) {
        if (limitsItsOwnBirths(healthy.get(0), gain)) {
          return Set.of();
        }
        shares.add(share);
      }
    }
    Monomial rate = gain.monomial().constants().shared(depletions.get(0).monomial());
    boolean hasRate = !rate.above(atom -> true).isEmpty();
    Set<Term> infection = new HashSet<>();
    for (Term term : group) {
      if (equation.has(-term.count(), term.monomial().times(first, 1))) {
        if (!equation.isGain(term) && dividesWithRate(term, gain)) {
          return Set.of();
        }
        infection.add(term);
        shares.forEach(
            share ->
                infection.addAll(equation.find(-term.count(), term.monomial().times(share, 1))));
      } else if (hasRate
          && term.isFirstOrder()
          && rate.divides(term.monomial())
          && !ExpandedRates.isBareRate(term)
          && !term.monomial().equals(gain.monomial())) {
        infection.add(term);
      }
    }
    return infection;
  }

  /** Whether one term is another with fewer factors, among them some constant. */
  static boolean dividesWithRate(Term term, Term multiple) {
    return term.monomial().divides(multiple.monomial())
        && !term.monomial().above(Atom::isConstant).isEmpty();
  }

  /** The losses that are the gain times an infected share, and have the most like constants. */
  private List<Term> depletions(Term gain, List<Term> group, Equation equation) {
    List<Term> nearest = new ArrayList<>();
    int least = UNRELATED * 2;
    for (Term term : group) {
      int distance = distance(term, gain);
      if (distance <= least
          && term.drivers().stream()
              .flatMap(driver -> equation.firstOrderGains(driver).stream())
              .allMatch(other -> distance(term, other) >= distance || namesSusceptibles.test(other))
          && !passesOn(term, gain)
          && !lessensAnotherGain(term, group)
          && !crowdsAlike(term, gain, equation)
          && (distance < UNRELATED || canOnlyDeplete(term, gain, group, equation))) {
        if (distance < least) {
          nearest.clear();
        }
        least = distance;
        nearest.add(term);
      }
    }
    return nearest;
  }

  /** In (1 − u)·β·I·R the negative term depletes nothing. */
  private static boolean lessensAnotherGain(Term loss, List<Term> group) {
    return group.stream()
        .anyMatch(
            other ->
                other.count() * loss.count() < 0
                    && dividesWithRate(other, loss)
                    && other.monomial().shape().equals(loss.monomial().shape()));
  }

  /** Whether a loss is crowding, to which the compartment itself adds without any such gain. */
  private static boolean crowdsAlike(Term loss, Term gain, Equation equation) {
    return isCrowding(loss, gain, equation)
        && !equation.has(gain.count(), ownInPlaceOfDriver(gain, gain, equation));
  }

  private static boolean isCrowding(Term loss, Term gain, Equation equation) {
    Atom driver = gain.drivers().get(0);
    return !driver.equals(equation.own)
        && loss.monomial().times(driver, -1).power(equation.own) > 0
        && equation.has(loss.count(), ownInPlaceOfDriver(loss, gain, equation));
  }

  private static Monomial ownInPlaceOfDriver(Term term, Term gain, Equation equation) {
    return term.monomial().times(gain.drivers().get(0), -1).times(equation.own, 1);
  }

  /** How many factors a loss differs by from a gain that it could deplete. */
  private int distance(Term loss, Term gain) {
    if (loss.count() * gain.count() > 0 || loss.isFirstOrder()) {
      return Integer.MAX_VALUE;
    }
    Monomial share = loss.monomial().times(gain.monomial(), -1);
    boolean related = gain.monomial().constants().shared(loss.monomial()).degree() > 0;
    return isInfectedShare(share) ? share.degree() + (related ? 0 : UNRELATED) : Integer.MAX_VALUE;
  }

  /** Whether a loss is a transfer by reinfection, to a compartment with no part in the gain. */
  private boolean passesOn(Term loss, Term gain) {
    return holders.getOrDefault(loss.monomial(), List.of()).stream()
        .anyMatch(
            other ->
                other.has(-loss.count(), loss.monomial())
                    && !other.has(-gain.count(), gain.monomial()));
  }

  /** One infected compartment over a size, which is a constant or holds uninfected people. */
  private boolean isInfectedShare(Monomial share) {
    List<Atom> above = share.above(atom -> !atom.isConstant());
    return above.size() == 1
        && above.get(0).needsInfection()
        && above.get(0).compartment >= 0
        && share.power(above.get(0)) == 1
        && share.atoms().stream()
            .filter(atom -> !atom.isConstant() && share.power(atom) < 0)
            .allMatch(size -> size.uses.stream().anyMatch(i -> !all.get(i).own.needsInfection()));
  }

  /**
   * For 0.3·I − 0.0003·I², whose constants were multiplied together before they were typed, and for
   * I·(1 − I), which has none.
   */
  private boolean canOnlyDeplete(Term loss, Term gain, List<Term> group, Equation equation) {
    boolean inNumbers =
        loss.monomial().constants().atoms().stream().allMatch(Atom::isNumber)
            && gain.monomial().constants().atoms().stream().allMatch(Atom::isNumber);
    boolean isOnlyGain =
        group.stream()
            .filter(equation::isGain)
            .allMatch(
                other ->
                    other.equals(gain) || !(other.isFirstOrder() || namesSusceptibles.test(other)));
    return !isCrowding(loss, gain, equation)
        && (gain.monomial().constants().degree() == 0 || (inNumbers && isOnlyGain));
  }

  /** In r·I·(1 − (S + I)/K) the bracket is room for births, and S's own equation has it too. */
  private boolean limitsItsOwnBirths(Atom healthy, Term gain) {
    Equation its = all.get(healthy.compartment);
    Monomial rate = gain.monomial().constants();
    return its.terms.stream()
        .filter(term -> !its.isGain(term) && term.drivers().isEmpty())
        .map(Term::monomial)
        .anyMatch(
            loss ->
                loss.power(healthy) > 1
                    || (loss.power(healthy) == 1
                        && loss.above(atom -> atom.compartment >= 0).size() > 1
                        && !rate.shared(loss).above(atom -> true).isEmpty()));
  }
}
