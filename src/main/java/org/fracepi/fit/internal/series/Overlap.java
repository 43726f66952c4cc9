package org.fracepi.fit.internal.series;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;

/** Dates a fit to plain arrays by a table in which some of the fitted values stand again. */
final class Overlap {
  /** Short of all the fitted values, this many different ones must agree, and none differ. */
  private static final int LEAST_VALUES = 4;

  private Overlap() {}

  /** The one date of t = 0 at which the table's rows agree with the fitted ones, or null. */
  static @Nullable LocalDate dayZero(List<Rows> series, Table table, double[] days) {
    Map<Double, Integer> rowOfDay = new HashMap<>();
    IntStream.range(0, days.length).forEach(row -> rowOfDay.put(days[row], row));
    double first = Arrays.stream(days).min().orElse(0);
    Set<Double> zeros = new HashSet<>();
    for (NumericColumn<?> column : table.numericColumns()) {
      double[] values = Rows.numbers(column);
      for (Rows fitted : series) {
        double[] times = fitted.times.values();
        if (agrees(fitted, first, rowOfDay, values, true)) {
          return TimeAxis.date(first);
        }
        // The table's first row is one of the fitted ones, or the reverse.
        DoubleStream.concat(
                Arrays.stream(times).map(t -> first - t),
                Arrays.stream(days).map(day -> day - times[0]))
            .filter(zero -> agrees(fitted, zero, rowOfDay, values, false))
            .forEach(zeros::add);
      }
    }
    return zeros.size() == 1 ? TimeAxis.date(zeros.iterator().next()) : null;
  }

  private static boolean agrees(
      Rows fitted, double zero, Map<Double, Integer> rowOfDay, double[] values, boolean whole) {
    Set<Double> agreed = new HashSet<>();
    for (int i = 0; i < fitted.values.length; i++) {
      Integer row = rowOfDay.get(zero + fitted.times.values()[i]);
      if (row == null ? whole : Double.compare(values[row], fitted.values[i]) != 0) {
        return false;
      }
      if (row != null) {
        agreed.add(values[row]);
      }
    }
    return whole || agreed.size() >= LEAST_VALUES;
  }
}
