package org.fracepi.homotopy;

import java.util.List;
import java.util.stream.Collectors;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** A model's OHAM series at several orders. Immutable. */
public final class OhamOrders {
  private final List<Oham> series;

  OhamOrders(List<Oham> series) {
    this.series = series;
  }

  /** Returns the series, as the orders were listed. */
  public List<Oham> series() {
    return series;
  }

  /**
   * Returns a row for each order, with one compartment's constants, coefficients and residual.
   *
   * @throws IllegalArgumentException if the model has no such compartment
   */
  public Table table(String compartment) {
    return SeriesColumns.addColumns(
        Table.create(
            compartment + " by OHAM with " + series.get(0).method(),
            DoubleColumn.create("order", series.stream().mapToDouble(Oham::order))),
        series,
        row -> compartment);
  }

  @Override
  public String toString() {
    return series.stream().map(Oham::toString).collect(Collectors.joining("\n\n"));
  }
}
