package org.fracepi.view;

import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.model.Model;
import org.fracepi.simulation.Sweep;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.chart.Drawing;
import org.fracepi.view.internal.chart.VectorFiles;
import org.fracepi.view.internal.page.Html;
import org.fracepi.view.internal.page.Latex;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Saves results as files: tables, pictures and whole pages. */
public final class Export {
  private Export() {}

  /**
   * Writes a result in the form that the file's ending names, and returns the file: .csv for a
   * table; .png, .svg or .pdf for a picture, the first if there are several; .tex or .html for all
   * that it displays. The pictures of a .tex file go beside it. Missing folders are made, and an
   * existing file is replaced.
   *
   * @throws IllegalArgumentException if the ending is another, or the result has no such form
   * @throws UncheckedIOException if the file cannot be written
   */
  public static Path save(Object result, Path file) {
    String name = String.valueOf(file.getFileName());
    int dot = name.lastIndexOf('.');
    String stem = name.substring(0, Math.max(0, dot));
    return write(
        file,
        switch (dot < 0 ? "" : name.substring(dot).toLowerCase(Locale.ROOT)) {
          case ".csv" -> csv(table(result));
          case ".png" -> png(result);
          case ".svg" -> VectorFiles.svg(picture(result, Views.render(result)));
          case ".pdf" -> VectorFiles.pdf(picture(result, Views.render(result)));
          case ".tex" -> latex(result, file, stem).getBytes(StandardCharsets.UTF_8);
          case ".html" ->
              Html.file(stem, Views.render(result).page().parts()).getBytes(StandardCharsets.UTF_8);
          default ->
              throw new IllegalArgumentException(
                  "Cannot tell the format of '%s'. End the name in .csv for a table, in .png, .svg or .pdf for a chart, or in .tex or .html for a page."
                      .formatted(file));
        });
  }

  private static String latex(Object result, Path file, String stem) {
    // LaTeX reads most signs in a file's name as commands. Their codes keep two names apart.
    String safe =
        Pattern.compile("[^A-Za-z0-9_-]")
            .matcher(stem)
            .replaceAll(sign -> "+" + Integer.toHexString(sign.group().codePointAt(0)));
    Map<String, byte[]> pictures = new LinkedHashMap<>();
    String latex =
        Latex.of(
            Views.render(result).page().parts(),
            drawing -> {
              String name = safe + "-figure-" + (pictures.size() + 1) + ".pdf";
              pictures.put(name, VectorFiles.pdf(drawing));
              return name;
            });
    pictures.forEach((name, content) -> write(file.resolveSibling(name), content));
    return latex;
  }

  private static Path write(Path file, byte[] content) {
    try {
      Files.createDirectories(file.toAbsolutePath().resolve("..").normalize());
      return Files.write(file, content);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot write " + file + " (" + e + "). Choose another name or folder.", e);
    }
  }

  private static Table table(Object result) {
    if (result instanceof Table table) {
      return table;
    }
    if (result instanceof Trajectory run) {
      return run.table();
    }
    if (result instanceof Sweep sweep) {
      return sweep.table();
    }
    throw new IllegalArgumentException(
        "A "
            + result.getClass().getSimpleName()
            + " is not a table. Save its table(), or save a chart as .png.");
  }

  private static byte[] png(Object result) {
    Rendering shown = Views.render(result);
    // A rendering that a user made has no parts, so its own forms are all there is to go by.
    Matcher inHtml = Pattern.compile("src=\"data:image/png;base64,([^\"]+)").matcher(shown.html());
    if (shown.page().pictures().isEmpty()
        && (inHtml.find() ? inHtml.group(1) : shown.data().get("image/png"))
            instanceof String base64) {
      return Base64.getMimeDecoder().decode(base64);
    }
    return picture(result, shown).printPng();
  }

  private static Drawing picture(Object result, Rendering shown) {
    List<Drawing> pictures = shown.page().pictures();
    if (pictures.isEmpty() || result instanceof Model) {
      throw new IllegalArgumentException(
          "A %s is not a chart. Save %s, or save it as .tex or .html."
              .formatted(
                  result.getClass().getSimpleName(),
                  result instanceof Model
                      ? "its diagram(…)"
                      : result instanceof Table ? "it as .csv" : "a plot(…)"));
    }
    return pictures.get(0);
  }

  private static byte[] csv(Table table) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CsvWriterSettings settings = new CsvWriterSettings();
    settings.getFormat().setLineSeparator("\n");
    settings.setQuoteEscapingEnabled(true);
    settings.setSkipEmptyLines(false);
    settings.setMaxColumns(table.columnCount() + 1);
    settings.trimValues(false);
    CsvWriter writer = new CsvWriter(bytes, StandardCharsets.UTF_8, settings);
    writer.writeRow(table.columnNames().stream().map(Export::asText).toList());
    for (int k = 0; k < table.rowCount(); k++) {
      int row = k;
      Interrupts.check();
      writer.writeRow(table.columns().stream().map(column -> cell(column, row)).toList());
    }
    writer.close();
    return bytes.toByteArray();
  }

  private static String cell(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return "";
    }
    if (column instanceof DoubleColumn numbers) {
      return Numbers.exact(numbers.getDouble(row));
    }
    return column instanceof NumericColumn
        ? column.getUnformattedString(row)
        : asText(column.getString(row));
  }

  /** A spreadsheet would run text that starts like a formula. */
  private static String asText(String text) {
    return !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
  }
}
