package org.fracepi.homotopy;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.solver.Jumps;
import org.fracepi.solver.Solution;
import org.fracepi.solver.Solver;
import org.fracepi.solver.SolverException;
import org.fracepi.solver.internal.Solvers;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;

/**
 * Finds when a series first leaves the numerical solution, solved to 1e-11 over ever longer times.
 * The error is scanned at 1,000 even times and at times that crowd towards 0, then bisected.
 */
final class Agreement {
  private static final double TOLERANCE = 1e-11;
  private static final double LEAST_ERROR = 1e-9;

  /** The search ends at 10 to this power times the end of the series' interval. */
  private static final int DECADES = 4;

  private final Model model;
  private final double end;

  /** By decade. Every compartment is measured against these, so each is solved once. */
  private final Map<Integer, Solution> solved = new ConcurrentHashMap<>();

  Agreement(Model model, double end) {
    this.model = model;
    this.end = end;
  }

  double until(Oham series, double error, int... compartments) {
    if (!(error >= LEAST_ERROR && error < 1)) {
      throw new IllegalArgumentException(
          "The error is "
              + Numbers.exact(error)
              + ". Give a share from 1e-9 to below 1, such as 0.01 for 1%.");
    }
    for (int decade = 0; ; decade++) {
      double horizon = end * Math.pow(10, decade);
      Solution truth = solved.computeIfAbsent(decade, unused -> solve(model, horizon));
      DoublePredicate apart =
          t -> Arrays.stream(compartments).anyMatch(i -> isApart(series, truth, i, t, error));
      double before = 0;
      for (double t : times(truth.end())) {
        Interrupts.check();
        if (apart.test(t)) {
          return Jumps.locate(apart, before, t);
        }
        before = t;
      }
      if (decade == DECADES || truth.end() < horizon) {
        return truth.end();
      }
    }
  }

  private static boolean isApart(Oham series, Solution truth, int i, double t, double error) {
    double value = truth.at(i, t);
    double size = Math.abs(value);
    // Relative to a value near 0, any error would count as large.
    if (t < series.end() && series.value(i, 0) == 0) {
      size = Math.max(size, Math.abs(truth.at(i, Math.min(series.end(), truth.end()))));
    }
    return t > 0 && !(Math.abs(series.value(i, t) - value) <= error * size);
  }

  private static double[] times(double end) {
    return DoubleStream.concat(
            Arrays.stream(Numbers.spaced(0, end, 1001)).skip(1),
            DoubleStream.iterate(end / 20, t -> t * 0.9).limit(250))
        .sorted()
        .toArray();
  }

  /** The solution up to the horizon, or nearly as far as it exists. */
  private static Solution solve(Model model, double horizon) {
    Solver solver = Solvers.standard(TOLERANCE);
    try {
      return new Trajectory(model, horizon, solver).solution();
    } catch (SolverException stopped) {
      if (!(stopped.time() > 0)) {
        throw stopped;
      }
      return new Trajectory(model, 0.99 * stopped.time(), solver).solution();
    }
  }
}
