package org.fracepi.view.internal.chart;

import java.awt.BasicStroke;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.font.FontRenderContext;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.internal.Platform;
import org.fracepi.view.internal.chart.Scripts.Level;
import org.fracepi.view.internal.chart.Scripts.Run;

/** A surface to draw on, in CSS pixels, with the fonts and strokes that all pictures share. */
public final class Sheet {
  public static final BasicStroke LINE =
      new BasicStroke(2, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
  public static final BasicStroke THIN =
      new BasicStroke(1.2f, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);

  /** The size of a subscript or a power, as a share of its line's. */
  public static final float SCRIPT_SIZE = 0.78f;

  /** Fractional metrics make a text as wide at every resolution. */
  private static final FontRenderContext MEASURE = new FontRenderContext(null, true, true);

  private static volatile boolean fontsWork;

  /** Sets a line of text, in the pen's colour and coordinates. */
  public interface Typesetter {
    /** The anchor is the share of the line that lies to the left of x. */
    void set(Graphics2D pen, List<Run> line, Font font, double x, double baseline, double anchor);
  }

  public final Graphics2D pen;
  private final Typesetter typesetter;

  /** A sheet whose pen draws the text too. */
  public Sheet(Graphics2D pen) {
    this(pen, Sheet::drawGlyphs);
  }

  public Sheet(Graphics2D pen, Typesetter typesetter) {
    requireFonts();
    this.pen = pen;
    this.typesetter = typesetter;
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    pen.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    pen.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
  }

  private static boolean measuresText() {
    try {
      return new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB)
              .createGraphics()
              .getFontMetrics(font(12))
              .stringWidth("S")
          > 0;
    } catch (RuntimeException | InternalError | LinkageError e) {
      return false;
    }
  }

  /** Says what to install if Java cannot draw text on this machine. */
  public static void requireFonts() {
    // Java forgets an interrupt while it reads a font, so the first reading has its own thread.
    Interrupts.check();
    if (fontsWork) {
      return;
    }
    fontsWork = CompletableFuture.supplyAsync(Sheet::measuresText).join();
    Interrupts.check();
    if (!fontsWork) {
      throw new NoAnswerException(
          "Charts need a system font, and Java found none. Install one; "
              + Platform.current().advice(Platform.Need.FONT));
    }
  }

  public static Font font(int size) {
    return new Font(Font.SANS_SERIF, Font.PLAIN, size);
  }

  public static Font bold(int size) {
    return new Font(Font.SANS_SERIF, Font.BOLD, size);
  }

  /** How far below the baseline text at a level stands. */
  public static double drop(Level level, Font font) {
    return font.getSize2D() * (level == Level.BELOW ? 0.24 : level == Level.ABOVE ? -0.36 : 0);
  }

  /** The same surface with a pen of its own, which the caller disposes of. */
  public Sheet copy() {
    return new Sheet((Graphics2D) pen.create(), typesetter);
  }

  void write(List<Run> line, Font font, double x, double baseline, double anchor) {
    typesetter.set(pen, line, font, x, baseline, anchor);
  }

  static double width(List<Run> line, Font font) {
    requireFonts();
    double width = 0;
    for (Run run : line) {
      width += at(run.level(), font).getStringBounds(run.text(), MEASURE).getWidth();
    }
    return width;
  }

  private static Font at(Level level, Font font) {
    return level == Level.BASE ? font : font.deriveFont(font.getSize2D() * SCRIPT_SIZE);
  }

  private static void drawGlyphs(
      Graphics2D pen, List<Run> line, Font font, double x, double baseline, double anchor) {
    double left = x - anchor * width(line, font);
    for (Run run : line) {
      if (!run.text().isBlank()) {
        pen.setFont(at(run.level(), font));
        pen.drawString(run.text(), (float) left, (float) (baseline + drop(run.level(), font)));
      }
      left += width(List.of(run), font);
    }
  }
}
