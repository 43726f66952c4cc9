package org.fracepi.analysis.internal.equilibrium;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fracepi.support.Numbers;
import org.fracepi.support.Progress;
import org.fracepi.support.internal.linear.Lu;

/**
 * Follows the ordinary model to rest by pseudo-transient continuation: linearly implicit Euler
 * steps, each as long as the linearisation holds, which end as Newton's iteration. Steps are set by
 * the rates alone, so the outcome has no unit of time. They never outrun a growth, so a population
 * leaves an unstable extinction; and they damp a cycle, whose centre is then often found.
 */
final class PseudoTransientSolver {
  private static final int MOST_STEPS = 1500;

  /** What an empty compartment starts with, as a share of the smallest occupied one. */
  private static final double SEED = 1e-8;

  /** The largest share of a compartment by which a step may miss the implicit Euler step. */
  private static final double MISS = 0.1;

  /** Steps this many times the first are Newton's, for any rate that rounding leaves visible. */
  private static final double LONGEST = 1e17;

  private static final double RUNAWAY = 1e40;

  private final RestEquations equations;
  private final int[] unknowns;
  private final boolean[] hasRate;
  private double[] state;
  private double[][] jacobian;

  /** The sign of the determinant in a short step; it flips when a step outruns a growth. */
  private int orientation;

  private PseudoTransientSolver(RestEquations equations, double[] start) {
    this.equations = equations;
    unknowns = equations.unknowns;
    hasRate = equations.hasRate();
    state = start.clone();
    double seed = SEED * Samples.least(start);
    Arrays.stream(unknowns).forEach(i -> state[i] = Math.max(state[i], seed));
    jacobian = equations.jacobian(state);
  }

  /** Returns the state at rest that a start leads to; nothing if it runs away or keeps moving. */
  static Optional<double[]> from(RestEquations equations, double[] start) {
    return new PseudoTransientSolver(equations, start).run();
  }

  private Optional<double[]> run() {
    double first = firstStep();
    double most = RUNAWAY * Numbers.largest(state);
    double step = first;
    double[] mean = new double[state.length];
    try (Progress progress = new Progress("Settling")) {
      for (int k = 0; k < MOST_STEPS && step < LONGEST * first && step > first / LONGEST; k++) {
        progress.update(k / (double) MOST_STEPS);
        double miss = advance(step);
        step *= miss <= MISS ? Math.min(10, Math.max(1.2, 0.7 * Math.sqrt(MISS / miss))) : 0.4;
        if (Numbers.largest(state) > most) {
          return Optional.empty();
        }
        Arrays.setAll(mean, i -> 0.99 * mean[i] + 0.01 * state[i]);
      }
    }
    double tiny = equations.tiny(state);
    Arrays.stream(unknowns).forEach(i -> state[i] = state[i] <= tiny ? 0 : state[i]);
    // A course that never ends goes round a state at rest, near its mean.
    return step >= LONGEST * first
        ? equations.solve(state)
        : equations.solve(mean).or(() -> equations.solve(state));
  }

  private double firstStep() {
    double[] residual = equations.residual(state);
    double size = Numbers.largest(state);
    return 0.1
        / IntStream.range(0, unknowns.length)
            .filter(k -> hasRate[k])
            .mapToDouble(k -> Math.abs(jacobian[k][k]) + Math.abs(residual[k]) / size)
            .filter(pace -> pace > 0 && Double.isFinite(pace))
            .max()
            .orElse(1);
  }

  /** Takes a step unless it misses by too much, and returns by how much it does. */
  private double advance(double step) {
    double[][] matrix = Arrays.stream(jacobian).map(double[]::clone).toArray(double[][]::new);
    for (int k = 0; k < unknowns.length; k++) {
      matrix[k][k] -= hasRate[k] ? 1 / step : 0;
    }
    Lu lu = Lu.of(matrix).orElse(null);
    if (lu == null || lu.sign() == -orientation) {
      return Double.POSITIVE_INFINITY;
    }
    orientation = lu.sign();
    double[] fall = lu.solve(equations.residual(state));
    double[] next = state.clone();
    // A total passes the rounding of its largest member on to the others.
    double tiny = 100 * equations.tiny(state);
    for (int k = 0; k < unknowns.length; k++) {
      double value = state[unknowns[k]] - fall[k];
      if (hasRate[k] && !(value >= -tiny)) {
        return Double.POSITIVE_INFINITY;
      }
      next[unknowns[k]] = Math.max(0, value);
    }
    double[] left = equations.residual(next);
    Arrays.setAll(left, k -> hasRate[k] ? left[k] + fall[k] / step : 0);
    double[] correction = lu.solve(left);
    double miss = 0;
    for (int k = 0; k < unknowns.length; k++) {
      double size = Math.max(state[unknowns[k]], next[unknowns[k]]) + 1e6 * tiny;
      miss = Math.max(miss, Math.abs(correction[k]) / size);
    }
    if (miss <= MISS) {
      state = next;
      jacobian = equations.jacobian(state);
    }
    return miss;
  }
}
