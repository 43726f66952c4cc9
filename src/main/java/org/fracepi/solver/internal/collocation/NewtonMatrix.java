package org.fracepi.solver.internal.collocation;

import static org.fracepi.solver.internal.collocation.Radau.NODES;

import org.fracepi.solver.internal.linear.PivotOrder;
import org.fracepi.solver.internal.linear.SparseLu;
import org.jspecify.annotations.Nullable;

/**
 * Solves with I − J⊗(c + d·h^β·W), the matrix of Newton's iteration for the rates at a step's
 * nodes.
 */
interface NewtonMatrix {
  /** The factors may take about 200 MB. */
  long MOST_ENTRIES = 16_000_000;

  /** Prepares for a step, given the Jacobian and d·h^β of each equation. */
  void factor(SparseJacobian jacobian, double[] scale);

  /** Replaces a residual by its correction. */
  void solve(double[] residual);

  /** The cheapest form for these orders, if there is one that fits in memory. */
  static @Nullable NewtonMatrix of(RightSide side, PivotOrder plan) {
    if (hasOneOrder(side) && side.tables[0].eigenbasis().isComplex()) {
      return plan.entries <= MOST_ENTRIES / NODES ? new DiagonalisedMatrix(side, plan) : null;
    }
    return plan.entries <= MOST_ENTRIES / (NODES * NODES) ? new Whole(side, plan) : null;
  }

  static boolean hasOneOrder(RightSide side) {
    for (OrderTables table : side.tables) {
      if (table.order != side.tables[0].order) {
        return false;
      }
    }
    return true;
  }

  /** For unequal orders, whose weights share no eigenbasis: the whole matrix of size 8n. */
  final class Whole implements NewtonMatrix {
    private final RightSide side;
    private final SparseLu matrix;

    private Whole(RightSide side, PivotOrder plan) {
      this.side = side;
      matrix = new SparseLu(plan.inBlocks(NODES));
    }

    @Override
    public void factor(SparseJacobian jacobian, double[] scale) {
      matrix.factor(
          (row, into) -> {
            int node = row % NODES;
            int[] columns = jacobian.columns[row / NODES];
            double[] entries = jacobian.entries[row / NODES];
            for (int m = 0; m < columns.length; m++) {
              int j = columns[m];
              double[] weights = side.tables[j].weights;
              for (int k = 0; k < NODES; k++) {
                into[j * NODES + k] -= entries[m] * scale[j] * weights[node * NODES + k];
              }
              into[j * NODES + node] -= entries[m] * side.instant[j];
            }
          });
    }

    @Override
    public void solve(double[] residual) {
      matrix.solve(residual);
    }
  }
}
