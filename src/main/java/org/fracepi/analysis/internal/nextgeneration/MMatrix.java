package org.fracepi.analysis.internal.nextgeneration;

import java.util.Arrays;
import org.fracepi.support.Interrupts;

/**
 * Gaussian elimination of a matrix with nothing positive off its diagonal. It is a nonsingular
 * M-matrix exactly if every pivot is positive. No rows are exchanged and only pivots suffer
 * cancellation, so a non-negative right side gives a non-negative solution, in any units. It costs
 * O(n³), and less where there are zeros.
 */
final class MMatrix {

  /** The first row whose pivot is not positive, or −1. */
  final int failure;

  private final double[][] factors;

  /** A pivot must keep this share of its diagonal entry. */
  MMatrix(double[][] matrix, double leastShare) {
    factors = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    int size = matrix.length;
    int k = 0;
    for (; k < size && factors[k][k] > Math.max(0, leastShare * matrix[k][k]); k++) {
      Interrupts.check();
      double[] pivot = factors[k];
      int end = size;
      while (pivot[end - 1] == 0) {
        end--;
      }
      for (int i = k + 1; i < size; i++) {
        double[] row = factors[i];
        if (row[k] != 0) {
          row[k] /= pivot[k];
          subtract(row, row[k], pivot, k + 1, end);
        }
      }
    }
    failure = k < size ? k : -1;
  }

  /** The solutions for many right sides, which are the columns; they are overwritten. */
  double[][] solve(double[][] right) {
    for (int i = 0; i < right.length; i++) {
      Interrupts.check();
      for (int j = 0; j < i; j++) {
        subtract(right[i], factors[i][j], right[j], 0, right[i].length);
      }
    }
    for (int i = right.length - 1; i >= 0; i--) {
      Interrupts.check();
      for (int j = i + 1; j < right.length; j++) {
        subtract(right[i], factors[i][j], right[j], 0, right[i].length);
      }
      for (int k = 0; k < right[i].length; k++) {
        right[i][k] /= factors[i][i];
      }
    }
    return right;
  }

  double[] solve(double[] right) {
    double[] x = right.clone();
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < i; j++) {
        x[i] -= factors[i][j] * x[j];
      }
    }
    for (int i = x.length - 1; i >= 0; i--) {
      for (int j = i + 1; j < x.length; j++) {
        x[i] -= factors[i][j] * x[j];
      }
      x[i] /= factors[i][i];
    }
    return x;
  }

  /** The solution for the transposed matrix. */
  double[] solveTransposed(double[] right) {
    double[] x = right.clone();
    for (int i = 0; i < x.length; i++) {
      x[i] /= factors[i][i];
      subtract(x, x[i], factors[i], i + 1, x.length);
    }
    for (int i = x.length - 1; i >= 0; i--) {
      subtract(x, x[i], factors[i], 0, i);
    }
    return x;
  }

  static void subtract(double[] target, double factor, double[] row, int from, int to) {
    if (factor != 0) {
      for (int j = from; j < to; j++) {
        target[j] -= factor * row[j];
      }
    }
  }
}
