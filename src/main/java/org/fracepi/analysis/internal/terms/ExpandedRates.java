package org.fracepi.analysis.internal.terms;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.model.Model;

/** The terms of each of a model's equations. They hold for any values of its parameters. */
public final class ExpandedRates {

  /** A flow, or a summand of an equation, as it was written, and its terms. */
  public record Summand(Expr written, List<Term> terms) {}

  /** The atoms, by their places. The compartments come first. */
  public final List<Atom> atoms;

  /** The same atoms as formulas in the model's names. */
  public final Formulas formulas;

  /** The summands of each compartment's equation. */
  public final List<List<Summand>> summands = new ArrayList<>();

  /** The terms of each compartment's equation. */
  public final List<List<Term>> equations = new ArrayList<>();

  /** The new infections that the text declares, by the place of their compartment. */
  public final Map<Integer, Summand> declared = new HashMap<>();

  /** Expands a model's rates. */
  public ExpandedRates(Model model) {
    TermAlgebra algebra = new TermAlgebra(model);
    for (Expr rate : model.equations().results()) {
      List<Summand> parts =
          (rate instanceof Expr.Sum ? rate.parts() : List.of(rate))
              .stream().map(part -> new Summand(part, algebra.expand(part))).toList();
      List<Term> all = parts.stream().flatMap(part -> part.terms.stream()).toList();
      // In 0.1·I·(1 − I) − 0.1·I the two rates must not cancel.
      List<Term> terms =
          new ArrayList<>(algebra.tidy(all.stream().filter(term -> !isBareRate(term)).toList()));
      for (int sign : new int[] {1, -1}) {
        terms.addAll(
            Term.collected(
                all.stream().filter(term -> sign * term.count() > 0 && isBareRate(term)).toList()));
      }
      summands.add(parts);
      equations.add(terms);
    }
    model
        .incidence()
        .forEach(
            (name, rate) ->
                declared.put(model.indexOf(name), new Summand(rate, algebra.expand(rate))));
    atoms = algebra.atoms();
    formulas = algebra.formulas();
  }

  /** Returns whether a term is a number times an infected compartment, as two may be by chance. */
  public static boolean isBareRate(Term term) {
    return term.monomial().degree() == 2
        && term.monomial().above(Atom::isNumber).size() == 1
        && term.monomial().above(atom -> atom.compartment >= 0 && atom.needsInfection()).size()
            == 1;
  }

  /** Returns the value of each atom, given the model's values, a time and a state. */
  public double[] values(Map<String, Double> fixed, double t, double[] state) {
    Map<String, Double> changing = new HashMap<>(Map.of(Expr.TIME, t));
    for (int i = 0; i < state.length; i++) {
      changing.put(((Expr.Sym) atoms.get(i).formula).name(), state[i]);
    }
    return formulas
        .evaluate(
            Arithmetic.REAL,
            name ->
                Objects.requireNonNull((changing.containsKey(name) ? changing : fixed).get(name)))
        .stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  /** Returns the places of the atoms that are negative early in an outbreak. */
  public BitSet negativeAtoms(Map<String, Double> fixed, double[] initial) {
    double few = 1e-3 * Arrays.stream(initial).filter(value -> value > 0).min().orElse(1);
    SplittableRandom random = new SplittableRandom(1);
    double[] state = new double[initial.length];
    Arrays.setAll(
        state,
        i -> (atoms.get(i).needsInfection() ? 0 : initial[i]) + few * (1 + random.nextDouble()));
    // A rate that is switched off keeps the sign that it would have if it were small.
    Map<String, Double> switchedOn = new HashMap<>(fixed);
    switchedOn.replaceAll((name, value) -> value == 0 ? 1e-4 : value);
    double[] values = values(switchedOn, 0, state);
    BitSet negative = new BitSet();
    for (int k = 0; k < values.length; k++) {
      negative.set(k, values[k] < 0);
    }
    return negative;
  }

  /** Returns formulas in the names of the model and of this expansion, with what they need. */
  public Formulas formulas(Model model, List<Expr> results) {
    Map<String, Expr> all = new LinkedHashMap<>(model.equations().abbreviations());
    all.putAll(formulas.abbreviations());
    return new Formulas(all, List.of()).with(results);
  }

  /** Returns a sum of terms in the model's own names, with common factors taken out. */
  public Expr readable(List<Term> terms) {
    Formulas sum = new Formulas(formulas.abbreviations(), List.of()).with(List.of(Term.sum(terms)));
    return FORMS.factor(sum.evaluate(FORMS, FORMS::symbol).get(0)).toExpr();
  }
}
