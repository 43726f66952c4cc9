package org.fracepi.fit.internal.series;

import java.time.LocalDateTime;
import java.util.Arrays;
import org.fracepi.data.internal.time.Coverage;
import org.fracepi.data.internal.time.Spacing;
import org.fracepi.data.internal.time.Timeline;
import org.fracepi.model.UnitOfTime;
import org.fracepi.support.internal.text.Period;
import org.fracepi.support.internal.text.Unit;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * The times of a series' rows, before they are put into the model's unit.
 *
 * @param values days, since 1970 for dates; or the model's own times if there is no unit
 * @param unit what the data count in, such as "week"; "day" for dates; empty if they do not say
 * @param reading how they were read, as a sentence; empty for an array
 * @param period what each row covers
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RowTimes(
    double[] values, String unit, double daysAUnit, boolean dated, String reading, Period period) {
  private static final double SECONDS_A_DAY = 86_400;

  public static RowTimes of(double[] times) {
    return new RowTimes(times.clone(), "", 1, false, "", Period.IRREGULAR);
  }

  /** A table's own time, which must be that of one series. */
  public static RowTimes of(Timeline time, UnitOfTime ofModel) {
    if (ofModel == UnitOfTime.HOURS && time.column() instanceof DateTimeColumn) {
      return of(Table.create(time.column()), time.column(), ofModel);
    }
    time.requireUnit(ofModel.plural());
    time.series();
    return read(time);
  }

  /** A column that the user chose. If it names no unit, it is in the model's. */
  public static RowTimes of(Table table, Column<?> column, UnitOfTime ofModel) {
    if (column instanceof DateColumn || column instanceof DateTimeColumn) {
      String reading = "Time comes from the dates in column " + column.name() + ".";
      double[] days = days(column, ofModel);
      return new RowTimes(
          days, "day", 1, true, reading, Coverage.of(table, column.name(), days, true, Unit.DAY));
    }
    Timeline time = Timeline.of(column);
    if (column instanceof NumericColumn && time.unitAssumed()) {
      String reading =
          "Time comes from column %s, taken to be in the model's %s."
              .formatted(column.name(), ofModel.plural());
      return new RowTimes(Rows.numbers(column), "", 1, false, reading, time.period());
    }
    return read(time);
  }

  /** The same times, as those of other periods. */
  RowTimes covering(Period other) {
    return new RowTimes(values, unit, daysAUnit, dated, reading, other);
  }

  /** Other times of the same kind. */
  RowTimes with(double[] others) {
    return new RowTimes(others, unit, daysAUnit, dated, reading, period);
  }

  Spacing spacing() {
    return Spacing.of(values, dated);
  }

  private static RowTimes read(Timeline time) {
    return new RowTimes(
        time.days(),
        time.unitName(),
        time.unitDays(),
        time.hasDates(),
        time.sentence(),
        time.period());
  }

  /**
   * The hour of a daily report means nothing, so it counts only where rows share a date, or in a
   * model of hours.
   */
  private static double[] days(Column<?> column, UnitOfTime ofModel) {
    double[] days = new double[column.size()];
    for (int row = 0; row < days.length; row++) {
      if (column.isMissing(row)) {
        days[row] = Double.NaN;
      } else if (column.get(row) instanceof LocalDateTime moment) {
        days[row] =
            (double) moment.toLocalDate().toEpochDay()
                + moment.toLocalTime().toSecondOfDay() / SECONDS_A_DAY;
      } else {
        days[row] = (double) ((DateColumn) column).get(row).toEpochDay();
      }
    }
    double[] whole = Arrays.stream(days).map(Math::floor).toArray();
    return ofModel != UnitOfTime.HOURS
            && Arrays.stream(whole).distinct().count() == Arrays.stream(days).distinct().count()
        ? whole
        : days;
  }
}
