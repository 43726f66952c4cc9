package org.fracepi.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.analysis.internal.nextgeneration.Generations;
import org.fracepi.analysis.internal.nextgeneration.NewInfections;
import org.fracepi.analysis.internal.nextgeneration.NextGeneration;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.solver.Jumps;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * R0 by the next-generation method: the spectral radius of F·V⁻¹ at the disease-free state. The
 * derivatives are exact, so it is accurate to rounding. It costs O(n³) for n compartments.
 */
public final class ReproductionNumber {

  /** By this factor the number at the start must differ from R0 to be worth a warning. */
  private static final double NOTABLE_RATIO = 1.25;

  /** By this factor the initially infected must change R0 to be worth a warning. */
  private static final double SMALL_RATIO = 1.02;

  /** Up to this many compartments, each is tried in turn as the cause of that difference. */
  private static final int MOST_COMPARED = 40;

  final Model model;
  final NewInfections infections;
  final DiseaseFree diseaseFree;
  final NextGeneration matrices;
  private @Nullable Generations generations;

  /**
   * Computes a model's R0.
   *
   * @throws NoAnswerException if the model has no new infections or no disease-free state, its
   *     rates depend on time, a compartment off the infected line carries the infection, F has a
   *     negative entry, or V is no M-matrix
   */
  public ReproductionNumber(Model model) {
    this.model = model;
    infections = new NewInfections(model);
    diseaseFree = new DiseaseFree(model, DiseaseFree.lawsOf(model));
    matrices = infections.atRest(diseaseFree.state);
  }

  /** Returns R0 as a number. */
  public double value() {
    return matrices.radius;
  }

  /**
   * Returns the reproduction number at the initial values and the history, in place of the
   * disease-free state.
   *
   * @throws NoAnswerException if the next-generation method does not apply there
   */
  public double atStart() {
    return infections.along(t -> model.initialState()).apply(0).radius;
  }

  /** Returns the ways in which R0 may mislead for this model; most have none. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    model.structure().textWarning().ifPresent(warnings::add);
    farFromStart().ifPresent(warnings::add);
    infectedLeftOut().ifPresent(warnings::add);
    return List.copyOf(warnings);
  }

  private Optional<String> infectedLeftOut() {
    Map<String, Double> returned = usesInitialValues() ? infectedAsSusceptible() : Map.of();
    double whole;
    try {
      whole = returned.isEmpty() ? value() : new ReproductionNumber(model.with(returned)).value();
    } catch (NoAnswerException | IllegalArgumentException nothingToCompare) {
      return Optional.empty();
    }
    boolean otherSide = value() > 1 + 1e-9 != whole > 1 + 1e-9;
    if (!(otherSide || Math.max(whole / value(), value() / whole) >= SMALL_RATIO - 1e-12)) {
      return Optional.empty();
    }
    return Optional.of(
        ("R0 = %s leaves the initially infected out of the population. If they are counted as"
                + " susceptible, it is %s.")
            .formatted(Numbers.format(value(), 4), Numbers.format(whole, 4)));
  }

  /** Initial values in which each population's infected are shared among its susceptibles. */
  private Map<String, Double> infectedAsSusceptible() {
    Set<String> sources = newInfections().stream().map(Flow::from).collect(Collectors.toSet());
    Map<String, Double> returned = new HashMap<>();
    for (List<String> population : model.populations()) {
      List<String> sick = population.stream().filter(model.infected()::contains).toList();
      List<String> susceptible = population.stream().filter(sources::contains).toList();
      double cases = sick.stream().mapToDouble(model::value).sum();
      double others = susceptible.stream().mapToDouble(model::value).sum();
      if (cases > 0 && !susceptible.isEmpty()) {
        population.forEach(name -> returned.put(name, sick.contains(name) ? 0 : model.value(name)));
        for (String name : susceptible) {
          double share = others > 0 ? model.value(name) / others : 1.0 / susceptible.size();
          returned.merge(name, share * cases, Double::sum);
        }
      }
    }
    return returned;
  }

  private Optional<String> farFromStart() {
    double[] initial = model.initialState();
    double start;
    boolean byHistory;
    try {
      start = atStart();
      byHistory = model.hasDelays() && !differsNotably(infections.at(initial).radius);
    } catch (NoAnswerException nothingToCompare) {
      return Optional.empty();
    }
    if (!differsNotably(start)) {
      return Optional.empty();
    }
    int farthest =
        IntStream.range(0, initial.length)
            .boxed()
            .max(Comparator.comparingDouble(i -> effectOfStarting(i, initial[i])))
            .orElseThrow();
    String cause =
        byHistory
            ? "its history differs from that state"
            : "%s is %s there, and %s at the start"
                .formatted(
                    model.compartments().get(farthest),
                    Numbers.format(diseaseFree.state[farthest]),
                    Numbers.format(initial[farthest]));
    return Optional.of(
        ("R0 describes the disease-free state, and a run does not start near it: %s. The"
                + " reproduction number at the start is %s.")
            .formatted(cause, Numbers.format(start, 4)));
  }

  private boolean differsNotably(double number) {
    double ratio = Math.max(number / value(), value() / number);
    return ratio > NOTABLE_RATIO || ((number - 1) * (value() - 1) < 0 && ratio > SMALL_RATIO);
  }

  /** How far the number moves if one compartment alone has its initial value. */
  private double effectOfStarting(int compartment, double initial) {
    double[] state = diseaseFree.state.clone();
    if (state.length > MOST_COMPARED) {
      return Math.abs(initial - state[compartment]);
    }
    state[compartment] = initial;
    try {
      return Math.abs(infections.at(state).radius - value());
    } catch (NoAnswerException unknown) {
      return 0;
    }
  }

  private static double[][] copy(double[][] matrix) {
    return Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
  }

  /** Returns the model whose R0 this is. */
  public Model model() {
    return model;
  }

  /** Returns the flows, or terms, that were counted as new infections. */
  public List<Flow> newInfections() {
    return infections.counted.flows();
  }

  /**
   * Returns a compartment's value in the disease-free state that was used.
   *
   * @throws IllegalArgumentException if there is no such compartment
   */
  public double diseaseFree(String compartment) {
    return diseaseFree.state[model.indexOf(compartment)];
  }

  /**
   * Returns whether disease-free states form a continuum, so that the initial values chose this
   * one.
   */
  public boolean usesInitialValues() {
    return diseaseFree.inContinuum;
  }

  /**
   * Returns the matrix F of new infections, with a row and a column for each infected compartment.
   */
  public double[][] matrixF() {
    return copy(matrices.infections);
  }

  /** Returns the matrix V of transitions. */
  public double[][] matrixV() {
    return copy(matrices.transitions);
  }

  /**
   * Returns the names of the rows and columns of {@link #nextGenerationMatrix}: the groups, then
   * any compartment without a group in which infections start.
   */
  public List<String> kindsOfCase() {
    return generations().kinds;
  }

  /**
   * Returns the next-generation matrix: entry (i, j) is the number of cases of kind i that one case
   * of kind j causes. Its largest eigenvalue is R0. Where a group's cases start in several
   * compartments, they are mixed as they are early in an outbreak.
   */
  public double[][] nextGenerationMatrix() {
    return copy(generations().matrix);
  }

  /**
   * Returns a group's share of R0: if its cases infect 1% fewer, R0 falls by this many percent. The
   * shares of the {@link #kindsOfCase} add up to 1.
   *
   * @throws IllegalArgumentException if there is no such group
   * @throws NoAnswerException if R0 is 0, or separate chains of infection tie for it
   */
  public double share(String group) {
    return generations().share(group);
  }

  /**
   * Returns a group's share of each generation of cases, early in an outbreak.
   *
   * @throws IllegalArgumentException if there is no such group
   * @throws NoAnswerException if R0 is 0, or separate chains of infection tie for it
   */
  public double shareOfCases(String group) {
    return generations().shareOfCases(group);
  }

  private synchronized Generations generations() {
    if (generations == null) {
      generations = new Generations(model, infections, matrices);
    }
    return generations;
  }

  /** Returns R0 in symbols, or nothing where the model's structure allows no readable formula. */
  public Optional<R0Formula> formula() {
    return R0Formula.derive(this);
  }

  /**
   * Returns the part of R0 that is caused from one compartment. The parts add up to R0.
   *
   * @throws IllegalArgumentException if there is no such compartment
   * @throws NoAnswerException if R0 is no sum over routes, as in a host-vector model
   */
  public double route(String compartment) {
    double part = partFrom(model.compartments().get(model.indexOf(compartment)));
    if (!R0Formula.hasRankOne(matrices.infections)) {
      throw new NoAnswerException(
          "R0 is no sum over routes here: infections start in several compartments, as in a"
              + " host-vector model. See its formula instead.");
    }
    return part;
  }

  double partFrom(String compartment) {
    int j = model.infected().indexOf(compartment);
    return j < 0
        ? 0
        : IntStream.range(0, matrices.entries.length)
            .mapToDouble(e -> matrices.infections[matrices.entries[e]][j] * matrices.stays[j][e])
            .sum();
  }

  /**
   * Returns the value of a parameter at which R0 = 1; of several, the nearest to its present value.
   * For a whole array it is the factor on its entries.
   *
   * @throws IllegalArgumentException if there is no such parameter
   * @throws NoAnswerException if no value is found that brings R0 to 1
   */
  public double threshold(String parameter) {
    double present = model.unvaried(parameter);
    DoubleUnaryOperator excess =
        value -> new ReproductionNumber(model.varied(parameter, value)).value() - 1;
    DoublePredicate above = value -> excess.applyAsDouble(value) > 0;
    double[] last = {present, present};
    for (int k = 1; k <= 200; k++) {
      double factor = Math.pow(1.02, k * (1 + k / 40.0));
      double[] next =
          present == 0
              ? new double[] {1e-14 * factor * factor, 0}
              : new double[] {k == 200 ? 0 : present / factor, present * factor};
      for (int side = 0; side < 2; side++) {
        next[side] =
            Double.isNaN(last[side]) ? Double.NaN : lastDefined(excess, last[side], next[side]);
        if (!Double.isNaN(next[side]) && above.test(next[side]) != value() > 1) {
          return Jumps.locate(
              above, Math.min(last[side], next[side]), Math.max(last[side], next[side]));
        }
        last[side] = next[side] == last[side] ? Double.NaN : next[side];
      }
    }
    throw new NoAnswerException(
        (value() > 1 ? "R0 stays above" : "R0 is already below 1, and stays below")
            + " 1 for every "
            + model.variedLabel(parameter)
            + " that was tried, over many orders of magnitude."
            + (value() > 1
                ? " It cannot cross the threshold alone: change another parameter too."
                : " So there is no threshold."));
  }

  /** The farthest point towards a target at which R0 exists; a share, say, cannot pass 1. */
  private static double lastDefined(DoubleUnaryOperator excess, double from, double target) {
    DoublePredicate defined =
        value -> {
          try {
            return Double.isFinite(excess.applyAsDouble(value));
          } catch (NoAnswerException | IllegalArgumentException outside) {
            return false;
          }
        };
    if (defined.test(target)) {
      return target;
    }
    double reached = from;
    double step = (target - from) / 2;
    for (int halving = 0; halving < 30; halving++) {
      reached += defined.test(reached + step) ? step : 0;
      step /= 2;
    }
    return Math.abs(reached - from) < 1e-6 * Math.abs(target - from) ? from : reached;
  }

  @Override
  public String toString() {
    return warnings().stream()
        .reduce(
            "R0 = " + Numbers.format(value(), 7),
            (text, warning) -> text + "\nWarning: " + warning);
  }
}
