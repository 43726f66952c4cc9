package org.fracepi.view.internal.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.util.Arrays;
import java.util.Locale;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Paints a panel: XChart draws its frame, ticks and curves, and the labels are set around that. */
final class PanelChart {
  private static final Color GRID = new Color(0xE8E8E8);

  private PanelChart() {}

  /** What the label of x needs beyond one line. */
  static int extraHeight(Panel panel, int width) {
    return Math.max(0, labelOfX(panel, width).height() - 15);
  }

  private static Lettering labelOfX(Panel panel, int width) {
    return new Lettering(panel.x().label(), Sheet.font(11), width - 70);
  }

  static void paint(Sheet sheet, Panel panel, int width, int height) {
    Lettering below = labelOfX(panel, width);
    int tall = height - below.height() - 2;
    Lettering beside = new Lettering(panel.y().label(), Sheet.font(11), tall - 24);
    int left = beside.height() + 3;
    double[] across = panel.limitsOfX();
    // The last tick's text is centred on the end of the axis, and may reach past the frame.
    int overhang = new Lettering(panel.x().tick(across[1], across), Sheet.font(10)).width() / 2;
    int wide = Math.max(60, width - left - Math.max(0, Math.min(overhang, 30) - 4 - width / 40));
    XYChart chart = of(panel, wide, tall);
    Sheet plot = sheet.copy();
    plot.pen.translate(left, 0);
    Graphics2D pen = (Graphics2D) plot.pen.create();
    chart.paint(pen, wide, tall);
    pen.dispose();
    below.draw(
        plot, chart.getScreenXFromChart((across[0] + across[1]) / 2), tall - 3, Lettering.CENTRE);
    beside.drawUpright(sheet, 5, (tall - 12) / 2.0, Lettering.CENTRE);
    panel.series().forEach(series -> annotate(plot, chart, panel, series));
    plot.pen.dispose();
  }

  static void drawRing(Graphics2D pen, Color colour, double x, double y) {
    Ellipse2D ring = new Ellipse2D.Double(x - 3.5, y - 3.5, 7, 7);
    pen.setColor(Color.WHITE);
    pen.fill(ring);
    pen.setColor(colour);
    pen.setStroke(Sheet.THIN);
    pen.draw(ring);
  }

  /** Adds what XChart cannot draw: a name with its subscripts, and the ring at a jump. */
  private static void annotate(Sheet sheet, XYChart chart, Panel panel, Series series) {
    if (series.mark != Series.Mark.NAME && !series.jumps) {
      return;
    }
    XYStyler style = chart.getStyler();
    double across = panel.x().place(0);
    double up = panel.y().place(series.ys[0]);
    if (!(across >= style.getXAxisMin()
        && across <= style.getXAxisMax()
        && up >= style.getYAxisMin()
        && up <= style.getYAxisMax())) {
      return;
    }
    double x = chart.getScreenXFromChart(across);
    double y = chart.getScreenYFromChart(up);
    if (series.jumps) {
      drawRing(sheet.pen, series.colour, x, y);
      return;
    }
    boolean right = series.xs[0] > 0;
    Lettering name =
        new Lettering(series.label, Sheet.font(11), (right ? chart.getWidth() - x : x) - 16);
    name.draw(
        sheet,
        x + (right ? 8 : -8),
        y - name.height() / 2.0,
        right ? Lettering.LEFT : Lettering.RIGHT);
  }

  private static XYChart of(Panel panel, int width, int height) {
    XYChart chart = new XYChart(width, height);
    double[] across = panel.limitsOfX();
    double[] up = panel.limitsOfY();
    XYStyler style = chart.getStyler();
    style(style);
    style.setChartTitleVisible(false).setLegendVisible(false);
    style.setAxisTitlesVisible(false);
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
              (width - 40) / (across[1] - across[0]),
              (height - 30) / (up[1] - up[0]));
      add(
          chart,
          "series " + chart.getSeriesMap().size(),
          series,
          series.mark.isBroken()
              ? line.dashed(series.mark.dashes())
              : series.mark.isLine() ? line.thinned() : points);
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

  /** Adds points in the style of a series, but never dashed. */
  static XYSeries add(XYChart chart, String name, Series series, double[][] points) {
    for (int k = 0; k < points[0].length; k++) {
      if (Double.isNaN(points[0][k])) {
        points[0][k] = 0;
        points[1][k] = Double.NaN;
      }
    }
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

  static void style(XYStyler style) {
    style.setChartBackgroundColor(Color.WHITE).setChartFontColor(Palette.INK).setChartPadding(6);
    style.setMarkerSize(7);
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
