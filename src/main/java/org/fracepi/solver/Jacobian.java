package org.fracepi.solver;

/** The derivatives of a system's rates with respect to its state. */
@FunctionalInterface
public interface Jacobian {
  /** Writes ∂f_i/∂y_j into {@code matrix[i][j]}. */
  void evaluate(double t, double[] y, double[][] matrix);
}
