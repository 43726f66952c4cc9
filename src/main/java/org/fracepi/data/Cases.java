package org.fracepi.data;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Cuts a table of case counts down to one series, and converts between totals and daily counts. The
 * table given is never changed, and a missing count never becomes 0.
 */
public final class Cases {
  private static final int MOST_FALLS_LISTED = 5;

  private Cases() {}

  /**
   * Returns the rows of a region, whatever the case and accents of its name. Further names narrow
   * the choice, and "column=name" looks in one column only.
   *
   * @throws IllegalArgumentException if a name is not found, or means different rows in different
   *     columns
   */
  public static Table region(Table table, String name, String... within) {
    Table rows = table.rows(Regions.rowsOf(table, name).stream().toArray());
    for (String narrower : within) {
      rows = rows.rows(Regions.rowsOf(rows, narrower).stream().toArray());
    }
    return rows;
  }

  /**
   * Returns the rows from one date to another, both included, written as 2020-03-31.
   *
   * @throws IllegalArgumentException if either is no date, a row has no date, or the window is
   *     reversed or holds no row
   */
  public static Table between(Table table, String first, String last) {
    return between(table, date(first), date(last));
  }

  /**
   * Returns the rows from one date to another, both included.
   *
   * @throws IllegalArgumentException if a row has no date, or the window is reversed or holds no
   *     row
   */
  public static Table between(Table table, LocalDate first, LocalDate last) {
    return window(
        table,
        dated(table),
        (double) first.toEpochDay(),
        (double) last.toEpochDay(),
        first + " to " + last);
  }

  /**
   * Returns the rows from one day to another, both included, with days counted as by {@link #days}.
   *
   * @throws IllegalArgumentException if a row has no time, or the window is reversed or holds no
   *     row
   */
  public static Table between(Table table, double firstDay, double lastDay) {
    var time = new Timeline(table);
    double origin = origin(time);
    String window = "day " + Numbers.format(firstDay) + " to day " + Numbers.format(lastDay);
    return window(table, time, origin + firstDay, origin + lastDay, window);
  }

  /**
   * Returns one row per date, with the sum of a column. A sum with a missing term is missing.
   *
   * @throws IllegalArgumentException if the column is absent or not numeric, or a row has no time
   */
  public static Table sumByDate(Table table, String column) {
    var time = new Timeline(table);
    double[] counts = counts(table, column);
    int[] order = time.order();
    int[] firstRows = new int[order.length];
    double[] sums = new double[order.length];
    int size = 0;
    for (int row : order) {
      if (size == 0 || time.days[row] != time.days[firstRows[size - 1]]) {
        firstRows[size++] = row;
      }
      sums[size - 1] += counts[row];
    }
    return Table.create(
        table.name(),
        time.column.subset(Arrays.copyOf(firstRows, size)),
        numbers(column(table, column).name(), Arrays.copyOf(sums, size)));
  }

  /**
   * Returns the table in date order, with a column of totals replaced by the rise since the row
   * before. The first rise is unknown, so it is missing unless the total is still 0. A total that
   * falls gives a negative count and a note.
   *
   * @throws IllegalArgumentException if the column is absent or not numeric, or a time is missing
   *     or repeated
   */
  public static Table daily(Table table, String column) {
    var time = new Timeline(table);
    int[] order = time.series();
    double[] totals = counts(table, column);
    double[] rises = new double[order.length];
    List<String> falls = new ArrayList<>();
    double lastKnown = Double.NaN;
    for (int i = 0; i < order.length; i++) {
      double total = totals[order[i]];
      rises[i] = i > 0 ? total - totals[order[i - 1]] : total == 0 ? 0 : Double.NaN;
      if (total < lastKnown) {
        falls.add(time.label(order[i]) + " (by " + Numbers.format(lastKnown - total) + ")");
      }
      lastKnown = Double.isNaN(total) ? lastKnown : total;
    }
    if (!falls.isEmpty()) {
      int listed = Math.min(falls.size(), MOST_FALLS_LISTED);
      Notes.tell(
          "The total "
              + column
              + " falls on "
              + String.join(", ", falls.subList(0, listed))
              + (falls.size() > listed ? " and " + (falls.size() - listed) + " more days" : "")
              + ". Negative daily counts are kept: a source may correct its totals, or the column"
              + " may not be a running total.");
    }
    noteGap(time, order, "Each count is the rise since the row before.");
    return replaced(table, order, column, rises);
  }

  /**
   * Returns the table in date order, with a column of daily counts replaced by its running total.
   * The total starts at the first known count. From a later missing count on, it is missing too.
   *
   * @throws IllegalArgumentException if the column is absent or not numeric, or a time is missing
   *     or repeated
   */
  public static Table cumulative(Table table, String column) {
    return cumulative(table, column, 0);
  }

  /**
   * Returns the table in date order, with a column of daily counts replaced by a running total that
   * carries on from the total before the first known count.
   *
   * @throws IllegalArgumentException if that total is not finite, the column is absent or not
   *     numeric, or a time is missing or repeated
   */
  public static Table cumulative(Table table, String column, double before) {
    if (!Double.isFinite(before)) {
      throw new IllegalArgumentException(
          "The total before is " + before + ". Give a finite number.");
    }
    var time = new Timeline(table);
    int[] order = time.series();
    double[] counts = counts(table, column);
    double[] totals = new double[order.length];
    int start = 0;
    while (start < order.length && Double.isNaN(counts[order[start]])) {
      totals[start++] = Double.NaN;
    }
    if (start > 0 && start < order.length && before == 0) {
      Notes.tell(
          column
              + " is missing before "
              + time.label(order[start])
              + ", so the total counts from"
              + " then. Give the total until then as cumulative(table, column, before).");
    }
    double total = before;
    List<String> falls = new ArrayList<>();
    for (int i = start; i < order.length; i++) {
      double count = counts[order[i]];
      if (Double.isNaN(count) && !Double.isNaN(total)) {
        Notes.tell(
            column
                + " is missing on "
                + time.label(order[i])
                + ", so the total is missing from then on.");
      }
      if (count < 0) {
        falls.add(time.label(order[i]));
      }
      total += count;
      totals[i] = total;
    }
    if (!falls.isEmpty()) {
      Notes.tell(
          "The total falls where " + column + " is negative: " + Suggestions.list(falls) + ".");
    }
    noteGap(time, order, "The total holds only the counts that are listed.");
    return replaced(table, order, column, totals);
  }

  /**
   * Returns each row's time: days since the earliest date, or the table's own day numbers.
   *
   * @throws IllegalArgumentException if a time is missing or repeated
   */
  public static double[] days(Table table) {
    var time = new Timeline(table);
    return since(time, origin(time));
  }

  /**
   * Returns each row's time in days since a date written as 2020-03-31.
   *
   * @throws IllegalArgumentException if that is no date, or a row's date is missing or repeated
   */
  public static double[] days(Table table, String dayZero) {
    return since(dated(table), (double) date(dayZero).toEpochDay());
  }

  /**
   * Returns a column's numbers, with NaN where one is missing.
   *
   * @throws IllegalArgumentException if the column is absent or not numeric
   */
  public static double[] counts(Table table, String column) {
    if (!(column(table, column) instanceof NumericColumn<?> numbers)) {
      throw new IllegalArgumentException(
          "Column "
              + column
              + " does not hold numbers. These do: "
              + Suggestions.list(table.numericColumns().stream().map(Column::name).toList())
              + ".");
    }
    return IntStream.range(0, numbers.size())
        .mapToDouble(row -> numbers.isMissing(row) ? Double.NaN : numbers.getDouble(row))
        .toArray();
  }

  static Column<?> column(Table table, String name) {
    if (table.columnNames().stream().noneMatch(name::equalsIgnoreCase)) {
      throw new IllegalArgumentException(
          "There is no column '" + name + "'. " + Suggestions.forName(name, table.columnNames()));
    }
    return table.column(name);
  }

  private static double[] since(Timeline time, double origin) {
    time.series();
    return Arrays.stream(time.days).map(day -> day - origin).toArray();
  }

  private static double origin(Timeline time) {
    time.requireComplete();
    return time.hasDates() ? Arrays.stream(time.days).min().orElse(0) : 0;
  }

  private static Timeline dated(Table table) {
    var time = new Timeline(table);
    if (!time.hasDates()) {
      throw new IllegalArgumentException(
          "Column "
              + time.column.name()
              + " holds day numbers, not dates. Use days, as in"
              + " between(table, 0, 30) and days(table).");
    }
    return time;
  }

  private static Table window(Table table, Timeline time, double from, double to, String window) {
    time.requireComplete();
    if (!(from <= to)) {
      throw new IllegalArgumentException(
          "The window is " + window + ". Give its earlier end first.");
    }
    int[] rows =
        IntStream.range(0, time.days.length)
            .filter(row -> time.days[row] >= from && time.days[row] <= to)
            .toArray();
    if (rows.length == 0 && !table.isEmpty()) {
      int[] order = time.order();
      throw new IllegalArgumentException(
          "No row lies in "
              + window
              + ". The table runs from "
              + time.label(order[0])
              + " to "
              + time.label(order[order.length - 1])
              + ".");
    }
    return table.rows(rows);
  }

  private static void noteGap(Timeline time, int[] order, String meaning) {
    for (int i = 1; i < order.length; i++) {
      if (time.days[order[i]] - time.days[order[i - 1]] != 1) {
        Notes.tell(
            "The rows are not all one day apart: "
                + time.label(order[i])
                + " follows "
                + time.label(order[i - 1])
                + ". "
                + meaning);
        return;
      }
    }
  }

  private static Table replaced(Table table, int[] order, String name, double[] values) {
    String exactName = column(table, name).name();
    Table result = Table.create(table.name());
    for (Column<?> column : table.columns()) {
      result.addColumns(
          column.name().equals(exactName) ? numbers(exactName, values) : column.subset(order));
    }
    return result;
  }

  private static Column<?> numbers(String name, double[] values) {
    if (Arrays.stream(values)
        .anyMatch(v -> Math.abs(v) >= Integer.MAX_VALUE || Math.abs(v % 1) > 0)) {
      return DoubleColumn.create(name, values);
    }
    IntColumn whole = IntColumn.create(name, values.length);
    for (int row = 0; row < values.length; row++) {
      if (!Double.isNaN(values[row])) {
        whole.set(row, (int) values[row]);
      }
    }
    return whole;
  }

  private static LocalDate date(String text) {
    try {
      return LocalDate.parse(text.strip());
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a date. Write year, month and day, as in 2020-03-31.", e);
    }
  }
}
