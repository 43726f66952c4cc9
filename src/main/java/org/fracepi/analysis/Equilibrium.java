package org.fracepi.analysis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.analysis.internal.equilibrium.Linearisation;
import org.fracepi.expression.Expr;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Ceiling;
import org.fracepi.model.internal.structure.Totals;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.Lazy;

/**
 * A state in which every rate is 0, but those of counters. It is the same for every derivative and
 * delay, and at every order unless the rates are written with that; its stability is not.
 */
public final class Equilibrium {
  final double[] state;

  private final Model model;

  /** Eigenvalues cost most of the work, and are not always wanted. */
  private final Lazy<Stability> stability;

  private final boolean endemic;

  /** Whether it is without infection, and yet not the disease-free state. */
  private final boolean boundary;

  /** The counters that have no value here. */
  private final List<String> counters;

  private Equilibrium(Linearisation near, int[] unknown, boolean boundary) {
    model = near.model;
    state = near.state;
    endemic = near.endemic;
    this.boundary = boundary;
    counters = Arrays.stream(unknown).mapToObj(model.compartments()::get).toList();
    stability = new Lazy<>(() -> new Stability(near));
  }

  static Equilibrium endemic(Model model, double[] state, Totals totals) {
    return new Equilibrium(Linearisation.endemic(model, state, totals), totals.aside, false);
  }

  static Equilibrium boundary(Model model, double[] state, Totals totals) {
    return new Equilibrium(Linearisation.boundary(model, state, totals), totals.aside, true);
  }

  static Equilibrium diseaseFree(Model model, DiseaseFree rest, Totals totals) {
    return new Equilibrium(
        Linearisation.diseaseFree(model, rest, totals),
        Arrays.stream(totals.aside)
            .filter(i -> Arrays.binarySearch(rest.equations.unknowns, i) < 0)
            .toArray(),
        false);
  }

  /**
   * Returns the value of a compartment, or of a formula such as "E + I".
   *
   * @throws IllegalArgumentException if the formula cannot be read in the model's names
   * @throws NoAnswerException if it uses one of the {@link #counters}
   */
  public double at(String quantity) {
    int index = model.compartments().indexOf(quantity);
    if (index >= 0 && !counters.contains(quantity)) {
      return state[index];
    }
    List<Expr> formula = List.of(model.formula(quantity));
    for (String name : model.equations().with(formula).inputs()) {
      if (counters.contains(name)) {
        throw new NoAnswerException(
            "%s only counts, so it has no value at rest: it %s. Ask for another compartment, or read %s from a run."
                .formatted(name, course(name), name));
      }
    }
    return model.compile(formula).at(0, state)[0];
  }

  /** Returns the compartments that only count, and have no value here since they go on counting. */
  public List<String> counters() {
    return counters;
  }

  /**
   * Returns the value of a compartment or a total over groups as text; for counters, their rate.
   *
   * @hidden
   */
  public String text(String name) {
    return isCounter(name) ? course(name) : Numbers.format(at(name), 7);
  }

  /**
   * Returns the names that sum a model's state up: its compartments, with one total for each that
   * has an entry for every group.
   *
   * @hidden
   */
  public List<String> summary() {
    Map<String, String> totals = new HashMap<>();
    model
        .arrays()
        .forEach(array -> model.entries(array).forEach(entry -> totals.put(entry, array)));
    return model.compartments().stream()
        .map(name -> totals.getOrDefault(name, name))
        .distinct()
        .toList();
  }

  /**
   * Returns what kind of state it is, such as "Endemic", "Extinction" or "Only S, P".
   *
   * @hidden
   */
  public String title() {
    if (!boundary) {
      return endemic ? "Endemic" : "Disease-free";
    }
    List<String> present =
        summary().stream().filter(name -> !isCounter(name) && at(name) > 0).toList();
    if (present.isEmpty()) {
      // With S eliminated, empty compartments mean that all are susceptible.
      return model.structure().ceilings().stream().anyMatch(Ceiling::eliminated)
          ? "All empty"
          : "Extinction";
    }
    return "Only " + String.join(", ", present);
  }

  /** Returns whether anyone is infected. */
  public boolean isEndemic() {
    return endemic;
  }

  /**
   * Returns whether it is locally stable, for the model's derivative, orders and delays.
   *
   * @throws NoAnswerException if the linearisation cannot decide
   */
  public boolean isStable() {
    if (stability().verdict() == Stability.Verdict.UNDECIDED) {
      throw new NoAnswerException(stability().explanation());
    }
    return stability().verdict() == Stability.Verdict.STABLE;
  }

  /**
   * Returns the common order below which it is stable: 0 if it is stable at none, above 1 if at
   * all.
   *
   * @throws NoAnswerException if the linearisation cannot decide, or the stable orders are not
   *     those below one value
   */
  public double criticalOrder() {
    return stability().criticalOrder();
  }

  /** Returns the eigenvalues and what they say. */
  public Stability stability() {
    return stability.get();
  }

  /** Returns the model that rests here. */
  public Model model() {
    return model;
  }

  /**
   * The largest difference in a compartment, as a share of the largest in either or at the start.
   */
  double distance(Equilibrium other) {
    double scale = Numbers.largest(model.initialState());
    double most = 0;
    for (int i : shared(other)) {
      scale = Math.max(scale, Math.max(state[i], other.state[i]));
      most = Math.max(most, Math.abs(state[i] - other.state[i]));
    }
    return most == 0 ? 0 : most / scale;
  }

  /** Whether the same compartments are empty in both. */
  boolean sharesFaceWith(Equilibrium other) {
    return Arrays.stream(shared(other)).allMatch(i -> (state[i] > 0) == (other.state[i] > 0));
  }

  private int[] shared(Equilibrium other) {
    List<String> names = model.compartments();
    return IntStream.range(0, state.length)
        .filter(i -> !counters.contains(names.get(i)) && !other.counters.contains(names.get(i)))
        .toArray();
  }

  boolean isNear(double[] other) {
    double tiny = 1e-13 * Numbers.largest(state);
    return IntStream.range(0, state.length)
        .allMatch(
            i ->
                Math.abs(state[i] - other[i]) <= 1e-7 * Math.max(state[i], other[i]) + tiny
                    || counters.contains(model.compartments().get(i)));
  }

  private boolean isCounter(String name) {
    return !counters.isEmpty() && model.entries(name).stream().anyMatch(counters::contains);
  }

  private String course(String counter) {
    double[] rates = model.rates().at(0, state);
    double rate =
        model.entries(counter).stream().mapToDouble(entry -> rates[model.indexOf(entry)]).sum();
    return rate == 0 ? "depends on the run" : "counts at the rate " + Numbers.format(rate, 7);
  }

  @Override
  public String toString() {
    return title()
        + " ("
        + Suggestions.list(
            summary().stream()
                .map(name -> name + (isCounter(name) ? " " : " = ") + text(name))
                .toList())
        + "). "
        + stability().explanation();
  }
}
