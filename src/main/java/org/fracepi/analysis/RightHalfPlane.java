package org.fracepi.analysis;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.FieldLUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.fracepi.analysis.Stability.Verdict;
import org.fracepi.analysis.internal.Matrices;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;

/**
 * Counts the roots of det(diag(s^α) − J) with Re s > 0 by the argument principle: along s = iω its
 * phase turns by π/2 times the sum of the orders, less π for each such root.
 */
final class RightHalfPlane {
  private static final int MOST_SIZE = 30;

  private RightHalfPlane() {}

  static Verdict verdict(double[][] jacobian, double[] orders) {
    var sizes =
        Matrices.eigenvalues(jacobian).stream().mapToDouble(Complex::abs).summaryStatistics();
    if (orders.length > MOST_SIZE || sizes.getMin() <= 1e-12 * sizes.getMax()) {
      return Verdict.UNDECIDED;
    }
    double lowest = Arrays.stream(orders).min().orElseThrow();
    double norm =
        Arrays.stream(jacobian).mapToDouble(Numbers::largest).max().orElseThrow() * orders.length;
    // In log ω, from where J dominates to where s^α does.
    double from = Math.min(0, Math.log(1e-6 * sizes.getMin() * sizes.getMin() / norm)) / lowest;
    double to = Math.max(0, Math.log(1e4 * norm)) / lowest;
    double turned = 0;
    double step = 0.05;
    Complex last = determinant(jacobian, orders, from);
    for (double x = from; x < to; ) {
      Interrupts.check();
      Complex next = determinant(jacobian, orders, x + step);
      Complex ratio = next.divide(last);
      if (ratio.subtract(1).abs() < 0.2) {
        turned += ratio.getArgument();
        last = next;
        x += step;
        step = Math.min(0.25, 1.5 * step);
      } else if (step > 1e-10) {
        step /= 2;
      } else {
        return Verdict.UNDECIDED;
      }
    }
    double roots = Arrays.stream(orders).sum() / 2 - turned / Math.PI;
    return Math.abs(roots) < 0.05
        ? Verdict.STABLE
        : roots > 0.95 ? Verdict.UNSTABLE : Verdict.UNDECIDED;
  }

  /** Each row is divided by a positive number that keeps the product in range. */
  private static Complex determinant(double[][] jacobian, double[] orders, double logFrequency) {
    Complex[][] matrix = new Complex[orders.length][orders.length];
    for (int i = 0; i < orders.length; i++) {
      Complex power = new Complex(orders[i] * logFrequency, orders[i] * Math.PI / 2).exp();
      double size = power.abs() + Numbers.largest(jacobian[i]);
      for (int j = 0; j < orders.length; j++) {
        matrix[i][j] = (i == j ? power : Complex.ZERO).subtract(jacobian[i][j]).divide(size);
      }
    }
    return new FieldLUDecomposition<>(MatrixUtils.createFieldMatrix(matrix)).getDeterminant();
  }
}
