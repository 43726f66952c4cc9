package org.fracepi.model.internal.structure.infection;

import static org.fracepi.model.internal.structure.infection.Equation.dividesWithRate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.model.internal.structure.ExpandedRates;
import org.fracepi.model.internal.structure.ExpandedRates.Summand;
import org.fracepi.model.internal.structure.Term;
import org.fracepi.model.internal.structure.TermAtom;
import org.fracepi.model.internal.structure.infection.Split.Written;

/**
 * Multiplies the new infections in a formula by a factor. Outside the infected compartments they
 * appear as the susceptibles' loss, or as a share that is counted or traced.
 */
final class Scaling {

  private final Split split;

  /** The terms of the summands of the model's rates. */
  private final Map<Expr, List<Term>> known = new HashMap<>();

  /** The new infections, and the susceptibles' losses that pay for them, by their shape. */
  private final Map<Monomial<TermAtom>, List<Term>> contacts = new HashMap<>();

  /** The new infections into each infected compartment. */
  private final List<Set<Term>> counted;

  Scaling(Split split, List<Expr> extras) {
    this.split = split;
    ExpandedRates rates = split.rates;
    for (Summand part : rates.summands.stream().flatMap(List::stream).toList()) {
      known.put(part.written(), part.terms());
      if (part.written().is(Operator.NEGATE)) {
        known.put(part.written().parts().get(0), part.terms().stream().map(Term::negated).toList());
      }
    }
    for (int k = 0; k < extras.size(); k++) {
      known.put(extras.get(k), rates.extras.get(k));
    }
    counted = split.judged.stream().map(this::withoutImports).toList();
    // A bracket may have taken in a contact with susceptibles that are written out.
    Stream<Term> inBrackets =
        split.judged.stream()
            .flatMap(List::stream)
            .flatMap(each -> each.terms().stream().skip(1).map(Equation::present))
            .filter(term -> !split.rule.sources(term).isEmpty());
    Stream.concat(counted.stream().flatMap(Set::stream), inBrackets)
        .filter(term -> !ExpandedRates.isBareRate(term))
        .forEach(
            term -> contacts.computeIfAbsent(term.shape(), key -> new ArrayList<>()).add(term));
    addPayments();
  }

  /** S may lose 0.5·S·I where E gains 0.3·S·I and I gains 0.2·S·I. */
  private void addPayments() {
    Set<Term> all = new HashSet<>();
    split.rule.all.forEach(equation -> all.addAll(equation.terms));
    for (int place : split.rule.susceptible) {
      Equation source = split.rule.all.get(place);
      for (Term loss : source.terms) {
        List<Term> alike = contacts.getOrDefault(loss.shape(), List.of());
        if (loss.needs().contains(place)
            && !all.contains(loss.negated())
            && alike.stream().anyMatch(gain -> !source.has(-gain.count(), gain.monomial()))
            && !isCrowding(loss, source)) {
          alike.add(loss);
        }
      }
    }
  }

  /** Crowding goes on with susceptible neighbours in place of infected ones. */
  private static boolean isCrowding(Term loss, Equation source) {
    return loss.drivers().stream()
        .map(driver -> loss.monomial().times(driver, -1).times(source.own, 1))
        .anyMatch(alone -> source.has(-1, alone));
  }

  /** ε·S goes on without the infected. In S − S/(1 + a·I) the two terms vanish together. */
  private Set<Term> withoutImports(List<Reading> infections) {
    List<Term> terms = infections.stream().map(Reading::as).toList();
    boolean cancel =
        terms.stream()
            .filter(term -> term.drivers().isEmpty() && term.count() < 0)
            .anyMatch(term -> term.shape().atoms().stream().anyMatch(split.rule::feelsInfection));
    return terms.stream()
        .filter(term -> cancel || !term.drivers().isEmpty())
        .collect(Collectors.toSet());
  }

  static List<Expr> summands(Expr formula) {
    return formula instanceof Expr.Sum ? formula.parts() : List.of(formula);
  }

  boolean knows(Expr formula) {
    return summands(formula).stream().allMatch(known::containsKey);
  }

  /** As {@link Infections#scaled}, for the compartment at a place, or −1. */
  Expr scaled(int compartment, Expr formula, Expr factor) {
    List<Summand> parts =
        summands(formula).stream()
            .map(part -> new Summand(part, known.getOrDefault(part, List.of())))
            .toList();
    List<Term> sum = Equation.added(parts.stream().flatMap(part -> part.terms().stream()).toList());
    int row = Arrays.binarySearch(split.infected, compartment);
    Map<Expr, List<Reading>> byFactor = new LinkedHashMap<>();
    for (Reading each : split.rule.virtual.read(parts, sum)) {
      Term as = each.as();
      boolean crowds =
          split.rule.sources(as).stream()
              .anyMatch(i -> i >= 0 && isCrowding(as, split.rule.all.get(i)));
      if ((row >= 0 && counted.get(row).contains(as)) || (!crowds && isContact(as, row >= 0))) {
        Expr then =
            each.delay()
                .map(split.atoms::inModelNames)
                .<Expr>map(ago -> new Expr.Delayed(factor, ago))
                .orElse(factor);
        byFactor.computeIfAbsent(then, unused -> new ArrayList<>()).add(each);
      }
    }
    List<Expr> result = new ArrayList<>(summands(formula));
    byFactor.forEach(
        (then, readings) -> {
          Written written = Written.of(parts, Reading.termsOf(readings));
          for (Summand part : written.whole()) {
            result.set(result.indexOf(part.written()), times(then, part.written()));
          }
          if (!written.rest().isEmpty()) {
            Expr more = Expr.sum(List.of(then, Expr.call(Operator.NEGATE, new Expr.Num(1))));
            result.add(times(more, split.atoms.readable(written.rest())));
          }
        });
    return byFactor.isEmpty() ? formula : Expr.sum(result);
  }

  /** Among the infected, only the very same contact counts, as where a virus enters a cell. */
  private boolean isContact(Term term, boolean amongInfected) {
    boolean hasSource = !split.rule.sources(term).isEmpty();
    return (hasSource || !amongInfected)
        && contacts.getOrDefault(term.shape(), List.of()).stream()
            .anyMatch(
                contact ->
                    contact.monomial().equals(term.monomial())
                        || (hasSource
                            && !amongInfected
                            && (dividesWithRate(contact, term) || dividesWithRate(term, contact))));
  }

  private static Expr times(Expr factor, Expr term) {
    if (term.is(Operator.NEGATE)) {
      return Expr.call(Operator.NEGATE, times(factor, term.parts().get(0)));
    }
    List<Expr> factors = new ArrayList<>(List.of(factor));
    factors.addAll(term instanceof Expr.Product ? term.parts() : List.of(term));
    return Expr.product(factors);
  }
}
