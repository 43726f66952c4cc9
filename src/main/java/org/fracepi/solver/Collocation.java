package org.fracepi.solver;

import org.fracepi.solver.internal.collocation.Effort;
import org.fracepi.support.Numbers;

/**
 * The default solver: adaptive collocation of y = y0 + I^α f at eight Radau nodes a step.
 *
 * <p><b>Method.</b> The rates are a polynomial in each step, whose fractional integral is exact.
 * Earlier steps are remembered as a few dozen decaying modes. Steps grow geometrically from the
 * start and from each jump, where y behaves like t^α. Stiff steps use Newton's iteration. The other
 * derivatives are integral equations of nearly the same form, and a delayed value is read from the
 * steps' polynomials.
 *
 * <p><b>Accuracy.</b> Each step keeps its error, between nodes too, near the tolerance relative to
 * each unknown's size. For tolerances from 1e-4 to 1e-10 and orders from 0.1 to 1 the error of the
 * tested problems stays within ten times the tolerance. A run with many waves or a deep trough is
 * checked against a tighter one, and carries a warning if the tolerance is out of reach.
 *
 * <p><b>Cost.</b> Linear in the number of steps: O(n) a step for n unknowns besides the rates, and
 * a sparse factorisation when stiff. The memory of the past does not grow with the number of steps.
 */
public final class Collocation implements Solver {
  /** The tolerance used where none is given. */
  public static final double DEFAULT_TOLERANCE = 1e-8;

  /** A run by another method is compared with one whose tolerance starts from this. */
  private static final double YARDSTICK = 1e-7;

  private final double tolerance;
  private final int budget;

  /**
   * A solver with a relative tolerance from 1e-12 to 0.01.
   *
   * @throws IllegalArgumentException if the tolerance is outside that range
   */
  public Collocation(double tolerance) {
    this(tolerance, Effort.NO_BUDGET);
  }

  private Collocation(double tolerance, int budget) {
    if (!(tolerance >= 1e-12 && tolerance <= 1e-2)) {
      throw new IllegalArgumentException(
          "The tolerance is "
              + Numbers.exact(tolerance)
              + ". Choose one from 1e-12 to 0.01, such as 1e-8.");
    }
    this.tolerance = tolerance;
    this.budget = budget;
  }

  /**
   * Returns a solver for trial runs, which gives up after so many attempted steps and never checks
   * a run by a second one.
   *
   * @hidden
   */
  public Collocation withBudget(int steps) {
    return new Collocation(tolerance, Math.min(steps, Effort.NO_BUDGET - 1));
  }

  /**
   * Estimates the error of a run, by solving its problem again more tightly.
   *
   * @param solver the one that made the run
   * @hidden
   */
  public static double errorOf(Solution run, Problem problem, Solver solver) {
    return GlobalError.estimate(
        problem, run, solver instanceof Collocation own ? own.tolerance : YARDSTICK);
  }

  /**
   * Returns a solver whose runs can measure the error of those at a tolerance.
   *
   * @hidden
   */
  public static Solver finerThan(double tolerance) {
    return (problem, end) -> GlobalError.finer(problem, end, tolerance);
  }

  /** Returns the relative tolerance. */
  public double tolerance() {
    return tolerance;
  }

  /**
   * Returns a solution that is as accurate between its steps as at them.
   *
   * @throws IllegalArgumentException if the end is not above 0, or an order is above 1
   * @throws SolverException if the solution blows up, a rate is not finite, the steps collapse, or
   *     the equation has no well-defined solution
   */
  @Override
  public Solution solve(Problem problem, double end) {
    Numbers.requirePositive("The end time", end);
    for (int i = 0; i < problem.size(); i++) {
      if (problem.equations.orders[i] > 1) {
        throw new IllegalArgumentException(
            "The order of "
                + problem.name(i)
                + " is "
                + Numbers.exact(problem.equations.orders[i])
                + ", and collocation takes orders up to 1. Use adamsBashforthMoulton(h).");
      }
      if (problem.equations.form.dimension() < 1
          && problem.equations.orders[i] + problem.equations.form.dimension() <= 1) {
        throw new SolverException(
            0,
            problem.name(i),
            ("the order of %s, %s, and the fractal dimension, %s, add up to 1 or less. The"
                    + " solution then has no limit at t = 0 that meets the initial values. Raise"
                    + " either.")
                .formatted(
                    problem.name(i),
                    Numbers.format(problem.equations.orders[i]),
                    Numbers.format(problem.equations.form.dimension())));
      }
    }
    PiecewiseSolution run = new PiecewiseSolution(problem, end, Effort.usual(tolerance, budget));
    return budget == Effort.NO_BUDGET ? GlobalError.checked(problem, run, tolerance) : run;
  }

  @Override
  public String toString() {
    return "collocation(" + Numbers.exact(tolerance) + ")";
  }
}
