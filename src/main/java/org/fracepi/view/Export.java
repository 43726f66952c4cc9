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
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.simulation.Sweep;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.fracepi.view.internal.chart.Drawing;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Saves tables as CSV and charts as PNG. */
public final class Export {
  private Export() {}

  /**
   * Writes a result in the form that the file's ending names, and returns the file. Missing folders
   * are made, and an existing file is replaced.
   *
   * @throws IllegalArgumentException if the ending is not .csv or .png, or the result has no such
   *     form
   * @throws UncheckedIOException if the file cannot be written
   */
  public static Path save(Object result, Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    byte[] content;
    if (name.endsWith(".csv")) {
      content = csv(table(result));
    } else if (name.endsWith(".png")) {
      content = png(result);
    } else {
      throw new IllegalArgumentException(
          "Cannot tell the format of '"
              + file
              + "'. End the name in .csv for a table or .png for a chart.");
    }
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
    List<Drawing> pictures = shown.page().pictures();
    if (!pictures.isEmpty()) {
      return pictures.get(0).png();
    }
    // A rendering that a user made has no parts, so its own forms are all there is to go by.
    Matcher inHtml = Pattern.compile("src=\"data:image/png;base64,([^\"]+)").matcher(shown.html());
    if ((inHtml.find() ? inHtml.group(1) : shown.data().get("image/png"))
        instanceof String base64) {
      return Base64.getMimeDecoder().decode(base64);
    }
    throw new IllegalArgumentException(
        "A "
            + result.getClass().getSimpleName()
            + " is not a chart. Save its plot(…), or save a table as .csv.");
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
