package org.fracepi.data;

/** The ways to read a date written as three numbers. */
enum DateOrder {
  DAY_FIRST("dayFirst()"),
  MONTH_FIRST("monthFirst()"),
  YEAR_FIRST("yearFirst()");

  final String option;

  DateOrder(String option) {
    this.option = "readOptions()." + option;
  }
}
