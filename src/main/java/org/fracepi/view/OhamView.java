package org.fracepi.view;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.expression.Printer;
import org.fracepi.homotopy.Oham;
import org.fracepi.homotopy.OhamOrders;
import org.fracepi.homotopy.OhamSteps;
import org.fracepi.homotopy.internal.SeriesNotation;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.PanelGrid;
import org.fracepi.view.internal.chart.Series;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Part;
import org.fracepi.view.internal.page.Text;

/** OHAM series as typeset formulas, tables and charts. */
public final class OhamView {
  /** Unless asked for more, a large model shows only so many compartments. */
  private static final int MOST_SHOWN = 24;

  private static final int DIGITS = SeriesNotation.DIGITS;

  private OhamView() {}

  /**
   * Returns a chart with a panel for each compartment, with its series and the numerical solution.
   *
   * @throws IllegalArgumentException if the end is not positive, or the model has no such
   *     compartment
   * @throws NoAnswerException if the model cannot be solved numerically
   */
  public static Figure plot(Oham series, double end, String... compartments) {
    Model model = series.model();
    Trajectory run = new Trajectory(model, end);
    String label = "OHAM, " + terms(series);
    return figure(
        model,
        Labels.orders(model),
        compartments,
        name ->
            List.of(
                Series.of(
                    "numerical solution", run, run.curve(name), Palette.SKY, Series.Mark.LINE),
                curve(label, series, name, end, Palette.INK, Series.Mark.DASHED)),
        Stream.concat(series.warnings().stream(), run.warnings().stream()).toList());
  }

  /**
   * Returns a chart with a panel for each compartment, with its series at each order.
   *
   * @throws IllegalArgumentException if the end is not positive, or the model has no such
   *     compartment
   */
  public static Figure plot(OhamOrders orders, double end, String... compartments) {
    Numbers.requirePositive("The end time", end);
    List<Oham> all = orders.series();
    return figure(
        all.get(0).model(),
        "OHAM, " + terms(all.get(0)),
        compartments,
        name ->
            IntStream.range(0, all.size())
                .mapToObj(
                    k ->
                        curve(
                            "order = " + order(all.get(k)),
                            all.get(k),
                            name,
                            end,
                            Palette.ramp(k, all.size()),
                            Series.Mark.LINE))
                .toList(),
        warnings(orders));
  }

  static Rendering render(Oham series) {
    Model model = series.model();
    String latex = aligned(shown(model).stream().map(name -> equation(series, name)).toList());
    List<Text> headings = new ArrayList<>(List.of(Text.of("Compartment")));
    IntStream.rangeClosed(1, series.terms())
        .forEach(k -> headings.add(Text.ofMath("C_{" + k + "}")));
    headings.addAll(
        List.of(Text.of("Integral of the squared residual"), Text.of("Within 1% until")));
    Page page =
        new Page()
            .heading(series.description() + cutShort(model))
            .warnings(series.warnings())
            .math(latex)
            .add(
                new Part.TextTable(
                    headings, shown(model).stream().map(name -> row(series, name)).toList()));
    return Rendering.of(page, series).with("text/latex", "$$" + latex + "$$");
  }

  static Rendering render(OhamSteps steps) {
    Oham series = steps.series();
    String name = steps.compartment();
    String symbol = Labels.latex(series.model()).apply(name);
    List<String> lines = new ArrayList<>();
    for (int n = 0; n <= series.terms(); n++) {
      lines.add("{" + symbol + "}_{" + n + "}(t) &= " + polynomial(steps.coefficients(n), series));
    }
    lines.add(equation(series, name));
    double[] constants = series.constants(name);
    List<Text> values =
        IntStream.range(0, constants.length)
            .mapToObj(
                k -> Text.ofMath("C_{" + (k + 1) + "} = " + Printer.latex(constants[k], DIGITS)))
            .toList();
    Page page =
        new Page()
            .paragraph(
                Text.of("The terms for ").then(Text.join(", ", values)).plain(", and their sum:"))
            .math(aligned(lines))
            .warnings(series.warnings());
    return Rendering.of(page, steps).with("text/latex", "$$" + aligned(lines) + "$$");
  }

  static Rendering render(OhamOrders orders) {
    return Rendering.of(plot(orders, orders.series().get(0).end()))
        .with("text/plain", orders.toString());
  }

  private static List<Text> row(Oham series, String name) {
    List<Text> cells = new ArrayList<>();
    cells.add(Text.ofMath(Labels.latex(series.model()).apply(name)));
    Arrays.stream(series.constants(name))
        .forEach(c -> cells.add(Text.of(Numbers.format(c, DIGITS))));
    cells.add(orUnknown(() -> Numbers.format(series.residual(name), 4)));
    cells.add(orUnknown(() -> "t = " + Numbers.format(series.accurateUntil(name, 0.01), 3)));
    return cells;
  }

  /** One cell without an answer should not hide the series. */
  private static Text orUnknown(Supplier<String> cell) {
    try {
      return Text.of(cell.get());
    } catch (NoAnswerException reason) {
      return Text.of("Unknown. " + reason.getMessage());
    }
  }

  private static String equation(Oham series, String name) {
    return Labels.latex(series.model()).apply(name)
        + "(t) &\\approx "
        + polynomial(series.coefficients(name), series);
  }

  private static String polynomial(double[] coefficients, Oham series) {
    return SeriesNotation.LATEX.write(coefficients, series.model().derivative().order());
  }

  private static String aligned(List<String> lines) {
    return "\\begin{aligned}" + String.join(" \\\\ ", lines) + "\\end{aligned}";
  }

  private static Figure figure(
      Model model,
      String title,
      String[] compartments,
      Function<String, List<Series>> curves,
      List<String> warnings) {
    boolean all = compartments.length == 0;
    List<Panel> panels =
        (all ? shown(model) : List.of(compartments))
            .stream()
                .map(name -> model.compartments().get(model.indexOf(name)))
                .map(name -> RunPlots.panel(model, name, "", curves.apply(name)))
                .toList();
    return new Figure(
        title + (all ? cutShort(model) : ""),
        panels,
        PanelGrid.columnsFor(panels.size()),
        0,
        warnings);
  }

  private static Series curve(
      String label, Oham series, String name, double end, Color colour, Series.Mark mark) {
    // Points crowd towards the start, where t^α is steep.
    double[] times = Arrays.stream(Numbers.spaced(0, 1, 300)).map(s -> end * s * s).toArray();
    return new Series(
        label, times, Arrays.stream(times).map(t -> series.at(name, t)).toArray(), colour, mark);
  }

  private static List<String> warnings(OhamOrders orders) {
    return orders.series().stream()
        .flatMap(each -> each.warnings().stream().map(text -> "Order " + order(each) + ": " + text))
        .toList();
  }

  private static String order(Oham series) {
    return Numbers.format(series.model().derivative().order(), 4);
  }

  private static String terms(Oham series) {
    return series.terms() + (series.terms() == 1 ? " term" : " terms");
  }

  private static List<String> shown(Model model) {
    return model.compartments().stream().limit(MOST_SHOWN).toList();
  }

  private static String cutShort(Model model) {
    int count = model.compartments().size();
    return count > MOST_SHOWN
        ? " (the first " + MOST_SHOWN + " of " + count + " compartments)"
        : "";
  }
}
