package org.fracepi.support.internal.text.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.fracepi.support.Numbers;
import org.fracepi.support.UserFiles;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.NumberText;
import org.fracepi.support.internal.text.table.ColumnSurvey.Kind;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A cell of a small table whose headings and labels are for the caller to find, such as a matrix.
 *
 * @param value NaN unless it is a number
 * @param place where it stands, for messages
 */
public record Cell(String text, double value, String place) {
  private static final int MOST_BYTES = 16 << 20;
  private static final String OPTIONS = " For options, write with(name, readCases(file, options)).";

  /** Returns a cell whose number, if it is one, has a decimal point. */
  public static Cell of(String text, String place) {
    return of(text, '.', place);
  }

  private static Cell of(String text, char decimalMark, String place) {
    return new Cell(
        CellText.shown(text),
        isBareNumber(text) ? NumberText.parse(text, decimalMark) : Double.NaN,
        place);
  }

  /** Returns a table's headings, unless a reader made them up, and its rows. */
  public static List<List<Cell>> rowsOf(Table table) {
    // A reader of counts takes limits of age for times, and adds columns for them.
    List<Column<?>> columns =
        table.columns().stream()
            .filter(column -> !column.name().matches("date|covers|elapsed \\w+"))
            .toList();
    List<List<Cell>> rows = new ArrayList<>();
    rows.add(
        columns.stream()
            .map(
                column ->
                    of(column.name().replaceFirst("^(column \\d+|time)$", ""), "the headings"))
            .toList());
    for (int i = 0; i < table.rowCount(); i++) {
      int row = i;
      rows.add(columns.stream().map(column -> of(column, row)).toList());
    }
    return rows;
  }

  private static Cell of(Column<?> column, int row) {
    String place = "row " + (row + 1) + ", column '" + column.name() + "'";
    if (column instanceof NumericColumn<?> numbers && !column.isMissing(row)) {
      return new Cell(Numbers.exact(numbers.getDouble(row)), numbers.getDouble(row), place);
    }
    return of(column.isMissing(row) ? "" : column.getUnformattedString(row).strip(), place);
  }

  /** Returns whether it is a number. */
  public boolean isNumber() {
    return !Double.isNaN(value);
  }

  /**
   * Returns a file's rows without its comments, and passes on notes for the user. All its numbers
   * share one decimal mark.
   *
   * @throws IllegalArgumentException if the file is missing, too large, or ambiguous
   */
  public static List<List<Cell>> rowsOf(Path file, Consumer<String> notes) {
    TableFile.requireFile(file);
    var settings =
        new ReadSettings(null, null, null, null, null, 0, List.of(), List.of(), TimeSettings.NONE);
    try {
      UserFiles.requireAtMost("The file", Files.size(file), MOST_BYTES);
      return TableFile.open(
          file,
          settings,
          (layout, told) -> cells(layout.rows(), told),
          note -> notes.accept(note + (note.contains("readOptions") ? OPTIONS : "")));
    } catch (IllegalArgumentException e) {
      String why =
          e instanceof UnsettledException open ? open.forArrays : String.valueOf(e.getMessage());
      throw new IllegalArgumentException(
          "Cannot read " + file + ". " + why + (why.contains("readOptions") ? OPTIONS : ""), e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + file + ": " + e, e);
    }
  }

  private static List<List<Cell>> cells(RowSource source, Consumer<String> notes)
      throws IOException {
    List<Row> rows = new ArrayList<>();
    long[] size = {0};
    source.scan(
        row -> {
          size[0] += row.cells().stream().mapToLong(cell -> cell.length() + 1).sum();
          UserFiles.requireAtMost("Its text", size[0], MOST_BYTES);
          return row.isComment() || row.get(0).matches("sep=.?") || rows.add(row);
        });
    char mark = decimalMark(rows, source.separator(), notes);
    String place = "line %s, column %s";
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, row.width())
                    .mapToObj(k -> of(row.get(k), mark, place.formatted(row.number(), k + 1)))
                    .toList())
        .toList();
  }

  /** As in a column of counts; but between commas or spaces, 1.125 has a decimal point. */
  private static char decimalMark(List<Row> rows, char separator, Consumer<String> notes) {
    var numbers = new ColumnSurvey(List.of());
    for (Row row : rows) {
      for (int k = 0; k < row.width(); k++) {
        if (isBareNumber(row.get(k))) {
          numbers.add(row.get(k), row.number(), String.valueOf(k + 1));
        }
      }
    }
    LocatedCell open = numbers.first(Kind.TWO_WAY).orElse(null);
    if (open != null
        && (separator == ',' || separator == ' ')
        && numbers.first(Kind.POINT, Kind.COMMA).isEmpty()
        && numbers.examples(Kind.TWO_WAY).stream().noneMatch(cell -> cell.contains(","))) {
      notes.accept(
          open + " was read with a decimal point. If the point groups thousands, take it out.");
      return '.';
    }
    var marks = new DecimalMarks(List.of(numbers), null, separator, notes);
    char mark = marks.of("", numbers);
    marks.report();
    return mark;
  }

  /** A label such as "65 p" or "5*" is no value. */
  private static boolean isBareNumber(String text) {
    return NumberText.isNumber(text) && !NumberText.isFlagged(text);
  }
}
