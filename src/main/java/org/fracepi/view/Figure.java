package org.fracepi.view;

import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.chart.Axis;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.PanelGrid;
import org.fracepi.view.internal.chart.Series;

/** A chart of one or more panels. Immutable: each method returns a changed copy. */
public final class Figure {
  final PanelGrid grid;

  private Figure(PanelGrid grid) {
    this.grid = grid;
  }

  Figure(String title, List<Panel> panels, int columns, int height, List<String> warnings) {
    this(new PanelGrid(title, panels, columns, height, warnings));
  }

  Figure(String title, List<Panel> panels) {
    this(title, panels, PanelGrid.columnsFor(panels.size()), 0, List.of());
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
    return each(panel -> panel.with(panel.x(), panel.y().logarithmic()));
  }

  /** Returns a copy with both axes logarithmic. */
  public Figure logLog() {
    return each(panel -> panel.with(panel.x().logarithmic(), panel.y().logarithmic()));
  }

  /**
   * Returns a copy with the vertical axis fixed.
   *
   * @throws IllegalArgumentException unless low and high are finite and rising
   */
  public Figure between(double low, double high) {
    Numbers.requireRange("the axis", low, high);
    return each(panel -> panel.with(panel.x(), panel.y().between(low, high)));
  }

  /** Returns a copy with another title. */
  public Figure title(String text) {
    return new Figure(grid.titled(text));
  }

  /** Returns a copy with all panels drawn on one set of axes. */
  public Figure together() {
    List<Series> all = new ArrayList<>();
    for (Panel panel : grid.panels()) {
      for (Series series : panel.series()) {
        boolean clash = all.stream().anyMatch(other -> other.colour.equals(series.colour));
        String label =
            Stream.of(panel.title(), series.label)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
        all.add(
            series.restyled(
                label,
                series.colour,
                clash && series.mark == Series.Mark.LINE ? Series.Mark.DASHED : series.mark));
      }
    }
    Axis first = grid.panels().get(0).y();
    String units =
        grid.panels().stream()
            .map(panel -> panel.y().label())
            .distinct()
            .collect(Collectors.joining(", "));
    return new Figure(
        grid.title(),
        List.of(
            new Panel(
                grid.panels().get(0).x(),
                new Axis(units, first.log(), Double.NaN, Double.NaN),
                all)),
        1,
        0,
        grid.warnings());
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
    return new Figure(grid.withEach(change));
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
