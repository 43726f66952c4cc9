package org.fracepi.solver.internal.linear;

import org.fracepi.support.Interrupts;

/**
 * LU factors of a sparse matrix I − J·Γ.
 *
 * <p>The pivots are the diagonal's, in a fixed order. That is safe here: the factors only steer
 * Newton's iteration, which is judged by its own convergence, and a shorter step brings the matrix
 * nearer to I.
 */
public final class SparseLu {
  /** Stands in for a pivot that happens to be 0. */
  private static final double LEAST_PIVOT = 1e-8;

  /** The rows of −J·Γ. */
  public interface Rows {
    /** Adds a row's entries to an array of zeros, indexed by column. */
    void write(int row, double[] into);
  }

  public final PivotOrder plan;

  /** Laid out as the plan says, with the inverse of each pivot in its place. */
  private final double[] factors;

  private final double[] row;

  public SparseLu(PivotOrder plan) {
    this.plan = plan;
    factors = new double[plan.entries];
    row = new double[plan.order.length];
  }

  public void factor(Rows rows) {
    int[] column = plan.column;
    for (int i : plan.order) {
      Interrupts.check();
      rows.write(i, row);
      row[i] += 1;
      for (int at = plan.start[i]; at < plan.pivot[i]; at++) {
        int k = column[at];
        double multiple = row[k] * factors[plan.pivot[k]];
        row[k] = multiple;
        for (int m = plan.pivot[k] + 1; m < plan.end[k]; m++) {
          row[column[m]] -= multiple * factors[m];
        }
      }
      row[i] = 1 / (row[i] == 0 ? LEAST_PIVOT : row[i]);
      for (int at = plan.start[i]; at < plan.end[i]; at++) {
        factors[at] = row[column[at]];
        row[column[at]] = 0;
      }
    }
  }

  /** Replaces a right-hand side by the solution. */
  public void solve(double[] x) {
    for (int i : plan.order) {
      x[i] = less(x[i], plan.start[i], plan.pivot[i], x);
    }
    for (int place = x.length - 1; place >= 0; place--) {
      int i = plan.order[place];
      x[i] = less(x[i], plan.pivot[i] + 1, plan.end[i], x) * factors[plan.pivot[i]];
    }
  }

  private double less(double value, int from, int to, double[] x) {
    double rest = value;
    for (int at = from; at < to; at++) {
      rest -= factors[at] * x[plan.column[at]];
    }
    return rest;
  }
}
