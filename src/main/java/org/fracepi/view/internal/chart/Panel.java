package org.fracepi.view.internal.chart;

import java.awt.Color;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One set of axes. The swatch, if any, shows a compartment's colour beside the title. */
public record Panel(String title, @Nullable Color swatch, Axis x, Axis y, List<Series> series) {
  public Panel(Axis x, Axis y, List<Series> series) {
    this("", null, x, y, series);
  }

  public Panel with(Axis newX, Axis newY) {
    return new Panel(title, swatch, newX, newY, series);
  }

  public Panel with(List<Series> newSeries) {
    return new Panel(title, swatch, x, y, newSeries);
  }

  public double[] limitsOfX() {
    return x.limits(series.stream().map(each -> each.xs));
  }

  public double[] limitsOfY() {
    return y.limits(series.stream().map(each -> each.ys));
  }
}
