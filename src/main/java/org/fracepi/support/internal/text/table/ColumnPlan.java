package org.fracepi.support.internal.text.table;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.NumberText;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.columns.Column;
import tech.tablesaw.columns.dates.PackedLocalDate;

/**
 * How to make and fill one column. It is allocated at its final size, so that it is never copied.
 *
 * @param bytesPerRow the least memory that a row of it takes
 * @param allocate makes the column for a number of rows
 */
record ColumnPlan(int bytesPerRow, IntFunction<ColumnPlan.OpenColumn> allocate) {
  /** Writes a cell into a run of rows. Runs come in order. */
  interface CellWriter {
    void put(String cell, int from, int to);
  }

  /** The column and the way to fill it. */
  record OpenColumn(Column<?> column, CellWriter writer) {}

  static ColumnPlan text(String name, List<String> missing) {
    return new ColumnPlan(
        1,
        rows -> {
          StringColumn column = StringColumn.create(name);
          return new OpenColumn(
              column,
              (cell, from, to) -> {
                String text = missing.contains(cell) ? "" : CellText.shown(cell);
                for (int row = from; row < to; row++) {
                  column.append(text);
                }
              });
        });
  }

  static ColumnPlan numbers(String name, char mark, boolean whole, List<String> missing) {
    return new ColumnPlan(
        whole ? Integer.BYTES : Double.BYTES,
        rows -> {
          IntColumn ints = IntColumn.create(name, whole ? rows : 0);
          DoubleColumn doubles = DoubleColumn.create(name, whole ? 0 : rows);
          return new OpenColumn(
              whole ? ints : doubles,
              (cell, from, to) -> {
                double value = NumberText.parse(cell, mark);
                if (Double.isNaN(value) || missing.contains(CellText.shown(cell))) {
                  return;
                }
                for (int row = from; row < to; row++) {
                  if (whole) {
                    ints.set(row, (int) value);
                  } else {
                    doubles.set(row, value);
                  }
                }
              });
        });
  }

  /** The reader gives null for a missing date. */
  static ColumnPlan dates(String name, Function<String, @Nullable LocalDate> reader) {
    return new ColumnPlan(
        Integer.BYTES,
        rows -> {
          DateColumn column = DateColumn.create(name, rows);
          Map<String, LocalDate> known = new HashMap<>();
          return new OpenColumn(
              column,
              (cell, from, to) -> {
                if (known.size() > 50_000) {
                  known.clear();
                }
                LocalDate date = known.computeIfAbsent(cell, reader);
                for (int row = from; date != null && row < to; row++) {
                  column.set(row, PackedLocalDate.pack(date));
                }
              });
        });
  }
}
