package org.fracepi.view.internal.chart;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.Base64;
import java.util.function.Consumer;

/** A finished picture. It keeps the way to paint it beside its PNG, for surfaces of other kinds. */
public final class Drawing {
  private final int width;
  private final int height;
  private final String description;
  private final Consumer<Sheet> painter;
  private final byte[] png;

  /** Paints it once, so that a failure shows here. The size is in CSS pixels. */
  public Drawing(int width, int height, String description, Consumer<Sheet> painter) {
    this.width = width;
    this.height = height;
    this.description = description;
    this.painter = painter;
    Sheet.requireFonts();
    BufferedImage image =
        new BufferedImage(width * Sheet.SCALE, height * Sheet.SCALE, BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = image.createGraphics();
    pen.setColor(Color.WHITE);
    pen.fillRect(0, 0, image.getWidth(), image.getHeight());
    pen.scale(Sheet.SCALE, Sheet.SCALE);
    paint(pen);
    pen.dispose();
    png = Png.encode(image);
  }

  /** Paints it from the origin, one unit to a CSS pixel, with no background. */
  public void paint(Graphics2D pen) {
    painter.accept(new Sheet(pen));
  }

  public int width() {
    return width;
  }

  public int height() {
    return height;
  }

  public String description() {
    return description;
  }

  public byte[] png() {
    return png.clone();
  }

  public String base64() {
    return Base64.getEncoder().encodeToString(png);
  }
}
