package org.fracepi.homotopy;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Writes series in t^α as table columns. */
final class SeriesColumns {

  private SeriesColumns() {}

  /** Adds the constants, the coefficients and the residual, given one series for each row. */
  static Table addColumns(Table table, List<Oham> series, IntFunction<String> compartment) {
    int terms = series.get(0).terms();
    for (int k = 1; k <= terms; k++) {
      int index = k - 1;
      add(table, "C" + k, series, row -> series.get(row).constants(compartment.apply(row))[index]);
    }
    for (int k = 0; k <= terms; k++) {
      int power = k;
      add(
          table,
          k == 0 ? "start" : k == 1 ? "t^α" : "t^" + k + "α",
          series,
          row -> series.get(row).coefficients(compartment.apply(row))[power]);
    }
    add(table, "residual", series, row -> series.get(row).residualOrNaN(compartment.apply(row)));
    return table;
  }

  private static void add(Table table, String name, List<Oham> rows, IntToDoubleFunction cell) {
    table.addColumns(DoubleColumn.create(name, IntStream.range(0, rows.size()).mapToDouble(cell)));
  }
}
