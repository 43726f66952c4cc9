package org.fracepi.fit;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.fracepi.data.Cases;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** A series as the user gave it. Dated times are days since 1970, and NaN is a missing value. */
final class Rows {
  private static final double SECONDS_A_DAY = 86_400;

  final Measure quantity;
  final double[] times;
  final double[] values;
  final boolean dated;

  Rows(Measure quantity, double[] times, double[] values, boolean dated) {
    if (times.length != values.length) {
      throw new IllegalArgumentException(
          "'%s' has %s times and %s values. Give one value for each time, and NaN for a missing one."
              .formatted(quantity, times.length, values.length));
    }
    for (int i = 0; i < times.length; i++) {
      if (!Double.isFinite(times[i])) {
        throw new IllegalArgumentException(
            "The time in row %s of '%s' is missing or infinite. Fill it in, or drop the row."
                .formatted(i + 1, quantity));
      }
      if (Double.isInfinite(values[i])) {
        throw new IllegalArgumentException(
            "The value in row %s of '%s' is %s. Give a finite number, or NaN if it is missing."
                .formatted(i + 1, quantity, Numbers.exact(values[i])));
      }
    }
    this.quantity = quantity;
    this.times = times.clone();
    this.values = values.clone();
    this.dated = dated;
  }

  /** With the times that the table's dates or day numbers give. */
  static Rows of(Measure quantity, Table table, String column) {
    boolean dated = table.columns().stream().anyMatch(Rows::holdsDates);
    double[] times = dated ? Cases.days(table, LocalDate.EPOCH.toString()) : Cases.days(table);
    return new Rows(quantity, times, Cases.counts(table, column), dated);
  }

  static Rows of(Measure quantity, Column<?> times, Column<?> values) {
    return new Rows(
        quantity,
        holdsDates(times) ? days(times) : numbers(times, "dates or numbers"),
        numbers(values, "numbers"),
        holdsDates(times));
  }

  static Column<?> column(Table table, String name) {
    if (table.columnNames().stream().noneMatch(name::equalsIgnoreCase)) {
      throw new IllegalArgumentException(
          "There is no column '" + name + "'. " + Suggestions.forName(name, table.columnNames()));
    }
    return table.column(name);
  }

  private static boolean holdsDates(Column<?> column) {
    return column instanceof DateColumn || column instanceof DateTimeColumn;
  }

  /** The hour of a daily report means nothing, so it counts only where rows share a date. */
  private static double[] days(Column<?> column) {
    double[] days = new double[column.size()];
    for (int row = 0; row < days.length; row++) {
      if (column.isMissing(row)) {
        days[row] = Double.NaN;
      } else if (column.get(row) instanceof LocalDateTime moment) {
        days[row] =
            (double) moment.toLocalDate().toEpochDay()
                + moment.toLocalTime().toSecondOfDay() / SECONDS_A_DAY;
      } else {
        days[row] = (double) ((DateColumn) column).get(row).toEpochDay();
      }
    }
    double[] whole = Arrays.stream(days).map(Math::floor).toArray();
    return Arrays.stream(whole).distinct().count() == Arrays.stream(days).distinct().count()
        ? whole
        : days;
  }

  private static double[] numbers(Column<?> column, String wanted) {
    if (!(column instanceof NumericColumn<?> numbers)) {
      throw new IllegalArgumentException(
          "Column %s does not hold %s. Choose another, or read the file with readCases."
              .formatted(column.name(), wanted));
    }
    return IntStream.range(0, numbers.size())
        .mapToDouble(row -> numbers.isMissing(row) ? Double.NaN : numbers.getDouble(row))
        .toArray();
  }
}
