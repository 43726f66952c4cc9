package org.fracepi.view;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import org.fracepi.fit.Fit;
import org.fracepi.fit.Interval;
import org.fracepi.fit.Quantity;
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

/** Shows a fit: its estimates, the curves over the data, the residuals and the order's profile. */
public final class FitView {
  private static final int CURVE_POINTS = 400;
  private static final List<Color> COLOURS =
      List.of(Palette.GREEN, Palette.PURPLE, Palette.ORANGE, Palette.SKY, Palette.INK);

  private FitView() {}

  /**
   * Returns a chart of each series, with the fit over the data and the residuals; then the profile
   * of the order, if that was estimated.
   */
  public static Figure of(Fit fit) {
    Table points = fit.residuals();
    List<Panel> panels = new ArrayList<>();
    for (String name : points.stringColumn("series").asList().stream().distinct().toList()) {
      Table rows = points.where(points.stringColumn("series").isEqualTo(name));
      panels.add(curves(fit, name, rows));
      panels.add(residuals(name, rows));
    }
    if (fit.estimatesOrder()) {
      panels.addAll(profile(fit));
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
        fit.estimated().stream()
            .map(
                name ->
                    List.of(
                        Text.of(Labels.varied(fit.model(), name)),
                        Text.of(Numbers.format(fit.estimate(name))),
                        Text.of(fit.interval(name).toString().replace("Infinity", "∞"))))
            .toList());
    page.text(fit.summary()).warnings(fit.warnings());
    fit.notes().forEach(note -> page.text("Note: " + note));
    return page.chart(of(fit).grid);
  }

  private static Panel curves(Fit fit, String name, Table rows) {
    Model model = fit.model();
    var quantity = new Quantity(model, name);
    double[] times = column(rows, "t");
    // A count since the row before exists only at the rows.
    boolean atRows = quantity.isSinceLastRow();
    double[] grid = atRows ? times : Numbers.spaced(0, Numbers.largest(times), CURVE_POINTS);
    List<Series> series = new ArrayList<>();
    series.add(new Series("data", times, column(rows, "observed"), Palette.GREY, Series.Mark.DOTS));
    series.add(
        new Series(
            model.derivative().hasOneOrder()
                ? "fit at order " + Numbers.format(model.derivative().order(), 4)
                : "fit",
            grid,
            atRows ? column(rows, "fitted") : quantity.in(model, grid),
            Palette.VERMILLION,
            Series.Mark.LINE));
    if (fit.estimatesOrder() && model.derivative().order() < 1) {
      series.add(
          new Series(
              "best fit at order 1",
              grid,
              atRows ? column(rows, "at order 1") : quantity.in(fit.memory().atOrderOne(), grid),
              Palette.BLUE,
              Series.Mark.DASHED));
    }
    String unit = quantity.isCount() ? "cases" : Labels.unit(model, name);
    return new Panel(Labels.title(model, name), null, Axis.TIME, Axis.of(unit), series);
  }

  private static Panel residuals(String name, Table rows) {
    double[] times = column(rows, "t");
    double[] scaled = column(rows, "scaled");
    double reach = Math.max(2, Numbers.largest(scaled));
    return new Panel(
        "Residuals of " + name.replace("->", "→"),
        null,
        Axis.TIME,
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
            Axis.of("order"),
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
    Interval likely = fit.interval("order");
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

  private static double[] column(Table table, String name) {
    return table.doubleColumn(name).asDoubleArray();
  }
}
