package org.fracepi.view.internal.chart;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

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

  private LocalDate at(double time) {
    double days = Math.max(-FURTHEST, Math.min(FURTHEST, time * daysPerUnit));
    return timeZero.plusDays((long) Math.floor(days + 1e-6));
  }

  private static String written(LocalDate date, String pattern) {
    return DateTimeFormatter.ofPattern(pattern, Locale.US).format(date);
  }
}
