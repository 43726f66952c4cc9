package org.fracepi.data.internal.time;

import org.fracepi.support.internal.text.Unit;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.columns.Column;

/**
 * A table's time as one column, of dates or of numbers.
 *
 * @param unit what the numbers count; null for dates, and where nothing says
 * @param meaning what a column that had to be made holds; empty for one of the table's own
 */
record TimeColumn(Column<?> column, @Nullable Unit unit, String meaning) {
  static final String DATE = "date";

  /** The name of a made column of numbers, which outranks all others. */
  static String elapsed(Unit unit) {
    return "elapsed " + unit.plural();
  }

  boolean isMade() {
    return !meaning.isEmpty();
  }
}
