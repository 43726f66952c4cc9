package org.fracepi.data;

import java.util.Arrays;
import java.util.List;

/**
 * Finds which of some vectors add up to another, by a depth-first search that gives up a branch
 * once the rest is too much or too little in any entry. It is exponential at worst, and so has a
 * budget.
 */
final class SubsetSum {
  private static final double ROUNDING = 1e-6;
  private static final int MOST_PARTS = 1000;

  /** The entries looked at so far. */
  long work;

  private final List<double[]> parts;
  private final long budget;

  /** The sum of the parts from each one on. */
  private final double[][] remaining;

  /** Takes parts of one length, the largest first. */
  SubsetSum(List<double[]> parts, int length, long budget) {
    this.parts = parts.size() > MOST_PARTS ? List.of() : parts;
    this.budget = budget;
    remaining = new double[this.parts.size() + 1][length];
    for (int k = this.parts.size() - 1; k >= 0; k--) {
      double[] part = parts.get(k);
      double[] later = remaining[k + 1];
      Arrays.setAll(remaining[k], i -> part[i] + later[i]);
    }
  }

  /** The number of parts that add up to the whole, or -1 if none were found. */
  int partsOf(double[] whole) {
    return from(0, whole);
  }

  private int from(int first, double[] rest) {
    if (Arrays.stream(rest).allMatch(value -> Math.abs(value) < ROUNDING)) {
      return 0;
    }
    for (int k = first; k < parts.size() && work < budget && isWithin(rest, remaining[k]); k++) {
      double[] part = parts.get(k);
      if (isWithin(part, rest)) {
        double[] less = new double[rest.length];
        Arrays.setAll(less, i -> rest[i] - part[i]);
        int taken = from(k + 1, less);
        if (taken >= 0) {
          return taken + 1;
        }
      }
    }
    return -1;
  }

  private boolean isWithin(double[] values, double[] limits) {
    for (int i = 0; i < values.length; i++) {
      work++;
      if (values[i] > limits[i] + ROUNDING) {
        return false;
      }
    }
    return true;
  }
}
