package org.fracepi.solver;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fracepi.solver.internal.adams.AdamsMemory;
import org.fracepi.solver.internal.adams.AdamsWeights;
import org.fracepi.support.Numbers;
import org.fracepi.support.Progress;

/**
 * The predictor-corrector method of Diethelm, Ford and Freed (2002), which the papers use.
 *
 * <p><b>Method.</b> On an even grid, a product rectangle rule predicts and a product trapezoid rule
 * corrects. Orders above 1 are allowed, given the initial derivatives.
 *
 * <p><b>Accuracy.</b> O(h^min(2, 1 + α)) at a fixed time for smooth rates. There is no error
 * control, and a stiff problem needs a short step.
 *
 * <p><b>Cost.</b> O(N log² N) time and O(N) memory for N steps, with the sums done by FFT.
 */
public final class AdamsBashforthMoulton implements Solver {
  private static final long MOST_VALUES = 8_000_000;

  /** The predictor may miss by this share of an unknown's largest value before a warning. */
  private static final double SUSPECT_GAP = 0.1;

  private final double step;
  private final int passes;

  /**
   * A solver with a fixed step and one corrector pass.
   *
   * @throws IllegalArgumentException if the step is not a finite number above 0
   */
  public AdamsBashforthMoulton(double step) {
    this(step, 1);
  }

  /**
   * A solver with a fixed step and a number of corrector passes.
   *
   * @throws IllegalArgumentException if the step is not above 0, or the passes are not from 1 to
   *     1000
   */
  public AdamsBashforthMoulton(double step, int passes) {
    this.step = Numbers.requirePositive("The step h", step);
    if (passes < 1 || passes > 1000) {
      throw new IllegalArgumentException(
          "The number of corrector passes is " + passes + ". Choose from 1 to 1000.");
    }
    this.passes = passes;
  }

  /**
   * Returns values a step apart, joined by straight lines, with a warning if the step is too long.
   *
   * @throws IllegalArgumentException if the end is not above 0, the run needs more than 8 million
   *     values, an order above 1 lacks its initial derivatives, or the problem has delays or a
   *     derivative other than Caputo's
   * @throws SolverException if the solution blows up or a rate is not finite
   */
  @Override
  public Solution solve(Problem problem, double end) {
    problem.requireCaputo("The Adams-Bashforth-Moulton method");
    int steps = countSteps(problem, end);
    int size = problem.size();
    double[][] values = new double[size][steps + 1];
    double[] state = problem.equations.initial.clone();
    double[] rate = new double[size];
    double[] known = new double[size];
    double[] predicted = new double[size];
    double[] gap = new double[size];
    Map<Double, AdamsWeights> weights = new HashMap<>();
    AdamsMemory[] memory = new AdamsMemory[size];
    Arrays.setAll(
        memory,
        i ->
            new AdamsMemory(
                weights.computeIfAbsent(
                    problem.equations.orders[i], order -> new AdamsWeights(order, step, steps)),
                steps));
    try (Progress progress = new Progress("Solving")) {
      for (int n = 0; n <= steps; n++) {
        double t = n * step;
        if (n > 0) {
          for (int i = 0; i < size; i++) {
            double start = taylor(problem, i, t);
            predicted[i] = start + memory[i].predictor(n);
            known[i] = start + memory[i].corrector(n);
            state[i] = predicted[i];
          }
          for (int pass = 0; pass < passes; pass++) {
            evaluate(problem, t, state, rate);
            Arrays.setAll(state, i -> known[i] + memory[i].newestWeight() * rate[i]);
          }
          Arrays.setAll(gap, i -> Math.max(gap[i], Math.abs(state[i] - predicted[i])));
        }
        evaluate(problem, t, state, rate);
        for (int i = 0; i < size; i++) {
          values[i][n] = state[i];
          memory[i].add(n, rate[i]);
        }
        if (n % 16 == 0) {
          progress.update(n / (double) steps);
        }
      }
    }
    return TabulatedSolution.onGrid(step, values, end, doubts(problem, values, gap));
  }

  private int countSteps(Problem problem, double end) {
    int steps = TabulatedSolution.stepsOnGrid(step, end, MOST_VALUES / problem.size());
    for (int i = 0; i < problem.size(); i++) {
      if (problem.equations.orders[i] > problem.equations.derivatives.length + 1) {
        throw new IllegalArgumentException(
            "The order of "
                + problem.name(i)
                + " is "
                + Numbers.exact(problem.equations.orders[i])
                + ", which needs "
                + Numbers.format(Math.ceil(problem.equations.orders[i]) - 1)
                + " initial derivative(s) besides the value. Use Problem.of(rates, order,"
                + " initial).withInitialDerivatives(…).");
      }
    }
    return steps;
  }

  private static double taylor(Problem problem, int i, double t) {
    double sum = problem.equations.initial[i];
    double power = 1;
    for (int k = 1; k < problem.equations.orders[i]; k++) {
      power *= t / k;
      sum += power * problem.equations.derivatives[k - 1][i];
    }
    return sum;
  }

  private void evaluate(Problem problem, double t, double[] state, double[] rate) {
    for (int i = 0; i < state.length; i++) {
      if (!(Math.abs(state[i]) < 1e150)) {
        throw blowUp(problem, t, i);
      }
    }
    problem.equations.rates.evaluate(t, state, rate);
    for (int i = 0; i < state.length; i++) {
      if (!Double.isFinite(rate[i])) {
        throw Math.abs(state[i]) > SolverException.BLOWN_UP
            ? blowUp(problem, t, i)
            : SolverException.notFinite(t, problem.name(i), rate[i]);
      }
    }
  }

  private SolverException blowUp(Problem problem, double t, int i) {
    return new SolverException(
        t,
        problem.name(i),
        problem.name(i)
            + " blows up. Either the model does, or the step h = "
            + Numbers.exact(step)
            + " is too long for its fastest rate; collocation(tolerance) tells which.");
  }

  private List<String> doubts(Problem problem, double[][] values, double[] gap) {
    for (int i = 0; i < gap.length; i++) {
      if (gap[i] > SUSPECT_GAP * Numbers.largest(values[i])) {
        return List.of(
            "The step h = "
                + Numbers.exact(step)
                + " is too long for "
                + problem.name(i)
                + ": predictor and corrector differ by up to "
                + Numbers.format(gap[i], 3)
                + ". Shorten it, or use collocation(tolerance).");
      }
    }
    return List.of();
  }

  @Override
  public String toString() {
    return "adamsBashforthMoulton("
        + Numbers.exact(step)
        + (passes == 1 ? "" : ", " + passes)
        + ")";
  }
}
