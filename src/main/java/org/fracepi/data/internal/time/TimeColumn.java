package org.fracepi.data.internal.time;

import org.fracepi.support.internal.text.Period;
import org.fracepi.support.internal.text.Unit;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.columns.Column;

/**
 * A table's time as one column, of dates or of numbers.
 *
 * @param unit what the numbers count; null for dates, and where nothing says
 * @param meaning what a column that had to be made holds; empty for one of the table's own
 * @param period what each row covers, where the cells named it
 */
record TimeColumn(Column<?> column, @Nullable Unit unit, String meaning, @Nullable Period period) {
  static final String DATE = "date";

  TimeColumn(Column<?> column, @Nullable Unit unit, String meaning) {
    this(column, unit, meaning, null);
  }

  /** The same times, as the starts of weeks, months or the like. */
  TimeColumn starting(@Nullable Unit length) {
    return new TimeColumn(
        column,
        unit,
        meaning,
        length == null || length == Unit.DAY ? null : Period.starting(length));
  }

  /** The name of a made column of numbers, which outranks all others. */
  static String elapsed(Unit unit) {
    return "elapsed " + unit.plural();
  }

  TimeColumn explained(String more) {
    return new TimeColumn(column, unit, meaning + more, period);
  }

  boolean isMade() {
    return !meaning.isEmpty();
  }
}
