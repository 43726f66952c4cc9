package org.fracepi.support.internal.text;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import org.jspecify.annotations.Nullable;

/** The two ways to number weeks. In both, week 1 is the one that holds 4 January. */
public enum Weeks {
  ISO(DayOfWeek.MONDAY, "the Monday of each ISO week", "isoWeeks()"),
  MMWR(DayOfWeek.SUNDAY, "the Sunday of each MMWR (epidemiological) week", "mmwrWeeks()");

  public final String meaning;
  public final String option;
  private final DayOfWeek firstDay;

  Weeks(DayOfWeek firstDay, String meaning, String option) {
    this.firstDay = firstDay;
    this.meaning = meaning;
    this.option = "readOptions()." + option;
  }

  /** Returns the other way. */
  public Weeks other() {
    return this == ISO ? MMWR : ISO;
  }

  /** The week's first day, or null if the year has no such week. */
  public @Nullable LocalDate start(int year, int week) {
    LocalDate start = firstWeek(year).plusWeeks(week - 1L);
    return week >= 1 && start.isBefore(firstWeek(year + 1)) ? start : null;
  }

  private LocalDate firstWeek(int year) {
    return LocalDate.of(year, 1, 4).with(TemporalAdjusters.previousOrSame(firstDay));
  }
}
