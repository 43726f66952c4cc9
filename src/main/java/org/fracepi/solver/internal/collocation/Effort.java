package org.fracepi.solver.internal.collocation;

/**
 * How hard one run of collocation tries.
 *
 * @param tolerance the relative error allowed in a step
 * @param budget the most steps that may be attempted
 * @param stretch the unit of the lattice of steps, as a multiple of the run's length
 * @param thorough whether each step is iterated well past the tolerance. What an iteration leaves
 *     has the same sign in step after step, so over many waves it outgrows the other errors.
 */
public record Effort(double tolerance, int budget, double stretch, boolean thorough) {
  public static final int NO_BUDGET = Integer.MAX_VALUE;

  public static Effort usual(double tolerance, int budget) {
    return new Effort(tolerance, budget, 1, false);
  }

  /** For a run that checks another. Each round has other steps, rounding and kernel errors. */
  public static Effort checking(double tolerance, int round) {
    return new Effort(tolerance, NO_BUDGET, Math.pow(2, round * 0.382 % 1 / 2), true);
  }
}
