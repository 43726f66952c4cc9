package org.fracepi.view.internal.chart;

import java.awt.Color;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One set of axes. The swatch, if any, shows a compartment's colour beside the title.
 *
 * @param aside whether it only comments on other panels, as residuals do, in units of its own
 */
public record Panel(
    String title, @Nullable Color swatch, Axis x, Axis y, List<Series> series, boolean aside) {
  public Panel(String title, @Nullable Color swatch, Axis x, Axis y, List<Series> series) {
    this(title, swatch, x, y, series, false);
  }

  public Panel(Axis x, Axis y, List<Series> series) {
    this("", null, x, y, series);
  }

  public Panel with(Axis newX, Axis newY) {
    return new Panel(title, swatch, newX, newY, series, aside);
  }

  public Panel with(List<Series> newSeries) {
    return new Panel(title, swatch, x, y, newSeries, aside);
  }

  public Panel headed(String text) {
    return new Panel(text, swatch, x, y, series, aside);
  }

  public Panel asAside() {
    return new Panel(title, swatch, x, y, series, true);
  }

  /** A legend names a labelled curve, so the swatch is only for an unlabelled one of its colour. */
  public boolean showsSwatch() {
    return !title.isEmpty()
        && series.stream().anyMatch(each -> each.label.isEmpty() && each.colour.equals(swatch));
  }

  /** With its curves sampled afresh over the horizontal range, if that was narrowed. */
  public Panel zoomed() {
    return x.log()
        ? this
        : with(series.stream().map(each -> each.within(x.low(), x.high())).toList());
  }

  public double[] limitsOfX() {
    return x.limits(series.stream().map(each -> each.xs));
  }

  public double[] limitsOfY() {
    return y.limits(series.stream().map(each -> each.heightsWithin(x.low(), x.high())));
  }
}
