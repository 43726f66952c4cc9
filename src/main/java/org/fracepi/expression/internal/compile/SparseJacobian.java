package org.fracepi.expression.internal.compile;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ObjIntConsumer;
import org.fracepi.expression.Special;

/**
 * The exact Jacobian by reverse accumulation. A row costs only the operations that its result
 * needs, so a sparse Jacobian costs about as much as its entries. A slope of 0 times an infinite
 * one counts as 0, as in the derivative of sqrt(S*I) by S at I = 0.
 */
public final class SparseJacobian {
  private final Loops loops;
  private final Schedule schedule;

  /** The Jacobian of what some loops compute. */
  public SparseJacobian(Loops loops) {
    this.loops = loops;
    schedule = loops.schedule;
  }

  /** Returns, for each result, the states that it reads, in rising order. */
  public int[][] sparsity() {
    int[][] rows = new int[schedule.results.length][];
    BitSet reached = new BitSet();
    for (int i = 0; i < rows.length; i++) {
      reached.clear();
      reached.set(schedule.results[i]);
      for (int slot = reached.previousSetBit(schedule.firstFixed() - 1);
          slot >= schedule.firstOperation;
          slot = reached.previousSetBit(slot - 1)) {
        for (int operand : loops.operands[slot - schedule.firstOperation]) {
          reached.set(operand);
        }
      }
      rows[i] = reached.get(Schedule.FIRST_STATE, schedule.firstOperation).stream().toArray();
    }
    return rows;
  }

  /** Hands each result's number and its derivatives by slot to a reader, who must keep neither. */
  public void rows(double t, double[] state, ObjIntConsumer<double[]> reader) {
    double[][] slopes = slopes(loops.values(t, state));
    int first = schedule.firstOperation;
    int end = schedule.firstFixed();
    double[] by = new double[end];
    BitSet pending = new BitSet(end);
    for (int i = 0; i < schedule.results.length; i++) {
      if (schedule.results[i] < end) {
        by[schedule.results[i]] = 1;
        pending.set(schedule.results[i]);
      }
      for (int slot = pending.length() - 1;
          slot >= first;
          slot = pending.previousSetBit(slot - 1)) {
        double outer = by[slot];
        by[slot] = 0;
        int[] operands = loops.operands[slot - first];
        double[] inner = slopes[slot - first];
        for (int j = 0; outer != 0 && j < inner.length; j++) {
          if (inner[j] != 0 && operands[j] < end) {
            by[operands[j]] += outer * inner[j];
            pending.set(operands[j]);
          }
        }
      }
      reader.accept(by, i);
      pending.clear();
      Arrays.fill(by, 0, first, 0);
    }
  }

  /** The derivative of each operation by each of its operands. */
  private double[][] slopes(double[] values) {
    double[][] slopes = new double[schedule.operations.length][];
    for (int k = 0; k < slopes.length; k++) {
      Tape.Cell cell = schedule.operations[k];
      double a = values[schedule.left[k]];
      double b = values[schedule.right[k]];
      slopes[k] =
          switch (cell.source()) {
            case WEIGHTED_SUM -> loops.weights[k];
            case SPECIAL -> slopes(cell.special(), loops.operands[k], values);
            default -> Partials.of(cell.operator(), a, b);
          };
    }
    return slopes;
  }

  private double[] slopes(Special function, int[] operands, double[] values) {
    double[] at = Arrays.stream(operands).mapToDouble(slot -> values[slot]).toArray();
    double[] slopes = new double[operands.length];
    Arrays.setAll(
        slopes, by -> operands[by] < schedule.firstFixed() ? Partials.of(function, at, by) : 0);
    return slopes;
  }
}
