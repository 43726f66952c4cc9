package org.fracepi.view.internal.chart;

import java.awt.BasicStroke;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import org.fracepi.support.NoAnswerException;

/** A surface to draw on, in CSS pixels, with the fonts and strokes that all pictures share. */
public final class Sheet {
  public static final BasicStroke LINE =
      new BasicStroke(2, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
  public static final BasicStroke THIN =
      new BasicStroke(1.2f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);

  /** A PNG has this many pixels to each CSS pixel, for sharp screens. */
  static final int SCALE = 2;

  private static volatile boolean fontsWork;

  public final Graphics2D pen;

  Sheet(Graphics2D pen) {
    requireFonts();
    this.pen = pen;
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    pen.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
  }

  /** Says what to install if Java cannot draw text on this machine. */
  public static void requireFonts() {
    if (fontsWork) {
      return;
    }
    try {
      fontsWork =
          new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB)
                  .createGraphics()
                  .getFontMetrics(font(12))
                  .stringWidth("S")
              > 0;
    } catch (RuntimeException | InternalError | LinkageError e) {
      fontsWork = false;
    }
    if (!fontsWork) {
      throw new NoAnswerException(
          "Charts need a system font, and Java found none. Install one; on Debian or Ubuntu: sudo"
              + " apt install fontconfig fonts-dejavu-core libharfbuzz0b");
    }
  }

  public static Font font(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }

  public static int width(String text, Font font) {
    requireFonts();
    return (int)
        Math.ceil(
            font.getStringBounds(
                    text,
                    new java.awt.font.FontRenderContext(
                        java.awt.geom.AffineTransform.getScaleInstance(SCALE, SCALE), true, false))
                .getWidth());
  }

  /** The text, cut short if it is wider than the room. */
  public static String fitted(String text, Font font, int room) {
    String shown = text.length() > 300 ? text.substring(0, 300) : text;
    while (shown.length() > 2 && width(shown, font) > room) {
      shown = shown.substring(0, shown.length() - 2) + "…";
    }
    return shown;
  }

  public void text(String text, Font font, double x, double baseline) {
    pen.setFont(font);
    pen.setColor(Palette.INK);
    pen.drawString(text, (float) x, (float) baseline);
  }

  /** Centred text in which what follows an underscore is a subscript. */
  public void symbols(String text, Font font, double middle, double baseline) {
    List<java.util.regex.MatchResult> runs =
        Pattern.compile("_([\\p{L}\\d]+)|(_?[^_]*)").matcher(text).results().toList();
    Font small = font.deriveFont(font.getSize2D() * 0.78f);
    ToDoubleFunction<java.util.regex.MatchResult> width =
        run -> run.group(1) == null ? width(run.group(), font) : width(run.group(1), small);
    double x = middle - runs.stream().mapToDouble(width).sum() / 2;
    for (var run : runs) {
      boolean lowered = run.group(1) != null;
      text(
          lowered ? run.group(1) : run.group(),
          lowered ? small : font,
          x,
          baseline + (lowered ? 3 : 0));
      x += width.applyAsDouble(run);
    }
  }
}
