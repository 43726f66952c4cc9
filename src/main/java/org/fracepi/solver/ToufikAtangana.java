package org.fracepi.solver;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.fracepi.solver.internal.Coefficients;
import org.fracepi.solver.internal.Equations;
import org.fracepi.solver.internal.adams.AdamsMemory;
import org.fracepi.solver.internal.adams.AdamsWeights;
import org.fracepi.support.Numbers;
import org.fracepi.support.Progress;

/**
 * The explicit scheme of Toufik and Atangana (2017) for y = y0 + c·f + d·I^β f.
 *
 * <p><b>Method.</b> On an even grid, the term c·f takes the rate of the step before. In each step
 * the integral continues the straight line through the last two rates, which is level in the first.
 *
 * <p><b>Accuracy.</b> O(h) where c is not 0. There is no error control. The scheme is unstable at
 * any step where c times the fastest rate exceeds 1.
 *
 * <p><b>Cost.</b> O(N log² N) time and O(N) memory for N steps, with the sums done by FFT.
 *
 * @param step h
 * @hidden
 */
public record ToufikAtangana(double step) implements Solver {
  private static final long MOST_VALUES = 4_000_000;

  /** Values that zigzag by this share of their largest get a warning. */
  private static final double SUSPECT_ZIGZAG = 0.01;

  /** The jump at the start rings for a few steps even where the scheme is stable. */
  private static final int FIRST_STEPS = 10;

  /** Checks the step. */
  public ToufikAtangana {
    Numbers.requirePositive("The step h", step);
  }

  @Override
  public Solution solve(Problem problem, double end) {
    Equations equations = problem.equations;
    int steps = countSteps(equations, end);
    int size = problem.size();
    Map<Double, AdamsWeights> weights = new HashMap<>();
    List<Unknown> unknowns = new ArrayList<>();
    for (double order : equations.orders) {
      Coefficients form = equations.form.at(order);
      AdamsWeights own =
          weights.computeIfAbsent(form.power(), power -> new AdamsWeights(power, step, steps));
      unknowns.add(new Unknown(form, new AdamsMemory(own, steps), new AdamsMemory(own, steps)));
    }
    double[][] values = new double[size][steps + 1];
    double[] state = problem.initial();
    double[] rate = new double[size];
    try (Progress progress = new Progress("Solving")) {
      for (int n = 0; n <= steps; n++) {
        for (int i = 0; i < size; i++) {
          state[i] = equations.initial[i] + (n == 0 ? 0 : unknowns.get(i).change(n, rate[i]));
          values[i][n] = state[i];
          if (!(Math.abs(state[i]) < SolverException.BLOWN_UP)) {
            throw new SolverException(
                n * step, problem.name(i), problem.name(i) + " blows up. " + advice());
          }
        }
        double[] last = rate.clone();
        equations.rates.evaluate(n * step, state, rate);
        for (int i = 0; i < size; i++) {
          if (!Double.isFinite(rate[i])) {
            throw SolverException.notFinite(n * step, problem.name(i), rate[i]);
          }
          unknowns.get(i).rates.add(n, rate[i]);
          unknowns.get(i).earlier.add(n, n == 0 ? rate[i] : last[i]);
        }
        progress.update(n / (double) steps);
      }
    }
    return TabulatedSolution.onGrid(step, values, end, doubts(problem, values));
  }

  /** One unknown's past rates, and the same rates a step late. */
  private record Unknown(Coefficients form, AdamsMemory rates, AdamsMemory earlier) {
    /** The trapezoids less the rectangles of the late rates are what the slopes add. */
    double change(int n, double lastRate) {
      double slopes =
          earlier.corrector(n) + earlier.newestWeight() * lastRate - earlier.predictor(n);
      return form.instant() * lastRate + form.lasting() * (rates.predictor(n) + slopes);
    }
  }

  private int countSteps(Equations equations, double end) {
    boolean isFractal = equations.form.dimension() != 1;
    if (isFractal || !equations.lags.isEmpty() || Numbers.largest(equations.orders) > 1) {
      throw new IllegalArgumentException(
          "The Toufik-Atangana scheme cannot take %s. Use the default solver, collocation(tolerance), or for an order above 1 adamsBashforthMoulton(step)."
              .formatted(
                  isFractal
                      ? "a fractal dimension"
                      : equations.lags.isEmpty() ? "an order above 1" : "a delay"));
    }
    return TabulatedSolution.stepsOnGrid(step, end, MOST_VALUES / equations.size());
  }

  private List<String> doubts(Problem problem, double[][] values) {
    for (int i = 0; i < values.length; i++) {
      double[] y = values[i];
      double least = SUSPECT_ZIGZAG * Numbers.largest(y);
      for (int n = FIRST_STEPS; n < y.length; n++) {
        double sign = Math.signum(y[n] - y[n - 1]);
        if (sign * (y[n] - y[n - 1]) > least
            && sign * (y[n - 2] - y[n - 1]) > least
            && sign * (y[n - 2] - y[n - 3]) > least) {
          return List.of(
              "%s zigzags from step to step at t = %s. %s"
                  .formatted(problem.name(i), Numbers.format(n * step, 3), advice()));
        }
      }
    }
    return List.of();
  }

  private String advice() {
    return "The Toufik-Atangana scheme does that if the step, here h = %s, is too long, and at any step if a rate is fast and the order low. Compare with collocation(tolerance)."
        .formatted(Numbers.exact(step));
  }

  @Override
  public String toString() {
    return "toufikAtangana(" + Numbers.exact(step) + ")";
  }
}
