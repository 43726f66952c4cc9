package org.fracepi.support.internal.text.table;

import java.util.List;
import org.fracepi.support.internal.text.Period;
import org.fracepi.support.internal.text.Unit;
import org.fracepi.support.internal.text.Weeks;
import org.jspecify.annotations.Nullable;

/**
 * What the user has settled about a file's time. Whatever is empty or null is worked out.
 *
 * @param firstYear the year of the earliest row, where the file gives none
 * @param covers the period of each row
 */
public record TimeSettings(
    List<String> columns,
    @Nullable Unit unit,
    @Nullable Weeks weeks,
    @Nullable Integer firstYear,
    @Nullable Period covers) {
  /** Nothing is settled. */
  public static final TimeSettings NONE = new TimeSettings(List.of(), null, null, null, null);

  /** Returns these, where each row's date is the first of a range. */
  TimeSettings ofRanges() {
    return covers != null
        ? this
        : new TimeSettings(
            columns, unit, weeks, firstYear, new Period(0, Unit.DAY, Period.Anchor.STARTING));
  }
}
