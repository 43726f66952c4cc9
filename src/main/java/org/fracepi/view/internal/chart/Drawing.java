package org.fracepi.view.internal.chart;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.util.Base64;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A finished picture. It keeps the way to paint it beside its PNG, for surfaces of other kinds. */
public final class Drawing {
  /** A PNG has this many pixels to each CSS pixel, for sharp screens and for print. */
  private static final int SCREEN_SCALE = 2;

  private static final int PRINT_SCALE = 4;

  /** The width of a page's text at 300 dots per inch. */
  private static final int PRINT_PIXELS = 2100;

  private static final double MOST_PIXELS = 4e7;

  private final int width;
  private final int height;
  private final String description;
  private final Consumer<Sheet> painter;
  private final byte[] png;
  private final @Nullable PanelGrid chart;

  /** Paints it once, so that a failure shows here. The size is in CSS pixels. */
  public Drawing(int width, int height, String description, Consumer<Sheet> painter) {
    this(width, height, description, painter, null);
  }

  Drawing(
      int width,
      int height,
      String description,
      Consumer<Sheet> painter,
      @Nullable PanelGrid chart) {
    this.chart = chart;
    this.width = width;
    this.height = height;
    this.description = description;
    this.painter = painter;
    Sheet.requireFonts();
    png = Png.encode(raster(SCREEN_SCALE), SCREEN_SCALE);
  }

  /** Paints it from the origin, one unit to a CSS pixel, with no background. */
  public void paint(Sheet sheet) {
    painter.accept(sheet);
  }

  /** A PNG for print: 384 dots per inch, or more for a small picture, which may be enlarged. */
  public byte[] printPng() {
    int wanted = Math.max(PRINT_SCALE, (PRINT_PIXELS - 1) / Math.max(width, height) + 1);
    int affordable = (int) Math.sqrt(MOST_PIXELS / ((double) width * height));
    int scale = Math.max(SCREEN_SCALE, Math.min(wanted, affordable));
    return Png.encode(raster(scale), scale);
  }

  private BufferedImage raster(int scale) {
    BufferedImage image =
        new BufferedImage(width * scale, height * scale, BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = image.createGraphics();
    pen.scale(scale, scale);
    pen.setColor(Color.WHITE);
    pen.fillRect(0, 0, width, height);
    painter.accept(new Sheet(pen));
    pen.dispose();
    return image;
  }

  /** The chart that it shows, unless it is a diagram or a heat map. */
  public Optional<PanelGrid> chart() {
    return Optional.ofNullable(chart);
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
