package org.fracepi.view.internal.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * A panel as a complete XChart chart, with its own titles, legend and data, for users to change.
 */
public final class PlainChart {
  private PlainChart() {}

  public static XYChart of(PanelGrid grid, Panel whole) {
    Panel panel = whole.zoomed();
    PanelGrid.Size size = grid.size();
    XYChart chart = size == null ? new XYChart(640, 400) : new XYChart(size.width(), size.height());
    chart.setTitle(
        Scripts.unicode(
            Stream.of(grid.title(), panel.title())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(". "))));
    chart.setXAxisTitle(Scripts.unicode(panel.x().label()));
    chart.setYAxisTitle(Scripts.unicode(panel.y().label()));
    XYStyler style = chart.getStyler();
    style(style);
    style.setChartTitleFont(Sheet.bold(13)).setLegendFont(Sheet.font(11));
    style.setLegendPosition(Styler.LegendPosition.OutsideE).setLegendBorderColor(Color.WHITE);
    style.setLegendVisible(!Legend.listed(panel.series()).isEmpty());
    style.setXAxisLogarithmic(panel.x().log()).setYAxisLogarithmic(panel.y().log());
    // An axis that was not fixed stays free, for series that the user adds.
    style
        .setXAxisMin(fixed(panel.x(), panel.x().low()))
        .setXAxisMax(fixed(panel.x(), panel.x().high()));
    style
        .setYAxisMin(fixed(panel.y(), panel.y().low()))
        .setYAxisMax(fixed(panel.y(), panel.y().high()));
    for (Series series : panel.series()) {
      if (series.mark == Series.Mark.NAME) {
        double reach = Numbers.largest(panel.limitsOfX());
        chart.addAnnotation(
            new org.knowm.xchart.AnnotationText(
                Scripts.unicode(series.label), 0.2 * reach * series.xs[0], series.ys[0], false));
      } else {
        add(chart, panel, series);
      }
    }
    return chart;
  }

  private static @Nullable Double fixed(Axis axis, double limit) {
    return Double.isNaN(axis.place(limit)) ? null : limit;
  }

  private static void add(XYChart chart, Panel panel, Series series) {
    // XChart refuses what a logarithmic axis cannot show, and takes NaN in y for a gap.
    double drawable =
        Arrays.stream(series.xs)
            .filter(x -> !Double.isNaN(panel.x().place(x)))
            .findFirst()
            .orElse(1);
    double[][] points = {series.xs.clone(), series.ys.clone()};
    for (int k = 0; k < series.xs.length; k++) {
      boolean hasX = !Double.isNaN(panel.x().place(series.xs[k]));
      points[0][k] = hasX ? series.xs[k] : drawable;
      points[1][k] =
          hasX && !Double.isNaN(panel.y().place(series.ys[k])) ? series.ys[k] : Double.NaN;
    }
    String label =
        !series.label.isEmpty() ? series.label : panel.title().isEmpty() ? "series" : panel.title();
    String name = label;
    for (int k = 2; chart.getSeriesMap().containsKey(name); k++) {
      name = label + " " + k;
    }
    XYSeries added = styled(chart, name, series, points);
    added.setLabel(Scripts.unicode(name));
    added.setShowInLegend(name.equals(series.label));
    if (series.mark.isBroken()) {
      // Only a smoothed line is drawn in one stroke; in any other the dashes restart at each point.
      added.setSmooth(series.xs.length > 100 && Arrays.stream(points[1]).noneMatch(Double::isNaN));
      added.setLineStyle(series.mark.stroke());
    }
  }

  /** Adds points in the style of a series, but never dashed. */
  private static XYSeries styled(XYChart chart, String name, Series series, double[][] points) {
    XYSeries added = chart.addSeries(name, points[0], points[1]);
    added
        .setMarker(SeriesMarkers.NONE)
        .setMarkerColor(series.colour)
        .setLineColor(series.colour)
        .setFillColor(series.colour);
    switch (series.mark) {
      case LINE, DASHED, DOTTED, DASH_DOT -> added.setLineStyle(Sheet.LINE);
      case THIN -> added.setLineStyle(Sheet.THIN);
      case DOTS -> added.setMarker(SeriesMarkers.CIRCLE).setLineStyle(SeriesLines.NONE);
      case CROSSES -> added.setMarker(SeriesMarkers.CROSS).setLineStyle(SeriesLines.NONE);
      default ->
          added
              .setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.PolygonArea)
              .setLineStyle(Sheet.THIN);
    }
    return added;
  }

  private static void style(XYStyler style) {
    style.setChartBackgroundColor(Color.WHITE).setChartFontColor(Palette.INK).setChartPadding(6);
    style.setMarkerSize(7);
    style.setAnnotationTextFont(Sheet.font(11)).setAnnotationTextFontColor(Palette.INK);
    style.setPlotBorderColor(Color.LIGHT_GRAY).setPlotContentSize(0.94);
    style.setPlotGridLinesColor(PanelChart.GRID).setPlotGridLinesStroke(new BasicStroke(1));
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
