package org.fracepi.model;

import java.util.Locale;

/** What a model counts time in. Every time that goes into the model or comes out is in it. */
public enum UnitOfTime {
  /** A twenty-fourth of a day. */
  HOURS(1 / 24.0),
  /** The unit of a model that names none. */
  DAYS(1),
  /** Seven days. */
  WEEKS(7),
  /** A twelfth of a year. */
  MONTHS(365.25 / 12),
  /** 365.25 days. */
  YEARS(365.25);

  private final double days;

  UnitOfTime(double days) {
    this.days = days;
  }

  /** Returns its name for one, as in "per year". */
  public String singular() {
    return plural().substring(0, plural().length() - 1);
  }

  /** Returns its name for several, as in "20 years". */
  public String plural() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns its length in days. */
  public double days() {
    return days;
  }

  @Override
  public String toString() {
    return plural();
  }
}
