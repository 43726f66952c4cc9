package org.fracepi.solver;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Values on an even grid, joined by straight lines: second order, like the method behind it. */
final class GridSolution extends Solution {
  private final double step;
  private final double[][] values;
  private final List<String> warnings;

  GridSolution(double step, double end, double[][] values, List<String> warnings) {
    super(values.length, end);
    this.step = step;
    this.values = values;
    this.warnings = warnings;
  }

  @Override
  public int steps() {
    return values[0].length - 1;
  }

  @Override
  public double[] times() {
    return IntStream.rangeClosed(0, steps())
        .mapToDouble(k -> k == steps() ? end() : k * step)
        .toArray();
  }

  @Override
  public double[] extremes(int index) {
    Problem.requireUnknown(index, size());
    var range = Arrays.stream(values[index], 0, steps()).summaryStatistics();
    range.accept(value(index, end()));
    return new double[] {range.getMin(), range.getMax()};
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  double value(int index, double t) {
    int k = Math.min((int) (t / step), steps() - 1);
    double fraction = t / step - k;
    return (1 - fraction) * values[index][k] + fraction * values[index][k + 1];
  }
}
