package org.fracepi.view.internal.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.Arrays;
import java.util.Locale;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Turns a panel into an XChart chart. Title and legend are left to the figure. */
final class PanelChart {
  private static final Color GRID = new Color(0xE8E8E8);

  private PanelChart() {}

  static XYChart of(Panel panel, int width, int height) {
    XYChart chart = new XYChart(width, height);
    double[] across = panel.limitsOfX();
    double[] up = panel.limitsOfY();
    chart.setXAxisTitle(panel.x().label());
    chart.setYAxisTitle(panel.y().label());
    XYStyler style = chart.getStyler();
    style(style);
    style.setXAxisMin(across[0]).setXAxisMax(across[1]).setYAxisMin(up[0]).setYAxisMax(up[1]);
    style.setxAxisTickLabelsFormattingFunction(place -> panel.x().tick(place, across));
    style.setyAxisTickLabelsFormattingFunction(place -> panel.y().tick(place, up));
    style.setYAxisTickMarkSpacingHint(36);
    if (panel.series().stream().anyMatch(series -> series.mark == Series.Mark.NAME)) {
      style.setYAxisTicksVisible(false).setPlotGridHorizontalLinesVisible(false);
    }
    style.setXAxisTickMarkSpacingHint(width < 400 ? 50 : 70);
    for (Series series : panel.series()) {
      if (series.mark == Series.Mark.NAME) {
        double offset =
            (Sheet.width(series.label, Sheet.font(11)) / 2.0 + 8)
                * (across[1] - across[0])
                / (width - 60);
        chart.addAnnotation(
            new org.knowm.xchart.AnnotationText(
                series.label, series.xs[0] * offset, series.ys[0], false));
        continue;
      }
      double[][] points = {
        Arrays.stream(series.xs).map(panel.x()::place).toArray(),
        Arrays.stream(series.ys).map(panel.y()::place).toArray()
      };
      Polyline line =
          new Polyline(
              points[0],
              points[1],
              (width - 60) / (across[1] - across[0]),
              (height - 50) / (up[1] - up[0]));
      add(
          chart,
          series,
          switch (series.mark) {
            case LINE, THIN -> line.thinned();
            case DASHED -> line.dashed();
            default -> points;
          });
    }
    // XChart puts its ticks on the data if those are evenly spaced; these unseen points are not.
    double[] uneven = {0, 0.137, 1};
    chart
        .addSeries(
            "frame",
            Arrays.stream(uneven).map(s -> across[0] + s * (across[1] - across[0])).toArray(),
            Arrays.stream(uneven).map(s -> up[0] + s * (up[1] - up[0])).toArray())
        .setMarker(SeriesMarkers.NONE)
        .setLineStyle(SeriesLines.NONE);
    return chart;
  }

  private static void add(XYChart chart, Series series, double[][] points) {
    for (int k = 0; k < points[0].length; k++) {
      if (Double.isNaN(points[0][k])) {
        points[0][k] = 0;
        points[1][k] = Double.NaN;
      }
    }
    XYSeries added = chart.addSeries("series " + chart.getSeriesMap().size(), points[0], points[1]);
    added
        .setMarker(SeriesMarkers.NONE)
        .setMarkerColor(series.colour)
        .setLineColor(series.colour)
        .setFillColor(series.colour);
    switch (series.mark) {
      case LINE, DASHED -> added.setLineStyle(Sheet.LINE);
      case THIN -> added.setLineStyle(Sheet.THIN);
      case DOTS -> added.setMarker(SeriesMarkers.CIRCLE).setLineStyle(SeriesLines.NONE);
      case CROSSES -> added.setMarker(SeriesMarkers.CROSS).setLineStyle(SeriesLines.NONE);
      default ->
          added
              .setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.PolygonArea)
              .setLineStyle(Sheet.THIN);
    }
  }

  private static void style(XYStyler style) {
    style.setChartBackgroundColor(Color.WHITE).setChartFontColor(Palette.INK).setChartPadding(6);
    style.setChartTitleVisible(false).setLegendVisible(false).setMarkerSize(7);
    style.setAnnotationTextFont(Sheet.font(11)).setAnnotationTextFontColor(Palette.INK);
    style.setPlotBorderColor(Color.LIGHT_GRAY).setPlotContentSize(0.94);
    style.setPlotGridLinesColor(GRID).setPlotGridLinesStroke(new BasicStroke(1));
    style
        .setAxisTitleFont(Sheet.font(11))
        .setAxisTickLabelsFont(Sheet.font(10))
        .setAxisTitlePadding(5);
    style
        .setAxisTicksLineVisible(false)
        .setAxisTicksMarksVisible(false)
        .setPlotMargin(0)
        .setLocale(Locale.ROOT);
  }
}
