package org.fracepi.view;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.chart.Axis;
import org.fracepi.view.internal.chart.Drawing;
import org.fracepi.view.internal.chart.LineChoice;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.PanelGrid;
import org.fracepi.view.internal.chart.PlainChart;
import org.fracepi.view.internal.chart.Series;
import org.knowm.xchart.XYChart;

/**
 * A chart of one or more panels. Immutable: each method returns a changed copy. A panel that only
 * comments on the others, such as a fit's residuals, keeps its own vertical axis and curves.
 */
public final class Figure {
  private static final int LEAST_SIDE = 150;
  private static final int LONGEST_SIDE = 4000;

  /**
   * The panels and their layout.
   *
   * @hidden
   */
  public final PanelGrid grid;

  final boolean interactive;

  private Figure(PanelGrid grid, boolean interactive) {
    this.grid = grid;
    this.interactive = interactive;
  }

  /**
   * Lays panels out in columns. A height of 0 is the usual one.
   *
   * @hidden
   */
  public Figure(String title, List<Panel> panels, int columns, int height, List<String> warnings) {
    this(new PanelGrid(title, panels, columns, height, warnings), false);
  }

  /**
   * Lays panels out in the usual way.
   *
   * @hidden
   */
  public Figure(String title, List<Panel> panels) {
    this(title, panels, PanelGrid.columnsFor(panels.size()), 0, List.of());
  }

  /**
   * Returns the chart that a result displays; the first, if there are several.
   *
   * @throws IllegalArgumentException if it displays none
   * @hidden
   */
  public static Figure shownBy(Object result) {
    if (result instanceof Figure figure) {
      return figure;
    }
    if (result instanceof Model) {
      throw new IllegalArgumentException(
          "A model has no curves until it is run, so write: plot(simulate(m, 300))");
    }
    List<Drawing> pictures = Views.render(result).page().pictures();
    String advice =
        pictures.isEmpty()
            ? "Draw your own with chart(\"x\", \"y\").line(…)."
            : "Its picture can be saved as it is, with save(…, \"name.svg\").";
    return pictures.stream()
        .flatMap(picture -> picture.chart().stream())
        .findFirst()
        .map(chart -> new Figure(chart, false))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "This %s shows no chart of curves or points. %s"
                        .formatted(result.getClass().getSimpleName(), advice)));
  }

  /** Returns an empty chart to add lines and points to. */
  public static Figure of(String labelOfX, String labelOfY) {
    return new Figure("", List.of(new Panel(Axis.of(labelOfX), Axis.of(labelOfY), List.of())));
  }

  /**
   * Returns a copy with a function drawn between two values of x. It has a gap wherever it is not
   * finite.
   *
   * @throws IllegalArgumentException unless from and to are finite and rising
   */
  public Figure line(String label, DoubleUnaryOperator function, double from, double to) {
    Numbers.requireRange("'" + label + "'", from, to);
    Axis axis = grid.panels().get(0).x();
    // Points crowd towards the start, where fractional functions are steep.
    double[] xs =
        Arrays.stream(Numbers.spaced(0, 1, 400))
            .map(
                s ->
                    s == 1
                        ? to
                        : axis.log() && from > 0
                            ? from * Math.pow(to / from, s)
                            : from + (to - from) * s * s * (2 - s))
            .toArray();
    return line(label, xs, Arrays.stream(xs).map(function).toArray());
  }

  /**
   * Returns a copy with a line through points.
   *
   * @throws IllegalArgumentException if the arrays are empty or differ in length
   */
  public Figure line(String label, double[] xs, double[] ys) {
    return add(label, xs, ys, Series.Mark.LINE);
  }

  /**
   * Returns a copy with separate points.
   *
   * @throws IllegalArgumentException if the arrays are empty or differ in length
   */
  public Figure points(String label, double[] xs, double[] ys) {
    return add(label, xs, ys, Series.Mark.DOTS);
  }

  /** Returns a copy with a logarithmic vertical axis, on which values of 0 or less are left out. */
  public Figure logScale() {
    return vertical(Axis::logarithmic);
  }

  /** Returns a copy with both axes logarithmic. */
  public Figure logLog() {
    return horizontal(Axis::logarithmic).logScale();
  }

  /**
   * Returns a copy with the vertical axis fixed, as {@link #yRange} does. For time, see {@link
   * #xRange}.
   *
   * @throws IllegalArgumentException unless low and high are finite and rising
   */
  public Figure between(double low, double high) {
    return yRange(low, high);
  }

  /**
   * Returns a copy with the horizontal axis fixed. A vertical axis that is not fixed fits what is
   * left.
   *
   * @throws IllegalArgumentException unless low and high are finite and rising
   */
  public Figure xRange(double low, double high) {
    Numbers.requireRange("the axis", low, high);
    return horizontal(axis -> axis.between(low, high));
  }

  /**
   * Returns a copy with the vertical axis fixed.
   *
   * @throws IllegalArgumentException unless low and high are finite and rising
   */
  public Figure yRange(double low, double high) {
    Numbers.requireRange("the axis", low, high);
    return vertical(axis -> axis.between(low, high));
  }

  /** Returns a copy with another label on the horizontal axis. */
  public Figure xLabel(String text) {
    return horizontal(axis -> axis.labelled(text));
  }

  /** Returns a copy with another label on the vertical axis. */
  public Figure yLabel(String text) {
    return vertical(axis -> axis.labelled(text));
  }

  /**
   * Returns a copy with other names in the legend, in its order.
   *
   * @throws IllegalArgumentException unless there is one name for each entry, and no two are alike
   */
  public Figure legend(String... names) {
    return with(LineChoice.renamed(grid, List.of(names)));
  }

  /**
   * Returns a copy of a size in screen pixels, of which an inch has 96.
   *
   * @throws IllegalArgumentException if a side is not from 150 to 4000, or the panels do not fit
   */
  public Figure size(int width, int height) {
    if (Math.min(width, height) < LEAST_SIDE || Math.max(width, height) > LONGEST_SIDE) {
      throw new IllegalArgumentException(
          "The size is %s by %s. Give each side in pixels, from %s to %s, as in size(600, 400)."
              .formatted(width, height, LEAST_SIDE, LONGEST_SIDE));
    }
    return with(grid.sized(new PanelGrid.Size(width, height)));
  }

  /**
   * Returns a copy with a line in another colour: a name such as "red", or a code such as
   * "#0072B2". A line is named by its quantity or by its entry in the legend.
   *
   * @throws IllegalArgumentException if there is no such line or colour; the message lists them
   */
  public Figure colour(String line, String colour) {
    Color chosen = Palette.named(colour);
    return with(
        LineChoice.changed(
            grid, line, series -> series.restyled(series.label, chosen, series.mark)));
  }

  /**
   * Returns a copy with a line dashed.
   *
   * @throws IllegalArgumentException if there is no such line; the message lists them
   */
  public Figure dashed(String line) {
    return marked(line, Series.Mark.DASHED);
  }

  /**
   * Returns a copy with a line dotted.
   *
   * @throws IllegalArgumentException if there is no such line; the message lists them
   */
  public Figure dotted(String line) {
    return marked(line, Series.Mark.DOTTED);
  }

  /**
   * Returns a copy with a line unbroken.
   *
   * @throws IllegalArgumentException if there is no such line; the message lists them
   */
  public Figure solid(String line) {
    return marked(line, Series.Mark.LINE);
  }

  /**
   * Returns a copy that shows values on hover and zooms in JupyterLab, and is a picture elsewhere.
   */
  public Figure interactive() {
    return new Figure(grid, true);
  }

  /** Returns a new XChart chart with all the curves, to change in any way that XChart allows. */
  public XYChart xchart() {
    return PlainChart.of(
        grid, (grid.panels().size() == 1 ? grid : grid.together()).panels().get(0));
  }

  /**
   * Returns a new XChart chart of one panel, counted from 0.
   *
   * @throws IllegalArgumentException if there is no such panel
   */
  public XYChart xchart(int panel) {
    if (panel < 0 || panel >= grid.panels().size()) {
      throw new IllegalArgumentException(
          "There is no panel %s. Choose one from 0 to %s."
              .formatted(panel, grid.panels().size() - 1));
    }
    return PlainChart.of(grid, grid.panels().get(panel));
  }

  /** Returns a copy with another title. */
  public Figure title(String text) {
    return with(grid.titled(text));
  }

  /**
   * Returns a copy with another heading over each panel, or with none if none is given.
   *
   * @throws IllegalArgumentException if some are given, but not one for each panel
   */
  public Figure headings(String... texts) {
    List<Panel> panels = grid.panels();
    if (texts.length > 0 && texts.length != panels.size()) {
      throw new IllegalArgumentException(
          "Give one heading for each panel, which makes %s and not %s, or none to remove them."
              .formatted(panels.size(), texts.length));
    }
    return with(
        grid.with(
            IntStream.range(0, panels.size())
                .mapToObj(k -> panels.get(k).headed(texts.length == 0 ? "" : texts[k]))
                .toList()));
  }

  /** Returns a copy with all panels drawn on one set of axes. */
  public Figure together() {
    return with(grid.together());
  }

  /**
   * Returns the chart, drawn.
   *
   * @throws NoAnswerException if Java finds no font
   */
  public Picture picture() {
    return new Picture(grid.draw());
  }

  private Figure each(UnaryOperator<Panel> change) {
    return with(grid.withEach(panel -> panel.aside() ? panel : change.apply(panel)));
  }

  private Figure vertical(UnaryOperator<Axis> change) {
    return each(panel -> panel.with(panel.x(), change.apply(panel.y())));
  }

  /** An aside follows if it has the same axis, as residuals share time with their data. */
  private Figure horizontal(UnaryOperator<Axis> change) {
    String shared = grid.panels().get(0).x().label();
    return with(
        grid.withEach(
            panel ->
                panel.aside() && !panel.x().label().equals(shared)
                    ? panel
                    : panel.with(change.apply(panel.x()), panel.y())));
  }

  private Figure with(PanelGrid changed) {
    return new Figure(changed, interactive);
  }

  private Figure marked(String line, Series.Mark mark) {
    return with(
        LineChoice.changed(
            grid,
            line,
            series ->
                series.mark == Series.Mark.AREA || series.mark == Series.Mark.NAME
                    ? series
                    : series.restyled(series.label, series.colour, mark)));
  }

  private Figure add(String label, double[] xs, double[] ys, Series.Mark mark) {
    Set<Color> used =
        grid.panels().stream()
            .flatMap(panel -> panel.series().stream())
            .map(series -> series.colour)
            .collect(Collectors.toSet());
    Color colour =
        IntStream.range(0, 10)
            .mapToObj(Palette::series)
            .filter(free -> !used.contains(free))
            .findFirst()
            .orElse(Palette.series(grid.panels().get(0).series().size()));
    Series added = new Series(label, xs.clone(), ys.clone(), colour, mark);
    return each(
        panel -> panel.with(Stream.concat(panel.series().stream(), Stream.of(added)).toList()));
  }

  @Override
  public String toString() {
    return grid.description();
  }
}
