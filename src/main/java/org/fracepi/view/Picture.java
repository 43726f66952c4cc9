package org.fracepi.view;

import org.fracepi.view.internal.chart.Drawing;
import org.knowm.xchart.internal.chartpart.Chart;

/** A finished chart or diagram, which can be displayed and saved. */
public final class Picture {
  /**
   * What is drawn.
   *
   * @hidden
   */
  public final Drawing drawing;

  Picture(Drawing drawing) {
    this.drawing = drawing;
  }

  static Picture of(Chart<?, ?> chart) {
    int width = chart.getWidth();
    int height = chart.getHeight();
    return new Picture(
        new Drawing(
            width,
            height,
            ("Chart " + chart.getTitle()).strip(),
            sheet -> chart.paint(sheet.pen, width, height)));
  }

  /** Returns the bytes of the PNG file that a notebook shows. */
  public byte[] png() {
    return drawing.png();
  }

  @Override
  public String toString() {
    return drawing.description();
  }
}
