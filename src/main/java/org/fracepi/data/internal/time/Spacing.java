package org.fracepi.data.internal.time;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.text.Unit;

/**
 * The usual step between rows: the median gap. Times are in days, since 1970 for dates.
 *
 * @param days the step's mean length
 * @param months the step in calendar months, or 0 if the rows do not follow the months
 * @param dayOfMonth the day on which rows that follow the months fall; 31 for each month's end
 */
public record Spacing(double days, int months, int dayOfMonth) {
  /** Returns the spacing of times in any order. One time alone counts as daily. */
  public static Spacing of(double[] days, boolean dated) {
    double[] times = Arrays.stream(days).filter(Double::isFinite).sorted().distinct().toArray();
    if (times.length < 2) {
      return new Spacing(1, 0, 0);
    }
    if (dated && Arrays.stream(times).allMatch(time -> time == Math.rint(time))) {
      List<LocalDate> dates = Arrays.stream(times).mapToObj(Spacing::date).toList();
      boolean ends = dates.stream().allMatch(d -> d.getDayOfMonth() == d.lengthOfMonth());
      int day = ends ? 31 : dates.stream().mapToInt(LocalDate::getDayOfMonth).max().orElse(1);
      if (dates.stream().allMatch(d -> d.getDayOfMonth() == Math.min(day, d.lengthOfMonth()))) {
        int months = (int) medianGap(dates.stream().mapToDouble(Spacing::month).toArray());
        return new Spacing(months * Unit.MONTH.days(), months, day);
      }
    }
    return new Spacing(medianGap(times), 0, 0);
  }

  /** Returns the time so many steps after another, or before it if they are negative. */
  public double after(double day, int steps) {
    if (months == 0) {
      return day + steps * days;
    }
    YearMonth month = YearMonth.from(date(day)).plusMonths((long) steps * months);
    return (double) month.atDay(Math.min(dayOfMonth, month.lengthOfMonth())).toEpochDay();
  }

  /**
   * Returns the time from one day to another in a unit of so many days. In months or years, rows
   * that follow the months are evenly spaced, whatever the months' lengths.
   */
  public double elapsed(double fromDay, double toDay, double unitDays) {
    if (months == 0 || unitDays < 28) {
      return (toDay - fromDay) / unitDays;
    }
    return (inMonths(toDay) - inMonths(fromDay)) / Math.rint(unitDays / Unit.MONTH.days());
  }

  /** Returns the step in words, such as "a week" or "3 days". */
  @Override
  public String toString() {
    for (Unit unit : List.of(Unit.YEAR, Unit.QUARTER, Unit.MONTH, Unit.WEEK, Unit.DAY)) {
      double count = days / unit.days();
      if (count >= 0.5 && Math.abs(count - Math.rint(count)) < 1e-9) {
        return count < 1.5 ? "a " + unit.singular() : Math.round(count) + " " + unit.plural();
      }
    }
    return Numbers.format(days) + " days";
  }

  private double inMonths(double day) {
    LocalDate date = date(day);
    int length = date.lengthOfMonth();
    return month(date)
        + (date.getDayOfMonth() + day - Math.floor(day) - Math.min(dayOfMonth, length)) / length;
  }

  private static double medianGap(double[] sorted) {
    double[] gaps =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .sorted()
            .toArray();
    return gaps[(gaps.length - 1) / 2];
  }

  private static double month(LocalDate date) {
    return 12.0 * date.getYear() + date.getMonthValue();
  }

  private static LocalDate date(double day) {
    return LocalDate.ofEpochDay((long) Math.floor(day));
  }
}
