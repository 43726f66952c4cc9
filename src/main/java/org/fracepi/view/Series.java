package org.fracepi.view;

import java.awt.Color;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.Numbers;

/** One set of points in a panel. NaN breaks a line. An empty label keeps it out of the legend. */
final class Series {
  enum Mark {
    LINE,
    THIN,
    DASHED,
    DOTS,
    CROSSES,
    AREA,
    /** The label, written beside x = 0 on the side that the sign of x gives. */
    NAME
  }

  final String label;
  final double[] xs;
  final double[] ys;
  final Color colour;
  final Mark mark;

  Series(String label, double[] xs, double[] ys, Color colour, Mark mark) {
    if (xs.length != ys.length || xs.length == 0) {
      throw new IllegalArgumentException(
          "'"
              + label
              + "' has "
              + xs.length
              + " x values and "
              + ys.length
              + " y values. Give the same number of each, at least one.");
    }
    this.label = label;
    this.xs = xs;
    this.ys = ys;
    this.colour = colour;
    this.mark = mark;
  }

  /** A quantity along a run, at even times and wherever the solver saw it change quickly. */
  static Series of(
      String label, Trajectory run, DoubleUnaryOperator curve, Color colour, Mark mark) {
    double[] times = timesOf(run, 301);
    return new Series(label, times, Arrays.stream(times).map(curve).toArray(), colour, mark);
  }

  static double[] timesOf(Trajectory run, int even) {
    double[] solved = run.solution().times();
    int stride = 1 + solved.length / 20_000;
    return DoubleStream.concat(
            Arrays.stream(Numbers.spaced(0, run.end(), even)),
            IntStream.range(0, solved.length / stride)
                .mapToDouble(k -> solved[k * stride])
                .filter(t -> t > 1e-6 * run.end()))
        .sorted()
        .toArray();
  }

  static Series level(String label, double from, double to, double y) {
    return new Series(
        label, new double[] {from, to}, new double[] {y, y}, Palette.GREY, Mark.DASHED);
  }

  Series restyled(String newLabel, Color newColour, Mark newMark) {
    return new Series(newLabel, xs, ys, newColour, newMark);
  }
}
