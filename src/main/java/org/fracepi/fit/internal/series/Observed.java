package org.fracepi.fit.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.text.Period;

/** Rows of a series in the model's time, earliest first. A value is NaN where it is not known. */
public final class Observed {
  /** The quantity as the user wrote it. */
  public final String name;

  public final Measure quantity;

  /** The rows' times as the data give them. */
  public final RowTimes stamps;

  public final double[] times;

  /** NaN where a count's period is not known to lie after t = 0. */
  public final double[] periodStarts;

  public final double[] values;

  private Observed(
      String name,
      Measure quantity,
      RowTimes stamps,
      double[] times,
      double[] periodStarts,
      double[] values) {
    this.name = name;
    this.quantity = quantity;
    this.stamps = stamps;
    this.times = times;
    this.periodStarts = periodStarts;
    this.values = values;
  }

  /** All the rows. One with a missing count still ends a period, so none is dropped yet. */
  public static Observed of(Rows rows, TimeAxis axis) {
    int[] order = rows.order();
    RowTimes stamps = rows.times.with(Numbers.pick(rows.times.values(), order));
    Period period = stamps.period();
    double[] days = stamps.values();
    DoubleUnaryOperator endOfRow = day -> axis.modelTime(stamps, period.end(day, stamps.dated()));
    double[] times = Arrays.stream(days).map(endOfRow).toArray();
    if (times.length > 0 && times[0] < 0) {
      throw new IllegalArgumentException(
          "'%s' begins at t = %s, before the model starts at 0. Drop the earlier rows, or count time from an earlier day."
              .formatted(rows.quantity, Numbers.format(times[0])));
    }
    double[] starts = rows.quantity.periodStarts(times);
    boolean rises = Arrays.stream(rows.covered).anyMatch(covered -> covered > 0);
    for (int i = 0; i < times.length && rows.quantity.period() > 0; i++) {
      double covered = rows.covered[order[i]];
      if (covered > 0) {
        starts[i] = endOfRow.applyAsDouble(days[i] - covered);
      } else if (rises && i == 0) {
        starts[i] = Double.NaN;
      } else if (period.isRegular()) {
        starts[i] = axis.modelTime(stamps, period.start(days[i], stamps.dated()));
      }
      starts[i] = starts[i] > -1e-9 * times[i] ? Math.max(0, starts[i]) : Double.NaN;
    }
    return new Observed(
        rows.quantity.toString(),
        rows.quantity,
        stamps,
        times,
        starts,
        Numbers.pick(rows.values, order));
  }

  /** The rows that can be fitted. */
  Observed usable() {
    Observed kept = where(i -> !Double.isNaN(values[i]) && !Double.isNaN(periodStarts[i]));
    if (kept.size() == 0) {
      throw new IllegalArgumentException(
          "'%s' has no usable value in its %s rows. Check the column and the rows chosen."
              .formatted(name, size()));
    }
    return kept;
  }

  /** The rows after one time and up to another, to within rounding. */
  Observed between(double from, double to) {
    return where(i -> times[i] > from + 1e-9 * Math.abs(from) && times[i] <= to * (1 + 1e-9));
  }

  /** The same rows, read from a model in which the quantity is written differently. */
  public Observed measuredAs(Measure other) {
    return new Observed(name, other, stamps, times, periodStarts, values);
  }

  /** Says which of the rows {@link #usable} leaves out, and how the others are read. */
  List<String> notes(TimeAxis axis) {
    List<String> notes = new ArrayList<>();
    long known = Arrays.stream(values).filter(value -> !Double.isNaN(value)).count();
    if (known < size()) {
      notes.add(
          "Left out of '%s' as missing: %s of %s values.".formatted(name, size() - known, size()));
    }
    if (usable().size() < known) {
      notes.add(
          "The first count of '%s' is left out: its period is not known to lie after t = 0."
              .formatted(name));
    }
    if (stamps.period().isRegular() || (quantity.isSinceLastRow() && stamps.dated())) {
      notes.add(periodNote(axis));
    } else if (quantity.isSinceLastRow() && !Measure.isEven(times)) {
      notes.add(
          "The rows of '%s' are unevenly spaced, and each counts the cases since the row before. If each counts one day, write \"daily\" for \"new\"."
              .formatted(name));
    }
    if (stamps.dated() && Arrays.stream(times).distinct().count() < size()) {
      notes.add(
          "'%s' has several rows for one date, and all are fitted. If they are different regions, pick one with region(table, name)."
              .formatted(name));
    }
    return notes;
  }

  public int size() {
    return values.length;
  }

  public double lastTime() {
    return size() == 0 ? 0 : times[size() - 1];
  }

  Observed where(IntPredicate keep) {
    int[] kept = IntStream.range(0, size()).filter(keep).toArray();
    return new Observed(
        name,
        quantity,
        stamps.with(Numbers.pick(stamps.values(), kept)),
        Numbers.pick(times, kept),
        Numbers.pick(periodStarts, kept),
        Numbers.pick(values, kept));
  }

  /** What a row covers, the days of the first, and how to say otherwise. */
  private String periodNote(TimeAxis axis) {
    Period period = stamps.period();
    if (quantity.isCumulative()) {
      return "Each total of '%s' stands at the end of its %s.".formatted(name, period.length());
    }
    Observed fitted = usable();
    String lies =
        switch (period.anchor()) {
          case STARTING ->
              period.equals(Period.DAY)
                  ? "of its own day"
                  : "of the " + period.length() + " from its date on";
          case ENDING -> "of the " + period.length() + " up to and with its date";
          case BEFORE -> "of the " + period.length() + " before its date";
          case SINCE -> "since the row before";
        };
    String note =
        "Each row of '%s' counts the cases %s, and stands at the end of that time. The first covers %s."
            .formatted(
                name,
                stamps.dated() ? lies : "of one step",
                axis.stretch(fitted.periodStarts[0], fitted.times[0]));
    if (!period.isRegular()) {
      return note + " If each counts one day, write \"daily\" for \"new\".";
    }
    if (stamps.dated() && !period.holdsItsDate() && period.count() % 1 == 0) {
      note +=
          " If the date is the first or the last day counted, read the file with %s or %s."
              .formatted(
                  period.with(Period.Anchor.STARTING).option(),
                  period.with(Period.Anchor.ENDING).option());
    }
    boolean gaps =
        IntStream.range(1, size())
            .anyMatch(i -> periodStarts[i] - times[i - 1] > (times[i] - periodStarts[i]) / 2);
    return gaps && quantity.isSinceLastRow()
        ? note
            + " Absent rows are gaps. If the next row holds their cases, use "
            + Period.IRREGULAR.option()
            + "."
        : note;
  }
}
