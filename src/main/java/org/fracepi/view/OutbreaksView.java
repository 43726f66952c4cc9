package org.fracepi.view;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.chance.Histogram;
import org.fracepi.chance.Outbreaks;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.view.internal.Groups;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.chart.Axis;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.PanelGrid;
import org.fracepi.view.internal.chart.Series;
import org.fracepi.view.internal.chart.Series.Mark;
import org.fracepi.view.internal.page.Page;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;

/**
 * Pictures of random runs.
 *
 * @hidden
 */
public final class OutbreaksView {
  private static final int RUNS_DRAWN = 8;
  private static final int MOST_UNASKED = 6;

  private OutbreaksView() {}

  /**
   * Returns a panel for each quantity: a few runs, the median, a band and the deterministic run.
   */
  public static Figure plot(Outbreaks many, String... quantities) {
    Model model = many.model();
    List<String> warnings = new ArrayList<>();
    Trajectory smooth = deterministic(many, warnings);
    List<Panel> panels =
        shown(model, quantities).stream().map(quantity -> panel(many, smooth, quantity)).toList();
    return new Figure(
        Labels.orders(model) + ", " + many.runs() + " random runs",
        panels,
        PanelGrid.columnsFor(panels.size()),
        0,
        warnings);
  }

  static Page page(Outbreaks many) {
    Page page = new Page().chart(plot(many).grid).text(many.toString());
    if (many.model().compartments().stream().anyMatch(many.model()::hasEquation)) {
      page.text(
          "Equations leave open what the events are. They were read as: "
              + Suggestions.list(
                  many.events().stream().map(Flow::toString).map(String::strip).toList())
              + ". Write flows to choose others.");
    }
    return page;
  }

  static Page page(Histogram histogram) {
    Model model = histogram.model();
    String quantity = histogram.quantity();
    Table bars = histogram.table();
    List<Series> series = new ArrayList<>();
    for (int k = 0; k < bars.rowCount(); k++) {
      double from = bars.doubleColumn("from").get(k);
      double to = bars.doubleColumn("to").get(k);
      double share = bars.doubleColumn("share").get(k);
      double gap = 0.06 * (to - from);
      series.add(
          new Series(
              "",
              new double[] {from + gap, from + gap, to - gap, to - gap},
              new double[] {0, share, share, 0},
              Palette.of(model, quantity),
              Mark.AREA));
    }
    String across =
        "%s at t = %s (%s)"
            .formatted(
                Labels.title(model, quantity),
                Numbers.format(histogram.time()),
                Labels.unit(model, quantity));
    Axis x =
        Axis.of(across).between(bars.doubleColumn("from").min(), bars.doubleColumn("to").max());
    Figure figure =
        new Figure(
            Labels.orders(model), List.of(new Panel(x, Axis.of("share of the runs"), series)));
    return new Page().chart(figure.grid).text(histogram.toString());
  }

  /** Those asked for, or the compartments, with groups as totals; of many, only the infected. */
  static List<String> shown(Model model, String... quantities) {
    if (quantities.length > 0) {
      return Groups.writtenOut(model, List.of(quantities));
    }
    List<String> all = Groups.totals(model.compartments());
    return (all.size() <= MOST_UNASKED || model.infected().isEmpty()
            ? all
            : Groups.totals(model.infected()))
        .stream().limit(MOST_UNASKED).toList();
  }

  private static @Nullable Trajectory deterministic(Outbreaks many, List<String> warnings) {
    try {
      return new Trajectory(many.model(), many.end());
    } catch (NoAnswerException e) {
      warnings.add("There is no deterministic run to compare with. " + e.getMessage());
      return null;
    }
  }

  private static Panel panel(Outbreaks many, @Nullable Trajectory smooth, String quantity) {
    Model model = many.model();
    double[] times = many.timesOf(quantity);
    double[][] values = many.valuesAt(quantity, times);
    Color colour = Palette.of(model, quantity);
    List<Series> series = new ArrayList<>();
    series.add(
        new Series(
            "90% of the runs",
            thereAndBack(times, times),
            thereAndBack(quantiles(values, 0.05), quantiles(values, 0.95)),
            Palette.pale(Palette.GREY, 0.8),
            Mark.AREA));
    for (int run = 0; run < Math.min(RUNS_DRAWN, many.runs()); run++) {
      int index = run;
      series.add(
          new Series(
              run == 0 ? "single runs" : "",
              times,
              Arrays.stream(values).mapToDouble(atTime -> atTime[index]).toArray(),
              Palette.pale(Palette.GREY, 0.25),
              Mark.THIN));
    }
    series.add(
        new Series(
            "median " + quantity.replace("->", "→"),
            times,
            quantiles(values, 0.5),
            colour,
            Mark.LINE));
    if (smooth != null) {
      series.add(Series.of("deterministic run", smooth, quantity, Palette.INK, Mark.DASHED));
    }
    return new Panel(
        Labels.title(model, quantity),
        null,
        Axis.time(model),
        Axis.of(Labels.unit(model, quantity)),
        series);
  }

  private static double[] quantiles(double[][] values, double share) {
    return Arrays.stream(values).mapToDouble(atTime -> Outbreaks.quantile(atTime, share)).toArray();
  }

  private static double[] thereAndBack(double[] there, double[] back) {
    return DoubleStream.concat(
            Arrays.stream(there),
            IntStream.rangeClosed(1, back.length).mapToDouble(k -> back[back.length - k]))
        .toArray();
  }
}
