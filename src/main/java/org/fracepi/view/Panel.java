package org.fracepi.view;

import java.awt.Color;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One set of axes. The swatch, if any, shows a compartment's colour beside the title. */
record Panel(String title, @Nullable Color swatch, Axis x, Axis y, List<Series> series) {
  Panel(Axis x, Axis y, List<Series> series) {
    this("", null, x, y, series);
  }

  Panel with(Axis newX, Axis newY) {
    return new Panel(title, swatch, newX, newY, series);
  }

  Panel with(List<Series> newSeries) {
    return new Panel(title, swatch, x, y, newSeries);
  }

  double[] limitsOfX() {
    return x.limits(series.stream().map(each -> each.xs));
  }

  double[] limitsOfY() {
    return y.limits(series.stream().map(each -> each.ys));
  }
}
