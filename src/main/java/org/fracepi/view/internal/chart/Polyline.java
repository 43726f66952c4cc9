package org.fracepi.view.internal.chart;

import java.awt.geom.Line2D;
import java.util.stream.DoubleStream;

/** A line in a panel's coordinates, made quick to draw. NaN breaks it. */
final class Polyline {
  /** In pixels: how far thinning may move the line. */
  private static final double SLACK = 0.12;

  private final double[] xs;
  private final double[] ys;
  private final double pixelsPerX;
  private final double pixelsPerY;
  private final DoubleStream.Builder keptX = DoubleStream.builder();
  private final DoubleStream.Builder keptY = DoubleStream.builder();

  Polyline(double[] xs, double[] ys, double pixelsPerX, double pixelsPerY) {
    this.xs = xs;
    this.ys = ys;
    this.pixelsPerX = pixelsPerX;
    this.pixelsPerY = pixelsPerY;
  }

  /** Only the points that shape the line, by the method of Douglas and Peucker. */
  double[][] thinned() {
    int from = 0;
    while (from < xs.length) {
      int to = from;
      while (isDrawn(from) && to + 1 < xs.length && to < from + 1000 && isDrawn(to + 1)) {
        to++;
      }
      keep(xs[from], isDrawn(from) ? ys[from] : Double.NaN);
      if (to > from) {
        thin(from, to);
      }
      from = to + 1;
    }
    return kept();
  }

  /** The line with gaps in it. XChart restarts a dash pattern at every point, which hides it. */
  double[][] dashed(float[] pattern) {
    int stretch = 0;
    double left = pattern[0];
    for (int k = 1; k < xs.length; k++) {
      double length =
          Math.hypot((xs[k] - xs[k - 1]) * pixelsPerX, (ys[k] - ys[k - 1]) * pixelsPerY);
      if (!(length < 1e5)) {
        keep(xs[k], Double.NaN);
        continue;
      }
      for (double done = 0; done < length - 1e-9; ) {
        boolean inDash = stretch % 2 == 0;
        double piece = Math.min(length - done, left);
        for (double share : new double[] {done / length, (done + piece) / length}) {
          keep(
              xs[k - 1] + share * (xs[k] - xs[k - 1]),
              inDash ? ys[k - 1] + share * (ys[k] - ys[k - 1]) : Double.NaN);
        }
        done += piece;
        left -= piece;
        if (left <= 0) {
          stretch = (stretch + 1) % pattern.length;
          left = pattern[stretch];
        }
      }
    }
    keep(xs[0], Double.NaN);
    double[][] dashes = kept();
    return new Polyline(dashes[0], dashes[1], pixelsPerX, pixelsPerY).thinned();
  }

  private void thin(int from, int to) {
    double dx = (xs[to] - xs[from]) * pixelsPerX;
    double dy = (ys[to] - ys[from]) * pixelsPerY;
    int farthest = -1;
    double worst = SLACK * SLACK;
    for (int k = from + 1; k < to; k++) {
      double distance =
          Line2D.ptSegDistSq(
              0, 0, dx, dy, (xs[k] - xs[from]) * pixelsPerX, (ys[k] - ys[from]) * pixelsPerY);
      if (distance > worst) {
        worst = distance;
        farthest = k;
      }
    }
    if (farthest < 0) {
      keep(xs[to], ys[to]);
    } else {
      thin(from, farthest);
      thin(farthest, to);
    }
  }

  private boolean isDrawn(int k) {
    return !Double.isNaN(xs[k] + ys[k]);
  }

  private void keep(double x, double y) {
    keptX.add(x);
    keptY.add(y);
  }

  private double[][] kept() {
    return new double[][] {keptX.build().toArray(), keptY.build().toArray()};
  }
}
