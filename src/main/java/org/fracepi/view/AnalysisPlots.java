package org.fracepi.view;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.analysis.Bifurcation;
import org.fracepi.analysis.BoundedRun;
import org.fracepi.analysis.Equilibria;
import org.fracepi.analysis.Equilibrium;
import org.fracepi.analysis.Stability;
import org.fracepi.model.Model;
import org.fracepi.simulation.Sweep;
import org.fracepi.simulation.Trajectory;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.NoAnswerException;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.chart.Axis;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.Series;
import org.fracepi.view.internal.chart.Series.Mark;

/** Charts of the results of analyses. */
public final class AnalysisPlots {

  private AnalysisPlots() {}

  /**
   * Returns a chart of a sweep's runs in the plane of two quantities. There are no arrows: with
   * memory, a point has no one direction.
   *
   * @throws IllegalArgumentException if a quantity cannot be read in the model
   */
  public static Figure phasePlane(Sweep sweep, String across, String up) {
    return phasePlane(
        sweep.runs(),
        IntStream.range(0, sweep.runs().size())
            .mapToObj(k -> RunPlots.settings(sweep, k, Labels::varied))
            .toList(),
        across,
        up);
  }

  /**
   * Returns a chart of one run in the plane of two quantities.
   *
   * @throws IllegalArgumentException if a quantity cannot be read in the model
   */
  public static Figure phasePlane(Trajectory run, String across, String up) {
    return phasePlane(
        List.of(run), List.of(Labels.orders(run).replaceFirst("^Order", "order")), across, up);
  }

  /**
   * Returns a total beside its bound.
   *
   * @hidden
   */
  public static Figure bound(BoundedRun bounded) {
    Trajectory run = bounded.run();
    String total = bounded.bound().total();
    // A bound that grows for ever leaves the chart, or it would flatten the run.
    double top =
        Double.isFinite(bounded.ceiling()) ? Double.MAX_VALUE : 10 * run.peak(total).value();
    DoubleUnaryOperator bound = t -> bounded.at(t) <= top ? bounded.at(t) : Double.NaN;
    List<Series> series =
        List.of(
            Series.of("N = " + total, run, run.curve(total), Palette.INK, Mark.LINE),
            Series.of("Mittag-Leffler bound", run, bound, Palette.SKY, Mark.DASHED));
    return new Figure(
        Labels.orders(run.model()),
        List.of(
            new Panel(Axis.time(run.model()), Axis.of(Labels.unit(run.model(), total)), series)));
  }

  static Figure bifurcation(Bifurcation diagram) {
    String quantity = diagram.quantity();
    Map<Stability.Verdict, List<double[]>> segments = new TreeMap<>();
    var slices = diagram.slices();
    for (var slice : slices.tailMap(slices.firstKey(), false).entrySet()) {
      var before = slices.lowerEntry(slice.getKey());
      // Each state of the slice that has fewer is joined to its nearest in the other.
      var fewer = slice.getValue().size() <= before.getValue().size() ? slice : before;
      var more = fewer.getKey().equals(slice.getKey()) ? before : slice;
      for (Equilibrium state : fewer.getValue()) {
        Equilibrium nearest =
            Collections.min(
                more.getValue(),
                Comparator.comparingDouble(
                    other ->
                        diagram.model().compartments().stream()
                            .filter(
                                name ->
                                    !state.counters().contains(name)
                                        && !other.counters().contains(name))
                            .mapToDouble(name -> Math.abs(other.at(name) - state.at(name)))
                            .sum()));
        Equilibrium partner =
            fewer.getValue().size() == more.getValue().size()
                    && state.isEndemic()
                        == more.getValue().get(fewer.getValue().indexOf(state)).isEndemic()
                ? more.getValue().get(fewer.getValue().indexOf(state))
                : nearest;
        double[] here = {
          fewer.getKey(),
          state.at(quantity),
          state.isEndemic() ? 1 + fewer.getValue().indexOf(state) : 0
        };
        double[] there = {more.getKey(), partner.at(quantity), here[2]};
        segments
            .computeIfAbsent(state.stability().verdict(), verdict -> new ArrayList<>())
            .addAll(
                List.of(
                    here[0] < there[0] ? here : there,
                    here[0] < there[0] ? there : here,
                    new double[] {0, Double.NaN, here[2]}));
      }
    }
    List<Series> series = new ArrayList<>();
    segments.forEach(
        (verdict, points) -> {
          // Branch by branch, so that dashes run along each.
          points.sort(Comparator.comparingDouble(point -> point[2]));
          double[] xs =
              points.stream()
                  .mapToDouble(point -> Double.isNaN(point[1]) ? Double.NaN : point[0])
                  .toArray();
          if (verdict != Stability.Verdict.UNDECIDED || points.size() > 60) {
            series.add(
                new Series(
                    verdict.name().toLowerCase(Locale.ROOT),
                    xs,
                    points.stream().mapToDouble(point -> point[1]).toArray(),
                    verdict == Stability.Verdict.UNDECIDED
                        ? Palette.GREY
                        : Palette.of(diagram.model(), quantity),
                    verdict == Stability.Verdict.UNSTABLE ? Mark.DASHED : Mark.LINE));
          }
        });
    series.addAll(marks(diagram));
    Model model = diagram.model();
    return new Figure(
        model.isOrder(diagram.parameter()) ? "" : Labels.orders(model),
        List.of(
            new Panel(
                Axis.of(
                        diagram.isAgainstR0()
                            ? "R₀, as " + Labels.axis(model, diagram.parameter()) + " varies"
                            : Labels.axis(model, diagram.parameter()))
                    .between(slices.firstKey(), slices.lastKey()),
                Axis.of(quantity + " at equilibrium (" + Labels.unit(model, quantity) + ")"),
                series)));
  }

  /** One series for each kind of point, which the legend names. */
  private static List<Series> marks(Bifurcation diagram) {
    List<String> kinds = diagram.kinds();
    List<Double> xs = diagram.points();
    List<Double> ys = diagram.heights();
    List<Series> marks = new ArrayList<>();
    for (String kind : kinds.stream().distinct().toList()) {
      int[] places = IntStream.range(0, xs.size()).filter(k -> kinds.get(k).equals(kind)).toArray();
      marks.add(
          new Series(
              kind.equals("other") ? "other change" : kind,
              Arrays.stream(places).mapToDouble(xs::get).toArray(),
              Arrays.stream(places).mapToDouble(ys::get).toArray(),
              switch (kind) {
                case "transcritical", "fold" -> Palette.INK;
                case "Hopf" -> Palette.SKY;
                default -> Palette.GREY;
              },
              kind.equals("transcritical") || kind.equals("Hopf") ? Mark.DOTS : Mark.CROSSES));
    }
    return marks;
  }

  private static Figure phasePlane(
      List<Trajectory> runs, List<String> labels, String across, String up) {
    List<Series> series = new ArrayList<>();
    Model model = runs.get(0).model();
    double first = Math.max(runs.get(0).firstTime(across), runs.get(0).firstTime(up));
    // A count belongs to a stretch of a run, so an equilibrium has none to mark.
    boolean counts =
        Stream.of(across, up).anyMatch(quantity -> new Measure(model, quantity).isCount());
    for (int k = 0; k < runs.size(); k++) {
      Trajectory run = runs.get(k);
      DoubleUnaryOperator x = run.curve(across);
      DoubleUnaryOperator y = run.curve(up);
      double[] times = Series.timesOf(run, first, 2001);
      series.add(
          new Series(
              labels.get(k),
              Arrays.stream(times).map(x).toArray(),
              Arrays.stream(times).map(y).toArray(),
              Palette.ramp(k, runs.size()),
              Mark.LINE));
    }
    for (Trajectory run : runs) {
      series.add(
          new Series(
              "start",
              new double[] {run.at(across, first)},
              new double[] {run.at(up, first)},
              Palette.GREY,
              Mark.DOTS));
      Model last = run.pieces().lastEntry().getValue();
      for (double[] point : counts ? List.<double[]>of() : endemicStates(last, across, up)) {
        series.add(
            new Series(
                "endemic equilibrium",
                new double[] {point[0]},
                new double[] {point[1]},
                Palette.VERMILLION,
                Mark.CROSSES));
      }
    }
    Function<String, Axis> axis =
        quantity ->
            Axis.of(Labels.title(model, quantity) + " (" + Labels.unit(model, quantity) + ")");
    return new Figure("", List.of(new Panel(axis.apply(across), axis.apply(up), series)));
  }

  private static List<double[]> endemicStates(Model model, String across, String up) {
    try {
      return new Equilibria(model)
          .stream()
              .filter(Equilibrium::isEndemic)
              .map(state -> new double[] {state.at(across), state.at(up)})
              .toList();
    } catch (NoAnswerException noneToMark) {
      return List.of();
    }
  }
}
