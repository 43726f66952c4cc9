package org.fracepi.support.internal.text.table;

import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Suggestions;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Builds tables in time linear in their columns, where Tablesaw compares every pair of names. */
public final class Tables {
  private Tables() {}

  /** Returns a table of columns that are equally long and differently named. */
  public static Table of(String name, List<? extends Column<?>> columns) {
    Table table = Table.create(name);
    columns.forEach(table::internalAddWithoutValidation);
    return table;
  }

  /** Returns a copy of these rows, in this order. */
  public static Table rows(Table table, IntStream rows) {
    int[] chosen = rows.toArray();
    Table copy = Table.create(table.name());
    for (Column<?> column : table.columns()) {
      Interrupts.check();
      copy.internalAddWithoutValidation(column.subset(chosen));
    }
    return copy;
  }

  /** Returns whether there is a column of this name, whatever its case. */
  public static boolean has(Table table, String name) {
    return table.columnNames().stream().anyMatch(name::equalsIgnoreCase);
  }

  /**
   * Returns the column of this name, whatever its case.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Column<?> column(Table table, String name) {
    if (!has(table, name)) {
      throw new IllegalArgumentException(
          "There is no column '" + name + "'. " + Suggestions.forName(name, table.columnNames()));
    }
    return table.column(name);
  }
}
