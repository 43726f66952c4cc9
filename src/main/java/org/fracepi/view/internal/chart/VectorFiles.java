package org.fracepi.view.internal.chart;

import de.erichseifert.vectorgraphics2d.VectorGraphics2D;
import de.erichseifert.vectorgraphics2d.svg.SVGProcessor;
import de.erichseifert.vectorgraphics2d.util.PageSize;
import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.pdfbox.pdfwriter.compress.CompressParameters;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.util.Matrix;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.chart.Scripts.Level;
import org.fracepi.view.internal.chart.Scripts.Run;

/** Writes a drawing as SVG or PDF, at the size that it has on a screen. */
public final class VectorFiles {
  private static final float POINTS_PER_PIXEL = 0.75f;

  private VectorFiles() {}

  /** Its letters are outlines, so it needs no font. */
  public static byte[] pdf(Drawing drawing) {
    try (PDDocument document = new PDDocument()) {
      PdfBoxGraphics2D pen = new PdfBoxGraphics2D(document, drawing.width(), drawing.height());
      paint(drawing, new Sheet(pen));
      pen.dispose();
      PDPage page =
          new PDPage(
              new PDRectangle(
                  drawing.width() * POINTS_PER_PIXEL, drawing.height() * POINTS_PER_PIXEL));
      document.addPage(page);
      try (PDPageContentStream content = new PDPageContentStream(document, page)) {
        content.transform(Matrix.getScaleInstance(POINTS_PER_PIXEL, POINTS_PER_PIXEL));
        content.drawForm(pen.getXFormObject());
      }
      document.getDocumentInformation().setTitle(drawing.description());
      // Otherwise the identifier comes from the clock, and equal charts give unequal files.
      document.setDocumentId(0L);
      ByteArrayOutputStream file = new ByteArrayOutputStream();
      // Packed objects need PDF 1.6, which pdfLaTeX warns of.
      document.save(file, CompressParameters.NO_COMPRESSION);
      return file.toByteArray();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Its labels are text, which an editor can change. */
  public static byte[] svg(Drawing drawing) {
    VectorGraphics2D surface = new VectorGraphics2D();
    List<String> texts = new ArrayList<>();
    paint(
        drawing,
        new Sheet(
            surface,
            (pen, line, font, x, baseline, anchor) ->
                texts.add(text(pen, line, font, x, baseline, anchor))));
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try {
      new SVGProcessor()
          .getDocument(surface.getCommands(), new PageSize(drawing.width(), drawing.height()))
          .writeTo(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // The library's own opening counts in millimetres, and points to a DTD on the web.
    String whole = file.toString(StandardCharsets.UTF_8);
    String shapes =
        whole.substring(whole.indexOf('>', whole.indexOf("<svg")) + 1, whole.lastIndexOf("</svg>"));
    return ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            + "<svg xmlns=\"http://www.w3.org/2000/svg\""
            + " xmlns:xlink=\"http://www.w3.org/1999/xlink\""
            + " width=\"%1$s\" height=\"%2$s\" viewBox=\"0 0 %1$s %2$s\">\n"
                .formatted(drawing.width(), drawing.height())
            + "<title>"
            + escape(drawing.description())
            + "</title>"
            + shapes.replaceAll("(\\d\\.\\d{4})\\d+(?![\\dE])", "$1")
            + "<g font-family=\"sans-serif\" xml:space=\"preserve\">\n"
            + String.join("\n", texts)
            + "\n</g>\n</svg>\n")
        .getBytes(StandardCharsets.UTF_8);
  }

  private static void paint(Drawing drawing, Sheet sheet) {
    sheet.pen.setColor(Color.WHITE);
    sheet.pen.fillRect(0, 0, drawing.width(), drawing.height());
    drawing.paint(sheet);
  }

  /** One element for a whole line, so that its runs stay together in any font. */
  private static String text(
      Graphics2D pen, List<Run> line, Font font, double x, double baseline, double anchor) {
    AffineTransform place = pen.getTransform();
    place.translate(x, baseline);
    double[] matrix = new double[6];
    place.getMatrix(matrix);
    StringBuilder text =
        new StringBuilder(
            "<text transform=\"matrix(%s)\" font-size=\"%s\" font-weight=\"%s\" text-anchor=\"%s\" fill=\"#%06x\">"
                .formatted(
                    Arrays.stream(matrix)
                        .mapToObj(Numbers::format)
                        .collect(Collectors.joining(" ")),
                    font.getSize(),
                    font.isBold() ? "bold" : "normal",
                    anchor == Lettering.LEFT
                        ? "start"
                        : anchor == Lettering.RIGHT ? "end" : "middle",
                    pen.getColor().getRGB() & 0xFFFFFF));
    Level before = Level.BASE;
    for (Run run : line) {
      if (run.level() == Level.BASE && before == Level.BASE) {
        text.append(escape(run.text()));
      } else {
        text.append(
            "<tspan dy=\"%s\" font-size=\"%s\">%s</tspan>"
                .formatted(
                    Numbers.format(Sheet.drop(run.level(), font) - Sheet.drop(before, font), 3),
                    Numbers.format(
                        font.getSize2D() * (run.level() == Level.BASE ? 1 : Sheet.SCRIPT_SIZE), 3),
                    escape(run.text())));
      }
      before = run.level();
    }
    return text.append("</text>").toString();
  }

  private static String escape(String text) {
    return Lettering.printable(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;");
  }
}
