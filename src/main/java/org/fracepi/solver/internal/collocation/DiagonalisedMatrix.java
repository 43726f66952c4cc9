package org.fracepi.solver.internal.collocation;

import static org.fracepi.solver.internal.collocation.Radau.NODES;

import org.fracepi.solver.internal.linear.PivotOrder;
import org.fracepi.solver.internal.linear.SparseLu;
import org.fracepi.support.Interrupts;

/**
 * Newton's matrix for one order. W has four pairs of complex eigenvalues, so in its eigenbasis the
 * matrix falls into four complex ones of size n, with the same entries missing. They are factored
 * side by side, as {@link SparseLu} factors a real one: an entry here is eight numbers, the real
 * and imaginary parts of each in turn. No library has this form, and it costs a quarter of the
 * indexing.
 */
final class DiagonalisedMatrix implements NewtonMatrix {
  private final OrderTables.Eigenbasis basis;
  private final double[] instant;
  private final PivotOrder plan;
  private final double[] factors;
  private final double[] row;

  DiagonalisedMatrix(RightSide side, PivotOrder plan) {
    this.plan = plan;
    basis = side.tables[0].eigenbasis();
    instant = side.instant;
    factors = new double[plan.entries * NODES];
    row = new double[side.size * NODES];
  }

  @Override
  public void factor(SparseJacobian jacobian, double[] scale) {
    int[] column = plan.column;
    for (int i : plan.order) {
      Interrupts.check();
      write(jacobian.columns[i], jacobian.entries[i], scale);
      for (int at = plan.start[i]; at < plan.pivot[i]; at++) {
        int k = column[at];
        multiply(row, k * NODES, plan.pivot[k] * NODES);
        eliminate(k);
      }
      for (int at = i * NODES; at < (i + 1) * NODES; at += 2) {
        double re = row[at] + 1;
        double im = row[at + 1];
        double norm = 1 / (re * re + im * im);
        row[at] = re * norm;
        row[at + 1] = -im * norm;
      }
      for (int at = plan.start[i]; at < plan.end[i]; at++) {
        int from = column[at] * NODES;
        for (int k = 0; k < NODES; k++) {
          factors[at * NODES + k] = row[from + k];
          row[from + k] = 0;
        }
      }
    }
  }

  @Override
  public void solve(double[] residual) {
    transform(basis.inverse, residual);
    for (int i : plan.order) {
      if (plan.start[i] < plan.pivot[i]) {
        subtract(residual, i * NODES, plan.start[i], plan.pivot[i]);
      }
    }
    for (int place = plan.order.length - 1; place >= 0; place--) {
      int i = plan.order[place];
      subtract(residual, i * NODES, plan.pivot[i] + 1, plan.end[i]);
      multiply(residual, i * NODES, plan.pivot[i] * NODES);
    }
    transform(basis.vectors, residual);
  }

  private void write(int[] columns, double[] entries, double[] scale) {
    for (int m = 0; m < columns.length; m++) {
      if (entries[m] != 0) {
        int at = columns[m] * NODES;
        double now = entries[m] * instant[columns[m]];
        double integral = entries[m] * scale[columns[m]];
        for (int k = 0; k < NODES; k += 2) {
          row[at + k] = -now - integral * basis.real[k];
          row[at + k + 1] = integral * basis.imaginary[k];
        }
      }
    }
  }

  /** Multiplies an entry of x by one of the factors. */
  private void multiply(double[] x, int at, int factor) {
    for (int k = 0; k < NODES; k += 2) {
      double re = x[at + k];
      double im = x[at + k + 1];
      x[at + k] = re * factors[factor + k] - im * factors[factor + k + 1];
      x[at + k + 1] = re * factors[factor + k + 1] + im * factors[factor + k];
    }
  }

  /** Takes row k of U, times the row's entry in column k, off the row. */
  private void eliminate(int k) {
    double[] x = row;
    double[] u = factors;
    double a0 = x[k * NODES];
    double b0 = x[k * NODES + 1];
    double a1 = x[k * NODES + 2];
    double b1 = x[k * NODES + 3];
    double a2 = x[k * NODES + 4];
    double b2 = x[k * NODES + 5];
    double a3 = x[k * NODES + 6];
    double b3 = x[k * NODES + 7];
    for (int at = plan.pivot[k] + 1, end = plan.end[k]; at < end; at++) {
      int j = plan.column[at] * NODES;
      int m = at * NODES;
      x[j + 7] -= a3 * u[m + 7] + b3 * u[m + 6];
      x[j] -= a0 * u[m] - b0 * u[m + 1];
      x[j + 1] -= a0 * u[m + 1] + b0 * u[m];
      x[j + 2] -= a1 * u[m + 2] - b1 * u[m + 3];
      x[j + 3] -= a1 * u[m + 3] + b1 * u[m + 2];
      x[j + 4] -= a2 * u[m + 4] - b2 * u[m + 5];
      x[j + 5] -= a2 * u[m + 5] + b2 * u[m + 4];
      x[j + 6] -= a3 * u[m + 6] - b3 * u[m + 7];
    }
  }

  /** Takes a stretch of the factors, times x in their columns, off an entry of x. */
  private void subtract(double[] x, int target, int from, int to) {
    double[] u = factors;
    for (int at = from; at < to; at++) {
      int j = plan.column[at] * NODES;
      int m = at * NODES;
      for (int k = 0; k < NODES; k += 2) {
        double re = x[j + k];
        double im = x[j + k + 1];
        x[target + k] -= u[m + k] * re - u[m + k + 1] * im;
        x[target + k + 1] -= u[m + k] * im + u[m + k + 1] * re;
      }
    }
  }

  /** Multiplies each unknown's eight numbers by a matrix. */
  private static void transform(double[] w, double[] x) {
    for (int at = 0; at < x.length; at += NODES) {
      double x0 = x[at];
      double x1 = x[at + 1];
      double x2 = x[at + 2];
      double x3 = x[at + 3];
      double x4 = x[at + 4];
      double x5 = x[at + 5];
      double x6 = x[at + 6];
      double x7 = x[at + 7];
      for (int j = 0; j < NODES; j++) {
        int r = j * NODES;
        x[at + j] =
            ((w[r] * x0 + w[r + 1] * x1) + (w[r + 2] * x2 + w[r + 3] * x3))
                + ((w[r + 4] * x4 + w[r + 5] * x5) + (w[r + 6] * x6 + w[r + 7] * x7));
      }
    }
  }
}
