package org.fracepi.data.internal.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.WeekFields;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fracepi.support.internal.text.Weeks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CalendarTest {
  @Property(tries = 500, seed = "1")
  void weeksAgreeWithJavasOwnNumbering(
      @ForAll @IntRange(min = -40_000, max = 40_000) int day, @ForAll Weeks weeks) {
    var fields = WeekFields.of(weeks == Weeks.ISO ? DayOfWeek.MONDAY : DayOfWeek.SUNDAY, 4);
    LocalDate date = LocalDate.ofEpochDay(day);
    assertThat(
            weeks.start(date.get(fields.weekBasedYear()), date.get(fields.weekOfWeekBasedYear())))
        .isEqualTo(date.with(fields.dayOfWeek(), 1));
  }

  @ParameterizedTest
  @CsvSource({
    "2020-02-27 2020-02-28, 2020-02-29, a day",
    "2020-01-06 2020-01-13 2020-01-27 2020-02-03, 2020-02-10, a week",
    "2020-01-01 2020-02-01, 2020-03-01, a month",
    "2020-01-31 2020-02-29, 2020-03-31, a month",
    "2020-01-30 2020-02-29, 2020-03-30, a month",
    "2019-10-01 2020-01-01, 2020-04-01, a quarter",
    "2000-01-01 2005-01-01, 2010-01-01, 5 years"
  })
  void aCalendarIsContinued(String dates, LocalDate next, String step) {
    double[] days = days(dates);
    Spacing spacing = Spacing.of(days, true);
    assertThat(spacing.after(days[days.length - 1], 1)).isEqualTo(next.toEpochDay());
    assertThat(spacing).hasToString(step);
  }

  @Test
  void wholeYearsAreWholeInYearsAndTrueInDays() {
    double[] days = days("2000-01-01 2001-01-01");
    Spacing spacing = Spacing.of(days, true);
    assertThat(spacing.elapsed(days[0], days[1], 365.25)).isEqualTo(1);
    assertThat(spacing.elapsed(days[0], days[1], 365.25 / 12)).isEqualTo(12);
    assertThat(spacing.elapsed(days[0], days[1], 1)).isEqualTo(366);
  }

  private static double[] days(String dates) {
    return Stream.of(dates.split(" "))
        .mapToDouble(date -> LocalDate.parse(date).toEpochDay())
        .toArray();
  }
}
