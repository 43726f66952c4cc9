package org.fracepi.data;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.fracepi.data.internal.time.Coverage;
import org.fracepi.data.internal.time.Spacing;
import org.fracepi.data.internal.time.Timeline;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.Period;
import org.fracepi.support.internal.text.Unit;
import org.fracepi.support.internal.text.table.Notes;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Counts the rows of a list that has one row per case. */
final class LineLists {
  /** With fewer dates than this, their falling on one weekday may well be chance. */
  private static final int DATES_THAT_SHOW_WEEKS = 4;

  /** A spreadsheet's number for a day in 1982. */
  private static final int FIRST_SERIAL = 30_000;

  private static final int MOST_STEPS = 1_000_000;

  private LineLists() {}

  static Table count(String title, Timeline time) {
    double[] all = time.days();
    double[] days = Arrays.stream(all).filter(Double::isFinite).sorted().toArray();
    String name = time.column().name();
    if (days.length == 0) {
      throw new IllegalArgumentException("Column " + name + " is empty. Choose one with dates.");
    }
    if (days.length < all.length) {
      Notes.tell(
          "Left out the rows with no "
              + name
              + ": "
              + (all.length - days.length)
              + " of "
              + all.length
              + ".");
    }
    if (time.unitAssumed() && days[0] >= FIRST_SERIAL) {
      throw new IllegalArgumentException(
          "Column %s may hold dates written as numbers. Read the file with readOptions().time(%s)."
              .formatted(name, CellText.literal(name)));
    }
    Spacing step = step(time, days);
    double last = days[days.length - 1];
    if ((last - days[0]) / step.days() > MOST_STEPS) {
      throw new IllegalArgumentException(
          "Column " + name + " spans over a million steps. Correct its earliest or latest time.");
    }
    double first = time.hasDates() ? days[0] : Math.floor(days[0] / step.days()) * step.days();
    double[] starts =
        DoubleStream.iterate(first, day -> day <= last + 1e-9, day -> step.after(day, 1)).toArray();
    double[] counts = new double[starts.length];
    for (double day : days) {
      int at = Arrays.binarySearch(starts, day + 1e-9);
      counts[at >= 0 ? at : -at - 2]++;
    }
    Column<?> times =
        time.hasDates()
            ? DateColumn.create(
                name, Arrays.stream(starts).mapToObj(day -> LocalDate.ofEpochDay((long) day)))
            : Cases.numbers(
                time.unitName(),
                Arrays.stream(starts).map(day -> Math.rint(day / time.unitDays())).toArray());
    Table table = Table.create(title, times, Cases.numbers("cases", counts));
    if (!time.hasDates() || step.days() != Unit.WEEK.days()) {
      return table;
    }
    boolean ending = time.period().anchor() == Period.Anchor.ENDING;
    return Coverage.marked(
        table, new Period(1, Unit.WEEK, ending ? Period.Anchor.ENDING : Period.Anchor.STARTING));
  }

  /** A day, unless the list gives only the week, month, quarter or year of each case. */
  private static Spacing step(Timeline time, double[] days) {
    if (!time.hasDates()) {
      return new Spacing(time.unitDays(), 0, 0);
    }
    Spacing spacing = time.spacing();
    if (spacing.dayOfMonth() == 1) {
      int[] months =
          Arrays.stream(days)
              .mapToInt(day -> LocalDate.ofEpochDay((long) day).getMonthValue() - 1)
              .toArray();
      int step =
          Arrays.stream(months).allMatch(m -> m == 0)
              ? 12
              : Arrays.stream(months).allMatch(m -> m % 3 == 0) ? 3 : 1;
      return new Spacing(spacing.days() / spacing.months() * step, step, 1);
    }
    boolean weekly =
        (time.countsWeeks() || Arrays.stream(days).distinct().count() >= DATES_THAT_SHOW_WEEKS)
            && Arrays.stream(days).allMatch(day -> (day - days[0]) % 7 == 0);
    return new Spacing(weekly ? 7 : 1, 0, 0);
  }
}
