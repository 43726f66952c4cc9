package org.fracepi.view.internal.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;

/**
 * Paints a panel: its grid, curves, ticks and labels. XChart would fill the background twice and
 * stroke each segment alone, which was nearly half of a slider's frame.
 */
final class PanelChart {
  static final Color GRID = new Color(0xE8E8E8);

  /** The share of the frame that lies beyond each end of an axis. */
  private static final double MARGIN = 0.03;

  private static final int TOP = 6;
  private static final int BELOW_FRAME = 20;

  /** In pixels. A point further away is drawn here, where the rasteriser is still exact. */
  private static final double FAR = 1e6;

  private final Panel panel;
  private final double[] across;
  private final double[] up;
  private final List<Axis.Tick> ticksOfY;
  private final Rectangle2D frame;

  private PanelChart(Panel panel, int left, int width, int height) {
    this.panel = panel;
    across = panel.limitsOfX();
    up = panel.limitsOfY();
    int tall = height - TOP - BELOW_FRAME;
    boolean named = panel.series().stream().anyMatch(series -> series.mark == Series.Mark.NAME);
    ticksOfY = named ? List.of() : panel.y().ticks(up, tall, text -> 20);
    int start =
        left + 10 + ticksOfY.stream().mapToInt(tick -> small(tick.text()).width()).max().orElse(0);
    // The last tick's text may be centred on the end of the axis, and reach past the frame.
    int overhang = Math.min(30, small(panel.x().tick(across[1], across)).width() / 2);
    int end = width - Math.max(6, overhang + 2 - width / 40);
    frame = new Rectangle2D.Double(start, TOP, Math.max(30, end - start), tall);
  }

  /** What the label of x needs beyond one line. */
  static int extraHeight(Panel panel, int width) {
    return Math.max(0, labelOfX(panel, width).height() - 15);
  }

  private static Lettering labelOfX(Panel panel, int width) {
    return new Lettering(panel.x().label(), Sheet.font(11), width - 70);
  }

  private static Lettering small(String text) {
    return new Lettering(text, Sheet.font(10));
  }

  static void paint(Sheet sheet, Panel panel, int width, int height) {
    Lettering below = labelOfX(panel, width);
    int tall = height - below.height() - 2;
    Lettering beside = new Lettering(panel.y().label(), Sheet.font(11), tall - 24);
    PanelChart chart = new PanelChart(panel, beside.height() + 3, width, tall);
    chart.paintAxes(sheet, width);
    Graphics2D pen = (Graphics2D) sheet.pen.create();
    pen.clip(chart.frame);
    panel.series().forEach(series -> chart.paintSeries(pen, series));
    pen.dispose();
    below.draw(sheet, chart.frame.getCenterX(), tall - 2, Lettering.CENTRE);
    beside.drawUpright(sheet, 5, chart.frame.getCenterY(), Lettering.CENTRE);
    panel.series().forEach(series -> chart.annotate(sheet, series));
  }

  static void drawRing(Graphics2D pen, Color colour, double x, double y) {
    Ellipse2D ring = new Ellipse2D.Double(x - 3.5, y - 3.5, 7, 7);
    pen.setColor(Color.WHITE);
    pen.fill(ring);
    pen.setColor(colour);
    pen.setStroke(Sheet.THIN);
    pen.draw(ring);
  }

  private double pixelOfX(double place) {
    return frame.getMinX() + frame.getWidth() * share(place, across);
  }

  private double pixelOfY(double place) {
    return frame.getMaxY() - frame.getHeight() * share(place, up);
  }

  private static double share(double place, double[] limits) {
    return MARGIN + (1 - 2 * MARGIN) * (place - limits[0]) / (limits[1] - limits[0]);
  }

  private void paintAxes(Sheet sheet, int width) {
    Path2D grid = new Path2D.Double();
    for (Axis.Tick tick :
        panel.x().ticks(across, frame.getWidth(), text -> Math.max(36, small(text).width() + 12))) {
      double x = pixelOfX(tick.place());
      grid.append(new Line2D.Double(x, frame.getMinY(), x, frame.getMaxY()), false);
      Lettering text = small(tick.text());
      text.draw(
          sheet, Math.min(x, width - text.width() / 2.0), frame.getMaxY() + 5, Lettering.CENTRE);
    }
    for (Axis.Tick tick : ticksOfY) {
      double y = pixelOfY(tick.place());
      grid.append(new Line2D.Double(frame.getMinX(), y, frame.getMaxX(), y), false);
      small(tick.text()).draw(sheet, frame.getMinX() - 4, y - 6.5, Lettering.RIGHT);
    }
    // Level and upright lines need no smoothing, which is slow.
    Graphics2D pen = (Graphics2D) sheet.pen.create();
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_OFF);
    pen.setStroke(new BasicStroke(1));
    pen.setColor(GRID);
    pen.draw(grid);
    pen.setColor(Color.LIGHT_GRAY);
    pen.draw(frame);
    pen.dispose();
  }

  private void paintSeries(Graphics2D pen, Series series) {
    double[] xs = Arrays.stream(series.xs).map(x -> pixelOfX(panel.x().place(x))).toArray();
    double[] ys = Arrays.stream(series.ys).map(y -> pixelOfY(panel.y().place(y))).toArray();
    pen.setColor(series.colour);
    pen.setStroke(
        series.mark == Series.Mark.THIN || !series.mark.isLine() ? Sheet.THIN : Sheet.LINE);
    if (series.mark.isLine()) {
      Polyline line = new Polyline(xs, ys, 1, 1);
      pen.draw(path(series.mark.isBroken() ? line.dashed(series.mark.dashes()) : line.thinned()));
    } else if (series.mark == Series.Mark.AREA) {
      Path2D outline = path(new double[][] {xs, ys});
      pen.fill(outline);
      pen.draw(outline);
    } else if (series.mark != Series.Mark.NAME) {
      for (int k = 0; k < xs.length; k++) {
        if (frame.contains(xs[k], ys[k])) {
          paintPoint(pen, series.mark, xs[k], ys[k]);
        }
      }
    }
  }

  private static void paintPoint(Graphics2D pen, Series.Mark mark, double x, double y) {
    if (mark == Series.Mark.DOTS) {
      pen.fill(new Ellipse2D.Double(x - 3.5, y - 3.5, 7, 7));
    } else {
      pen.draw(new Line2D.Double(x - 3.5, y - 3.5, x + 3.5, y + 3.5));
      pen.draw(new Line2D.Double(x - 3.5, y + 3.5, x + 3.5, y - 3.5));
    }
  }

  private static Path2D path(double[][] points) {
    Path2D path = new Path2D.Double();
    boolean joined = false;
    for (int k = 0; k < points[0].length; k++) {
      double x = Math.max(-FAR, Math.min(FAR, points[0][k]));
      double y = Math.max(-FAR, Math.min(FAR, points[1][k]));
      boolean drawn = !Double.isNaN(x + y);
      if (drawn && joined) {
        path.lineTo(x, y);
      } else if (drawn) {
        path.moveTo(x, y);
      }
      joined = drawn;
    }
    return path;
  }

  /** Adds a name with its subscripts, or the ring at a jump. */
  private void annotate(Sheet sheet, Series series) {
    double x = pixelOfX(panel.x().place(0));
    double y = pixelOfY(panel.y().place(series.ys[0]));
    if (series.jumps && frame.contains(x, y)) {
      drawRing(sheet.pen, series.colour, x, y);
    } else if (series.mark == Series.Mark.NAME && frame.contains(x, y)) {
      boolean right = series.xs[0] > 0;
      double room = right ? frame.getMaxX() - x : x - frame.getMinX();
      Lettering name = new Lettering(series.label, Sheet.font(11), room - 10);
      name.draw(
          sheet,
          x + (right ? 8 : -8),
          y - name.height() / 2.0,
          right ? Lettering.LEFT : Lettering.RIGHT);
    }
  }
}
