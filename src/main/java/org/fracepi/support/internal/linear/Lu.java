package org.fracepi.support.internal.linear;

import static org.fracepi.support.internal.linear.Matrices.subtract;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;

/**
 * Gaussian elimination. It passes over zeros, so a model's Jacobian costs about n², and a full
 * matrix 2n³/3. Unlike the libraries', it stops on interrupt.
 */
public final class Lu {
  /** The diagonal stays the pivot while it has this share of the largest entry: less fills in. */
  private static final double PIVOT_SHARE = 0.1;

  private final double[][] rows;
  private final double[] sizes;
  private final int[] origins;
  private int sign = 1;
  private int failure = -1;

  private Lu(double[][] matrix, double[] sizes) {
    this.sizes = sizes;
    origins = IntStream.range(0, matrix.length).toArray();
    rows = new double[matrix.length][];
    Arrays.setAll(rows, i -> divide(matrix[i].clone(), sizes[i]));
  }

  /**
   * Returns the factors of a square matrix, unless it is singular or not finite. Rows are scaled
   * first, as units differ, and exchanged by threshold pivoting.
   */
  public static Optional<Lu> of(double[][] matrix) {
    Lu lu = new Lu(matrix, Arrays.stream(matrix).mapToDouble(Numbers::largest).toArray());
    for (int k = 0; k < matrix.length; k++) {
      lu.choosePivot(k);
      if (!(Math.abs(lu.rows[k][k]) > 1e-300) || !Double.isFinite(lu.sizes[k])) {
        return Optional.empty();
      }
      lu.eliminate(k);
    }
    return Optional.of(lu);
  }

  /**
   * Eliminates a matrix with nothing positive off its diagonal, as far as its {@link #failure}. It
   * is a nonsingular M-matrix exactly if every pivot is positive. No rows are exchanged and only
   * pivots suffer cancellation, so a non-negative right side gives a non-negative solution, in any
   * units.
   *
   * @param leastShare the share of its diagonal entry that a pivot must keep
   */
  public static Lu ofMMatrix(double[][] matrix, double leastShare) {
    double[] ones = new double[matrix.length];
    Arrays.fill(ones, 1);
    Lu lu = new Lu(matrix, ones);
    for (int k = 0; k < matrix.length && lu.failure < 0; k++) {
      if (lu.rows[k][k] > Math.max(0, leastShare * matrix[k][k])) {
        lu.eliminate(k);
      } else {
        lu.failure = k;
      }
    }
    return lu;
  }

  /** Returns the first row whose pivot shows that this is no M-matrix, or −1. */
  public int failure() {
    return failure;
  }

  /** Returns the sign of the determinant. */
  public int sign() {
    return sign;
  }

  /** Returns the solution for one right side, in a new array. */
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

  /** Returns the solutions for many right sides, which are the columns and are overwritten. */
  public double[][] solve(double[][] right) {
    double[][] x = new double[rows.length][];
    for (int i = 0; i < x.length; i++) {
      Interrupts.check();
      x[i] = divide(right[origins[i]], sizes[origins[i]]);
      for (int j = 0; j < i; j++) {
        subtract(x[i], rows[i][j], x[j], 0, x[i].length);
      }
    }
    for (int i = x.length - 1; i >= 0; i--) {
      Interrupts.check();
      for (int j = i + 1; j < x.length; j++) {
        subtract(x[i], rows[i][j], x[j], 0, x[i].length);
      }
      divide(x[i], rows[i][i]);
    }
    return x;
  }

  /** Returns the solution for the transposed matrix, in a new array. */
  public double[] solveTransposed(double[] right) {
    double[] y = right.clone();
    for (int i = 0; i < y.length; i++) {
      y[i] /= rows[i][i];
      subtract(y, y[i], rows[i], i + 1, y.length);
    }
    double[] x = new double[y.length];
    for (int i = y.length - 1; i >= 0; i--) {
      subtract(y, y[i], rows[i], 0, i);
      x[origins[i]] = y[i] / sizes[origins[i]];
    }
    return x;
  }

  private void choosePivot(int k) {
    int best = k;
    for (int i = k + 1; i < rows.length; i++) {
      best = Math.abs(rows[i][k]) > Math.abs(rows[best][k]) ? i : best;
    }
    if (Math.abs(rows[k][k]) < PIVOT_SHARE * Math.abs(rows[best][k])) {
      double[] row = rows[k];
      rows[k] = rows[best];
      rows[best] = row;
      int origin = origins[k];
      origins[k] = origins[best];
      origins[best] = origin;
      sign = -sign;
    }
  }

  private void eliminate(int k) {
    Interrupts.check();
    double[] pivot = rows[k];
    sign = pivot[k] < 0 ? -sign : sign;
    int end = rows.length;
    while (pivot[end - 1] == 0) {
      end--;
    }
    for (int i = k + 1; i < rows.length; i++) {
      double[] row = rows[i];
      if (row[k] != 0) {
        row[k] /= pivot[k];
        subtract(row, row[k], pivot, k + 1, end);
      }
    }
  }

  private static double[] divide(double[] row, double divisor) {
    for (int j = 0; divisor != 1 && j < row.length; j++) {
      row[j] /= divisor;
    }
    return row;
  }
}
