package org.fracepi.data;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.data.internal.cells.TimeNames;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The time of each row of a table, from its column of dates or of day numbers. */
final class Timeline {
  final Column<?> column;

  /** Days, counted from 1970 for dates. NaN where the time is missing. */
  final double[] days;

  Timeline(Table table) {
    column = find(table);
    days = new double[table.rowCount()];
    Arrays.setAll(days, this::dayOf);
  }

  boolean hasDates() {
    return !(column instanceof NumericColumn);
  }

  String label(int row) {
    return hasDates()
        ? LocalDate.ofEpochDay((long) days[row]).toString()
        : "day " + Numbers.format(days[row]);
  }

  /** The rows from earliest to latest. */
  int[] order() {
    requireComplete();
    return IntStream.range(0, days.length)
        .boxed()
        .sorted(Comparator.comparingDouble(row -> days[row]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** The rows from earliest to latest, which must be one series. */
  int[] series() {
    int[] order = order();
    for (int i = 1; i < order.length; i++) {
      if (days[order[i]] == days[order[i - 1]]) {
        throw new IllegalArgumentException(
            "The table has several rows for "
                + label(order[i])
                + ". Pick one series with region(table, name), or add them up with sumByDate(table,"
                + " column).");
      }
    }
    return order;
  }

  void requireComplete() {
    for (int row = 0; row < days.length; row++) {
      if (Double.isNaN(days[row])) {
        throw new IllegalArgumentException(
            "Column "
                + column.name()
                + " is empty in row "
                + (row + 1)
                + " of the table. Fill it in,"
                + " or drop such rows with table.where(table.column(\""
                + column.name()
                + "\").isNotMissing()).");
      }
    }
  }

  private double dayOf(int row) {
    if (column.isMissing(row)) {
      return Double.NaN;
    }
    if (column instanceof NumericColumn<?> numbers) {
      return numbers.getDouble(row);
    }
    LocalDate date =
        column instanceof DateTimeColumn times
            ? times.get(row).toLocalDate()
            : ((DateColumn) column).get(row);
    return (double) date.toEpochDay();
  }

  private static Column<?> find(Table table) {
    List<Column<?>> dates =
        table.columns().stream()
            .filter(column -> column instanceof DateColumn || column instanceof DateTimeColumn)
            .toList();
    List<Column<?>> candidates =
        dates.isEmpty()
            ? table.columns().stream().filter(column -> column instanceof NumericColumn).toList()
            : dates;
    int named = TimeNames.best(candidates.stream().map(Column::name).toList());
    if (named < 0 && dates.isEmpty()) {
      throw new IllegalArgumentException(
          "The table has no dates, and none of its columns ("
              + Suggestions.list(table.columnNames())
              + ") holds numbers under the name day. Name the right one:"
              + " table.column(0).setName(\"day\").");
    }
    Column<?> chosen = candidates.get(Math.max(0, named));
    if (dates.size() > 1 && !chosen.name().equalsIgnoreCase("date")) {
      Notes.tell(
          "The table has several columns of dates, and "
              + chosen.name()
              + " was used. To choose"
              + " one, name it date: table.column(\""
              + chosen.name()
              + "\").setName(\"date\").");
    }
    return chosen;
  }
}
