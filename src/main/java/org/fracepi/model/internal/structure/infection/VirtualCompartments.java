package org.fracepi.model.internal.structure.infection;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.model.internal.structure.ExpandedRates;
import org.fracepi.model.internal.structure.ExpandedRates.Summand;
import org.fracepi.model.internal.structure.Term;
import org.fracepi.model.internal.structure.TermAtom;
import org.fracepi.support.internal.Lazy;

/**
 * Puts an eliminated compartment back. Multiplied out, β·(N − I − R)·I is a head, β·N·I, and copies
 * of it with the other sign in which a member, I or R, stands for the size N. Together they are the
 * head times a virtual compartment, 1 − (I + R)/N, and are then judged as if S were written out.
 *
 * <p>Each summand is tried alone first, so that a bracket is found whatever else the equation
 * holds. Of rival readings, the one with the most members wins, and then that with the simplest
 * size. The cost is about linear in the number of terms.
 */
final class VirtualCompartments {

  /** Far above the places of real atoms. */
  private static final int FIRST_PLACE = Integer.MAX_VALUE / 2;

  /** A head that may be multiplied by 1 − perSize·(the sum of the members). */
  private record Trial(Term head, Monomial<TermAtom> perSize, List<TermAtom> members) {
    Term copy(TermAtom member) {
      return signed(-head.count(), head.monomial().times(perSize, 1).times(member, 1));
    }

    /** The constants that the head and its copies have in common. */
    Monomial<TermAtom> rate() {
      return head.constants().shared(head.monomial().times(perSize, 1));
    }
  }

  private record Found(Trial trial, Reading reading) {}

  private final List<Equation> written;

  /** The same before like terms are added: equal numbers can cancel the term that a flow brings. */
  private final Lazy<List<Equation>> typed;

  private final Set<Integer> susceptible;
  private final Map<Object, TermAtom> known = new ConcurrentHashMap<>();
  private final AtomicInteger made = new AtomicInteger();

  /**
   * Prepares the search.
   *
   * @param written each compartment's equation, as expanded
   * @param summands those of each equation
   * @param susceptible the places of the susceptibles that are written out
   */
  VirtualCompartments(
      List<Equation> written, List<List<Summand>> summands, Set<Integer> susceptible) {
    this.written = written;
    typed =
        new Lazy<>(
            () ->
                written.stream().map(each -> each.asTyped(summands.get(each.own.place))).toList());
    this.susceptible = Set.copyOf(susceptible);
  }

  /** Reads a rate, given its summands and the sum of their terms. */
  List<Reading> read(List<Summand> summands, List<Term> sum) {
    List<Found> found = new ArrayList<>();
    List<Term> rest = sum;
    if (summands.stream().flatMap(part -> part.terms().stream()).anyMatch(this::mayBeCopy)) {
      List<Term> unused = new ArrayList<>();
      summands.forEach(part -> unused.addAll(gather(part.terms(), found, true)));
      rest = gather(found.isEmpty() ? sum : Equation.added(unused), found, false);
    }
    List<Reading> readings = new ArrayList<>();
    found.forEach(each -> readings.add(each.reading));
    rest.forEach(term -> readings.add(new Reading(Equation.present(term), List.of(term))));
    return readings;
  }

  private boolean mayBeCopy(Term term) {
    return !term.isFirstOrder() && !term.drivers().isEmpty();
  }

  /** Adds what it finds to a list, and returns the other terms. */
  private List<Term> gather(List<Term> terms, List<Found> found, boolean inOneSummand) {
    Map<Term, Double> left = new LinkedHashMap<>();
    terms.forEach(term -> left.merge(signed(term), Math.abs(term.count()), Double::sum));
    int first = inOneSummand ? found.size() : 0;
    List<Found> brackets = found.subList(first, found.size());
    List<Trial> trials = trials(left.keySet(), inOneSummand);
    if (inOneSummand && !trials.isEmpty() && divides(trials, terms, brackets)) {
      return List.of();
    }
    trials.forEach(trial -> take(trial, left, brackets));
    List<Term> rest = new ArrayList<>();
    left.forEach(
        (term, count) -> {
          Term whole = new Term(term.count() * count, term.monomial());
          if (count > 0) {
            brackets.stream()
                .filter(each -> belongsTo(each.trial, term, inOneSummand))
                .findFirst()
                .map(each -> each.reading.terms())
                .orElse(rest)
                .add(whole);
          }
        });
    return rest;
  }

  private List<Trial> trials(Set<Term> terms, boolean inOneSummand) {
    Map<Monomial<TermAtom>, List<Term>> alike =
        terms.stream().collect(Collectors.groupingBy(VirtualCompartments::infectedPart));
    Map<List<Object>, Trial> trials = new LinkedHashMap<>();
    for (Term copy : terms) {
      for (TermAtom member : mayBeCopy(copy) ? copy.drivers() : List.<TermAtom>of()) {
        for (Term head : alike.getOrDefault(infectedPart(copy).times(member, -1), List.of())) {
          Monomial<TermAtom> perSize = copy.monomial().times(head.monomial(), -1).times(member, -1);
          if (member.compartment >= 0
              && head.count() != copy.count()
              && isOneOverASize(perSize)
              && !hasWrittenSource(head)) {
            trials
                .computeIfAbsent(
                    List.of(head, perSize), unused -> new Trial(head, perSize, new ArrayList<>()))
                .members
                .add(member);
          }
        }
      }
    }
    List<Trial> passed = new ArrayList<>();
    for (Trial trial : trials.values()) {
      List<Term> group = alike.getOrDefault(infectedPart(trial.head), List.of());
      if (sharesItsRate(trial, group)
          && !takesAMemberForTheSize(trial, group)
          && (inOneSummand || !hasOtherCause(trial, terms))) {
        addUninfectedMembers(trial, group);
        if (trial.members.stream().noneMatch(member -> limitsItsOwnBirths(member, trial))) {
          passed.add(trial);
        }
      }
    }
    passed.sort(
        Comparator.<Trial>comparingInt(trial -> -trial.members.size())
            .thenComparingInt(trial -> trial.perSize.degree())
            .thenComparingInt(trial -> trial.head.monomial().degree()));
    return passed;
  }

  /** A size is constant, or a total that holds uninfected people. */
  private boolean isOneOverASize(Monomial<TermAtom> perSize) {
    return perSize.atoms().stream()
        .allMatch(
            atom ->
                atom.isConstant()
                    || (perSize.power(atom) < 0
                        && atom.uses.stream().anyMatch(i -> !written.get(i).isInfected())));
  }

  /** In (1 − p)·β·I·(I + R), nothing is taken from a size R/p. */
  private static boolean takesAMemberForTheSize(Trial trial, List<Term> group) {
    return trial.perSize.degree() > 1
        && !trial.perSize.atoms().stream().allMatch(TermAtom::isConstant)
        && group.stream().filter(term -> term.shape().equals(trial.head.shape())).count() > 1;
  }

  /**
   * The head's rate must stand in its copies too. In 0.3·I − 0.0003·I² it was multiplied into the
   * size before it was typed, and then there must be no other gain to choose.
   */
  private boolean sharesItsRate(Trial trial, List<Term> group) {
    Monomial<TermAtom> constants = trial.head.constants();
    if (trial.rate().degree() > 0 || constants.degree() == 0) {
      return true;
    }
    return trial.head.isFirstOrder()
        && Stream.of(constants, trial.perSize.keeping(TermAtom::isConstant))
            .allMatch(part -> part.atoms().stream().allMatch(TermAtom::isNumber))
        && group.stream().filter(this::isGain).toList().equals(List.of(trial.head));
  }

  /** Whether a supposed copy is reinfection, which another compartment gains, or crowding. */
  private boolean hasOtherCause(Trial trial, Set<Term> terms) {
    Term head = trial.head;
    // With fast progression, another compartment has the whole of q·β·(N − I)·I, negated.
    boolean mayBeShare = trial.rate().degree() > 0 && !ExpandedRates.isBareRate(head);
    for (TermAtom member : trial.members) {
      Term copy = trial.copy(member);
      boolean passesOn =
          typed.get().stream()
              .anyMatch(
                  other ->
                      other.isInfected()
                          && other.has(-copy.count(), copy.monomial())
                          && !(mayBeShare && other.has(-head.count(), head.monomial())));
      // Crowding goes on with the member in the driver's place, where no such head does.
      Monomial<TermAtom> swap = Monomial.of(member).times(head.drivers().get(0), -1);
      boolean crowds =
          terms.contains(signed(copy.count(), copy.monomial().times(swap, 1)))
              && !terms.contains(signed(head.count(), head.monomial().times(swap, 1)));
      // In (1 − u)·β·I·R the negative term only lessens the other.
      boolean lessens =
          !mayBeShare
              && terms.stream()
                  .filter(
                      other -> other.count() != copy.count() && other.shape().equals(copy.shape()))
                  .anyMatch(other -> Equation.dividesWithRate(other, copy));
      if (passesOn || lessens || (crowds && trial.members.size() == 1)) {
        return true;
      }
    }
    return false;
  }

  private static void addUninfectedMembers(Trial trial, List<Term> group) {
    for (Term term : group) {
      Monomial<TermAtom> member =
          term.monomial().times(trial.head.monomial(), -1).times(trial.perSize, -1);
      if (term.count() != trial.head.count() && member.degree() == 1) {
        trial.members.addAll(member.above(atom -> atom.compartment >= 0));
      }
    }
  }

  /** In r·I·(1 − (S + I)/K) the bracket is room for births, and S's own equation has it too. */
  private boolean limitsItsOwnBirths(TermAtom member, Trial trial) {
    Equation its = written.get(member.compartment);
    return !its.isInfected()
        && its.terms.stream()
            .filter(term -> !its.isGain(term) && term.drivers().isEmpty())
            .map(Term::monomial)
            .anyMatch(
                loss ->
                    loss.power(member) > 1
                        || (loss.power(member) == 1
                            && loss.above(atom -> atom.compartment >= 0).size() > 1
                            && !trial.rate().shared(loss).above(atom -> true).isEmpty()));
  }

  /**
   * Divides a summand by the best bracket, and keeps the quotient if nothing remains. That finds
   * copies which have cancelled, as two do in (1 − q)·(I + q·E)·(1 − E − I).
   */
  private boolean divides(List<Trial> trials, List<Term> summand, List<Found> found) {
    Monomial<TermAtom> perSize = trials.get(0).perSize;
    Set<TermAtom> all = new LinkedHashSet<>();
    trials.stream()
        .filter(each -> each.perSize.equals(perSize))
        .forEach(each -> all.addAll(each.members));
    List<TermAtom> members = List.copyOf(all);
    ToIntFunction<Term> degree = term -> term.monomial().keeping(all::contains).degree();
    int highest = summand.stream().mapToInt(degree).max().orElse(0);
    List<Found> quotient = new ArrayList<>();
    List<Term> left = summand;
    for (int lowest = 0; lowest < highest; lowest++) {
      List<Term> next = new ArrayList<>(left);
      for (Term head : left) {
        if (degree.applyAsInt(head) == lowest) {
          if (head.drivers().isEmpty()) {
            return false;
          }
          Trial trial = new Trial(head, perSize, members);
          List<Term> terms = new ArrayList<>(List.of(head));
          members.forEach(
              member -> terms.add(new Term(-head.count(), trial.copy(member).monomial())));
          terms.forEach(term -> next.add(term.negated()));
          quotient.add(new Found(trial, reading(terms, perSize, members)));
        }
      }
      left = Term.collected(next);
    }
    return left.isEmpty() && found.addAll(quotient);
  }

  /** Takes a head and its copies out of the terms that are left, if they are still there. */
  private void take(Trial trial, Map<Term, Double> left, List<Found> found) {
    List<TermAtom> members =
        trial.members.stream()
            .filter(each -> left.getOrDefault(trial.copy(each), 0.0) > 0)
            .toList();
    List<Term> taken =
        Stream.concat(Stream.of(trial.head), members.stream().map(trial::copy)).toList();
    double count = taken.stream().mapToDouble(term -> left.getOrDefault(term, 0.0)).min().orElse(0);
    if (count > 0 && members.stream().anyMatch(TermAtom::needsInfection)) {
      List<Term> terms = new ArrayList<>();
      for (Term term : taken) {
        left.merge(term, -count, Double::sum);
        terms.add(new Term(term.count() * count, term.monomial()));
      }
      found.add(new Found(trial, reading(terms, trial.perSize, members)));
    }
  }

  /**
   * Whether a term is a further part of a bracket, as ε·V is of β·I·(N − I − ε·V). Outside the
   * summand, a number that happens to equal β is no evidence.
   */
  private boolean belongsTo(Trial trial, Term term, boolean inOneSummand) {
    Monomial<TermAtom> rate = trial.rate();
    return !(isGain(term) && hasWrittenSource(term))
        && infectedPart(term).equals(infectedPart(trial.head))
        && rate.divides(term.monomial())
        && !ExpandedRates.isBareRate(term)
        && !term.monomial().equals(trial.head.monomial())
        && ((inOneSummand || hasUninfectedFactor(term))
            ? !rate.above(atom -> true).isEmpty()
            : !rate.above(atom -> !atom.isNumber()).isEmpty());
  }

  /** The first of the terms is the head. */
  private Reading reading(List<Term> terms, Monomial<TermAtom> perSize, List<TermAtom> members) {
    Term head = Equation.present(terms.get(0));
    return new Reading(
        new Term(head.count(), head.monomial().times(compartment(perSize, members), 1)), terms);
  }

  /** It needs a negative number of its own, which marks it as a susceptible. */
  private TermAtom compartment(Monomial<TermAtom> perSize, List<TermAtom> members) {
    Set<Integer> uses = new HashSet<>();
    members.forEach(member -> uses.add(member.compartment));
    return known.computeIfAbsent(
        List.of(Equation.present(new Term(1, perSize)), uses),
        unused -> {
          int k = made.incrementAndGet();
          return new TermAtom(
              FIRST_PLACE + k,
              new Expr.Sym("@virtual" + k),
              -1,
              uses,
              Set.of(TermAtom.REMAINDER - k));
        });
  }

  private static boolean hasUninfectedFactor(Term term) {
    return !term.monomial()
        .above(atom -> atom.compartment >= 0 && !atom.needsInfection())
        .isEmpty();
  }

  private boolean isGain(Term term) {
    return written.get(0).isGain(term);
  }

  private boolean hasWrittenSource(Term term) {
    return term.needs().stream().anyMatch(susceptible::contains);
  }

  private static Monomial<TermAtom> infectedPart(Term term) {
    return term.monomial().keeping(TermAtom::needsInfection);
  }

  private static Term signed(Term term) {
    return signed(term.count(), term.monomial());
  }

  private static Term signed(double count, Monomial<TermAtom> monomial) {
    return new Term(Math.signum(count), monomial);
  }
}
