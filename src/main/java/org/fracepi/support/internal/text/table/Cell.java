package org.fracepi.support.internal.text.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.support.UserFiles;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.NumberText;
import org.jspecify.annotations.Nullable;

/**
 * A cell of a small table whose headings and labels are for the caller to find, such as a matrix.
 *
 * @param value NaN unless it is a number
 * @param place where it stands, for messages
 */
public record Cell(String text, double value, String place) {
  private static final int MOST_BYTES = 16 << 20;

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

  /** Returns whether it is a number. */
  public boolean isNumber() {
    return !Double.isNaN(value);
  }

  /**
   * Returns a file's rows without its comments. All its numbers share one decimal mark.
   *
   * @throws IllegalArgumentException if the file is missing, too large, or ambiguous
   */
  public static List<List<Cell>> rowsOf(Path file) {
    Character separator = separator(UserFiles.decode(UserFiles.read(file, MOST_BYTES)));
    var settings =
        new ReadSettings(
            null, null, separator, null, null, 0, List.of(), List.of(), TimeSettings.NONE);
    try {
      return TableFile.open(file, settings, (layout, notes) -> cells(layout.rows(), file));
    } catch (IllegalArgumentException e) {
      String why = e instanceof UnsettledException open ? open.withoutOptions : e.getMessage();
      throw new IllegalArgumentException("Cannot read " + file + ". " + why, e);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + file + ": " + e, e);
    }
  }

  /** An array may be one row under a title, too little to go by; but its last row holds values. */
  private static @Nullable Character separator(String text) {
    String last =
        text.lines().filter(line -> !line.matches("[\\s,;]*|\\s*#.*")).reduce("", (a, b) -> b);
    return text.indexOf(0) >= 0
        ? null
        : (char) ";\t,".chars().filter(mark -> last.indexOf(mark) >= 0).findFirst().orElse(' ');
  }

  private static List<List<Cell>> cells(RowSource source, Path file) throws IOException {
    List<Row> rows = new ArrayList<>();
    long[] size = {0};
    source.scan(
        row -> {
          size[0] += row.cells().stream().mapToLong(cell -> cell.length() + 1).sum();
          UserFiles.requireAtMost("Its text", size[0], MOST_BYTES);
          return row.isComment() || row.get(0).matches("sep=.?") || rows.add(row);
        });
    char mark = decimalMark(rows, source.separator());
    String place = "line %s, column %s of %s";
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, row.width())
                    .mapToObj(k -> of(row.get(k), mark, place.formatted(row.number(), k + 1, file)))
                    .toList())
        .toList();
  }

  /** Semicolons go with a decimal comma and all else with a point, unless the other mark shows. */
  private static char decimalMark(List<Row> rows, char separator) {
    char other = separator == ';' ? '.' : ',';
    Character given = separator == ';' ? ',' : '.';
    var numbers = new ColumnSurvey(List.of());
    for (Row row : rows) {
      for (int k = 0; k < row.width(); k++) {
        if (isBareNumber(row.get(k))) {
          numbers.add(row.get(k), row.number(), String.valueOf(k + 1));
          given = row.get(k).indexOf(other) < 0 ? given : null;
        }
      }
    }
    return new DecimalMarks(List.of(numbers), given, separator, note -> {}).of("", numbers);
  }

  /** A label such as "65 p" or "5*" is no value. */
  private static boolean isBareNumber(String text) {
    return NumberText.isNumber(text) && !NumberText.isFlagged(text);
  }
}
