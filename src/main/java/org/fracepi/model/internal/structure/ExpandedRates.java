package org.fracepi.model.internal.structure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.model.internal.parse.ParsedModel;

/** The terms of each of a model's equations. They hold for any values of its parameters. */
public final class ExpandedRates {

  /** A flow, or a summand of an equation, as it was written, and its terms. */
  public record Summand(Expr written, List<Term> terms) {}

  /** The atoms, by their places. The compartments come first. */
  public final List<TermAtom> atoms;

  /** The same atoms as formulas in the model's names. */
  public final Formulas formulas;

  /** The summands of each compartment's equation. */
  public final List<List<Summand>> summands = new ArrayList<>();

  /** The terms of each compartment's equation. */
  public final List<List<Term>> equations = new ArrayList<>();

  /** The new infections that the text declares, by the place of their compartment. */
  public final Map<Integer, Summand> declared = new HashMap<>();

  /** The terms of the further formulas that were given to {@link #with}. */
  public final List<List<Term>> extras;

  private final ParsedModel model;
  private final boolean withDelays;

  ExpandedRates(ParsedModel model, boolean withDelays, List<Expr> further) {
    this.model = model;
    this.withDelays = withDelays;
    TermAlgebra algebra =
        new TermAlgebra(
            model.compartments,
            Set.copyOf(model.infected),
            model.equations.abbreviations(),
            withDelays);
    for (Expr rate : model.equations.results()) {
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
    model.incidence.forEach(
        (name, rate) ->
            declared.put(
                model.compartments.indexOf(name), new Summand(rate, algebra.expand(rate))));
    extras = further.stream().map(algebra::expand).toList();
    atoms = algebra.atoms();
    formulas = algebra.formulas();
  }

  /** Returns a new expansion, with atoms of its own, that has further formulas as its extras. */
  public ExpandedRates with(List<Expr> further) {
    return new ExpandedRates(model, withDelays, further);
  }

  /** Returns whether a term is a number times an infected compartment, as two may be by chance. */
  public static boolean isBareRate(Term term) {
    return term.monomial().degree() == 2
        && term.monomial().above(TermAtom::isNumber).size() == 1
        && term.monomial().above(atom -> atom.compartment >= 0 && atom.needsInfection()).size()
            == 1;
  }

  /** Returns the value of each atom, given the model's values, a time and a constant state. */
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
  public Formulas formulas(List<Expr> results) {
    Map<String, Expr> all = new LinkedHashMap<>(model.equations.abbreviations());
    all.putAll(formulas.abbreviations());
    return new Formulas(all, List.of()).with(results);
  }

  /** Returns a sum of terms in the model's own names, with common factors taken out. */
  public Expr readable(List<Term> terms) {
    return TermAlgebra.readable(formulas, terms);
  }
}
