package org.fracepi.homotopy;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.fracepi.support.Numbers;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Writes series in t^α as text and as table columns. */
final class Polynomials {
  private static final int DIGITS = 7;

  private Polynomials() {}

  /** Such as "282 + 61.97944 t^0.9 + 116.724 t^1.8". */
  static String text(double[] coefficients, double order) {
    StringBuilder text = new StringBuilder();
    for (int k = 0; k < coefficients.length; k++) {
      double value = coefficients[k];
      if (value != 0) {
        String power = Numbers.format(k * order, DIGITS);
        text.append(text.isEmpty() ? (value < 0 ? "-" : "") : (value < 0 ? " - " : " + "))
            .append(Numbers.format(Math.abs(value), DIGITS))
            .append(k == 0 ? "" : power.equals("1") ? " t" : " t^" + power);
      }
    }
    return text.isEmpty() ? "0" : text.toString();
  }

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
