package org.fracepi.solver;

import org.fracepi.support.Interrupts;

/**
 * LU factors of a sparse matrix I − J·Γ, real or complex. The libraries have no complex sparse
 * form, and choose their pivots again each time.
 *
 * <p>The pivots are the diagonal's, in a fixed order. That is safe here: the factors only steer
 * Newton's iteration, which is judged by its own convergence, and a shorter step brings the matrix
 * nearer to I.
 */
final class SparseLu {
  /** Stands in for a pivot that happens to be 0. */
  private static final double LEAST_PIVOT = 1e-8;

  /** The rows of −J·Γ. */
  interface Rows {
    /** Adds a row's entries to arrays of zeros, indexed by column. */
    void write(int row, double[] real, double[] imaginary);
  }

  final Elimination plan;

  private final boolean complex;

  /** Row i begins at start[i], with its part of L, the inverse of its pivot, and its part of U. */
  private final int[] start;

  private final double[] re;
  private final double[] im;
  private final double[] rowRe;
  private final double[] rowIm;

  SparseLu(Elimination plan, boolean complex) {
    this.plan = plan;
    this.complex = complex;
    int size = plan.order.length;
    start = new int[size];
    int count = 0;
    for (int i : plan.order) {
      start[i] = count;
      count += plan.lower[i].length + 1 + plan.upper[i].length;
    }
    re = new double[count];
    im = new double[complex ? count : 0];
    rowRe = new double[size];
    rowIm = new double[size];
  }

  void factor(Rows rows) {
    for (int i : plan.order) {
      if ((i & 15) == 15) {
        Interrupts.check();
      }
      rows.write(i, rowRe, rowIm);
      rowRe[i] += 1;
      int at = start[i];
      for (int k : plan.lower[i]) {
        if (complex) {
          eliminateComplex(k, at++);
        } else {
          eliminate(k, at++);
        }
      }
      rowRe[i] = rowRe[i] == 0 && rowIm[i] == 0 ? LEAST_PIVOT : rowRe[i];
      double norm = 1 / (rowRe[i] * rowRe[i] + rowIm[i] * rowIm[i]);
      rowRe[i] *= norm;
      rowIm[i] *= -norm;
      keep(i, at++);
      for (int j : plan.upper[i]) {
        keep(j, at++);
      }
    }
  }

  /** Replaces a right-hand side by the solution, for a real matrix. */
  void solve(double[] x) {
    for (int i : plan.order) {
      x[i] = less(x[i], plan.lower[i], start[i], x);
    }
    for (int place = x.length - 1; place >= 0; place--) {
      int i = plan.order[place];
      int pivot = pivot(i);
      x[i] = less(x[i], plan.upper[i], pivot + 1, x) * re[pivot];
    }
  }

  /** Replaces the right-hand side x + iy by the solution, for a complex matrix. */
  void solve(double[] x, double[] y) {
    for (int i : plan.order) {
      subtract(i, plan.lower[i], start[i], x, y);
    }
    for (int place = x.length - 1; place >= 0; place--) {
      int i = plan.order[place];
      int pivot = pivot(i);
      subtract(i, plan.upper[i], pivot + 1, x, y);
      double a = x[i];
      x[i] = a * re[pivot] - y[i] * im[pivot];
      y[i] = a * im[pivot] + y[i] * re[pivot];
    }
  }

  private int pivot(int row) {
    return start[row] + plan.lower[row].length;
  }

  private void keep(int column, int at) {
    re[at] = rowRe[column];
    rowRe[column] = 0;
    if (complex) {
      im[at] = rowIm[column];
      rowIm[column] = 0;
    }
  }

  private void eliminate(int k, int at) {
    int pivot = pivot(k);
    double a = rowRe[k] * re[pivot];
    re[at] = a;
    rowRe[k] = 0;
    int[] columns = plan.upper[k];
    for (int m = 0; m < columns.length; m++) {
      rowRe[columns[m]] -= a * re[pivot + 1 + m];
    }
  }

  private void eliminateComplex(int k, int at) {
    int pivot = pivot(k);
    double a = rowRe[k] * re[pivot] - rowIm[k] * im[pivot];
    double b = rowRe[k] * im[pivot] + rowIm[k] * re[pivot];
    re[at] = a;
    im[at] = b;
    rowRe[k] = 0;
    rowIm[k] = 0;
    int[] columns = plan.upper[k];
    for (int m = 0; m < columns.length; m++) {
      double c = re[pivot + 1 + m];
      double d = im[pivot + 1 + m];
      rowRe[columns[m]] -= a * c - b * d;
      rowIm[columns[m]] -= a * d + b * c;
    }
  }

  private double less(double value, int[] columns, int at, double[] x) {
    double rest = value;
    for (int m = 0; m < columns.length; m++) {
      rest -= re[at + m] * x[columns[m]];
    }
    return rest;
  }

  private void subtract(int i, int[] columns, int at, double[] x, double[] y) {
    double a = x[i];
    double b = y[i];
    for (int m = 0; m < columns.length; m++) {
      int j = columns[m];
      a -= re[at + m] * x[j] - im[at + m] * y[j];
      b -= re[at + m] * y[j] + im[at + m] * x[j];
    }
    x[i] = a;
    y[i] = b;
  }
}
