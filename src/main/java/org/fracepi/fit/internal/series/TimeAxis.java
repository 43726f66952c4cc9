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
        series.stream()
            .filter(rows -> rows.times.dated())
            .flatMapToDouble(rows -> Arrays.stream(rows.times.values()))
            .toArray();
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

  /**
   * Says how a model will read times that look as those of days(table) do, if that may be amiss.
   */
  public static void noteBareDays(Model model, double[] times) {
    UnitOfTime unit = model.timeUnit();
    if (times.length < 2
        || Arrays.stream(times).noneMatch(t -> t == 0)
        || Arrays.stream(times).anyMatch(t -> t != Math.rint(t))) {
      return;
    }
    model
        .dayZero()
        .ifPresent(
            date ->
                Notes.tell(
                    "These times have no date, so they count from the fit's t = 0 on %s. Those of days(table) start again from 0: for a table's own dates, use yourFit.predict(quantity, table)."
                        .formatted(date)));
    if (unit != UnitOfTime.DAYS) {
      Notes.tell(
          "These times are taken as the model's %s. If they are from days(table), divide the days by %s."
              .formatted(unit.plural(), Numbers.format(unit.days())));
    }
  }

  /** The times of the rows that would follow some, up to the model's time {@code end}. */
  double[] following(RowTimes times, double end) {
    double[] known = Arrays.stream(times.values()).sorted().distinct().toArray();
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
