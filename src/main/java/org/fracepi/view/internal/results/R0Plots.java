package org.fracepi.view.internal.results;

import java.util.ArrayList;
import java.util.List;
import org.fracepi.analysis.EffectiveR;
import org.fracepi.expression.Names;
import org.fracepi.simulation.Trajectory;
import org.fracepi.view.Figure;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.chart.Axis;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.Series;
import org.fracepi.view.internal.chart.Series.Mark;
import tech.tablesaw.api.Table;

/** Charts of the reproduction number and of what it depends on. */
public final class R0Plots {
  private static final int MOST_BARS = 30;

  private R0Plots() {}

  public static Figure effectiveR(EffectiveR effective) {
    Trajectory run = effective.run();
    List<Series> series =
        List.of(
            Series.of("effective reproduction number", run, effective::at, Palette.INK, Mark.LINE),
            Series.level("threshold", 0, run.end(), 1));
    return new Figure(
        Labels.orders(run),
        List.of(new Panel(Axis.time(run.model()), Axis.of("new cases per case"), series)));
  }

  /** From a table whose first column has the names and whose third has the values. */
  public static Figure bars(Table table, String label, double leastReach) {
    int count = Math.min(MOST_BARS, table.rowCount());

    List<Series> series = new ArrayList<>();
    double reach = leastReach;
    for (int place = 0; place < count; place++) {
      double value = table.doubleColumn(2).get(count - 1 - place);
      String name = Names.pretty(table.getString(count - 1 - place, 0));
      series.add(
          new Series(
              name,
              new double[] {value > 0 ? -1 : 1},
              new double[] {place},
              Palette.INK,
              Mark.NAME));
      reach = Math.max(reach, Math.abs(value));
      series.add(
          new Series(
              "",
              new double[] {0, value, value, 0},
              new double[] {place - 0.33, place - 0.33, place + 0.33, place + 0.33},
              value > 0 ? Palette.VERMILLION : Palette.BLUE,
              Mark.AREA));
    }
    return new Figure(
        count < table.rowCount() ? "The first " + count + " of " + table.rowCount() : "",
        List.of(
            new Panel(
                Axis.of(label).between(-reach, reach),
                Axis.of("parameter").between(-0.4, Math.max(1, count) - 0.6),
                series)),
        1,
        70 + 19 * Math.max(3, count),
        List.of());
  }
}
