package org.fracepi.analysis.internal.algebra;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;

/**
 * Gaussian elimination with scaled rows and threshold pivoting. It passes over zeros, so a model's
 * Jacobian costs about n², and a full matrix 2n³/3. Unlike the libraries', it stops on interrupt.
 */
public final class Lu {
  /** The diagonal stays the pivot while it has this share of the largest entry: less fills in. */
  private static final double PIVOT_SHARE = 0.1;

  private final double[][] rows;
  private final double[] sizes;
  private final int[] origins;
  private int sign = 1;

  private Lu(double[][] matrix) {
    sizes = Arrays.stream(matrix).mapToDouble(Numbers::largest).toArray();
    origins = IntStream.range(0, matrix.length).toArray();
    rows = new double[matrix.length][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = matrix[i].clone();
      for (int j = 0; j < rows.length; j++) {
        rows[i][j] /= sizes[i];
      }
    }
  }

  /** Returns the factors of a square matrix, unless it is singular or not finite. */
  public static Optional<Lu> of(double[][] matrix) {
    Lu lu = new Lu(matrix);
    return Arrays.stream(lu.sizes).allMatch(size -> size > 0 && Double.isFinite(size))
            && lu.eliminate()
        ? Optional.of(lu)
        : Optional.empty();
  }

  /** Returns the sign of the determinant. */
  public int sign() {
    return sign;
  }

  /** Returns the solution for one right-hand side, in a new array. */
  public double[] solve(double[] right) {
    double[] x = new double[rows.length];
    for (int i = 0; i < x.length; i++) {
      double rest = right[origins[i]] / sizes[origins[i]];
      for (int j = 0; j < i; j++) {
        rest -= rows[i][j] * x[j];
      }
      x[i] = rest;
    }
    for (int i = x.length - 1; i >= 0; i--) {
      double rest = x[i];
      for (int j = i + 1; j < x.length; j++) {
        rest -= rows[i][j] * x[j];
      }
      x[i] = rest / rows[i][i];
    }
    return x;
  }

  private boolean eliminate() {
    for (int k = 0; k < rows.length; k++) {
      Interrupts.check();
      int best = k;
      for (int i = k + 1; i < rows.length; i++) {
        best = Math.abs(rows[i][k]) > Math.abs(rows[best][k]) ? i : best;
      }
      if (Math.abs(rows[k][k]) < PIVOT_SHARE * Math.abs(rows[best][k])) {
        swap(k, best);
      }
      double[] pivot = rows[k];
      if (!(Math.abs(pivot[k]) > 1e-300)) {
        return false;
      }
      sign = pivot[k] < 0 ? -sign : sign;
      int end = rows.length;
      while (pivot[end - 1] == 0) {
        end--;
      }
      for (int i = k + 1; i < rows.length; i++) {
        double[] row = rows[i];
        if (row[k] != 0) {
          double factor = row[k] / pivot[k];
          row[k] = factor;
          for (int j = k + 1; j < end; j++) {
            row[j] -= factor * pivot[j];
          }
        }
      }
    }
    return true;
  }

  private void swap(int a, int b) {
    double[] row = rows[a];
    rows[a] = rows[b];
    rows[b] = row;
    int origin = origins[a];
    origins[a] = origins[b];
    origins[b] = origin;
    sign = -sign;
  }
}
