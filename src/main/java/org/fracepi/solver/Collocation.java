package org.fracepi.solver;

import org.fracepi.support.Numbers;

/**
 * The default solver: adaptive collocation of y = y0 + I^α f at eight Radau nodes a step.
 *
 * <p><b>Method.</b> The rates are a polynomial in each step, whose fractional integral is exact.
 * Earlier steps are remembered as a few dozen decaying modes. Steps grow geometrically from the
 * start and from each jump, where y behaves like t^α. Stiff steps use Newton's iteration.
 *
 * <p><b>Accuracy.</b> Each step keeps its error, between nodes too, near the tolerance relative to
 * each unknown's size. For tolerances from 1e-4 to 1e-10 and orders from 0.1 to 1 the error of the
 * tested problems stays within ten times the tolerance.
 *
 * <p><b>Cost.</b> Linear in the number of steps: O(n) a step for n unknowns besides the rates, or
 * up to O(n³) when stiff. The memory of the past does not grow with the number of steps.
 */
public final class Collocation implements Solver {
  /** The tolerance used where none is given. */
  public static final double DEFAULT_TOLERANCE = 1e-8;

  private final double tolerance;

  /**
   * A solver with a relative tolerance from 1e-12 to 0.01.
   *
   * @throws IllegalArgumentException if the tolerance is outside that range
   */
  public Collocation(double tolerance) {
    if (!(tolerance >= 1e-12 && tolerance <= 1e-2)) {
      throw new IllegalArgumentException(
          "The tolerance is "
              + Numbers.exact(tolerance)
              + ". Choose one from 1e-12 to 0.01, such as 1e-8.");
    }
    this.tolerance = tolerance;
  }

  /** Returns the relative tolerance. */
  public double tolerance() {
    return tolerance;
  }

  /**
   * Returns a solution that is as accurate between its steps as at them.
   *
   * @throws IllegalArgumentException if the end is not above 0, or an order is above 1
   * @throws SolverException if the solution blows up, a rate is not finite or the steps collapse
   */
  @Override
  public Solution solve(Problem problem, double end) {
    Numbers.requirePositive("The end time", end);
    problem.requireCaputo("Collocation");
    for (int i = 0; i < problem.size(); i++) {
      if (problem.orders[i] > 1) {
        throw new IllegalArgumentException(
            "The order of "
                + problem.name(i)
                + " is "
                + Numbers.exact(problem.orders[i])
                + ", and collocation takes orders up to 1. Use adamsBashforthMoulton(h).");
      }
    }
    return new Stepper(problem, end, tolerance).run();
  }

  @Override
  public String toString() {
    return "collocation(" + Numbers.exact(tolerance) + ")";
  }
}
