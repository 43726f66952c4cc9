package org.fracepi.solver;

/**
 * A method for Caputo initial value problems. To write one, read the {@link Problem} and return
 * {@link Solution#of}; a lambda will do. A sweep calls one solver from several threads at once, so
 * it must keep nothing between calls.
 */
@FunctionalInterface
public interface Solver {
  /**
   * Returns the solution from time 0 to {@code end}.
   *
   * @throws IllegalArgumentException if the end is not above 0, or the method does not take the
   *     problem
   * @throws SolverException if the solution cannot be followed to the end
   * @throws java.util.concurrent.CancellationException if the thread was interrupted
   */
  Solution solve(Problem problem, double end);

  /**
   * Returns the solution of D^α y = f(t, y), with one order for all equations.
   *
   * @throws IllegalArgumentException if the order, the initial values or the end are not valid
   * @throws SolverException if the solution cannot be followed to the end
   */
  default Solution solve(Rates rates, double order, double[] initial, double end) {
    return solve(Problem.of(rates, order, initial), end);
  }
}
