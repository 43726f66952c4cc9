package org.fracepi.homotopy;

import java.util.Arrays;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * A rule for the mean over 0 ≤ t ≤ end of a smooth function of s = t^α. In s this is an integral
 * with the weight s^(1/α − 1), so the rule is Gauss-Jacobi, found by the method of Golub and
 * Welsch. With n nodes it is exact for polynomials in s of degree below 2n.
 */
final class Quadrature {
  /** Values of t^α. */
  final double[] nodes;

  /** They add up to 1. */
  final double[] weights;

  Quadrature(int count, double order, double end) {
    double b = 1 / order - 1;
    // The recurrence of the Jacobi polynomials, in the variable (1 − x)/2 on [0, 1].
    double[] diagonal = new double[count];
    Arrays.setAll(diagonal, k -> k == 0 ? 1 / (b + 2) : centre(k, b));
    double[] beside = new double[count - 1];
    Arrays.setAll(beside, k -> coupling(k + 1, b));
    EigenDecomposition eigen = new EigenDecomposition(diagonal, beside);
    nodes = new double[count];
    Arrays.setAll(nodes, k -> (1 - eigen.getRealEigenvalue(k)) * Math.pow(end, order));
    weights = new double[count];
    Arrays.setAll(weights, k -> Math.pow(eigen.getEigenvector(k).getEntry(0), 2));
  }

  private static double centre(double k, double b) {
    return (2 * k * (k + b + 1) + b) / (2 * k + b) / (2 * k + b + 2);
  }

  private static double coupling(double k, double b) {
    return k * (k + b) / (2 * k + b) / Math.sqrt(2 * k + b - 1) / Math.sqrt(2 * k + b + 1);
  }
}
