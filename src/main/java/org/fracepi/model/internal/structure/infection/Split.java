package org.fracepi.model.internal.structure.infection;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.algebra.Monomial;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.ExpandedRates;
import org.fracepi.model.internal.structure.ExpandedRates.Summand;
import org.fracepi.model.internal.structure.Term;
import org.fracepi.model.internal.structure.TermAtom;
import org.fracepi.support.Interrupts;

/**
 * The infected compartments' terms, parted into new infections and net losses. That depends on the
 * text and on the signs of its values alone, so the models of a map or a sample share it.
 */
public final class Split {

  final ExpandedRates rates;
  final BitSet negative;
  final int[] infected;
  final InfectionRule rule;
  final AtomValues atoms;

  /** For each infected compartment, its new infections as they were judged. */
  final List<List<Reading>> judged = new ArrayList<>();

  /** For each infected compartment, the terms that make its row of F. */
  final List<List<Term>> infections = new ArrayList<>();

  final TermMatrix matrixF;
  final TermMatrix matrixV;

  /** The rows of F and then those of V as formulas, as written wherever that can be. */
  final Formulas formulas;

  Split(Model model, ExpandedRates rates, BitSet negative) {
    this.rates = rates;
    this.negative = negative;
    infected = model.infected().stream().mapToInt(model::indexOf).toArray();
    atoms = new AtomValues(rates);
    Set<Expr> brought = ratesFromUninfected(model);
    rule = new InfectionRule(rates, negative, part -> brought.contains(part.written()));
    List<List<Term>> caused = new ArrayList<>();
    List<List<Term>> losses = new ArrayList<>();
    List<Expr> gained = new ArrayList<>();
    List<Expr> lost = new ArrayList<>();
    for (int i : infected) {
      Interrupts.check();
      Summand declared = rates.declared.get(i);
      List<Reading> chosen =
          declared == null
              ? rule.infectionsAsRead(i)
              : rule.virtual.read(List.of(declared), declared.terms());
      List<Term> gains = Term.collected(Reading.termsOf(chosen));
      List<Term> left = new ArrayList<>(rates.equations.get(i));
      gains.forEach(term -> left.add(term.negated()));
      List<Term> others = Term.collected(left);
      judged.add(chosen);
      infections.add(gains);
      caused.add(atoms.past.isEmpty() ? gains : withEndingsAnticipated(chosen));
      losses.add(others.stream().map(Term::negated).toList());
      List<Summand> summands = rates.summands.get(i);
      gained.add(declared != null ? declared.written() : Written.of(summands, gains).sum());
      lost.add(Expr.call(Operator.NEGATE, Written.of(summands, others).sum()));
    }
    gained.addAll(lost);
    formulas = rates.formulas(gained);
    matrixF = new TermMatrix(atoms, infected, caused, false, rule.all.get(0)::isGain);
    matrixV = new TermMatrix(atoms, infected, losses, true, rule.all.get(0)::isGain);
  }

  /**
   * In β·S·I − β·e^(−μτ)·S(t − τ)·I(t − τ) the second term ends a stay of fixed length. Today's
   * cases will end theirs too, so it is read at the present.
   */
  private static List<Term> withEndingsAnticipated(List<Reading> infections) {
    List<Term> terms = new ArrayList<>();
    for (Reading each : infections) {
      boolean ends =
          each.as().count() < 0
              && each.delay().isPresent()
              && infections.stream()
                  .filter(start -> start.as().count() > 0 && !start.delay().equals(each.delay()))
                  .anyMatch(start -> start.as().monomial().divides(each.as().monomial()));
      each.terms().forEach(term -> terms.add(ends ? Equation.present(term) : term));
    }
    return terms;
  }

  /** An equation holds the very rates of its flows, or the summands of its only one. */
  private static Set<Expr> ratesFromUninfected(Model model) {
    Set<String> infected = Set.copyOf(model.infected());
    Set<Expr> found = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Flow flow : model.flows()) {
      if (infected.contains(flow.to())
          && !flow.from().isEmpty()
          && !infected.contains(flow.from())) {
        found.add(flow.rate());
        found.addAll(flow.rate() instanceof Expr.Sum ? flow.rate().parts() : List.of());
      }
    }
    return found;
  }

  /** The new infections as flows: the model's own, where one is wholly an infection. */
  List<Flow> flows(Model model) {
    List<Flow> flows = new ArrayList<>();
    Map<String, List<Flow>> inflows = new HashMap<>();
    model
        .flows()
        .forEach(flow -> inflows.computeIfAbsent(flow.to(), to -> new ArrayList<>()).add(flow));
    for (int k = 0; k < infected.length; k++) {
      String name = model.infected().get(k);
      List<Reading> readings = judged.get(k);
      for (Summand part : parts(k)) {
        String from =
            readings.stream()
                .filter(each -> part.terms().contains(each.terms().get(0)))
                .limit(1)
                .flatMap(each -> rule.sources(each.as()).stream())
                .filter(i -> i >= 0)
                .sorted()
                .map(model.compartments()::get)
                .findFirst()
                .orElse("");
        flows.add(
            inflows.getOrDefault(name, List.of()).stream()
                .filter(flow -> flow.rate().equals(part.written()))
                .findFirst()
                .orElse(new Flow(from, name, part.written())));
      }
    }
    return List.copyOf(flows);
  }

  private List<Summand> parts(int row) {
    List<Term> terms = infections.get(row);
    Summand declared = rates.declared.get(infected[row]);
    if (declared != null) {
      return terms.isEmpty() ? List.of() : List.of(declared);
    }
    Written written = Written.of(rates.summands.get(infected[row]), terms);
    return written.rest.isEmpty()
            && written.whole.stream().noneMatch(part -> part.written().is(Operator.NEGATE))
        ? written.whole
        : List.of(new Summand(atoms.readable(terms), terms));
  }

  /** Some terms of a rate: the summands that lie wholly among them, and what is left. */
  record Written(List<Summand> whole, List<Term> rest) {
    static Written of(List<Summand> summands, List<Term> terms) {
      Map<Monomial<TermAtom>, Double> left = new LinkedHashMap<>();
      terms.forEach(term -> left.merge(term.monomial(), term.count(), Double::sum));
      List<Summand> whole = new ArrayList<>();
      for (Summand part : summands) {
        if (!part.terms().isEmpty()
            && part.terms().stream()
                .allMatch(term -> left.getOrDefault(term.monomial(), 0.0) / term.count() >= 1)) {
          whole.add(part);
          part.terms().forEach(term -> left.merge(term.monomial(), -term.count(), Double::sum));
        }
      }
      return new Written(whole, Term.of(left));
    }

    Expr sum() {
      return Expr.sum(
          Stream.concat(whole.stream().map(Summand::written), rest.stream().map(Term::toExpr))
              .toList());
    }
  }
}
