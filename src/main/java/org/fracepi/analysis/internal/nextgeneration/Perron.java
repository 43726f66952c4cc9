package org.fracepi.analysis.internal.nextgeneration;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.linear.Lu;
import org.fracepi.support.internal.linear.Matrices;

/**
 * The largest eigenvalue of a non-negative matrix K, and its vectors. A number s exceeds it exactly
 * if s·I − K is an M-matrix, so each elimination both narrows a bracket and serves for inverse
 * iteration. The result is within about 1e-14 of its size, after five to fifteen eliminations.
 */
final class Perron {

  private static final double ACCURACY = 1e-14;
  private static final int POWER_STEPS = 30;
  private static final int INVERSE_STEPS = 8;

  final double radius;

  /** Whether two separate chains of infection have that radius. */
  final boolean isTied;

  private final double[][] matrix;

  Perron(double[][] matrix) {
    this.matrix = matrix;
    double[] radii =
        Matrices.blocks(matrix.length, (i, j) -> matrix[i][j] != 0).stream()
            .mapToDouble(block -> radiusOfBlock(Matrices.part(matrix, block, block)))
            .toArray();
    double largest = Numbers.largest(radii);
    radius = largest;
    isTied = Arrays.stream(radii).filter(each -> each >= (1 - 1e-7) * largest).count() > 1;
  }

  /** The right vector and the left one, each adding up to 1. The radius must not be 0. */
  double[][] vectors() {
    Lu shifted = shifted(matrix, radius * (1 + 1e-11));
    return new double[][] {iterate(shifted::solve), iterate(shifted::solveTransposed)};
  }

  private double[] iterate(UnaryOperator<double[]> step) {
    double[] vector = ones(matrix.length);
    for (int k = 0; k < INVERSE_STEPS; k++) {
      vector = normalised(step.apply(vector));
    }
    return vector;
  }

  private static double radiusOfBlock(double[][] block) {
    if (block.length <= 2) {
      return block.length == 1
          ? block[0][0]
          : (block[0][0] + block[1][1]) / 2
              + Math.hypot((block[0][0] - block[1][1]) / 2, Math.sqrt(block[0][1] * block[1][0]));
    }
    // The ratios of K·x to x enclose the radius, for any positive x.
    double[] x = ones(block.length);
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    for (int k = 0; k < POWER_STEPS; k++) {
      Interrupts.check();
      double[] from = x;
      double[] next = Arrays.stream(block).mapToDouble(row -> Numbers.dot(row, from)).toArray();
      double least = Double.POSITIVE_INFINITY;
      double most = 0;
      for (int i = 0; i < next.length; i++) {
        least = Math.min(least, next[i] / x[i]);
        most = Math.max(most, next[i] / x[i]);
        next[i] = Math.max(next[i], 1e-100 * x[i]);
      }
      low = least > low ? least : low;
      high = most < high ? most : high;
      x = normalised(next);
    }
    return narrowed(block, low, high);
  }

  private static double narrowed(double[][] block, double lowest, double highest) {
    double[] x = ones(block.length);
    double low = lowest;
    double high = highest;
    double shift = (low + high) / 2;
    while (high - low > ACCURACY * high) {
      Lu shifted = shifted(block, shift);
      if (shifted.failure() >= 0) {
        low = shift;
        shift = (low + high) / 2;
        continue;
      }
      high = shift;
      double estimate = low;
      double change = 0;
      for (int k = 0; k < INVERSE_STEPS; k++) {
        double[] next = shifted.solve(normalised(x));
        double better = high - 1 / Arrays.stream(next).sum();
        change = Math.abs(better - estimate);
        estimate = better;
        x = Matrices.isFinite(next) ? next : ones(block.length);
      }
      // The next shift tests the estimate from the side on which the bracket is wider.
      double margin = 4 * change + 0.4 * ACCURACY * high;
      shift = high - estimate > 2 * margin ? estimate + margin : estimate - margin;
      shift = shift > low && shift < high ? shift : (low + high) / 2;
    }
    return (low + high) / 2;
  }

  private static Lu shifted(double[][] matrix, double shift) {
    double[][] difference = new double[matrix.length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      Matrices.subtract(difference[i], 1, matrix[i], 0, matrix.length);
      difference[i][i] += shift;
    }
    return Lu.ofMMatrix(difference, 0);
  }

  private static double[] ones(int size) {
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return ones;
  }

  private static double[] normalised(double[] vector) {
    double total = Arrays.stream(vector).sum();
    return Arrays.stream(vector).map(entry -> entry / total).toArray();
  }
}
