package org.fracepi.support.internal.text;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The three numbers of a date as written. A time of day and its zone are dropped, and a range of
 * dates stands for its first.
 *
 * @param order the order, where a leading year or a month's name shows it
 * @param shortYear whether the year has two digits
 */
public record DateText(
    int first, int second, int third, @Nullable DateOrder order, boolean shortYear) {
  private static final int FIRST_YEAR_OF_1900S = 69;
  private static final String TIME =
      "(?:(?:T|,? +)\\d{1,2}[:.]\\d\\d(?:[:.]\\d\\d(?:[.,]\\d+)?)?(?:\\h?[AP]M)?"
          + " ?(?:[A-Z]{1,4})?(?:[-+]\\d\\d?(?::?\\d\\d)?)?|Z)?";
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?";
  private static final String MONTH = "(?<month>\\p{L}{3,10})";
  private static final String DAY = "(?<day>\\d{1,2})(?:st|nd|rd|th)?";
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
  // R puts an X before a column name that starts with a digit.
  private static final Pattern NUMBERS =
      pattern("X?(\\d{4}|\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d?)\\.?");
  private static final List<Pattern> NAMED =
      List.of(
          pattern(DAY + "[-/. ]{0,2}(?:de )?" + MONTH + "[-/., ]{0,2}(?:de )?" + YEAR),
          pattern(MONTH + "[-/. ]{1,2}" + DAY + "[-/, ]{1,2}" + YEAR),
          pattern("(?<year>\\d{4})[-/ ]" + MONTH + "[-/ ]" + DAY));
  private static final Pattern RANGE = Pattern.compile(" (?:to|bis|-) | ?[–~～] ?");
  private static final Pattern WEEK_DATE = Pattern.compile("(\\d{4})-W([0-4]\\d|5[0-3])-([1-7])");
  private static final Map<String, Integer> MONTHS = monthNames();

  /**
   * Returns the parts, or null if the cell does not have the shape of a date. It may still not
   * exist.
   */
  public static @Nullable DateText parse(String cell) {
    if (cell.length() < 6 || cell.length() > 60 || digitCount(cell) < 2) {
      return null;
    }
    DateText date = western(cell);
    if (date != null) {
      return date;
    }
    String[] ends = RANGE.split(cell, -1);
    if (ends.length == 2 && parse(ends[1]) != null) {
      return parse(ends[0]);
    }
    Matcher week = WEEK_DATE.matcher(cell);
    if (week.matches()) {
      LocalDate day =
          LocalDate.of(Integer.parseInt(week.group(1)), 1, 4)
              .plusWeeks(Integer.parseInt(week.group(2)) - 1L)
              .with(DayOfWeek.of(Integer.parseInt(week.group(3))));
      return new DateText(
          day.getYear(), day.getMonthValue(), day.getDayOfMonth(), DateOrder.YEAR_FIRST, false);
    }
    String rewritten = EastAsianDates.western(cell);
    return rewritten.equals(cell) ? null : western(rewritten);
  }

  /** Returns whether a cell holds a first and a last date. */
  public static boolean isRange(String cell) {
    String[] ends = RANGE.split(cell, -1);
    return ends.length == 2 && parse(ends[0]) != null && parse(ends[1]) != null;
  }

  /** Returns the year that two digits stand for. */
  public static int fullYear(int twoDigits) {
    return twoDigits + (twoDigits < FIRST_YEAR_OF_1900S ? 2000 : 1900);
  }

  static @Nullable Integer month(String name) {
    return MONTHS.get(CellText.folded(name));
  }

  private static @Nullable DateText western(String cell) {
    Matcher match = NUMBERS.matcher(cell);
    if (match.matches()) {
      boolean yearFirst = match.group(1).length() == 4;
      int lastLength = match.group(4).length();
      if (yearFirst ? lastLength == 4 : lastLength == 1) {
        return null;
      }
      return new DateText(
          Integer.parseInt(match.group(1)),
          Integer.parseInt(match.group(3)),
          Integer.parseInt(match.group(4)),
          yearFirst ? DateOrder.YEAR_FIRST : null,
          !yearFirst && lastLength == 2);
    }
    for (Pattern form : NAMED) {
      match = form.matcher(cell);
      Integer month = match.matches() ? month(match.group("month")) : null;
      if (month != null) {
        String year = match.group("year");
        int day = Integer.parseInt(match.group("day"));
        return new DateText(
            day, month, Integer.parseInt(year), DateOrder.DAY_FIRST, year.length() == 2);
      }
    }
    return null;
  }

  /**
   * Returns the date that a spreadsheet stores as this number of days. Right from March 1900 on.
   */
  public static LocalDate ofSerial(double serial) {
    // A sum of times may fall a rounding error short of midnight.
    return LocalDate.of(1899, 12, 30).plusDays((long) (serial + 1e-8));
  }

  /**
   * Returns the date under an order, which yields to the cell's own; null if there is no such date.
   */
  public @Nullable LocalDate in(DateOrder assumed) {
    return switch (order == null ? assumed : order) {
      case DAY_FIRST -> date(third, second, first);
      case MONTH_FIRST -> date(third, first, second);
      case YEAR_FIRST -> date(first, second, third);
    };
  }

  private @Nullable LocalDate date(int written, int month, int day) {
    int year = shortYear ? fullYear(written) : written;
    boolean exists =
        year >= 1000
            && month >= 1
            && month <= 12
            && day >= 1
            && day <= Month.of(month).length(Year.isLeap(year));
    return exists ? LocalDate.of(year, month, day) : null;
  }

  private static int digitCount(String cell) {
    int count = 0;
    for (int i = 0; i < cell.length(); i++) {
      count += Character.isDigit(cell.charAt(i)) ? 1 : 0;
    }
    return count;
  }

  private static Pattern pattern(String date) {
    return Pattern.compile(WEEKDAY + date + TIME, Pattern.CASE_INSENSITIVE);
  }

  private static Map<String, Integer> monthNames() {
    Map<String, Integer> months = new HashMap<>(Map.of("sept", 9));
    for (String language : List.of("en", "de", "es", "fr", "it", "nl", "pt")) {
      for (Month month : Month.values()) {
        for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
          String name = month.getDisplayName(style, Locale.forLanguageTag(language));
          months.putIfAbsent(CellText.folded(name).replace(".", ""), month.getValue());
        }
      }
    }
    return Map.copyOf(months);
  }
}
