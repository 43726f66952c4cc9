package org.fracepi.view.internal.chart;

import java.util.List;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.fracepi.expression.Names;
import org.fracepi.support.Suggestions;

/** Finds the lines that a user names, and changes them. */
public final class LineChoice {
  private LineChoice() {}

  /**
   * A name is an entry of the legend or a panel's heading. Failing that it is a part of one, such
   * as the quantity before its description. It may be spelt as in the model's text.
   */
  public static PanelGrid changed(PanelGrid grid, String name, UnaryOperator<Series> change) {
    String wanted = spelling(name);
    List<BiPredicate<Panel, Series>> rules =
        List.of(
            (panel, series) -> !series.label.isEmpty() && spelling(series.label).equals(wanted),
            (panel, series) -> series.label.isEmpty() && parts(panel.title()).contains(wanted),
            (panel, series) -> parts(series.label).contains(wanted),
            (panel, series) -> parts(panel.title()).contains(wanted));
    for (BiPredicate<Panel, Series> rule : rules) {
      if (grid.panels().stream()
          .anyMatch(
              panel -> panel.series().stream().anyMatch(series -> rule.test(panel, series)))) {
        return grid.withEach(
            panel ->
                panel.with(
                    panel.series().stream()
                        .map(series -> rule.test(panel, series) ? change.apply(series) : series)
                        .toList()));
      }
    }
    List<String> known =
        grid.panels().stream()
            .flatMap(
                panel ->
                    panel.series().stream()
                        .map(series -> series.label.isEmpty() ? panel.title() : series.label))
            .filter(label -> !label.isEmpty())
            .distinct()
            .toList();
    throw new IllegalArgumentException(
        "The chart has no line '%s'. %s"
            .formatted(
                name,
                known.isEmpty()
                    ? "Its lines have no names."
                    : "Name one of " + quoted(known) + "."));
  }

  /** With the legend's entries renamed in order. */
  public static PanelGrid renamed(PanelGrid grid, List<String> names) {
    List<String> old =
        grid.panels().stream()
            .flatMap(panel -> panel.series().stream())
            .filter(series -> !series.label.isEmpty() && series.mark != Series.Mark.NAME)
            .map(series -> series.label)
            .distinct()
            .toList();
    if (old.isEmpty()) {
      throw new IllegalArgumentException(
          "The chart has no legend. Call together() first, to draw its curves on one set of axes.");
    }
    List<String> shown = names.stream().filter(name -> !name.isEmpty()).toList();
    if (names.size() != old.size() || Set.copyOf(shown).size() < shown.size()) {
      throw new IllegalArgumentException(
          "The names given are %s. Give a different name for each of the legend's %s entries: %s."
              .formatted(names, old.size(), quoted(old)));
    }
    UnaryOperator<Series> rename =
        series ->
            old.contains(series.label)
                ? series.restyled(names.get(old.indexOf(series.label)), series.colour, series.mark)
                : series;
    return grid.withEach(panel -> panel.with(panel.series().stream().map(rename).toList()));
  }

  private static String quoted(List<String> names) {
    return Suggestions.list(names.stream().map(name -> '"' + name + '"').toList());
  }

  private static List<String> parts(String label) {
    return Stream.concat(Stream.of(label), Stream.of(label.split(": |, | at ", -1)))
        .filter(part -> !part.isEmpty())
        .map(LineChoice::spelling)
        .toList();
  }

  private static String spelling(String name) {
    return Names.plain(name.replace("→", "->")).replaceAll("[\\s_]", "");
  }
}
