package org.fracepi.view.internal.chart;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The calendar of a time axis. */
record Dates(LocalDate timeZero, double daysPerUnit) {
  /** Further from time 0, in days, a date would mean nothing. */
  private static final double FURTHEST = 1e7;

  String label() {
    return "date (t = 0 is " + written(timeZero, "d MMM uuuu") + ")";
  }

  /** The text at a tick. It has the year unless all of the axis lies in that of time 0. */
  String text(double time, double[] limits) {
    boolean oneYear =
        at(limits[0]).getYear() == timeZero.getYear()
            && at(limits[1]).getYear() == timeZero.getYear();
    return written(at(time), oneYear ? "d MMM" : "d MMM uuuu");
  }

  /** The times of the first days of every month, every second and so on; none for a short axis. */
  Stream<double[]> months(double[] limits) {
    LocalDate from = at(limits[0]).withDayOfYear(1);
    long count = ChronoUnit.MONTHS.between(from, at(limits[1]));
    return IntStream.of(1, 2, 3, 6, 12, 24, 60, 120)
        .filter(step -> count / step < 100)
        .mapToObj(
            step ->
                LongStream.rangeClosed(0, count / step)
                    .mapToDouble(
                        k ->
                            ChronoUnit.DAYS.between(timeZero, from.plusMonths(k * step))
                                / daysPerUnit)
                    .filter(time -> time >= limits[0] && time <= limits[1])
                    .toArray())
        .filter(times -> times.length > 1 && (limits[1] - limits[0]) * daysPerUnit > 90);
  }

  private LocalDate at(double time) {
    double days = Math.max(-FURTHEST, Math.min(FURTHEST, time * daysPerUnit));
    return timeZero.plusDays((long) Math.floor(days + 1e-6));
  }

  private static String written(LocalDate date, String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.US).format(date);
  }
}
