package org.fracepi.view.internal.results;

import java.awt.Color;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import org.fracepi.analysis.R0Map;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;
import org.fracepi.view.Figure;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.chart.Axis;
import org.fracepi.view.internal.chart.Palette;
import org.fracepi.view.internal.chart.Panel;
import org.fracepi.view.internal.chart.Series;
import org.fracepi.view.internal.chart.Series.Mark;

/** An R0 map as contour lines, found by linear interpolation on the grid's triangles. */
public final class ContourPlot {
  private static final double[] BREAK = {Double.NaN, Double.NaN};

  private ContourPlot() {}

  public static Figure of(R0Map map) {
    List<Double> xs = map.axes().get(0).values();
    List<Double> ys = map.axes().get(1).values();
    List<double[][]> triangles = new ArrayList<>();
    BiFunction<Integer, Integer, double[]> corner =
        (i, j) -> new double[] {xs.get(i), ys.get(j), map.at(i, j)};
    for (int i = 1; i < xs.size(); i++) {
      for (int j = 1; j < ys.size(); j++) {
        triangles.add(
            new double[][] {
              corner.apply(i - 1, j - 1), corner.apply(i, j - 1), corner.apply(i, j)
            });
        triangles.add(
            new double[][] {
              corner.apply(i - 1, j - 1), corner.apply(i - 1, j), corner.apply(i, j)
            });
      }
    }
    List<Series> series = new ArrayList<>();
    add(series, "R₀ < 1", outline(triangles, 1, true), Palette.pale(Palette.SKY, 0.75), Mark.AREA);
    double[] sorted = triangles.stream().mapToDouble(triangle -> triangle[0][2]).sorted().toArray();
    int digits = sorted[sorted.length - 1] > 4 * sorted[0] ? 1 : 3;
    double[] levels =
        DoubleStream.of(0.08, 0.25, 0.42, 0.58, 0.75, 0.92)
            .map(
                share ->
                    new BigDecimal(sorted[(int) (share * sorted.length)])
                        .round(new MathContext(digits))
                        .doubleValue())
            .filter(level -> level != 1 && level > 0)
            .distinct()
            .toArray();
    add(series, "R₀ = 1", outline(triangles, 1, false), Palette.VERMILLION, Mark.LINE);
    for (int k = 0; k < levels.length; k++) {
      add(
          series,
          Numbers.format(levels[k]),
          outline(triangles, levels[k], false),
          Palette.ramp(k, levels.length),
          Mark.THIN);
    }
    Model model = map.model();
    String across = map.axes().get(0).name();
    String up = map.axes().get(1).name();
    series.add(
        new Series(
            "the model",
            new double[] {model.unvaried(across)},
            new double[] {model.unvaried(up)},
            Palette.INK,
            Mark.DOTS));
    return new Figure(
        "",
        List.of(
            new Panel(
                Axis.of(Labels.axis(model, across)).between(xs.get(0), xs.get(xs.size() - 1)),
                Axis.of(Labels.axis(model, up)).between(ys.get(0), ys.get(ys.size() - 1)),
                series)));
  }

  /**
   * Where each triangle crosses a level; with its corners below the level, if it is to be filled.
   */
  private static List<double[]> outline(List<double[][]> triangles, double level, boolean filled) {
    List<double[]> points = new ArrayList<>();
    for (double[][] triangle : triangles) {
      int before = points.size();
      for (int k = 0; k < 3; k++) {
        double[] a = triangle[k];
        double[] b = triangle[(k + 1) % 3];
        if (filled && a[2] < level) {
          points.add(a);
        }
        if ((a[2] < level) != (b[2] < level)) {
          double share = (level - a[2]) / (b[2] - a[2]);
          points.add(new double[] {a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])});
        }
      }
      if (points.size() > before) {
        points.addAll(List.of(points.get(before), BREAK));
      }
    }
    return points;
  }

  private static void add(
      List<Series> series, String label, List<double[]> points, Color colour, Mark mark) {
    if (!points.isEmpty()) {
      series.add(
          new Series(
              label,
              points.stream().mapToDouble(point -> point[0]).toArray(),
              points.stream().mapToDouble(point -> point[1]).toArray(),
              colour,
              mark));
    }
  }
}
