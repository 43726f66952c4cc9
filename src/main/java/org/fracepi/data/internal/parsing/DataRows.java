package org.fracepi.data.internal.parsing;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.fracepi.data.internal.cells.CellText;
import org.fracepi.data.internal.cells.DateText;
import org.jspecify.annotations.Nullable;

/** The rows below the header, less comments, repeated headers, totals and footnotes. */
final class DataRows {
  private static final Pattern TOTAL =
      Pattern.compile("(?i)(grand )?(totals?|totale|totaal|sum|summe|gesamt|insgesamt):?");
  private static final int MOST_FOOTNOTES = 50;

  private final TableLayout layout;
  private final Consumer<String> notes;
  private final int width;
  private final boolean wide;
  private final List<Row> doubtful = new ArrayList<>();
  private @Nullable Row previous;
  private int shortRows;
  private int firstShortRow;
  private int firstLongRow;
  private boolean fittingRowSeen;

  private DataRows(TableLayout layout, Consumer<String> notes) {
    this.layout = layout;
    this.notes = notes;
    this.width = layout.header().width();
    this.wide = layout.dateColumns().length > 0;
  }

  static void forEach(TableLayout layout, Consumer<String> notes, Consumer<Row> action)
      throws IOException {
    new DataRows(layout, notes).scan(action);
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
    if (doubtful.size() < MOST_FOOTNOTES && mayBeFooter(row)) {
      doubtful.add(row);
      return;
    }
    doubtful.add(row);
    for (Row data : doubtful) {
      checkWidth(data);
      action.accept(data);
    }
    doubtful.clear();
    previous = row;
  }

  private boolean mayBeFooter(Row row) {
    String lead = row.lead();
    if (previous == null || lead.isEmpty() || Character.isDigit(lead.charAt(0))) {
      return false;
    }
    int column = row.cells().indexOf(lead);
    if (TOTAL.matcher(lead).matches()) {
      // With a date of its own it is a region like any other.
      boolean undated = row.count(cell -> DateText.parse(cell) != null) == 0;
      return undated
          && (wide
              || CellText.isNumberOrDate(previous.get(column))
              || row.filled() < previous.filled());
    }
    if (wide && row.cells().size() >= width && layout.rows().separator() != 0) {
      return row.filled() == 1 && lead.contains(":");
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
              + " names in row "
              + layout.header().number()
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
