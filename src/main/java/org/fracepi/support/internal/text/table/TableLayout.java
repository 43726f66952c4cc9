package org.fracepi.support.internal.text.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.DateText;
import org.fracepi.support.internal.text.NumberText;
import org.fracepi.support.internal.text.TimeNames;
import org.fracepi.support.internal.text.Unit;
import org.jspecify.annotations.Nullable;

/**
 * Where the table stands among a file's rows, judged from the first of them.
 *
 * @param firstDataRow the number of the first row below the header and its units
 * @param above the rows that are left out before the data, other than comments
 * @param even whether the sampled data rows are all as wide as the header
 * @param digitsRead the digits that fell in numbers and dates, by which separators are compared
 * @param typedColumns the columns in which most sampled rows have a number, a date or a period
 * @param timeHeader the columns that are headed by a time, if the table has one column for each
 */
record TableLayout(
    RowSource rows,
    Row header,
    int firstDataRow,
    List<Row> above,
    boolean even,
    long digitsRead,
    BitSet typedColumns,
    TimeHeader timeHeader) {
  private static final int SAMPLE_ROWS = 200;
  private static final int SAMPLE_CELLS = 50_000;
  private static final int MOST_DETAIL_ROWS = 12;

  /** The layout, or null if the rows hold no table of two or more columns. */
  static @Nullable TableLayout find(RowSource source, ReadSettings settings) throws IOException {
    if (Objects.equals(settings.headerRow(), 0)) {
      return null;
    }
    List<Row> sample = sample(source, settings.headerRow() == null ? 1 : settings.headerRow());
    List<Row> rows = new ArrayList<>(sample.stream().filter(row -> !row.isComment()).toList());
    int at = settings.headerRow() == null ? headerIndex(rows) : -1;
    if (at < 0) {
      Row header = settings.headerRow() == null ? commentedHeader(sample) : given(sample, settings);
      if (header == null || header.width() < 2) {
        return null;
      }
      rows.removeIf(row -> row.number() <= header.number());
      rows.add(0, header);
      at = 0;
    }
    int firstData = at + 1;
    if (at > 0 && isUnits(rows, at)) {
      at--;
    } else if (at > 0 && isBadFirstRow(rows.get(at), rows.get(at - 1))) {
      firstData = at--;
    } else if (settings.headerRow() == null
        && firstData < rows.size()
        && isUnits(rows, firstData)) {
      firstData++;
    }
    Row header = rows.get(at);
    List<Row> data = rows.subList(firstData, rows.size());
    List<Row> typed = data.stream().filter(Row::hasNumberOrDate).toList();
    if (typed.stream().allMatch(row -> row.cells().size() < 2)) {
      return null;
    }
    // A line of footnotes is no header, though the next holds a year.
    long dataAbove =
        rows.subList(0, at).stream()
            .filter(row -> row.width() > 1 && CellText.isNumberOrDate(row.get(0)))
            .count();
    return dataAbove > typed.size() || (at > 0 && details(data) > 1)
        ? null
        : of(source, rows, header, firstData, settings);
  }

  /**
   * The layout of rows that have no header, a header with numbers in it, or one column only; or
   * null if they hold no table.
   */
  static @Nullable TableLayout findPlain(RowSource source, ReadSettings settings)
      throws IOException {
    boolean headless = Objects.equals(settings.headerRow(), 0);
    List<Row> rows =
        new ArrayList<>(sample(source, 1).stream().filter(row -> !row.isComment()).toList());
    List<Row> typed = rows.stream().filter(Row::hasNumberOrDate).toList();
    if (typed.size() < (headless ? 1 : 2) || (settings.headerRow() != null && !headless)) {
      return null;
    }
    int width = typed.get(typed.size() / 2).cells().size();
    int at =
        rows.indexOf(
            typed.stream().filter(row -> row.cells().size() == width).findFirst().orElseThrow());
    BitSet columns = typedColumns(typed);
    if (width == 1
        && (rows.stream().filter(row -> row.width() > 1).count() > 1
            || 2 * typed.size() < rows.size())) {
      return null;
    }
    if (width == 1 && at > 0 && !headless) {
      return of(source, rows, rows.get(at - 1), at, settings);
    }
    if (details(rows) > 2) {
      at = details(rows);
    }
    Row first = rows.get(at);
    if (!headless && columns.stream().anyMatch(i -> TimeNames.meansTime(first.get(i)))) {
      return of(source, rows, first, at + 1, settings);
    }
    int filledWidth =
        typed.stream()
            .filter(row -> row.cells().size() == width)
            .mapToInt(Row::width)
            .max()
            .orElse(width);
    var header = new Row(0, Collections.nCopies(filledWidth, "?"));
    return of(source, rows, header, at, settings);
  }

  private static TableLayout of(
      RowSource source, List<Row> rows, Row header, int firstData, ReadSettings settings) {
    List<Row> typed = rows.stream().skip(firstData).filter(Row::hasNumberOrDate).toList();
    int width = header.width();
    return new TableLayout(
        source,
        header,
        firstData == 0 ? 1 : rows.get(firstData - 1).number() + 1,
        rows.subList(0, firstData).stream().filter(row -> !row.equals(header)).toList(),
        typed.stream().allMatch(row -> row.width() == width),
        typed.stream()
            // A title with a year in it must not decide how a few small numbers are separated.
            .filter(
                row ->
                    !Objects.equals(settings.headerRow(), 0)
                        || source.separator() != ' '
                        || !isTitle(row))
            .flatMap(row -> row.cells().stream())
            .filter(CellText::isNumberOrDate)
            .mapToLong(cell -> cell.chars().filter(Character::isDigit).count())
            .sum(),
        typedColumns(typed),
        TimeHeader.of(header, settings));
  }

  private static boolean isTitle(Row row) {
    return row.count(NumberText::isNumber) <= 1 && row.filled() > 2;
  }

  /** The settings, with the unit that a row of units gives for a column named time. */
  TimeSettings withUnit(TimeSettings given) {
    int time = TimeNames.best(header.cells());
    Row last = above.isEmpty() ? header : above.get(above.size() - 1);
    if (given.unit() != null
        || time < 0
        || last.number() <= header.number()
        || TimeNames.meansDate(header.get(time))) {
      return given;
    }
    Unit unit = TimeNames.unit("time " + last.get(time));
    return unit == null
        ? given
        : new TimeSettings(given.columns(), unit, given.weeks(), given.firstYear(), given.covers());
  }

  /** A column's name as written. That of the weeks in a grid may stand a row above the years. */
  String name(int column) {
    String written = hasHeader() ? header.get(column) : "";
    if (written.isEmpty() && timeHeader.ofPeriods() && !above.isEmpty()) {
      String higher = above.get(above.size() - 1).get(column);
      written = TimeNames.unit(higher) == null ? "" : higher;
    }
    return CellText.shown(written).replaceAll("\\s+", " ");
  }

  boolean hasHeader() {
    return header.number() > 0;
  }

  /** Of two readings of 0,8 the one with two even columns wins over that with a decimal comma. */
  boolean readsMoreThan(TableLayout other) {
    boolean namesTime = other.header.cells().stream().anyMatch(TimeNames::meansTime);
    // Words without tabs above rows with tabs are a title.
    boolean title = rows.separator() == '\t' && !namesTime;
    boolean sound = other.even && other.header.width() > 1 && !title;
    if ((sound || namesTime) && rows.separator() == other.rows.separator()) {
      return false;
    }
    boolean readsAsMuch =
        digitsRead == other.digitsRead || typedColumns.cardinality() == header.width();
    return digitsRead > other.digitsRead || (readsAsMuch && !sound && even && header.width() > 1);
  }

  /** How many rows such as "Release date, 12-01-2024" lead rows that start with their time. */
  private static int details(List<Row> rows) {
    int labelled =
        (int)
            rows.stream()
                .takeWhile(row -> !row.isTyped(0) && !CellText.isMissing(row.get(0)))
                .count();
    long timed = rows.stream().skip(labelled).filter(row -> row.isTyped(0)).count();
    return timed >= labelled && 2 * timed > rows.size() - labelled ? labelled : 0;
  }

  private static BitSet typedColumns(List<Row> rows) {
    int[] votes = new int[rows.stream().mapToInt(Row::width).max().orElse(0)];
    for (Row row : rows) {
      for (int i = row.width() - 1; i >= 0; i--) {
        votes[i] += row.isTyped(i) ? 1 : CellText.isMissing(row.get(i)) ? 0 : -1;
      }
    }
    BitSet columns = new BitSet();
    IntStream.range(0, votes.length).filter(i -> votes[i] > 0).forEach(columns::set);
    return columns;
  }

  static IllegalArgumentException notFound() {
    return new UnsettledException(
        "No table was found.",
        "It needs two or more rows of numbers or dates, or one below column"
            + " names such as date,cases. If it has them, point to them with"
            + " readOptions().headerRow(1) or readOptions().separator(';').",
        "Give it rows of numbers such as 0.5, with commas between them.");
  }

  /** Whether a row that is left out could be data or the header, unlike a plain title. */
  boolean leavesOutMoreThanTitles() {
    return above.stream()
        .anyMatch(
            row ->
                (hasHeader() && row.number() > header.number())
                    || row.filled() == header.filled()
                    || (row.filled() > 1 && row.hasNumberOrDate()));
  }

  private static List<Row> sample(RowSource source, int firstRow) throws IOException {
    List<Row> sample = new ArrayList<>();
    int[] cells = {0};
    source.scan(
        row -> {
          // Of a long run of comments only the last can matter, as a header.
          int last = sample.size() - 1;
          if (last > 0 && row.isComment() && sample.get(last).isComment()) {
            sample.remove(last);
          }
          if (row.number() >= firstRow) {
            sample.add(row);
            cells[0] += row.isComment() ? 0 : row.cells().size();
          }
          return sample.size() < SAMPLE_ROWS && (cells[0] < SAMPLE_CELLS || sample.size() < 5);
        });
    return sample;
  }

  /** The first row of names that has data below it, unless that data is only a block of details. */
  private static int headerIndex(List<Row> rows) {
    int best = -1;
    for (int i = 0; i + 1 < rows.size() && (best < 0 || i <= best + MOST_DETAIL_ROWS); i++) {
      Row row = rows.get(i);
      Row next = firstTyped(rows, i + 1);
      if (next == null) {
        break;
      }
      boolean wide =
          isDateHeader(row, next)
              && rows.subList(i + 1, rows.indexOf(next)).stream()
                      .mapToInt(TableLayout::names)
                      .max()
                      .orElse(0)
                  <= datesIn(row)[0];
      boolean named =
          row.width() > 1
              && !row.hasNumberOrDate()
              && (row.filled() > 1 || row.width() == next.width())
              && (row.filled() > 1 || row.get(0).isEmpty())
              && rows.subList(i + 1, rows.indexOf(next)).stream().allMatch(r -> r.filled() < 2)
              && (rows.get(i + 1).equals(next) || next.cells().size() == row.cells().size());
      if (wide && (best < 0 || best == i - 1 || names(row) > names(rows.get(best)))) {
        return i;
      }
      if (TimeHeader.isOfNumbers(row, next)
          && (best < 0 || outranksWithYears(row, rows.get(best)))) {
        return i;
      }
      if (named && (best < 0 || outranks(row, next, rows.subList(best, i)))) {
        best = i;
      }
    }
    return best;
  }

  /** Counts near 2000 under a full header are data; under a title or details they are years. */
  private static boolean outranksWithYears(Row row, Row earlier) {
    long names = earlier.cells().stream().filter(cell -> !cell.isEmpty()).distinct().count();
    return earlier.width() < row.width() || names + 1 < row.filled();
  }

  /** Whether an earlier header and its rows were details such as "Updated, 2020-05-01". */
  private static boolean outranks(Row header, Row data, List<Row> earlier) {
    if (names(header) < data.filled()) {
      return false;
    }
    return names(header) > names(earlier.get(0))
        || earlier.stream()
            .noneMatch(row -> firstTypedColumn(row) == firstTypedColumn(data) && row.filled() > 1);
  }

  private static boolean isDateHeader(Row row, Row next) {
    int[] dates = datesIn(row);
    return dates.length > 1
        && row.count(NumberText::isNumber) == 0
        && IntStream.of(dates).allMatch(column -> DateText.parse(next.get(column)) == null)
        && next.width() > 1
        && datesIn(next).length < dates.length;
  }

  /** Whether a row holds units such as "(people)" or "-" for the fuller row of names above it. */
  private static boolean isUnits(List<Row> rows, int at) {
    Row row = rows.get(at);
    Row names = rows.get(at - 1);
    Row data = firstTyped(rows, at + 1);
    if (data != null && (isDateHeader(names, data) || TimeHeader.isOfNumbers(names, data))) {
      return names(row) == 0 && !row.hasNumberOrDate();
    }
    if (data == null
        || row.hasNumberOrDate()
        || names.hasNumberOrDate()
        || names(names) <= names(row)
        || names.width() > Math.max(data.cells().size(), row.cells().size())) {
      return false;
    }
    return names(row) < row.filled()
        || IntStream.of(datesIn(data)).anyMatch(column -> row.get(column).isEmpty());
  }

  /** Whether a row of words is spoiled data, since the row above it has the name of the time. */
  private static boolean isBadFirstRow(Row row, Row above) {
    return !row.hasNumberOrDate()
        && !above.hasNumberOrDate()
        && above.number() == row.number() - 1
        && above.filled() == row.width()
        && TimeNames.best(above.cells()) >= 0
        && TimeNames.best(row.cells()) < 0;
  }

  /** A header such as "# day cases", which plotting programs want as a comment. */
  private static @Nullable Row commentedHeader(List<Row> sample) {
    for (int i = 1; i < sample.size(); i++) {
      Row data = sample.get(i);
      if (!data.isComment() && data.hasNumberOrDate() && data.width() > 1) {
        Row header = uncommented(sample.get(i - 1), data);
        boolean fits =
            header.cells().size() == data.cells().size()
                && !header.hasNumberOrDate()
                && !header.get(0).endsWith(":");
        return sample.get(i - 1).isComment() && fits ? header : null;
      }
    }
    return null;
  }

  private static @Nullable Row given(List<Row> sample, ReadSettings settings) {
    if (sample.size() < 2 || !Objects.equals(sample.get(0).number(), settings.headerRow())) {
      return null;
    }
    return sample.get(0).isComment() ? uncommented(sample.get(0), sample.get(1)) : sample.get(0);
  }

  private static Row uncommented(Row comment, Row data) {
    List<String> cells = new ArrayList<>(comment.cells());
    cells.set(0, cells.get(0).replaceFirst("^[#/]+\\s*", ""));
    if (cells.get(0).isEmpty() && cells.size() > data.cells().size()) {
      cells.remove(0);
    }
    return new Row(comment.number(), cells);
  }

  private static int names(Row row) {
    return row.count(cell -> !CellText.isMissing(cell) && "([".indexOf(cell.charAt(0)) < 0);
  }

  private static int[] datesIn(Row row) {
    return IntStream.range(0, row.width())
        .filter(i -> DateText.parse(row.get(i)) != null)
        .toArray();
  }

  private static int firstTypedColumn(Row row) {
    return IntStream.range(0, row.width())
        .filter(i -> CellText.isNumberOrDate(row.get(i)))
        .findFirst()
        .orElse(-1);
  }

  private static @Nullable Row firstTyped(List<Row> rows, int from) {
    return rows.stream().skip(from).filter(Row::hasNumberOrDate).findFirst().orElse(null);
  }
}
