package org.fracepi.model.internal.structure.infection;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.ExpandedRates;
import org.fracepi.model.internal.structure.Term;
import org.fracepi.support.internal.Lazy;

/** A model's new infections. Rows and columns follow the infected compartments. */
public final class Infections {

  private static final int MOST_REMEMBERED = 6;

  /** The value of each of the model's names. */
  public final Map<String, Double> values;

  /** F: the new infections, per infected person. */
  public final TermMatrix matrixF;

  /** V: all other losses, less the gains, per infected person. */
  public final TermMatrix matrixV;

  private final Model model;
  private final Split split;
  private final Lazy<Scaling> scaling;

  /**
   * Reads a model's terms.
   *
   * @param shared what was found for models with the same text, by the atoms that are negative
   */
  public Infections(Model model, ExpandedRates rates, Map<BitSet, Split> shared) {
    this.model = model;
    values = model.valuesIn(Arithmetic.REAL, Map.of());
    if (shared.size() > MOST_REMEMBERED) {
      shared.clear();
    }
    split =
        shared.computeIfAbsent(
            rates.negativeAtoms(values, model.initialState()),
            negative -> new Split(model, rates, negative));
    matrixF = split.matrixF;
    matrixV = split.matrixV;
    scaling = new Lazy<>(() -> new Scaling(split, List.of()));
  }

  /** Returns whether the model has none. */
  public boolean isEmpty() {
    return split.infections.stream().allMatch(List::isEmpty);
  }

  /**
   * Returns whether nothing is declared and nothing uses up susceptibles, as in D I = (b − g)·I, so
   * that plain growth was taken for infection.
   */
  public boolean areOnlyGrowth() {
    return split.rule.areOnlyGrowth;
  }

  /** Returns the flows, or terms, that count as new infections. */
  public List<Flow> flows() {
    return split.flows(model);
  }

  /** Returns the new infections into one infected compartment, even those that are now 0. */
  public List<Term> into(int row) {
    return split.infections.get(row);
  }

  /** Returns for each infected compartment its new infections; then, for each, its net losses. */
  public Formulas formulas() {
    return split.formulas;
  }

  /**
   * Returns a formula with its new infections multiplied by a factor; the same object if it has
   * none. A contact that was made some time ago gets the factor of then.
   *
   * @param compartment the one whose rate the formula is, or is part of; empty for none
   */
  public Expr scaled(String compartment, Expr formula, Expr factor) {
    Scaling able = scaling.get();
    if (!able.knows(formula)) {
      List<Expr> extras = Scaling.summands(formula);
      ExpandedRates wider = split.rates.with(extras);
      able = new Scaling(new Split(model, wider, split.negative), extras);
    }
    return able.scaled(compartment.isEmpty() ? -1 : model.indexOf(compartment), formula, factor);
  }

  /** Returns the value of each atom of the terms, at a state that has always been the same. */
  public double[] atomsAt(double[] state) {
    return split.rates.values(values, 0, state);
  }

  /**
   * Returns the value of each atom along a run, with its delays and the model's history. A value
   * below 0 is taken as 0.
   *
   * @param stateAt the run's state at any time from 0 on
   */
  public DoubleFunction<double[]> atomsAlong(DoubleFunction<double[]> stateAt) {
    List<Expr> past =
        split.atoms.past.stream().map(atom -> split.atoms.inModelNames(atom.formula)).toList();
    DoubleFunction<double[]> pastAt =
        past.isEmpty() ? t -> new double[0] : model.along(past, stateAt);
    int size = model.compartments().size();
    return t ->
        split.atoms.at(
            values,
            t,
            notNegative(Arrays.copyOf(stateAt.apply(t), size)),
            notNegative(pastAt.apply(t)));
  }

  /** Returns a sum of terms in the model's own names. */
  public Expr readable(List<Term> terms) {
    return split.atoms.readable(terms);
  }

  /**
   * Checks the infected line.
   *
   * @throws org.fracepi.support.NoAnswerException if it leaves out a carrier of the infection
   */
  public void requireAllCarriers() {
    new Carriers(split.rule, split.rates).requireNone(model, atomsAt(model.initialState()));
  }

  private static double[] notNegative(double[] amounts) {
    return Arrays.stream(amounts).map(amount -> Math.max(0, amount)).toArray();
  }
}
