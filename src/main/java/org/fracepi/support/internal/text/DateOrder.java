package org.fracepi.support.internal.text;

/** The ways to read a date written as three numbers. */
public enum DateOrder {
  DAY_FIRST("dayFirst()"),
  MONTH_FIRST("monthFirst()"),
  YEAR_FIRST("yearFirst()");

  private final String option;

  DateOrder(String option) {
    this.option = "readOptions()." + option;
  }

  /** Returns the call with which a user asks for this order. */
  public String option() {
    return option;
  }
}
