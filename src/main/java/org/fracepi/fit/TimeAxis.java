package org.fracepi.fit;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.data.internal.time.Spacing;
import org.fracepi.model.UnitOfTime;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/** Turns the times of a fit's data into the model's t, and continues their calendar. */
final class TimeAxis {
  /** The spacing of future rows is that of this many of the latest. */
  private static final int RECENT_ROWS = 8;

  private static final int MOST_FUTURE_ROWS = 10_000;

  final UnitOfTime unit;

  /** The day of t = 0, counted from 1970; NaN if nothing tells it. */
  private final double origin;

  /** That of all dates and t = 0. If it follows the months, a model in years gets whole numbers. */
  private final Spacing spacing;

  TimeAxis(UnitOfTime unit, List<Rows> series, @Nullable LocalDate dayZero) {
    this.unit = unit;
    double[] days =
        series.stream()
            .filter(rows -> rows.times.dated)
            .flatMapToDouble(rows -> Arrays.stream(rows.times.values))
            .toArray();
    DoubleStream ofArrays =
        zerosOfArrays(series).stream().mapToDouble(zero -> (double) zero.toEpochDay());
    origin =
        dayZero != null
            ? (double) dayZero.toEpochDay()
            : (days.length > 0 ? Arrays.stream(days) : ofArrays).min().orElse(Double.NaN);
    spacing =
        Spacing.of(
            DoubleStream.concat(Arrays.stream(days), DoubleStream.of(origin)).toArray(), true);
  }

  Optional<LocalDate> dayZero() {
    return Double.isNaN(origin) ? Optional.empty() : Optional.of(date(origin));
  }

  /** The model's t for a time of the same kind as some rows'. */
  double modelTime(RowTimes terms, double time) {
    if (!terms.dated) {
      return terms.unit.isEmpty() ? time : time / unit.days();
    }
    if (Double.isNaN(origin)) {
      throw new IllegalArgumentException(
          "The table has dates, but the fit's data had none, so the date of t = 0 is not known."
              + " Fit a table with dates, or give times, as in days(table, \"2020-03-01\").");
    }
    return spacing.elapsed(origin, time, unit.days());
  }

  /** Says how times were read and converted, and where t = 0 lies. */
  List<String> notes(List<Rows> series) {
    List<String> notes = new ArrayList<>();
    for (Rows rows : series) {
      notes.add((rows.times.reading + conversion(rows.times)).strip());
      if (rows.times.dayZero != null && unit != UnitOfTime.DAYS) {
        notes.add(DayZeros.inDays(unit));
      }
      if (rows.times.dayZero != null && !rows.times.dayZero.equals(date(origin))) {
        notes.add(
            "The times of '%s' count from %s, and others from %s. To put all on one calendar, give the tables themselves to the fit."
                .formatted(rows.quantity, rows.times.dayZero, date(origin)));
      }
    }
    if (series.stream().anyMatch(rows -> rows.times.dated)) {
      notes.add("t = 0 is " + date(origin) + ".");
    }
    return notes.stream().filter(note -> !note.isEmpty()).distinct().toList();
  }

  /** The times of the rows that would follow some, up to the model's time {@code end}. */
  double[] following(RowTimes times, double end) {
    double[] known = Arrays.stream(times.values).sorted().distinct().toArray();
    Spacing recent =
        times
            .with(Arrays.copyOfRange(known, Math.max(0, known.length - RECENT_ROWS), known.length))
            .spacing();
    double[] next =
        IntStream.rangeClosed(1, MOST_FUTURE_ROWS + 1)
            .mapToDouble(steps -> recent.after(known[known.length - 1], steps))
            .takeWhile(time -> modelTime(times, time) <= end * (1 + 1e-9))
            .toArray();
    if (next.length > MOST_FUTURE_ROWS) {
      throw new IllegalArgumentException(
          "A forecast to t = %s has more than %s rows. Choose a shorter one."
              .formatted(Numbers.format(end), MOST_FUTURE_ROWS));
    }
    return next;
  }

  /** A length of time in words, such as "14 days". */
  String span(double length) {
    return Numbers.format(length) + " " + (length == 1 ? unit.singular() : unit.plural());
  }

  static LocalDate date(double day) {
    return LocalDate.ofEpochDay((long) Math.floor(day + 1e-6));
  }

  private String conversion(RowTimes times) {
    if (times.unit.isEmpty() || times.unit.equals(unit.singular())) {
      return "";
    }
    String rate =
        times.dated && spacing.months() > 0 && unit.days() > UnitOfTime.WEEKS.days()
            ? "by the calendar"
            : times.daysAUnit > unit.days()
                ? "at %s %s a %s"
                    .formatted(
                        Numbers.format(times.daysAUnit / unit.days()), unit.plural(), times.unit)
                : "at %s %ss a %s"
                    .formatted(
                        Numbers.format(unit.days() / times.daysAUnit), times.unit, unit.singular());
    return " It is converted to the model's %s, %s.".formatted(unit.plural(), rate);
  }

  private static List<LocalDate> zerosOfArrays(List<Rows> series) {
    return series.stream().map(rows -> rows.times.dayZero).filter(Objects::nonNull).toList();
  }
}
