package org.fracepi.analysis.internal.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Totals;
import org.fracepi.support.Numbers;
import org.fracepi.support.Parallel;
import org.fracepi.support.internal.linear.Lu;
import org.fracepi.support.internal.linear.Matrices;

/**
 * Endemic states by Newton's iteration: from the initial state with the infection spread through
 * it, from where the ordinary model settles, and from seeded random states. It takes any rates, but
 * may miss states. Each start costs up to 60 linear solves, so a large model gets fewer.
 */
public final class NewtonSearch {
  private static final int STARTS = 150;

  /** Above this size the number of random starts falls with its square. */
  private static final double SMALL = 16;

  private static final int MOST_ITERATIONS = 40;

  /** The most that a compartment's logarithm changes in one iteration. */
  private static final double LEAP = 2;

  private final RestEquations equations;
  private final int[] infected;

  private NewtonSearch(Model model, Totals totals) {
    equations = new RestEquations(model, totals, model.initialState());
    infected = DiseaseFree.infected(model);
  }

  /**
   * Returns the state that each start leads to, if endemic, so that a state may come many times.
   * Where the model settles comes first.
   *
   * @param healthy the disease-free state, or the initial one if there is none
   */
  public static List<double[]> endemicStates(Model model, Totals totals, double[] healthy) {
    NewtonSearch search = new NewtonSearch(model, totals);
    double[] initial = model.initialState();
    int starts = (int) (STARTS * Math.min(1, Math.pow(SMALL / initial.length, 2)));
    List<double[]> found = new ArrayList<>();
    double[] spread = search.spread(model, healthy);
    search.perHead(spread).filter(search::isEndemic).ifPresent(found::add);
    if (starts > 0 || (found.isEmpty() && search.grows(model, healthy))) {
      PseudoTransientSolver.from(search.equations, starts > 0 ? initial : spread)
          .filter(search::isEndemic)
          .ifPresent(state -> found.add(0, state));
    }
    double scale = Math.max(Samples.scale(model), Numbers.largest(healthy));
    Parallel.map("Seeking equilibria", starts, k -> search.fromRandom(k, scale, spread))
        .forEach(state -> state.filter(search::isEndemic).ifPresent(found::add));
    return found;
  }

  /** Plain starts also reach states in which a strain is absent. */
  private Optional<double[]> fromRandom(int number, double scale, double[] spread) {
    SplittableRandom random = new SplittableRandom(number);
    double decades = 1 + number / 2 % 6;
    if (number % 2 == 0) {
      return equations.solve(
          random.doubles(spread.length).map(u -> scale * Math.pow(10, -decades * u)).toArray());
    }
    double[] start =
        Arrays.stream(spread).map(value -> value * random.nextDouble(0.3, 1)).toArray();
    double level = Math.pow(10, random.nextDouble(1 - decades, 1.5));
    Arrays.stream(infected).forEach(i -> start[i] *= level);
    return perHead(start);
  }

  /** The healthy state, with 1% of a typical compartment in each that is infected or empty. */
  private double[] spread(Model model, double[] healthy) {
    double[] occupied =
        Arrays.stream(equations.unknowns)
            .filter(i -> healthy[i] > 0 && Arrays.binarySearch(infected, i) < 0)
            .mapToDouble(i -> Math.log(healthy[i]))
            .toArray();
    double some =
        occupied.length == 0
            ? Numbers.largest(model.initialState()) + Double.MIN_NORMAL
            : 0.01 * Math.exp(Arrays.stream(occupied).average().orElseThrow());
    double[] state = Arrays.stream(healthy).map(value -> value > 0 ? value : some).toArray();
    Arrays.stream(infected).forEach(i -> state[i] = some);
    return state;
  }

  /**
   * Newton's iteration on the infected compartments' rates for each member, and in logarithms. The
   * disease-free state does not solve those equations, so it draws no start away.
   */
  private Optional<double[]> perHead(double[] start) {
    int[] unknowns = equations.unknowns;
    boolean[] hasRate = equations.hasRate();
    double[] state = start.clone();
    for (int iteration = 0; iteration < MOST_ITERATIONS && isEndemic(state); iteration++) {
      double[] residual = equations.residual(state);
      double[][] matrix = equations.jacobian(state);
      for (int i : infected) {
        int k = Arrays.binarySearch(unknowns, i);
        matrix[k][k] -= hasRate[k] ? residual[k] / state[i] : 0;
      }
      Optional<double[]> fall = Lu.of(matrix).map(lu -> lu.solve(residual));
      if (fall.isEmpty() || !Matrices.isFinite(fall.get())) {
        break;
      }
      boolean close = true;
      double tiny = 1e6 * equations.tiny(state);
      for (int k = 0; k < unknowns.length; k++) {
        double change = -fall.get()[k] / state[unknowns[k]];
        close &= Math.abs(fall.get()[k]) < 1e-4 * state[unknowns[k]] + tiny;
        state[unknowns[k]] *=
            change < 0 ? Math.exp(Math.max(change, -LEAP)) : Math.min(1 + change, Math.exp(LEAP));
      }
      if (close) {
        return equations.solve(state, 10);
      }
    }
    return Optional.empty();
  }

  /** Whether a little infection may grow. */
  private boolean grows(Model model, double[] healthy) {
    return !Matrices.decays(
        Matrices.part(model.rates().jacobianAt(0, healthy), infected, infected));
  }

  private boolean isEndemic(double[] state) {
    return Numbers.largest(Numbers.pick(state, infected)) > 1e4 * equations.tiny(state);
  }
}
