package org.fracepi.model.internal.structure.infection;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.fracepi.expression.Printer;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.ExpandedRates;
import org.fracepi.model.internal.structure.Term;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Suggestions;

/** Finds compartments that carry the infection, and are missing from the infected line. */
public final class Carriers {

  private final InfectionRule rule;
  private final ExpandedRates rates;

  Carriers(InfectionRule rule, ExpandedRates rates) {
    this.rule = rule;
    this.rates = rates;
  }

  /**
   * Refuses if, with nobody infected, an infected compartment gains from one that the infection
   * fills. A route whose rate is 0 does not count.
   */
  void requireNone(Model model, double[] values) {
    Deque<Equation> open = new ArrayDeque<>();
    rule.all.stream().filter(Equation::isInfected).forEach(open::add);
    Set<Integer> missing = new TreeSet<>();
    List<String> routes = new ArrayList<>();
    while (!open.isEmpty()) {
      Equation equation = open.remove();
      for (Term term : equation.terms) {
        if (!term.drivers().isEmpty()
            || !equation.isGain(term)
            || term.constants().value(values) == 0) {
          continue;
        }
        for (int source : suspects(term)) {
          if (isFilledByInfection(source, new HashSet<>()) && missing.add(source)) {
            open.add(rule.all.get(source));
            routes.add(
                Printer.text(rates.readable(withItsRate(equation, term)))
                    + " in the rate of "
                    + model.compartments().get(equation.own.place));
          }
        }
      }
    }
    if (!missing.isEmpty()) {
      throw refusal(model, missing, ", by the term " + routes.get(0));
    }
  }

  /** Returns the refusal that names some carriers, and the route by which they infect. */
  public static NoAnswerException refusal(Model model, Set<Integer> missing, String route) {
    List<String> names = missing.stream().map(model.compartments()::get).toList();
    List<String> line =
        model.compartments().stream()
            .filter(name -> names.contains(name) || model.infected().contains(name))
            .toList();
    return new NoAnswerException(
        Suggestions.list(names)
            + (names.size() == 1 ? " carries" : " carry")
            + " the infection"
            + route
            + ", but the infected line leaves "
            + (names.size() == 1 ? "it" : "them")
            + " out, so R0 would be wrong. "
            + (line.size() > 12
                ? "Add " + names.get(0) + " to that line."
                : "Write: infected " + String.join(", ", line)));
  }

  private static List<Term> withItsRate(Equation equation, Term term) {
    return equation.terms.stream().filter(other -> other.shape().equals(term.shape())).toList();
  }

  /** In β·S·W the carrier is W, which has no loss in proportion to S. */
  private List<Integer> suspects(Term term) {
    List<Integer> factors = term.needs().stream().filter(i -> i >= 0).sorted().toList();
    List<Integer> unspent = factors.stream().filter(i -> !losesByContact(i, factors)).toList();
    return (unspent.isEmpty() ? factors : unspent)
        .stream().filter(i -> !isSusceptibleFromBirth(i)).toList();
  }

  private boolean losesByContact(int compartment, List<Integer> factors) {
    Equation equation = rule.all.get(compartment);
    return factors.size() > 1
        && equation.terms.stream()
            .anyMatch(term -> !equation.isGain(term) && term.needs().containsAll(factors));
  }

  private boolean isSusceptibleFromBirth(int compartment) {
    Equation equation = rule.all.get(compartment);
    return rule.susceptible.contains(compartment)
        && equation.terms.stream()
            .anyMatch(term -> equation.isGain(term) && term.needs().isEmpty());
  }

  private boolean isFilledByInfection(int compartment, Set<Integer> seen) {
    Equation equation = rule.all.get(compartment);
    return equation.isInfected()
        || (seen.add(compartment)
            && equation.terms.stream()
                .filter(equation::isGain)
                .anyMatch(
                    term ->
                        !term.drivers().isEmpty()
                            || term.needs().stream()
                                .anyMatch(i -> i >= 0 && isFilledByInfection(i, seen))));
  }
}
