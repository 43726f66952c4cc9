package org.fracepi.view;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.fit.Fit;
import org.fracepi.fit.Forecast;
import org.fracepi.fit.Interval;
import org.fracepi.fit.Quantity;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.chart.Axis;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.Series;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Text;
import tech.tablesaw.api.Table;

/**
 * Shows a fit: its estimates, the curves over the data, the residuals, the order's profile and its
 * forecasts.
 */
public final class FitView {
  private static final int CURVE_POINTS = 400;
  private static final List<Color> COLOURS =
      List.of(Palette.PURPLE, Palette.ORANGE, Palette.SKY, Palette.INK);

  /** For the fit itself, order 1, and order 1 with a change. */
  private static final List<Color> EXPLANATIONS =
      List.of(Palette.VERMILLION, Palette.BLUE, Palette.GREEN);

  private FitView() {}

  /**
   * Returns a chart of each series, with the fit over the data and the residuals; then the profile
   * of the order, if that was estimated.
   */
  public static Figure of(Fit fit) {
    Table points = fit.residuals();
    List<Panel> panels = new ArrayList<>();
    for (String name : seriesOf(points)) {
      Table rows = rowsOf(points, name);
      panels.add(curves(fit, name, rows));
      panels.add(residuals(fit, name, rows).asAside());
    }
    if (fit.estimatesOrder()) {
      profile(fit).forEach(panel -> panels.add(panel.asAside()));
    }
    return new Figure("", panels, 2, 0, List.of());
  }

  static Page page(Fit fit) {
    Page page = new Page();
    if (fit.estimatesOrder()) {
      page.heading(fit.memory().sentence());
    }
    page.table(
        List.of("unknown", "estimate", "95% interval"),
        fit.listed().stream()
            .map(
                name ->
                    List.of(
                        Text.of(Labels.varied(fit.model(), name)),
                        Text.of(Numbers.format(fit.estimate(name))),
                        Text.of(fit.interval(name).toString().replace("Infinity", "∞"))))
            .toList());
    if (!fit.heldOutSentence().isEmpty()) {
      page.text(fit.heldOutSentence()).table(fit.heldOut().setName(""));
    }
    page.text(fit.summary()).warnings(fit.warnings());
    fit.notes().forEach(note -> page.text("Note: " + note));
    return page.chart(of(fit).grid);
  }

  /** Returns a chart of each series, with its fit, its forecast and the 95% band. */
  public static Figure of(Forecast forecast) {
    Table rows = forecast.table();
    List<Panel> panels =
        seriesOf(rows).stream()
            .map(name -> ahead(forecast.fit(), name, rowsOf(rows, name)))
            .toList();
    return new Figure("", panels);
  }

  static Page page(Forecast forecast) {
    return new Page()
        .heading(forecast.summary())
        .warnings(forecast.warnings())
        .chart(of(forecast).grid)
        .table(forecast.table().setName(""));
  }

  /** The winner's curve is whole, and the others' are broken. */
  private static Panel curves(Fit fit, String name, Table rows) {
    Table unseen = rowsOf(fit.unseen(), name);
    double[] grid = grid(fit, name, joined(column(rows, "t"), column(unseen, "t")));
    List<Series> series = new ArrayList<>(List.of(data(rows)));
    Table comparison = fit.comparison();
    int place = 0;
    for (Map.Entry<String, double[]> curve : fit.curves(name, grid).entrySet()) {
      boolean wins = curve.getKey().equals(fit.winner());
      boolean whole = wins || (place == 0 && fit.winner().isEmpty());
      String label =
          !fit.estimatesOrder()
              ? ownLabel(fit.model())
              : "%s: AIC %s%s"
                  .formatted(
                      curve.getKey(),
                      String.format(
                          Locale.ROOT, "%.1f", comparison.doubleColumn("AIC").getDouble(place)),
                      wins ? ", wins" : "");
      Series.Mark broken = place == 1 ? Series.Mark.DOTTED : Series.Mark.DASHED;
      series.add(
          new Series(
              label,
              grid,
              curve.getValue(),
              EXPLANATIONS.get(place),
              whole ? Series.Mark.LINE : broken));
      place++;
    }
    if (!unseen.isEmpty()) {
      series.add(heldOut(unseen));
    }
    if (!Double.isNaN(fit.changeTime())) {
      double top = Numbers.largest(column(rows, "observed"));
      double[] when = {fit.changeTime(), fit.changeTime()};
      series.add(
          new Series(
              "time of the change", when, new double[] {0, top}, Palette.INK, Series.Mark.THIN));
    }
    return panel(fit.model(), name, series);
  }

  private static Panel ahead(Fit fit, String name, Table future) {
    Table past = rowsOf(fit.residuals(), name);
    double[] times = column(future, "t");
    double[] grid = grid(fit, name, column(past, "t"));
    double[] fitted =
        new Quantity(fit.model(), name).isSinceLastRow()
            ? column(past, "fitted")
            : fit.curves(name, grid).values().iterator().next();
    List<Series> series = new ArrayList<>();
    series.add(
        new Series(
            "95% band",
            joined(times, reversed(times)),
            joined(column(future, "low"), reversed(column(future, "high"))),
            Palette.pale(Palette.VERMILLION, 0.75),
            Series.Mark.AREA));
    series.add(data(past));
    series.add(
        new Series(ownLabel(fit.model()), grid, fitted, Palette.VERMILLION, Series.Mark.LINE));
    series.add(
        new Series(
            "forecast",
            joined(new double[] {grid[grid.length - 1]}, times),
            joined(new double[] {fitted[grid.length - 1]}, column(future, "forecast")),
            Palette.VERMILLION,
            Series.Mark.DASHED));
    if (future.containsColumn("observed")) {
      series.add(heldOut(future));
    }
    return panel(fit.model(), name, series);
  }

  /** A count since the row before exists only at the rows. */
  private static double[] grid(Fit fit, String name, double[] rows) {
    return new Quantity(fit.model(), name).isSinceLastRow()
        ? rows
        : Numbers.spaced(0, Numbers.largest(rows), CURVE_POINTS);
  }

  private static String ownLabel(Model model) {
    Derivative derivative = model.derivative();
    String fit = derivative.kind() == Derivative.Kind.CAPUTO ? "fit" : derivative.kind() + " fit";
    return derivative.hasOneOrder()
        ? fit + " at order " + Numbers.format(derivative.order(), 4)
        : fit;
  }

  private static Series data(Table rows) {
    return new Series(
        "data", column(rows, "t"), column(rows, "observed"), Palette.GREY, Series.Mark.DOTS);
  }

  private static Series heldOut(Table rows) {
    return new Series(
        "held out", column(rows, "t"), column(rows, "observed"), Palette.INK, Series.Mark.CROSSES);
  }

  private static Panel panel(Model model, String name, List<Series> series) {
    String unit = new Quantity(model, name).isCount() ? "cases" : Labels.unit(model, name);
    return new Panel(Labels.title(model, name), null, time(model), Axis.of(unit), series);
  }

  private static Axis time(Model model) {
    return model
        .dayZero()
        .map(zero -> Axis.dates(zero, model.timeUnit().days()))
        .orElseGet(() -> Axis.time(model));
  }

  private static Panel residuals(Fit fit, String name, Table rows) {
    Model model = fit.model();
    double[] times = column(rows, "t");
    double[] scaled = column(rows, "scaled");
    double reach = Math.max(2, Numbers.largest(scaled));
    return new Panel(
        "Residuals of " + name.replace("->", "→") + (fit.estimatesOrder() ? ", free order" : ""),
        null,
        time(model),
        Axis.of("data − fit (noise units)").between(-reach, reach),
        List.of(
            new Series(
                "",
                new double[] {0, Numbers.largest(times)},
                new double[2],
                Palette.VERMILLION,
                Series.Mark.THIN),
            new Series("", times, scaled, Palette.GREY, Series.Mark.DOTS)));
  }

  /** The profile, and how the other estimates move along it. */
  private static List<Panel> profile(Fit fit) {
    Table profile = fit.profile();
    double[] orders = profile.doubleColumn(0).asDoubleArray();
    int last = profile.columnCount() - 1;
    Panel likelihood =
        new Panel(
            "Profile likelihood of the order",
            null,
            Axis.of("order").between(orders[0], orders[orders.length - 1]),
            Axis.of("rise in −2 log L"),
            List.of(
                Series.level("95% limit", orders[0], orders[orders.length - 1], fit.intervalRise()),
                new Series(
                    "",
                    orders,
                    profile.doubleColumn(last).asDoubleArray(),
                    Palette.INK,
                    Series.Mark.LINE)));
    Panel others = tradeOff(fit, profile);
    return others.series().isEmpty() ? List.of(likelihood) : List.of(likelihood, others);
  }

  /** Only inside the order's interval: beyond it the others may run off without limit. */
  private static Panel tradeOff(Fit fit, Table profile) {
    Interval likely =
        fit.interval(
            fit.estimated().stream().filter(fit.model()::isOrder).findFirst().orElseThrow());
    Table rows =
        profile.where(
            profile
                .doubleColumn(0)
                .isBetweenInclusive(likely.low() - 1e-10, likely.high() + 1e-10));
    List<String> others =
        fit.estimated().stream().filter(name -> !fit.model().isOrder(name)).toList();
    List<Series> ratios = new ArrayList<>();
    for (int k = 0; k < others.size(); k++) {
      double estimate = fit.estimate(others.get(k));
      if (estimate != 0) {
        ratios.add(
            new Series(
                Labels.varied(fit.model(), others.get(k)),
                rows.doubleColumn(0).asDoubleArray(),
                rows.doubleColumn(k + 1).divide(estimate).asDoubleArray(),
                COLOURS.get(k % COLOURS.size()),
                k < COLOURS.size() ? Series.Mark.LINE : Series.Mark.DASHED));
      }
    }
    Axis up = Axis.of("multiple of the estimate");
    boolean wide = ratios.stream().anyMatch(ratio -> Numbers.largest(ratio.ys) > 10);
    return new Panel(
        "How the other estimates follow the order",
        null,
        Axis.of("order"),
        wide ? up.logarithmic() : up,
        ratios);
  }

  private static List<String> seriesOf(Table table) {
    return table.stringColumn("series").asList().stream().distinct().toList();
  }

  private static Table rowsOf(Table table, String series) {
    return table.where(table.stringColumn("series").isEqualTo(series));
  }

  private static double[] joined(double[] first, double[] second) {
    return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }

  private static double[] reversed(double[] values) {
    return IntStream.range(0, values.length)
        .mapToDouble(k -> values[values.length - 1 - k])
        .toArray();
  }

  private static double[] column(Table table, String name) {
    return table.doubleColumn(name).asDoubleArray();
  }
}
