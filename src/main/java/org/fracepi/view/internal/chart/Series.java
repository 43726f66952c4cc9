package org.fracepi.view.internal.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.Groups;
import org.jspecify.annotations.Nullable;

/** One set of points in a panel. NaN breaks a line. An empty label keeps it out of the legend. */
public final class Series {
  /** How the points are drawn. */
  public enum Mark {
    LINE,
    THIN,
    DASHED,
    DOTTED,
    DASH_DOT,
    DOTS,
    CROSSES,
    AREA,
    /** The label, written beside x = 0 on the side that the sign of x gives. */
    NAME;

    /** The styles of line in turn, from solid. */
    public static Mark line(int index) {
      return List.of(LINE, DASHED, DOTTED, DASH_DOT).get(index % 4);
    }

    public boolean isBroken() {
      return dashes().length > 0;
    }

    public boolean isLine() {
      return this == LINE || this == THIN || isBroken();
    }

    /** The lengths of its dashes and gaps in turn, in pixels; none for a solid line. */
    float[] dashes() {
      return switch (this) {
        case DASHED -> new float[] {5.5f, 5.5f};
        case DOTTED -> new float[] {0.5f, 4.5f};
        case DASH_DOT -> new float[] {8, 4.5f, 0.5f, 4.5f};
        default -> new float[0];
      };
    }

    BasicStroke stroke() {
      return isBroken()
          ? new BasicStroke(2, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND, 1, dashes(), 0)
          : this == THIN ? Sheet.THIN : Sheet.LINE;
    }
  }

  private static final int EVEN_TIMES = 301;

  public final String label;
  public final double[] xs;
  public final double[] ys;
  public final Color colour;
  public final Mark mark;

  /** Whether its first point is an initial value, from which the run jumps at once. */
  public final boolean jumps;

  /** What it was sampled from, if anything, so that a narrow range can be sampled again. */
  private final @Nullable DoubleUnaryOperator curve;

  public Series(String label, double[] xs, double[] ys, Color colour, Mark mark) {
    this(label, xs, ys, colour, mark, null, false);
  }

  private Series(
      String label,
      double[] xs,
      double[] ys,
      Color colour,
      Mark mark,
      @Nullable DoubleUnaryOperator curve,
      boolean jumps) {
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
    this.curve = curve;
    this.jumps = jumps;
  }

  /** A quantity along a run, from the first time at which it is known. */
  public static Series of(String label, Trajectory run, String quantity, Color colour, Mark mark) {
    DoubleUnaryOperator curve = run.curve(quantity);
    Model model = run.model();
    Measure measure = new Measure(model, quantity);
    double[] own = measure.ownTimes(model, run.solution()).toArray();
    double[] times =
        DoubleStream.concat(Arrays.stream(timesOf(run, measure.period(), EVEN_TIMES)), thinned(own))
            .filter(t -> t >= measure.period())
            .sorted()
            .toArray();
    Series series = sampled(label, times, curve, colour, mark);
    double[] initial = model.initialState();
    if (Arrays.equals(run.solution().at(0), initial) || measure.isCount()) {
      return series;
    }
    double before =
        model.compartments().contains(quantity)
            ? model.value(quantity)
            : model.compile(List.of(model.formula(quantity))).at(0, initial)[0];
    return Math.abs(before - series.ys[0]) > 1e-9 * Numbers.largest(series.ys)
        ? series.jumpingFrom(before)
        : series;
  }

  /** A line for each group, given its quantity. A group has the same colour in every panel. */
  public static List<Series> byGroup(Trajectory run, Map<String, String> quantities) {
    List<String> groups = run.model().groups();
    return quantities.entrySet().stream()
        .map(
            each -> {
              Interrupts.check();
              Color colour = Palette.ramp(groups.indexOf(each.getKey()), groups.size());
              return of(Groups.label(each.getKey()), run, each.getValue(), colour, Mark.LINE);
            })
        .toList();
  }

  /** A function of time over the whole of a run. */
  public static Series of(
      String label, Trajectory run, DoubleUnaryOperator curve, Color colour, Mark mark) {
    return sampled(label, timesOf(run, 0, EVEN_TIMES), curve, colour, mark);
  }

  public static Series sampled(
      String label, double[] times, DoubleUnaryOperator curve, Color colour, Mark mark) {
    return new Series(
        label, times, Arrays.stream(times).map(curve).toArray(), colour, mark, curve, false);
  }

  /**
   * Even times from the first on, and those where the solver saw a quick change. A count's first
   * time is the length of its period, and a change shows again as it leaves that period.
   */
  public static double[] timesOf(Trajectory run, double first, int even) {
    return DoubleStream.concat(
            Arrays.stream(Numbers.spaced(first, run.end(), even)),
            thinned(run.solution().times())
                .filter(t -> t > 1e-6 * run.end())
                .flatMap(t -> first == 0 ? DoubleStream.of(t) : DoubleStream.of(t, t + first))
                .filter(t -> t >= first && t <= run.end()))
        .sorted()
        .toArray();
  }

  private static DoubleStream thinned(double[] times) {
    int stride = 1 + times.length / 20_000;
    return IntStream.range(0, times.length / stride).mapToDouble(k -> times[k * stride]);
  }

  public static Series level(String label, double from, double to, double y) {
    return new Series(
        label, new double[] {from, to}, new double[] {y, y}, Palette.GREY, Mark.DASHED);
  }

  public Series restyled(String newLabel, Color newColour, Mark newMark) {
    return new Series(newLabel, xs, ys, newColour, newMark, curve, jumps);
  }

  /** The part between two values of x, sampled as finely as the whole. NaN is no limit. */
  Series within(double low, double high) {
    double from = Math.max(low, xs[0]);
    double to = Math.min(high, xs[xs.length - 1]);
    if (curve == null || !(from < to) || (from == xs[0] && to == xs[xs.length - 1])) {
      return this;
    }
    double[] times =
        DoubleStream.concat(
                Arrays.stream(Numbers.spaced(from, to, EVEN_TIMES)),
                Arrays.stream(xs).filter(x -> x > from && x < to))
            .sorted()
            .toArray();
    Series part = sampled(label, times, curve, colour, mark);
    return jumps && from == 0 ? part.jumpingFrom(ys[0]) : part;
  }

  /** The values of y between two values of x, with those where a line crosses them. */
  double[] heightsWithin(double low, double high) {
    if (Double.isNaN(low + high)) {
      return ys;
    }
    DoubleStream.Builder heights = DoubleStream.builder();
    for (int k = 0; k < xs.length; k++) {
      if (xs[k] >= low && xs[k] <= high) {
        heights.add(ys[k]);
      }
      for (double edge : new double[] {low, high}) {
        if (k > 0 && mark.isLine() && (xs[k - 1] - edge) * (xs[k] - edge) < 0) {
          heights.add(ys[k - 1] + (ys[k] - ys[k - 1]) * (edge - xs[k - 1]) / (xs[k] - xs[k - 1]));
        }
      }
    }
    return heights.build().toArray();
  }

  private Series jumpingFrom(double before) {
    return new Series(
        label,
        DoubleStream.concat(DoubleStream.of(0), Arrays.stream(xs)).toArray(),
        DoubleStream.concat(DoubleStream.of(before), Arrays.stream(ys)).toArray(),
        colour,
        mark,
        curve,
        true);
  }
}
