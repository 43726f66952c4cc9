package org.fracepi.view.internal.page;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.support.Numbers;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** How much of a table a notebook shows, and with how many digits. */
public final class TableText {
  static final int MOST_ROWS = 60;
  static final int MOST_COLUMNS = 30;

  private TableText() {}

  /** The start of a table as text, with the digits that its HTML shows. */
  public static String plain(Table table) {
    List<Column<?>> columns = table.columns().stream().limit(MOST_COLUMNS).toList();
    Stream<String> rows =
        IntStream.range(0, Math.min(MOST_ROWS, table.rowCount()))
            .mapToObj(
                row ->
                    columns.stream()
                        .map(column -> cell(column, row))
                        .collect(Collectors.joining("\t")));
    return Stream.concat(
                Stream.of(columns.stream().map(Column::name).collect(Collectors.joining("\t"))),
                rows)
            .collect(Collectors.joining("\n"))
        + (table.rowCount() > MOST_ROWS ? "\n… " + table.rowCount() + " rows in all" : "");
  }

  static String cell(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return "";
    }
    return column instanceof NumericColumn<?> numbers
        ? Numbers.format(numbers.getDouble(row), 7)
        : column.getString(row);
  }
}
