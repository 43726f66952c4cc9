package org.fracepi.expression.internal.compile;

import java.util.Arrays;

/**
 * A schedule's weighted sums, kept up to date as their terms change. Where a state moves by one
 * event, that costs a matrix's column and not the whole matrix. A sum whose terms are all 0 is
 * exactly 0; other rounding errors last only until the next fresh start. For one thread.
 */
final class RunningSums {
  private static final int CALLS_PER_FRESH_START = 1024;

  /** For each slot, the sums that it is a term of, and its weights there. */
  static final class Columns {
    private final int[][] sums;
    private final double[][] weights;

    Columns(Loops loops, int slots) {
      int[] counts = new int[slots];
      for (int k = 0; k < loops.weights.length; k++) {
        for (int j = 0; loops.weights[k] != null && j < loops.weights[k].length; j++) {
          counts[loops.operands[k][j]]++;
        }
      }
      sums = new int[slots][];
      weights = new double[slots][];
      Arrays.setAll(sums, slot -> new int[counts[slot]]);
      Arrays.setAll(weights, slot -> new double[counts[slot]]);
      for (int k = 0; k < loops.weights.length; k++) {
        for (int j = 0; loops.weights[k] != null && j < loops.weights[k].length; j++) {
          int slot = loops.operands[k][j];
          sums[slot][--counts[slot]] = k;
          weights[slot][counts[slot]] = loops.weights[k][j];
        }
      }
    }
  }

  private final Columns columns;
  private final double[] counted;
  private final double[] totals;
  private final int[] termsNotZero;
  private int callsLeft;

  RunningSums(Columns columns, int operations) {
    this.columns = columns;
    counted = new double[columns.sums.length];
    totals = new double[operations];
    termsNotZero = new int[operations];
  }

  /** Begins an evaluation. */
  void begin() {
    if (callsLeft-- <= 0) {
      callsLeft = CALLS_PER_FRESH_START;
      Arrays.fill(counted, 0);
      Arrays.fill(totals, 0);
      Arrays.fill(termsNotZero, 0);
    }
  }

  /** Takes in the present values of some slots. */
  void update(double[] values, int from, int to) {
    for (int slot = from; slot < to; slot++) {
      double value = values[slot];
      if (value != counted[slot]) {
        int[] sums = columns.sums[slot];
        double change = value - counted[slot];
        int appears = (value == 0 ? 0 : 1) - (counted[slot] == 0 ? 0 : 1);
        for (int j = 0; j < sums.length; j++) {
          totals[sums[j]] += columns.weights[slot][j] * change;
          termsNotZero[sums[j]] += appears;
        }
        counted[slot] = value;
        callsLeft = Double.isFinite(value) ? callsLeft : 0;
      }
    }
  }

  double total(int operation) {
    return termsNotZero[operation] == 0 ? 0 : totals[operation];
  }
}
