package org.fracepi.expression.internal.compile;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReference;
import org.fracepi.expression.Operator;
import org.fracepi.solver.Rates;
import org.fracepi.support.internal.Lazy;
import org.jspecify.annotations.Nullable;

/**
 * Runs a schedule with its parameters set, at about a nanosecond an operation. Terms whose weight
 * is 0 are dropped, so a banded matrix costs what its band does. Safe to share between threads.
 */
public final class Loops {
  final Schedule schedule;

  /** For a weighted sum its terms' slots and weights; for any other operation its operands. */
  final int[][] operands;

  final double[][] weights;

  private final double[] blank;
  private final Lazy<RunningSums.Columns> columns;
  private final AtomicReference<double @Nullable []> spare = new AtomicReference<>();

  /** Takes the values of the tape's cells that do not vary. */
  public Loops(Schedule schedule, double[] fixed) {
    this.schedule = schedule;
    blank = new double[schedule.firstFixed() + schedule.fixedCells.length];
    for (int k = 0; k < schedule.fixedCells.length; k++) {
      blank[schedule.firstFixed() + k] = fixed[schedule.fixedCells[k]];
    }
    columns = new Lazy<>(() -> new RunningSums.Columns(this, blank.length));
    operands = schedule.operands.clone();
    weights = new double[operands.length][];
    for (int k = 0; k < operands.length; k++) {
      int[] cells = schedule.weights[k];
      if (cells.length > 0) {
        int[] slots = new int[cells.length];
        double[] values = new double[cells.length];
        int kept = 0;
        for (int j = 0; j < cells.length; j++) {
          slots[kept] = operands[k][j];
          values[kept] = fixed[cells[j]];
          kept += values[kept] == 0 ? 0 : 1;
        }
        operands[k] = Arrays.copyOf(slots, kept);
        weights[k] = Arrays.copyOf(values, kept);
      }
    }
  }

  /** Writes the results at a time and a state. */
  public void evaluate(double t, double[] state, double[] results) {
    double[] values = spare.getAndSet(null);
    if (values == null) {
      values = blank.clone();
    }
    evaluate(t, state, results, values, null);
    spare.set(values);
  }

  /**
   * Returns an evaluator for one thread, for states of which each differs from the last in few
   * places.
   */
  public Rates stepwise() {
    double[] values = blank.clone();
    RunningSums sums = new RunningSums(columns.get(), operands.length);
    return (t, state, results) -> evaluate(t, state, results, values, sums);
  }

  private void evaluate(
      double t, double[] state, double[] results, double[] values, @Nullable RunningSums sums) {
    fill(t, state, values, sums);
    int[] slots = schedule.results;
    for (int i = 0; i < slots.length; i++) {
      results[i] = values[slots[i]];
    }
  }

  /** Every slot's value, in a new array. */
  double[] values(double t, double[] state) {
    double[] values = blank.clone();
    fill(t, state, values, null);
    return values;
  }

  private void fill(double t, double[] state, double[] values, @Nullable RunningSums sums) {
    values[0] = t;
    int states = Math.min(state.length, schedule.firstOperation - Schedule.FIRST_STATE);
    System.arraycopy(state, 0, values, Schedule.FIRST_STATE, states);
    if (sums != null) {
      sums.begin();
      sums.update(values, 0, schedule.firstOperation);
      sums.update(values, schedule.firstFixed(), values.length);
    }
    int from = 0;
    for (int to : schedule.runEnds) {
      Tape.Cell first = schedule.operations[from];
      if (first.source() == Tape.Source.OPERATION) {
        operate(first.operator(), values, from, to);
      } else {
        for (int k = from; k < to; k++) {
          int[] slots = operands[k];
          values[schedule.firstOperation + k] =
              schedule.operations[k].source() == Tape.Source.WEIGHTED_SUM
                  ? (sums == null ? sum(weights[k], slots, values) : sums.total(k))
                  : schedule
                      .operations[k]
                      .special()
                      .at(values[slots[0]], values[slots[1]], values[slots[2]]);
        }
      }
      if (sums != null) {
        sums.update(values, schedule.firstOperation + from, schedule.firstOperation + to);
      }
      from = to;
    }
  }

  private void operate(Operator operator, double[] values, int from, int to) {
    int[] left = schedule.left;
    int[] right = schedule.right;
    int first = schedule.firstOperation;
    switch (operator) {
      case ADD -> {
        for (int k = from; k < to; k++) {
          values[first + k] = values[left[k]] + values[right[k]];
        }
      }
      case SUBTRACT -> {
        for (int k = from; k < to; k++) {
          values[first + k] = values[left[k]] - values[right[k]];
        }
      }
      case MULTIPLY -> {
        for (int k = from; k < to; k++) {
          values[first + k] = values[left[k]] * values[right[k]];
        }
      }
      default -> {
        for (int k = from; k < to; k++) {
          values[first + k] = operator.apply(values[left[k]], values[right[k]]);
        }
      }
    }
  }

  /** Four running sums, so that no addition waits for the one before. */
  private static double sum(double[] weights, int[] slots, double[] values) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int j = 0;
    for (; j < weights.length - 3; j += 4) {
      first += weights[j] * values[slots[j]];
      second += weights[j + 1] * values[slots[j + 1]];
      third += weights[j + 2] * values[slots[j + 2]];
      fourth += weights[j + 3] * values[slots[j + 3]];
    }
    for (; j < weights.length; j++) {
      first += weights[j] * values[slots[j]];
    }
    return (first + second) + (third + fourth);
  }
}
