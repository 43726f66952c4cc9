package org.fracepi.analysis.internal.nextgeneration;

import java.lang.ref.SoftReference;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.fracepi.analysis.internal.terms.ExpandedRates;
import org.fracepi.analysis.internal.terms.ExpandedRates.Summand;
import org.fracepi.analysis.internal.terms.Monomial;
import org.fracepi.analysis.internal.terms.Term;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.support.Interrupts;

/**
 * The infected compartments' terms, parted into new infections and net losses. That depends on the
 * text and on the signs of its values alone, so the models of a map or a sample share it.
 */
final class Split {

  private static final int MOST_REMEMBERED = 6;
  private static final Deque<SoftReference<Split>> RECENT = new ArrayDeque<>();

  final ExpandedRates rates;
  final InfectionRule rule;
  final Carriers carriers;

  /** For each infected compartment, the terms that make its row of F. */
  final List<List<Term>> infections = new ArrayList<>();

  /** The terms that make its row of V, in which a loss is positive. */
  final List<List<Term>> losses = new ArrayList<>();

  final TermMatrix matrixF;
  final TermMatrix matrixV;

  /** Both lists as formulas, one after the other, as written wherever that can be. */
  final Formulas formulas;

  private final Formulas source;
  private final BitSet negative;
  private final int[] infected;

  private Split(Model model, int[] infected, ExpandedRates rates, BitSet negative) {
    source = model.equations();
    this.infected = infected;
    this.rates = rates;
    this.negative = negative;
    rule = new InfectionRule(rates, negative);
    carriers = new Carriers(rule, rates);
    List<Expr> gained = new ArrayList<>();
    List<Expr> lost = new ArrayList<>();
    for (int i : infected) {
      Interrupts.check();
      List<Term> all = rates.equations.get(i);
      Summand declared = rates.declared.get(i);
      Set<Term> chosen = rule.infections(i);
      List<Term> gains = new ArrayList<>();
      List<Term> others = new ArrayList<>();
      for (Term term : all) {
        double count = declared == null && chosen.contains(term) ? countIn(chosen, term) : 0;
        gains.add(new Term(count, term.monomial()));
        others.add(new Term(term.count() - count, term.monomial()));
      }
      if (declared != null) {
        gains.addAll(declared.terms());
        declared.terms().forEach(term -> others.add(term.negated()));
      }
      gains.removeIf(term -> term.count() == 0);
      List<Term> left = Term.collected(others).stream().filter(term -> term.count() != 0).toList();
      infections.add(gains);
      losses.add(left.stream().map(Term::negated).toList());
      gained.add(declared != null ? declared.written() : written(i, gains).sum());
      lost.add(Expr.call(Operator.NEGATE, written(i, left).sum()));
    }
    gained.addAll(lost);
    formulas = rates.formulas(model, gained);
    matrixF = new TermMatrix(rates, infected, infections, false, rule.all.get(0)::isGain);
    matrixV = new TermMatrix(rates, infected, losses, true, rule.all.get(0)::isGain);
  }

  /** In (1 − 0.1)·I·(1 − I) − 0.1·I, one −0.1·I belongs to the infection: the one with an I². */
  private static double countIn(Set<Term> infection, Term term) {
    boolean inNumbers = term.monomial().keeping(atom -> !atom.isNumber()).degree() == 1;
    if (Math.abs(term.count()) == 1 || !term.isFirstOrder() || !inNumbers) {
      return term.count();
    }
    double copies =
        infection.stream()
            .filter(other -> other.count() * term.count() < 0 && !other.isFirstOrder())
            .filter(other -> term.monomial().divides(other.monomial()))
            .mapToDouble(other -> Math.abs(other.count()))
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return Math.copySign(Math.min(copies, Math.abs(term.count())), term.count());
  }

  static Split of(Model model, int[] infected, Map<String, Double> values) {
    List<Split> alike;
    synchronized (RECENT) {
      alike =
          RECENT.stream()
              .flatMap(reference -> Stream.ofNullable(reference.get()))
              .filter(split -> split.isOf(model))
              .toList();
    }
    ExpandedRates rates = alike.isEmpty() ? new ExpandedRates(model) : alike.get(0).rates;
    BitSet negative = rates.negativeAtoms(values, model.initialState());
    Optional<Split> same =
        alike.stream()
            .filter(split -> split.rates.equals(rates) && split.negative.equals(negative))
            .findFirst();
    if (same.isPresent()) {
      return same.get();
    }
    Split split = new Split(model, infected, rates, negative);
    synchronized (RECENT) {
      RECENT.addFirst(new SoftReference<>(split));
      if (RECENT.size() > MOST_REMEMBERED) {
        RECENT.removeLast();
      }
    }
    return split;
  }

  /** Models from one text share the very object, and comparing contents would cost too much. */
  @SuppressWarnings("ReferenceEquality")
  private boolean isOf(Model model) {
    return source == model.equations();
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
      Summand declared = rates.declared.get(infected[k]);
      Written written = written(infected[k], infections.get(k));
      List<Summand> parts = new ArrayList<>(written.whole);
      if (declared != null) {
        parts = declared.terms().isEmpty() ? List.of() : List.of(declared);
      } else if (!written.rest.isEmpty() || parts.stream().anyMatch(Split::isSubtracted)) {
        parts = List.of(new Summand(rates.readable(infections.get(k)), infections.get(k)));
      }
      for (Summand part : parts) {
        String from =
            rule.sources(part.terms().get(0)).stream()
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

  private static boolean isSubtracted(Summand part) {
    return part.written().is(Operator.NEGATE);
  }

  /** Some terms of an equation: the summands that lie wholly among them, and what is left. */
  private record Written(List<Summand> whole, List<Term> rest) {
    Expr sum() {
      return Expr.sum(
          Stream.concat(whole.stream().map(Summand::written), rest.stream().map(Term::toExpr))
              .toList());
    }
  }

  private Written written(int compartment, List<Term> terms) {
    Map<Monomial, Double> left = new LinkedHashMap<>();
    terms.forEach(term -> left.merge(term.monomial(), term.count(), Double::sum));
    List<Summand> whole = new ArrayList<>();
    for (Summand part : rates.summands.get(compartment)) {
      if (!part.terms().isEmpty()
          && part.terms().stream()
              .allMatch(term -> left.getOrDefault(term.monomial(), 0.0) / term.count() >= 1)) {
        whole.add(part);
        part.terms().forEach(term -> left.merge(term.monomial(), -term.count(), Double::sum));
      }
    }
    return new Written(whole, Term.of(left));
  }
}
