package org.fracepi.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.analysis.internal.equilibrium.Samples;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Ceiling;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/** The states that a run can reach, as far as simple bounds tell, for sampling. */
final class FeasibleRegion {
  private record Population(
      List<String> members, List<Integer> places, double most, boolean exactly) {}

  /** The length of a trial run, in units of the fastest rate's time. */
  private static final double TRIAL = 500;

  private final Model model;
  private final List<Ceiling> ceilings;
  private final List<Population> populations = new ArrayList<>();

  /** Compartments that only lose members never exceed their initial value, at any order. */
  private final List<Integer> shrinking;

  private final double[] initial;

  FeasibleRegion(Model model) {
    // That a compartment which only loses members stays below its start is a Caputo theorem.
    model.caputo("The feasible region");
    this.model = model;
    initial = model.initialState();
    ceilings = model.structure().ceilings();
    for (List<String> members : model.populations()) {
      Optional<PopulationBound> bound =
          bound(members).filter(found -> Double.isFinite(found.ceiling()));
      double most = bound.map(PopulationBound::ceiling).orElse(Double.POSITIVE_INFINITY);
      List<Integer> places = members.stream().map(model::indexOf).toList();
      for (Ceiling ceiling : ceilings) {
        most = ceiling.members().containsAll(places) ? Math.min(most, ceiling.most()) : most;
      }
      most = Double.isFinite(most) ? most : 2 * peak(members);
      populations.add(
          new Population(
              members,
              places,
              most,
              bound.filter(found -> found.rate().equals(new Expr.Num(0))).isPresent()));
    }
    Orthant orthant = new Orthant(model);
    List<Form> rates = orthant.fold(model.equations().results());
    shrinking =
        IntStream.range(0, initial.length)
            .filter(i -> orthant.range(rates.get(i)).high() <= 0)
            .boxed()
            .toList();
  }

  /**
   * A random state. Faces and corners, where Lyapunov functions fail first, get their share, and so
   * do states in which all groups are alike.
   */
  double[] sample(SplittableRandom random) {
    return sample(random, random.nextInt(1, 12), random.nextInt(3) == 0);
  }

  /** A random state that is not drawn to the faces. */
  double[] inside(SplittableRandom random) {
    return sample(random, 1, false);
  }

  /** Whether a state is within the region, up to rounding. */
  boolean contains(double[] state) {
    return populations.stream()
            .allMatch(
                population ->
                    population.places().stream().mapToDouble(i -> state[i]).sum()
                        <= population.most() * (1 + 1e-9))
        && shrinking.stream().allMatch(i -> state[i] <= initial[i]);
  }

  private double[] sample(SplittableRandom random, int skew, boolean alike) {
    double[] state = new double[model.compartments().size()];
    Map<String, Double> drawn = new HashMap<>();
    ToDoubleFunction<String> draw = name -> Math.pow(random.nextExponential(), skew) + 1e-12;
    ToDoubleFunction<String> shared =
        name -> drawn.computeIfAbsent(Names.array(name), draw::applyAsDouble);
    for (Population population : populations) {
      double[] shares = population.members().stream().mapToDouble(alike ? shared : draw).toArray();
      double total =
          population.most()
              * (population.exactly() || random.nextBoolean() ? 1 : random.nextDouble())
              / Arrays.stream(shares).sum();
      for (int k = 0; k < shares.length; k++) {
        state[population.places().get(k)] = total * shares[k];
      }
    }
    shrinking.forEach(i -> state[i] = Math.min(state[i], initial[i]));
    Ceiling.impose(ceilings, state);
    return state;
  }

  /** The largest total in a run whose length follows from the rates, and so has no unit. */
  private double peak(List<String> members) {
    double order = model.caputo("The feasible region").order();
    double end = Math.min(1e100, Math.pow(TRIAL / Samples.pace(model), 1 / order));
    return new Trajectory(model, Math.max(1e-100, end)).peak(String.join(" + ", members)).value();
  }

  private Optional<PopulationBound> bound(List<String> members) {
    try {
      return Optional.of(new PopulationBound(model, members.toArray(String[]::new)));
    } catch (NoAnswerException unbounded) {
      return Optional.empty();
    }
  }

  @Override
  public String toString() {
    return Stream.concat(
                populations.stream()
                    .map(
                        population ->
                            String.join(" + ", population.members())
                                + (population.exactly() ? " = " : " ≤ ")
                                + Numbers.format(population.most())),
                shrinking.stream()
                    .map(i -> model.compartments().get(i) + " ≤ " + Numbers.format(initial[i])))
            .collect(Collectors.joining(", "))
        + ceilings.stream()
            .filter(
                ceiling ->
                    populations.stream()
                        .noneMatch(
                            population ->
                                population.most() == ceiling.most()
                                    && population.members().size() == ceiling.members().size()))
            .map(ceiling -> ", " + ceiling.text(model))
            .collect(Collectors.joining());
  }
}
