package org.fracepi.solver.internal;

import org.fracepi.solver.Collocation;
import org.fracepi.solver.Problem;
import org.fracepi.solver.Solution;
import org.fracepi.solver.Solver;

/** The one place that chooses the solver where the user names none. */
public final class Solvers {
  /** A fixed step states no accuracy, so only rounding is put down to the method. */
  private static final double WITHOUT_TOLERANCE = 1e-9;

  private Solvers() {}

  /** Returns the default solver at the default tolerance. */
  public static Solver standard() {
    return standard(Collocation.DEFAULT_TOLERANCE);
  }

  /** Returns the default solver at a relative tolerance. */
  public static Solver standard(double tolerance) {
    return new Collocation(tolerance);
  }

  /**
   * Returns the default solver for the trial points of a search. It throws a {@code
   * SolverException} after so many attempted steps, and never checks a run by a second one.
   */
  public static Solver trial(double tolerance, int mostSteps) {
    return new Collocation(tolerance).withBudget(mostSteps);
  }

  /** Estimates the error of the run that a solver made of a problem. */
  public static double errorOf(Solution run, Problem problem, Solver solver) {
    return Collocation.errorOf(run, problem, solver);
  }

  /** Returns a solver that is accurate enough to measure another's error. */
  public static Solver finerThan(Solver solver) {
    return Collocation.finerThan(noiseOf(solver));
  }

  /** Returns whether a solver chooses its steps to meet a tolerance. */
  public static boolean controlsError(Solver solver) {
    return solver instanceof Collocation;
  }

  /** Returns the relative size below which a solver's wobbles mean nothing. */
  public static double noiseOf(Solver solver) {
    return solver instanceof Collocation adaptive ? adaptive.tolerance() : WITHOUT_TOLERANCE;
  }
}
