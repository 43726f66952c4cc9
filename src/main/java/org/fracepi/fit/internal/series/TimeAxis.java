package org.fracepi.fit.internal.series;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.data.internal.time.Spacing;
import org.fracepi.model.Model;
import org.fracepi.model.UnitOfTime;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.text.Unit;
import org.fracepi.support.internal.text.table.Notes;
import org.jspecify.annotations.Nullable;

/** Turns the times of a fit's data into the model's t, and continues their calendar. */
public final class TimeAxis {
  /** The spacing of future rows is that of this many of the latest. */
  private static final int RECENT_ROWS = 8;

  private static final int MOST_FUTURE_ROWS = 10_000;

  public final UnitOfTime unit;

  /** The day of t = 0, counted from 1970; NaN if nothing tells it. */
  private final double origin;

  /** That of all dates and t = 0. If it follows the months, a model in years gets whole numbers. */
  private final Spacing spacing;

  public TimeAxis(UnitOfTime unit, List<Rows> series, @Nullable LocalDate dayZero) {
    this.unit = unit;
    double[] days =
        series.stream().filter(rows -> rows.times.dated()).flatMapToDouble(Rows::moments).toArray();
    origin =
        dayZero != null
            ? (double) dayZero.toEpochDay()
            : Arrays.stream(days).min().orElse(Double.NaN);
    spacing =
        Spacing.of(
            DoubleStream.concat(Arrays.stream(days), DoubleStream.of(origin)).toArray(), true);
  }

  public Optional<LocalDate> dayZero() {
    return Double.isNaN(origin) ? Optional.empty() : Optional.of(date(origin));
  }

  /** The model's t for a time of the same kind as some rows'. */
  double modelTime(RowTimes terms, double time) {
    if (!terms.dated()) {
      return terms.unit().isEmpty() ? time : time / unit.days();
    }
    if (Double.isNaN(origin)) {
      throw new IllegalArgumentException(
          "The table has dates, but the fit was given plain times, so the date of t = 0 is not"
              + " known. Fit the table itself, or name that date in the fit, as in"
              + " dayZero(\"2020-03-01\").");
    }
    return spacing.elapsed(origin, time, unit.days());
  }

  /** Says how times were read and converted, and where t = 0 lies. */
  List<String> notes(List<Rows> series) {
    List<String> notes = new ArrayList<>();
    for (Rows rows : series) {
      notes.add((rows.times.reading() + conversion(rows.times)).strip());
      if (rows.times.reading().isEmpty() && (unit != UnitOfTime.DAYS || dayZero().isPresent())) {
        notes.add(
            "The times of '%s' are plain numbers, taken as %s since t = 0. An array has no date or unit: if it is from days(table), give the table itself, which is converted."
                .formatted(rows.quantity, unit.plural()));
      }
    }
    dayZero().ifPresent(date -> notes.add("t = 0 is " + date + "."));
    return notes.stream().filter(note -> !note.isEmpty()).distinct().toList();
  }

  /** Tells of times that step by the days in the model's unit, as those of days(table) would. */
  public static void noteBareDays(Model model, double[] times) {
    UnitOfTime unit = model.timeUnit();
    if (unit.days() > 1
        && times.length > 2
        && Arrays.stream(times).anyMatch(t -> t == 0)
        && Arrays.stream(times).allMatch(t -> t == Math.rint(t))
        && Math.abs(Spacing.of(times, false).days() - unit.days()) < unit.days() / 12) {
      Notes.tell(
          "These times are taken as the model's %s. If they are from days(table), divide the days by %s."
              .formatted(unit.plural(), Numbers.format(unit.days())));
    }
  }

  /** The days from one of the model's times to another, in words. */
  String stretch(double from, double to) {
    if (Double.isNaN(origin) || (to - from) * unit.days() < 1 - 1e-9) {
      return "t = %s to %s".formatted(Numbers.format(from), Numbers.format(to));
    }
    LocalDate last = dateAt(to).minusDays(1);
    return last.equals(dateAt(from)) ? last.toString() : dateAt(from) + " to " + last;
  }

  private LocalDate dateAt(double t) {
    return spacing.months() > 0 && unit.days() > UnitOfTime.WEEKS.days()
        ? date(origin).plusMonths(Math.round(t * unit.days() / Unit.MONTH.days()))
        : date(origin + t * unit.days());
  }

  /** The times of the rows that would follow some, up to the model's time {@code end}. */
  double[] following(Rows rows, double end) {
    RowTimes times = rows.times;
    boolean byPeriod =
        rows.quantity.isSinceLastRow()
            && times.period().isRegular()
            && (times.period().holdsItsDate() || times.spacing().months() == 0);
    double[] known = Arrays.stream(times.values()).sorted().distinct().toArray();
    Spacing recent =
        times
            .with(Arrays.copyOfRange(known, Math.max(0, known.length - RECENT_ROWS), known.length))
            .spacing();
    double[] next =
        IntStream.rangeClosed(1, MOST_FUTURE_ROWS + 1)
            .mapToDouble(
                steps ->
                    byPeriod
                        ? times.period().after(known[known.length - 1], steps, times.dated())
                        : recent.after(known[known.length - 1], steps))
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
  public String span(double length) {
    return Numbers.format(length) + " " + (length == 1 ? unit.singular() : unit.plural());
  }

  public static LocalDate date(double day) {
    return LocalDate.ofEpochDay((long) Math.floor(day + 1e-6));
  }

  private String conversion(RowTimes times) {
    if (times.unit().isEmpty() || times.unit().equals(unit.singular())) {
      return "";
    }
    String rate =
        times.dated() && spacing.months() > 0 && unit.days() > UnitOfTime.WEEKS.days()
            ? "by the calendar"
            : times.daysAUnit() > unit.days()
                ? "at %s %s a %s"
                    .formatted(
                        Numbers.format(times.daysAUnit() / unit.days()),
                        unit.plural(),
                        times.unit())
                : "at %s %ss a %s"
                    .formatted(
                        Numbers.format(unit.days() / times.daysAUnit()),
                        times.unit(),
                        unit.singular());
    return " It is converted to the model's %s, %s.".formatted(unit.plural(), rate);
  }
}
