package org.fracepi.solver;

import static org.fracepi.solver.Radau.NODES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
  static @Nullable NewtonMatrix of(RightSide side, Elimination plan) {
    if (hasOneOrder(side)) {
      return new Diagonalised(side, plan);
    }
    return plan.entries * NODES * NODES <= MOST_ENTRIES ? new Whole(side, plan) : null;
  }

  static boolean hasOneOrder(RightSide side) {
    for (OrderTables table : side.tables) {
      if (table.order != side.tables[0].order) {
        return false;
      }
    }
    return true;
  }

  /** For one order: in W's eigenbasis the matrix falls into about four of size n. */
  final class Diagonalised implements NewtonMatrix {
    private final OrderTables.Eigenbasis basis;
    private final double[] instant;
    private final List<SparseLu> blocks = new ArrayList<>();
    private final double[][] parts;
    private final double[] unused;
    private final double[] column = new double[NODES];
    private final int size;

    private Diagonalised(RightSide side, Elimination plan) {
      basis = side.tables[0].eigenbasis();
      instant = side.instant;
      size = side.size;
      parts = new double[NODES][size];
      unused = new double[size];
      for (int k = 0; k < NODES; k += width(k)) {
        blocks.add(new SparseLu(plan, true));
      }
    }

    private int width(int k) {
      return basis.imaginary[k] == 0 ? 1 : 2;
    }

    @Override
    public void factor(SparseJacobian jacobian, double[] scale) {
      int k = 0;
      for (SparseLu block : blocks) {
        double re = basis.real[k];
        double im = basis.imaginary[k];
        block.factor(
            (row, real, imaginary) -> {
              int[] columns = jacobian.columns[row];
              double[] entries = jacobian.entries[row];
              for (int m = 0; m < columns.length; m++) {
                int j = columns[m];
                real[j] -= entries[m] * (instant[j] + scale[j] * re);
                imaginary[j] += entries[m] * scale[j] * im;
              }
            });
        k += width(k);
      }
    }

    @Override
    public void solve(double[] residual) {
      for (int k = 0; k < NODES; k++) {
        double[] part = parts[k];
        for (int i = 0; i < size; i++) {
          part[i] = Radau.dot(basis.inverse, k * NODES, residual, i * NODES);
        }
      }
      int first = 0;
      for (SparseLu block : blocks) {
        if (width(first) == 1) {
          Arrays.fill(unused, 0);
        }
        block.solve(parts[first], width(first) == 1 ? unused : parts[first + 1]);
        first += width(first);
      }
      for (int i = 0; i < size; i++) {
        for (int k = 0; k < NODES; k++) {
          column[k] = parts[k][i];
        }
        for (int j = 0; j < NODES; j++) {
          residual[i * NODES + j] = Radau.dot(basis.vectors, j * NODES, column, 0);
        }
      }
    }
  }

  /** For unequal orders, whose weights share no eigenbasis: the whole matrix of size 8n. */
  final class Whole implements NewtonMatrix {
    private final RightSide side;
    private final SparseLu matrix;

    private Whole(RightSide side, Elimination plan) {
      this.side = side;
      matrix = new SparseLu(plan.inBlocks(NODES), false);
    }

    @Override
    public void factor(SparseJacobian jacobian, double[] scale) {
      matrix.factor(
          (row, real, imaginary) -> {
            int node = row % NODES;
            int[] columns = jacobian.columns[row / NODES];
            double[] entries = jacobian.entries[row / NODES];
            for (int m = 0; m < columns.length; m++) {
              int j = columns[m];
              double[] weights = side.tables[j].weights;
              for (int k = 0; k < NODES; k++) {
                real[j * NODES + k] -= entries[m] * scale[j] * weights[node * NODES + k];
              }
              real[j * NODES + node] -= entries[m] * side.instant[j];
            }
          });
    }

    @Override
    public void solve(double[] residual) {
      matrix.solve(residual);
    }
  }
}
