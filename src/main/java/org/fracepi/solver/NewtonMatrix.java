package org.fracepi.solver;

import static org.fracepi.solver.Radau.NODES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Solves with I − h^α·J⊗W, the matrix of Newton's iteration for the rates at a step's nodes. */
interface NewtonMatrix {
  /** With unequal orders the matrix has 64n² entries, which is too many beyond this n. */
  int MOST_UNEQUAL = 200;

  /** Prepares for a step, given the Jacobian and h^α of each equation. */
  void factor(double[][] jacobian, double[] scale);

  /** Replaces a residual by its correction. */
  void solve(double[] residual);

  /** The cheapest form for these orders, if there is one that fits in memory. */
  static @Nullable NewtonMatrix of(OrderTables[] tables) {
    for (OrderTables table : tables) {
      if (table.order != tables[0].order) {
        return tables.length <= MOST_UNEQUAL ? new Whole(tables) : null;
      }
    }
    return new Diagonalised(tables[0].eigenbasis(), tables.length);
  }

  /** For one order: in W's eigenbasis the matrix falls into about four of size n. */
  final class Diagonalised implements NewtonMatrix {
    private final OrderTables.Eigenbasis basis;
    private final List<ComplexLu> blocks = new ArrayList<>();
    private final double[][] parts;
    private final double[] unused;
    private final double[] column = new double[NODES];
    private final int size;

    private Diagonalised(OrderTables.Eigenbasis basis, int size) {
      this.basis = basis;
      this.size = size;
      parts = new double[NODES][size];
      unused = new double[size];
      for (int k = 0; k < NODES; k += width(k)) {
        blocks.add(new ComplexLu(size));
      }
    }

    private int width(int k) {
      return basis.imaginary[k] == 0 ? 1 : 2;
    }

    @Override
    public void factor(double[][] jacobian, double[] scale) {
      int k = 0;
      for (ComplexLu block : blocks) {
        double re = -scale[0] * basis.real[k];
        double im = scale[0] * basis.imaginary[k];
        for (int i = 0; i < size; i++) {
          double[] row = jacobian[i];
          for (int j = 0; j < size; j++) {
            block.real[i * size + j] = re * row[j];
            block.imaginary[i * size + j] = im * row[j];
          }
          block.real[i * size + i] += 1;
        }
        block.factor();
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
      for (ComplexLu block : blocks) {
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
    private final OrderTables[] tables;
    private final ComplexLu matrix;
    private final int size;

    private Whole(OrderTables[] tables) {
      this.tables = tables;
      size = tables.length * NODES;
      matrix = new ComplexLu(size);
    }

    @Override
    public void factor(double[][] jacobian, double[] scale) {
      Arrays.fill(matrix.imaginary, 0);
      for (int row = 0; row < size; row++) {
        for (int column = 0; column < size; column++) {
          int other = column / NODES;
          double weight = tables[other].weights[(row % NODES) * NODES + column % NODES];
          matrix.real[row * size + column] =
              (row == column ? 1 : 0) - jacobian[row / NODES][other] * scale[other] * weight;
        }
      }
      matrix.factor();
    }

    @Override
    public void solve(double[] residual) {
      matrix.solve(residual, new double[size]);
    }
  }
}
