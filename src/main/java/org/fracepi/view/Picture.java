package org.fracepi.view;

import java.util.Base64;
import org.knowm.xchart.internal.chartpart.Chart;

/** A finished PNG image. */
public final class Picture {
  private final byte[] png;
  private final int width;
  private final int height;
  private final String description;

  Picture(byte[] png, int width, int height, String description) {
    this.height = height;
    this.png = png;
    this.width = width;
    this.description = description;
  }

  static Picture of(Chart<?, ?> chart) {
    Canvas canvas = new Canvas(chart.getWidth(), chart.getHeight());
    chart.paint(canvas.pen, chart.getWidth(), chart.getHeight());
    return canvas.picture(("Chart " + chart.getTitle()).strip());
  }

  /** The bytes of the PNG file. */
  public byte[] png() {
    return png.clone();
  }

  int width() {
    return width;
  }

  int height() {
    return height;
  }

  String base64() {
    return Base64.getEncoder().encodeToString(png);
  }

  @Override
  public String toString() {
    return description;
  }
}
