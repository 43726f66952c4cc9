package org.fracepi.view.internal.chart;

import java.awt.Color;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.Numbers;

/** One set of points in a panel. NaN breaks a line. An empty label keeps it out of the legend. */
public final class Series {
  /** How the points are drawn. */
  public enum Mark {
    LINE,
    THIN,
    DASHED,
    DOTS,
    CROSSES,
    AREA,
    /** The label, written beside x = 0 on the side that the sign of x gives. */
    NAME
  }

  private static final int EVEN_TIMES = 301;

  public final String label;
  public final double[] xs;
  public final double[] ys;
  public final Color colour;
  public final Mark mark;

  public Series(String label, double[] xs, double[] ys, Color colour, Mark mark) {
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

  /** A quantity along a run, from the first time at which it is known. */
  public static Series of(String label, Trajectory run, String quantity, Color colour, Mark mark) {
    DoubleUnaryOperator curve = run.curve(quantity);
    return sampled(label, timesOf(run, run.firstTime(quantity), EVEN_TIMES), curve, colour, mark);
  }

  /** A function of time over the whole of a run. */
  public static Series of(
      String label, Trajectory run, DoubleUnaryOperator curve, Color colour, Mark mark) {
    return sampled(label, timesOf(run, 0, EVEN_TIMES), curve, colour, mark);
  }

  private static Series sampled(
      String label, double[] times, DoubleUnaryOperator curve, Color colour, Mark mark) {
    return new Series(label, times, Arrays.stream(times).map(curve).toArray(), colour, mark);
  }

  /**
   * Even times from the first on, and those where the solver saw a quick change. A count's first
   * time is the length of its period, and a change shows again as it leaves that period.
   */
  public static double[] timesOf(Trajectory run, double first, int even) {
    double[] solved = run.solution().times();
    int stride = 1 + solved.length / 20_000;
    return DoubleStream.concat(
            Arrays.stream(Numbers.spaced(first, run.end(), even)),
            IntStream.range(0, solved.length / stride)
                .mapToDouble(k -> solved[k * stride])
                .filter(t -> t > 1e-6 * run.end())
                .flatMap(t -> first == 0 ? DoubleStream.of(t) : DoubleStream.of(t, t + first))
                .filter(t -> t >= first && t <= run.end()))
        .sorted()
        .toArray();
  }

  public static Series level(String label, double from, double to, double y) {
    return new Series(
        label, new double[] {from, to}, new double[] {y, y}, Palette.GREY, Mark.DASHED);
  }

  public Series restyled(String newLabel, Color newColour, Mark newMark) {
    return new Series(newLabel, xs, ys, newColour, newMark);
  }
}
