package org.fracepi.view;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/** A chart of one or more panels. Immutable: each method returns a changed copy. */
public final class Figure {
  private static final int TITLE_ROW = 20;
  private static final int MOST_PANELS = 60;

  final List<Panel> panels;
  final List<String> warnings;
  private final String title;
  private final int columns;

  /** The height of a panel, or 0 to choose one. */
  private final int height;

  Figure(String title, List<Panel> panels, int columns, int height, List<String> warnings) {
    if (panels.size() > MOST_PANELS) {
      throw new IllegalArgumentException(
          "The chart would have "
              + panels.size()
              + " panels, and the limit is "
              + MOST_PANELS
              + ". Name the compartments to draw, as in plot(run, \"S\", \"I\").");
    }
    this.title = title;
    this.panels = List.copyOf(panels);
    this.columns = columns;
    this.height = height;
    this.warnings = warnings;
  }

  Figure(String title, List<Panel> panels) {
    this(title, panels, columnsFor(panels.size()), 0, List.of());
  }

  /** An empty chart to add lines and points to. */
  public static Figure of(String labelOfX, String labelOfY) {
    return new Figure("", List.of(new Panel(Axis.of(labelOfX), Axis.of(labelOfY), List.of())));
  }

  static int columnsFor(int panels) {
    return panels == 4 ? 2 : Math.min(3, panels);
  }

  /** With a function drawn between two values of x. It has a gap wherever it is not finite. */
  public Figure line(String label, DoubleUnaryOperator function, double from, double to) {
    Numbers.requireRange("'" + label + "'", from, to);
    Axis axis = panels.get(0).x();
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

  /** With a line through points. */
  public Figure line(String label, double[] xs, double[] ys) {
    return add(label, xs, ys, Series.Mark.LINE);
  }

  /** With separate points. */
  public Figure points(String label, double[] xs, double[] ys) {
    return add(label, xs, ys, Series.Mark.DOTS);
  }

  /** With a logarithmic vertical axis, on which values of 0 or less are left out. */
  public Figure logScale() {
    return each(panel -> panel.with(panel.x(), panel.y().logarithmic()));
  }

  /** With both axes logarithmic. */
  public Figure logLog() {
    return each(panel -> panel.with(panel.x().logarithmic(), panel.y().logarithmic()));
  }

  /** With the vertical axis fixed. */
  public Figure between(double low, double high) {
    Numbers.requireRange("the axis", low, high);
    return each(panel -> panel.with(panel.x(), panel.y().between(low, high)));
  }

  /** With another title. */
  public Figure title(String text) {
    return new Figure(text, panels, columns, height, warnings);
  }

  /** With all panels drawn on one set of axes. */
  public Figure together() {
    List<Series> all = new ArrayList<>();
    for (Panel panel : panels) {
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
    Axis first = panels.get(0).y();
    String units =
        panels.stream()
            .map(panel -> panel.y().label())
            .distinct()
            .collect(Collectors.joining(", "));
    return new Figure(
        title,
        List.of(
            new Panel(
                panels.get(0).x(), new Axis(units, first.log(), Double.NaN, Double.NaN), all)),
        1,
        0,
        warnings);
  }

  /** Draws it. */
  public Picture picture() {
    int width = columns == 1 ? 640 : 780;
    int panelWidth = width / columns;
    int panelHeight = height > 0 ? height : columns == 1 ? 310 : columns == 2 ? 210 : 175;
    int heading = panels.stream().anyMatch(panel -> !panel.title().isEmpty()) ? TITLE_ROW : 0;
    Legend legend = new Legend(panels, width);
    int belowTitle = title.isEmpty() ? 4 : TITLE_ROW + 6;
    int top = belowTitle + legend.height();
    int rows = (panels.size() + columns - 1) / columns;
    Canvas canvas = new Canvas(width, top + rows * (heading + panelHeight));
    Font bold = Canvas.font(13).deriveFont(Font.BOLD);
    canvas.text(Canvas.fitted(title, bold, width - 20), bold, 10, TITLE_ROW - 2);
    legend.draw(canvas, belowTitle);
    for (int k = 0; k < panels.size(); k++) {
      Interrupts.check();
      int x = k % columns * panelWidth;
      int y = top + k / columns * (heading + panelHeight);
      Graphics2D pen = (Graphics2D) canvas.pen.create(x, y + heading, panelWidth, panelHeight);
      PanelChart.of(panels.get(k), panelWidth, panelHeight).paint(pen, panelWidth, panelHeight);
      pen.dispose();
      drawHeading(canvas, panels.get(k), x + 50, y, panelWidth - 54);
    }
    return canvas.picture(toString());
  }

  Figure each(UnaryOperator<Panel> change) {
    return new Figure(title, panels.stream().map(change).toList(), columns, height, warnings);
  }

  private Figure add(String label, double[] xs, double[] ys, Series.Mark mark) {
    Set<Color> used =
        panels.stream()
            .flatMap(panel -> panel.series().stream())
            .map(series -> series.colour)
            .collect(Collectors.toSet());
    Color colour =
        IntStream.range(0, 10)
            .mapToObj(Palette::series)
            .filter(free -> !used.contains(free))
            .findFirst()
            .orElse(Palette.series(panels.get(0).series().size()));
    Series added = new Series(label, xs.clone(), ys.clone(), colour, mark);
    return each(
        panel -> panel.with(Stream.concat(panel.series().stream(), Stream.of(added)).toList()));
  }

  private static void drawHeading(Canvas canvas, Panel panel, int x, int y, int room) {
    int indent = 0;
    if (panel.swatch() != null) {
      canvas.pen.setColor(panel.swatch());
      canvas.pen.fillRect(x, y + 9, 10, 10);
      indent = 15;
    }
    canvas.text(
        Canvas.fitted(panel.title(), Canvas.font(12), room - indent),
        Canvas.font(12),
        x + indent,
        y + 18);
  }

  @Override
  public String toString() {
    List<String> parts =
        panels.stream()
            .map(panel -> panel.title().isEmpty() ? panel.y().label() : panel.title())
            .toList();
    return "Chart of "
        + Suggestions.list(parts)
        + " against "
        + panels.get(0).x().label()
        + (title.isEmpty() ? "" : " (" + title + ")");
  }
}
