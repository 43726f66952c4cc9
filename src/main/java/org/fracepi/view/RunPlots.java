package org.fracepi.view;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.simulation.Sweep;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.chart.Axis;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.PanelGrid;
import org.fracepi.view.internal.chart.Series;

/** Charts of runs and sweeps, as small multiples. */
public final class RunPlots {
  /** Unless asked for more, a large model shows only so many compartments. */
  private static final int MOST_SHOWN = 24;

  private RunPlots() {}

  /**
   * Returns a chart with a panel for each quantity, or for each compartment if none is named.
   *
   * @throws IllegalArgumentException if a quantity cannot be read in the model, or there are over
   *     60
   */
  public static Figure of(Trajectory run, String... quantities) {
    Model model = run.model();
    List<Panel> panels =
        chosen(model, quantities).stream()
            .map(
                quantity ->
                    panel(
                        model,
                        quantity,
                        "",
                        List.of(
                            Series.of(
                                "", run, quantity, Palette.of(model, quantity), Series.Mark.LINE))))
            .toList();
    return new Figure(
        Labels.orders(model) + cutShort(model, quantities),
        panels,
        PanelGrid.columnsFor(panels.size()),
        0,
        run.warnings());
  }

  /**
   * Returns a chart with a line for each value of the first varied name; the second gives each
   * value its own panels.
   *
   * @throws IllegalArgumentException if a quantity cannot be read in the model, or there would be
   *     over 60 panels
   */
  public static Figure of(Sweep sweep, String... quantities) {
    Model model = sweep.runs().get(0).model();
    List<String> shown = chosen(model, quantities);
    Sweep.Axis lines = sweep.axes().get(0);
    int groups = sweep.runs().size() / lines.values().size();
    List<Panel> panels = new ArrayList<>();
    for (int group = 0; group < groups; group++) {
      for (String quantity : shown) {
        List<Series> series = new ArrayList<>();
        for (int k = 0; k < lines.values().size(); k++) {
          Trajectory run = sweep.runs().get(k * groups + group);
          series.add(
              Series.of(
                  setting(model, lines, k),
                  run,
                  quantity,
                  Palette.ramp(k, lines.values().size()),
                  Series.Mark.LINE));
        }
        panels.add(
            panel(
                model,
                quantity,
                sweep.axes().size() == 1 ? "" : setting(model, sweep.axes().get(1), group),
                series));
      }
    }
    boolean variesOrder = sweep.axes().stream().anyMatch(axis -> model.isOrder(axis.name()));
    int columns =
        groups > 1 && shown.size() > 1 && shown.size() <= 3
            ? shown.size()
            : PanelGrid.columnsFor(shown.size() == 1 ? groups : shown.size());
    String title = variesOrder ? "" : Labels.orders(model);
    return new Figure(
        (title + cutShort(model, quantities)).strip(),
        groups > 1 ? sharingAxes(panels, shown.size()) : panels,
        columns,
        0,
        sweep.warnings());
  }

  static Panel panel(Model model, String quantity, String setting, List<Series> series) {
    String title =
        setting.isEmpty()
            ? Labels.title(model, quantity)
            : (model.declares(quantity) ? Names.pretty(quantity) : Labels.title(model, quantity))
                + " at "
                + setting;
    return new Panel(
        title,
        Palette.of(model, quantity),
        Axis.time(model),
        Axis.of(Labels.unit(model, quantity)),
        series);
  }

  /** Panels of one quantity get the same scale, so that they can be compared by eye. */
  private static List<Panel> sharingAxes(List<Panel> panels, int quantities) {
    return IntStream.range(0, panels.size())
        .mapToObj(
            k -> {
              Panel panel = panels.get(k);
              double[] limits =
                  panel
                      .y()
                      .limits(
                          IntStream.iterate(
                                  k % quantities,
                                  other -> other < panels.size(),
                                  other -> other + quantities)
                              .mapToObj(panels::get)
                              .flatMap(other -> other.series().stream())
                              .map(series -> series.ys));
              return panel.with(panel.x(), panel.y().between(limits[0], limits[1]));
            })
        .toList();
  }

  private static String setting(Model model, Sweep.Axis axis, int index) {
    return Labels.varied(model, axis.name()) + " = " + Numbers.format(axis.values().get(index), 4);
  }

  private static List<String> chosen(Model model, String... quantities) {
    return quantities.length > 0
        ? List.of(quantities)
        : model.compartments().stream().limit(MOST_SHOWN).toList();
  }

  private static String cutShort(Model model, String... quantities) {
    int count = model.compartments().size();
    return quantities.length == 0 && count > MOST_SHOWN
        ? " (the first " + MOST_SHOWN + " of " + count + " compartments)"
        : "";
  }
}
