package org.fracepi.solver;

import java.util.Arrays;
import java.util.List;
import org.fracepi.support.Numbers;

/** Values at any rising times, joined by straight lines. */
final class TabulatedSolution extends Solution {
  private final double[] times;

  /** For each unknown, its value at each time. */
  private final double[][] columns;

  private final List<String> warnings;

  TabulatedSolution(double[] times, double[][] columns, List<String> warnings) {
    super(columns.length, times[times.length - 1]);
    this.times = times;
    this.columns = columns;
    this.warnings = warnings;
  }

  static TabulatedSolution checked(double[] times, double[][] values, List<String> warnings) {
    requireRising(times);
    if (values.length != times.length) {
      throw new IllegalArgumentException(
          "There are %s times but %s rows of values. Give a row for each time: values[n][i] is unknown i at times[n]."
              .formatted(times.length, values.length));
    }
    for (int n = 0; n < times.length; n++) {
      requireRow(values, n, times[n]);
    }
    double[][] columns = new double[values[0].length][];
    Arrays.setAll(columns, i -> Arrays.stream(values).mapToDouble(row -> row[i]).toArray());
    return new TabulatedSolution(times.clone(), columns, warnings);
  }

  /** The number of fixed steps that reach the end. */
  static int stepsOnGrid(double step, double end, long most) {
    double steps =
        Math.max(1, Math.ceil(Numbers.requirePositive("The end time", end) / step - 1e-9));
    if (steps > most) {
      throw new IllegalArgumentException(
          "The step h = %s needs %s steps, and the limit for this problem is %s. Use a longer step, or collocation(tolerance)."
              .formatted(Numbers.exact(step), Numbers.format(steps), most));
    }
    return (int) steps;
  }

  /** Values a fixed step apart. The last step may pass the end, and is cut there. */
  static Solution onGrid(double step, double[][] columns, double end, List<String> warnings) {
    int last = columns[0].length - 1;
    double[] times = new double[last + 1];
    Arrays.setAll(times, n -> n == last ? end : n * step);
    double share = end / step - (last - 1);
    for (double[] each : columns) {
      each[last] = (1 - share) * each[last - 1] + share * each[last];
    }
    return new TabulatedSolution(times, columns, warnings);
  }

  private static void requireRising(double[] times) {
    if (times.length < 2) {
      throw new IllegalArgumentException(
          "The number of times is " + times.length + ". Give at least two: 0 and the end.");
    }
    if (times[0] != 0) {
      throw new IllegalArgumentException(
          describe(times, 0) + ". Start at time 0, with the initial values.");
    }
    for (int n = 1; n < times.length; n++) {
      if (!Double.isFinite(times[n])) {
        throw new IllegalArgumentException(describe(times, n) + ". Give a finite number.");
      }
      if (times[n] <= times[n - 1]) {
        throw new IllegalArgumentException(
            "%s, and %s. Make each time later than the one before."
                .formatted(describe(times, n), describe(times, n - 1)));
      }
    }
  }

  private static String describe(double[] times, int n) {
    return "times[" + n + "] is " + Numbers.exact(times[n]);
  }

  private static void requireRow(double[][] values, int n, double t) {
    double[] row = values[n];
    if (row == null || row.length == 0) {
      throw new IllegalArgumentException(
          "values[%s] is empty. Give it a number for each unknown at t = %s."
              .formatted(n, Numbers.format(t)));
    }
    if (row.length != values[0].length) {
      throw new IllegalArgumentException(
          "values[%s] has length %s, but values[0] has length %s. Give every row a number for each unknown."
              .formatted(n, row.length, values[0].length));
    }
    for (int i = 0; i < row.length; i++) {
      if (!Double.isFinite(row[i])) {
        throw new IllegalArgumentException(
            "values[%s][%s] is %s, at t = %s. Give a finite number: look for a division by zero, or shorten the step."
                .formatted(n, i, row[i], Numbers.format(t)));
      }
    }
  }

  @Override
  public int steps() {
    return times.length - 1;
  }

  @Override
  public double[] times() {
    return times.clone();
  }

  @Override
  public double[] extremes(int index) {
    Problem.requireUnknown(index, size());
    var range = Arrays.stream(columns[index]).summaryStatistics();
    return new double[] {range.getMin(), range.getMax()};
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  double value(int index, double t) {
    // The search would put −0.0 before 0.
    int found = t == 0 ? 0 : Arrays.binarySearch(times, t);
    if (found >= 0) {
      return columns[index][found];
    }
    int after = -found - 1;
    double fraction = (t - times[after - 1]) / (times[after] - times[after - 1]);
    double before = columns[index][after - 1];
    return before + fraction * (columns[index][after] - before);
  }
}
