package org.fracepi.solver;

/** A method for Caputo initial value problems. Solvers are immutable and can be shared. */
public interface Solver {
  /** Solves from time 0 to {@code end}. */
  Solution solve(Problem problem, double end);

  /** Solves D^α y = f(t, y) with one order for all equations. */
  default Solution solve(Rates rates, double order, double[] initial, double end) {
    return solve(Problem.of(rates, order, initial), end);
  }
}
