package org.fracepi.view.internal.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.support.Suggestions;
import org.jspecify.annotations.Nullable;

/**
 * What a chart holds, and its layout: a title, one legend, and panels in rows.
 *
 * @param height the height of a panel, or 0 to choose one
 * @param warnings what a reader should know; shown below the chart, not in it
 * @param size that of the whole chart, if a user chose one
 */
public record PanelGrid(
    String title,
    List<Panel> panels,
    int columns,
    int height,
    List<String> warnings,
    @Nullable Size size) {
  private static final int MOST_PANELS = 60;

  /** In CSS pixels. */
  public record Size(int width, int height) {}

  /** Refuses more panels than can be read. */
  public PanelGrid {
    if (panels.size() > MOST_PANELS) {
      throw new IllegalArgumentException(
          "The chart would have "
              + panels.size()
              + " panels, and the limit is "
              + MOST_PANELS
              + ". Name the compartments to draw, as in plot(run, \"S\", \"I\").");
    }
    panels = List.copyOf(panels);
  }

  public PanelGrid(
      String title, List<Panel> panels, int columns, int height, List<String> warnings) {
    this(title, panels, columns, height, warnings, null);
  }

  public static int columnsFor(int panels) {
    return panels == 4 ? 2 : Math.min(3, panels);
  }

  public PanelGrid titled(String text) {
    return new PanelGrid(text, panels, columns, height, warnings, size);
  }

  public PanelGrid withEach(UnaryOperator<Panel> change) {
    return with(panels.stream().map(change).toList());
  }

  public PanelGrid with(List<Panel> others) {
    return new PanelGrid(title, others, columns, height, warnings, size);
  }

  /** Refuses a size that the panels do not fit in. */
  public PanelGrid sized(Size whole) {
    PanelGrid sized = new PanelGrid(title, panels, columns, height, warnings, whole);
    int needed = new ChartLayout(sized).height;
    if (needed > whole.height()) {
      throw new IllegalArgumentException(
          "The height is %s, and at width %s this chart needs %s. Make it larger, or draw fewer panels."
              .formatted(whole.height(), whole.width(), needed));
    }
    return sized;
  }

  /** All curves but asides in one panel. Those that share a colour differ in their dashes. */
  public PanelGrid together() {
    if (panels.stream().anyMatch(Panel::aside)) {
      return with(panels.stream().filter(panel -> !panel.aside()).toList()).together();
    }
    List<Series> all = new ArrayList<>();
    for (Panel panel : panels) {
      for (Series series : panel.series()) {
        int alike = (int) all.stream().filter(other -> other.colour.equals(series.colour)).count();
        String label =
            Stream.of(panel.title(), series.label)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
        boolean restyle = series.mark == Series.Mark.LINE || (alike > 0 && series.mark.isBroken());
        all.add(
            series.restyled(label, series.colour, restyle ? Series.Mark.line(alike) : series.mark));
      }
    }
    String units =
        panels.stream()
            .map(panel -> panel.y().label())
            .distinct()
            .collect(Collectors.joining(", "));
    Axis first = panels.get(0).y();
    boolean oneRange =
        panels.stream().allMatch(panel -> panel.y().labelled(first.label()).equals(first));
    Axis up =
        oneRange
            ? first.labelled(units)
            : new Axis(units, first.log(), Double.NaN, Double.NaN, null);
    return new PanelGrid(
        title, List.of(new Panel(panels.get(0).x(), up, all)), 1, 0, warnings, size);
  }

  public Drawing draw() {
    ChartLayout layout = new ChartLayout(this);
    return new Drawing(layout.width, layout.height, description(), layout::paint, this);
  }

  /** The chart in words, for a reader who cannot see it. */
  public String description() {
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
