package org.fracepi.data.internal.time;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.support.internal.text.Unit;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which columns give a time without a column of dates. The surest comes first, since it
 * wins a tie. The ways to write a single cell are the forms of {@link PeriodText}.
 */
enum TimeFormat {
  YEAR_MONTH_DAY {
    @Override
    Stream<Reading> in(Fields f) {
      Field month = f.month;
      Field day = f.day;
      if (month == null || day == null || !day.holdsWhole(1, 31)) {
        return Stream.empty();
      }
      boolean dates =
          f.year != null || TimeFinder.varies(month.column) || f.settings.firstYear() != null;
      return dates
          ? one(() -> f.periods.ofDays(f.year, month, day), f.year, month, day)
          : Stream.empty();
    }
  },
  /** 2020-03 and 31. */
  MONTH_AND_DAY {
    @Override
    Stream<Reading> in(Fields f) {
      Field month = f.first(Unit.MONTH, f::isPeriods);
      Field day = f.day;
      return month != null && day != null && day.holdsWhole(1, 31)
          ? one(() -> Periods.plusDays(f.periods.ofCells(month), day), month, day)
          : Stream.empty();
    }
  },
  YEAR_WEEK_DAY {
    @Override
    Stream<Reading> in(Fields f) {
      Field year = f.year;
      Field week = f.week;
      Field day = f.day;
      return year != null && week != null && day != null && day.holdsWhole(1, 7)
          ? one(() -> Periods.plusDays(f.periods.ofParts(year, week), day), year, week, day)
          : Stream.empty();
    }
  },
  YEAR_AND_DAY {
    @Override
    Stream<Reading> in(Fields f) {
      Field year = f.year;
      Field day = f.day;
      return year != null && day != null && TimeFinder.varies(year.column) && !runsOn(year, day)
          ? one(() -> Periods.plusDays(f.periods.ofYears(year), day), year, day)
          : Stream.empty();
    }
  },
  /** 2020-W05, Jan-2020 or 202005; or a count of days. */
  ONE_COLUMN {
    @Override
    Stream<Reading> in(Fields f) {
      return f.all.stream()
          .flatMap(
              field ->
                  f.isPeriods(field)
                      ? one(() -> f.periods.ofCells(field), field)
                      : field.unit == Unit.DAY && field.holds(Double::isFinite)
                          ? one(() -> f.periods.counted(field), field)
                          : Stream.empty());
    }
  },
  /** A year with its week, month or quarter. */
  YEAR_AND_PART {
    @Override
    Stream<Reading> in(Fields f) {
      Field year = f.year;
      return year == null
          ? Stream.empty()
          : Stream.of(f.week, f.month, f.quarter)
              .filter(Objects::nonNull)
              .flatMap(
                  part ->
                      runsOn(year, part)
                          ? one(() -> f.periods.counted(part), part)
                          : one(() -> f.periods.ofParts(year, part), year, part));
    }
  },
  /** Whole or decimal. */
  YEARS {
    @Override
    Stream<Reading> in(Fields f) {
      return f.all.stream()
          .filter(f::isYears)
          .flatMap(field -> one(() -> f.periods.ofYears(field), field));
    }
  };

  /** The columns that one format would use, and the time that they would give. */
  record Reading(List<Field> fields, Supplier<TimeColumn> time) {}

  abstract Stream<Reading> in(Fields f);

  /** The readings of every format that fits, and last those of bare numbers. */
  static List<Reading> readings(Fields f) {
    List<Reading> calendars =
        Stream.of(values())
            .flatMap(format -> format.in(f))
            .map(
                reading ->
                    f.year != null && reading.fields.contains(f.year)
                        ? new Reading(reading.fields, () -> reading.time.get().explained(f.century))
                        : reading)
            .toList();
    // Beside a calendar, "hours" or "years" are a measurement.
    Stream<Reading> numbers =
        f.all.stream()
            .filter(field -> field.holds(Double::isFinite))
            .filter(field -> calendars.isEmpty() || !field.column.name().matches("(?i)\\p{L}+s"))
            .sorted(Comparator.comparing(field -> field.unit == null))
            .flatMap(field -> one(() -> f.periods.counted(f.checked(field)), field));
    return Stream.concat(calendars.stream(), numbers).toList();
  }

  private static Stream<Reading> one(Supplier<TimeColumn> time, @Nullable Field... parts) {
    return Stream.of(new Reading(Stream.of(parts).filter(Objects::nonNull).toList(), time));
  }

  /** Whether a number counts on where the year changes, as the weeks of an outbreak do. */
  private static boolean runsOn(Field year, Field part) {
    int[] changes =
        IntStream.range(1, year.column.size())
            .filter(row -> year.number(row) == year.number(row - 1) + 1)
            .toArray();
    return changes.length > 0
        && Arrays.stream(changes).allMatch(row -> part.number(row) == part.number(row - 1) + 1);
  }
}
