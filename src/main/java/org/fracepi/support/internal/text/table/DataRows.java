package org.fracepi.support.internal.text.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.DateText;
import org.fracepi.support.internal.text.NumberText;
import org.jspecify.annotations.Nullable;

/** The rows below the header, less comments, repeated headers, totals and footnotes. */
final class DataRows {
  /** Three words or more, or a run of Chinese, Japanese or Korean. */
  private static final Pattern PROSE =
      Pattern.compile("\\p{L}\\S* \\S+ .*\\p{L}|[\\p{IsHan}\\p{IsHiragana}\\p{IsHangul}]{6}");

  private static final Pattern MARKER = Pattern.compile("[(\\[]?\\w[).\\]] ");
  private static final int MOST_LABELS = 4;
  private static final int MOST_FOOTNOTES = 500;

  private final TableLayout layout;
  private final Consumer<String> notes;
  private final int[] mayHoldTotal;
  private final List<Row> subtotals = new ArrayList<>();
  private boolean totalIsRegion;
  private final int width;
  private final boolean wide;
  private final List<Row> doubtful = new ArrayList<>();
  private @Nullable Row previous;
  private int shortRows;
  private int firstShortRow;
  private int firstLongRow;
  private boolean fittingRowSeen;

  private DataRows(TableLayout layout, List<String> textColumns, Consumer<String> notes) {
    this.layout = layout;
    this.notes = notes;
    this.width = layout.header().width();
    this.wide = layout.timeHeader().exists();
    this.mayHoldTotal =
        layout.typedColumns().stream()
            .limit(MOST_LABELS)
            .filter(i -> textColumns.stream().noneMatch(layout.header().get(i)::equalsIgnoreCase))
            .toArray();
  }

  static void forEach(
      TableLayout layout, List<String> textColumns, Consumer<String> notes, Consumer<Row> action)
      throws IOException {
    new DataRows(layout, textColumns, notes).scan(action);
  }

  private void scan(Consumer<Row> action) throws IOException {
    List<String> names = layout.header().cells();
    layout
        .rows()
        .scan(
            row -> {
              if (row.number() >= layout.firstDataRow()
                  && !row.isComment()
                  && !row.cells().equals(names)) {
                take(row, action);
              }
              return true;
            });
    if (!subtotals.isEmpty()) {
      notes.accept(leftOut(subtotals, "as a total"));
    }
    if (!doubtful.isEmpty()) {
      notes.accept(leftOut(doubtful, "below the table"));
    }
    if (firstLongRow > 0 && fittingRowSeen) {
      notes.accept(
          "Row "
              + firstLongRow
              + " has more cells than the header, though the last is empty. Check that no number in"
              + " it was split at a thousands separator.");
    }
    if (shortRows > 0) {
      notes.accept(
          "Row "
              + firstShortRow
              + (shortRows > 1 ? " and " + (shortRows - 1) + " more have" : " has")
              + " fewer cells than the header. The last columns are missing there.");
    }
  }

  static String leftOut(List<Row> rows, String where) {
    Row first = rows.get(0);
    return "Left out row "
        + first.number()
        + " ("
        + CellText.quoted(first.lead())
        + ")"
        + (rows.size() > 1 ? " and " + (rows.size() - 1) + " more " : " ")
        + where
        + ".";
  }

  /** A row that may be a footnote is held back, and counts as data if more data follows. */
  private void take(Row row, Consumer<Row> action) {
    if (isSubtotal(row)) {
      subtotals.add(new Row(row.number(), List.of(row.lead())));
      return;
    }
    if (doubtful.size() < MOST_FOOTNOTES && mayBeFooter(row)) {
      doubtful.add(row);
      return;
    }
    doubtful.add(row);
    for (Row data : doubtful) {
      totalIsRegion = totalIsRegion || namesTotal(data);
      checkWidth(data);
      action.accept(data);
    }
    doubtful.clear();
    previous = row;
  }

  /** Whether the word for a total stands where other rows have their time or another number. */
  private boolean isSubtotal(Row row) {
    for (int column : mayHoldTotal) {
      if (CellText.isTotal(row.get(column))) {
        return isUndated(row);
      }
    }
    return false;
  }

  /** A quick test that spares most rows of data the slower ones. */
  private static boolean endsInWords(Row row) {
    String last = row.get(row.width() - 1);
    return last.length() > 5 && !NumberText.isNumber(last) && DateText.parse(last) == null;
  }

  private static boolean namesTotal(Row row) {
    for (int column = 0; column < MOST_LABELS; column++) {
      if (CellText.isTotal(row.get(column))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isUndated(Row row) {
    return row.count(cell -> DateText.parse(cell) != null) == 0;
  }

  /** Whether a row has a sentence where others have a number or a date, and no count after it. */
  private boolean isProse(Row row) {
    int first = row.cells().indexOf(row.lead());
    return (row.filled() == 1
            && row.cells().size() < width
            && row.lead().contains(" ")
            && !row.isTyped(first))
        || (IntStream.range(first + 1, row.width()).noneMatch(row::isTyped)
            && DateText.parse(row.lead()) == null
            && layout.typedColumns().stream()
                .anyMatch(i -> !row.isTyped(i) && PROSE.matcher(row.get(i)).find()));
  }

  private boolean mayBeFooter(Row row) {
    String lead = row.lead();
    if (previous == null || lead.isEmpty()) {
      return false;
    }
    if (!totalIsRegion && namesTotal(row) && isUndated(row)) {
      // With a date of its own, or with more rows of its name, it is a region like any other.
      return true;
    }
    if (endsInWords(row) && isProse(row)) {
      return true;
    }
    boolean inFootnotes = !doubtful.isEmpty() && doubtful.get(doubtful.size() - 1).filled() == 1;
    if (!row.hasNumberOrDate() && doubtful.stream().anyMatch(earlier -> earlier.filled() == 1)) {
      return true;
    }
    if (inFootnotes
        && PROSE.matcher(lead).find()
        && (MARKER.matcher(lead).lookingAt() || row.cells().size() != width)) {
      return true;
    }
    if (Character.isDigit(lead.charAt(0))) {
      return row.filled() == 1
          && PROSE.matcher(lead).find()
          && !row.isTyped(row.cells().indexOf(lead));
    }
    int column = row.cells().indexOf(lead);
    if (CellText.isTotal(lead)) {
      return isUndated(row) && row.filled() < previous.filled();
    }
    if (layout.rows().separator() == ' '
        && (row.width() != width || !doubtful.isEmpty())
        && PROSE.matcher(String.join(" ", row.cells())).lookingAt()
        && layout.typedColumns().get(0)) {
      return true;
    }
    if (wide && row.cells().size() >= width && layout.rows().separator() != 0) {
      return row.filled() == 1
          && (!doubtful.isEmpty()
              || lead.contains(":")
              || lead.startsWith("*")
              || lead.matches("(?i)(foot)?notes?|(\\S+ ){4}.*"));
    }
    boolean labelled = lead.endsWith(":") || lead.contains(": ") || lead.startsWith("*");
    return labelled
        ? row.filled() < previous.filled()
            || row.width() > width
            || CellText.isNumberOrDate(previous.get(column))
        : !row.hasNumberOrDate() && (!wide || row.filled() == 1);
  }

  private void checkWidth(Row row) {
    char separator = layout.rows().separator();
    int cells = row.cells().size();
    if (row.width() > width) {
      throw new IllegalArgumentException(
          new LocatedCell(row.number(), Integer.toString(row.width()), row.get(row.width() - 1))
              + " stands beyond the "
              + width
              + (layout.hasHeader()
                  ? " names in row " + layout.header().number()
                  : " columns of the other rows")
              + ". Name that column"
              + (separator == 0
                  ? "."
                  : ", or put quotes round any cell with '" + separator + "' inside."));
    }
    if (cells < width && separator == ' ' && cells > 1) {
      throw new IllegalArgumentException(
          "Row "
              + row.number()
              + " has "
              + cells
              + " cells for "
              + width
              + " columns, and spaces do not show which is missing. Write NA in an empty cell,"
              + " and put quotes round a name with a space.");
    }
    fittingRowSeen |= cells == layout.header().cells().size();
    if (cells > layout.header().cells().size() && separator == ',' && firstLongRow == 0) {
      firstLongRow = row.number();
    }
    if (cells < width && separator != 0 && shortRows++ == 0) {
      firstShortRow = row.number();
    }
  }
}
