package org.fracepi.support.internal.text;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A week, month, quarter or year as written, or a day without its year.
 *
 * @param year the year, or 0 if the cell has none
 * @param unit null where the cell does not show it, as 2020-05 and 202005 do not
 * @param number its number in the year; for a day, 100 times the month plus the day
 */
public record PeriodText(int year, @Nullable Unit unit, int number) {
  private static final String YEAR = "(?<y>(?:1[5-9]|2[01])\\d\\d)";
  private static final String NUMBER = "(?<n>\\d\\d?)";
  private static final String GAP = "[-/.,_ ]{0,3}";
  private static final String WEEK = "(?:w|wk|week|kw|cw|ew|se|epi ?week|woche|semana|semaine)";
  private static final String QUARTER = "(?:q|qtr|quarter|quartal)";
  private static final String YEAR_BEFORE = "(?:" + YEAR + " ?[年년]?" + GAP + ")?";
  private static final String YEAR_AFTER = "(?:[-/.,_ ]{1,3}" + YEAR + ")?";
  private static final Pattern REMARK = Pattern.compile(" ?(\\[.*]|\\(.*\\)|\\*+| [pe])$");
  private static final Pattern NAMED_MONTH =
      Pattern.compile("(\\d{4}|\\d\\d?)?" + GAP + "(\\p{L}{3,10})" + GAP + "(\\d{4}|\\d\\d?)?");
  private static final Pattern MONTH_AND_DAY = Pattern.compile("(\\d\\d?) ?[月월] ?(\\d\\d?) ?[日일]");
  private static final List<Form> FORMS =
      List.of(
          new Form(Unit.YEAR, "(?:x|y|yr|fy)? ?" + YEAR + "(?:\\.0| ?[年년][度도]?)?(?<n>)"),
          new Form(Unit.WEEK, YEAR_BEFORE + WEEK + GAP + NUMBER),
          new Form(Unit.WEEK, WEEK + GAP + NUMBER + YEAR_AFTER),
          new Form(Unit.WEEK, YEAR_BEFORE + "[第제]?" + NUMBER + " ?(?:[週周]|주차?)"),
          new Form(Unit.QUARTER, YEAR_BEFORE + QUARTER + GAP + NUMBER),
          new Form(Unit.QUARTER, QUARTER + GAP + NUMBER + YEAR_AFTER),
          new Form(Unit.QUARTER, NUMBER + GAP + QUARTER + GAP + YEAR),
          new Form(
              Unit.QUARTER,
              YEAR_BEFORE + "[第제]?" + NUMBER + " ?(?:季度?|四半期|분기|/4(?<=\\d{4}.{4,5}))"),
          new Form(Unit.MONTH, YEAR + GAP + "m" + NUMBER),
          new Form(Unit.MONTH, YEAR_BEFORE + NUMBER + " ?[月월]份?"),
          new Form(null, "x?" + YEAR + "(?:[-/_ ]|\\. ?(?=\\d\\d)|(?=\\d\\d$))" + NUMBER),
          new Form(null, YEAR + "[-/–](?:19|20)(?<n>\\d\\d)"),
          new Form(null, NUMBER + "[-/.]" + YEAR));

  /** Returns the period, or null if the cell has no such shape. It may still not exist. */
  public static @Nullable PeriodText parse(String cell) {
    if (cell.length() < 2 || cell.length() > 40) {
      return null;
    }
    String text = TimeNames.plain(EastAsianDates.western(CellText.shown(cell)));
    text = REMARK.matcher(text).replaceFirst("");
    for (Form form : FORMS) {
      Matcher match = form.pattern.matcher(text);
      if (match.matches()) {
        return new PeriodText(whole(match.group("y")), form.unit, whole(match.group("n")));
      }
    }
    Matcher match = MONTH_AND_DAY.matcher(text);
    if (match.matches()) {
      return new PeriodText(0, Unit.DAY, 100 * whole(match.group(1)) + whole(match.group(2)));
    }
    match = NAMED_MONTH.matcher(text);
    Integer month = match.matches() ? DateText.month(match.group(2)) : null;
    if (month == null || (match.group(1) != null && match.group(3) != null)) {
      return null;
    }
    String beside = match.group(1) != null ? match.group(1) : match.group(3);
    return beside == null || beside.length() == 4
        ? new PeriodText(whole(beside), Unit.MONTH, month)
        : new PeriodText(0, Unit.DAY, 100 * month + whole(beside));
  }

  /** Returns whether it could span the turn of a year, as 2019/20 does. */
  public boolean maySpanTwoYears() {
    return unit == null && number == (year + 1) % 100;
  }

  private static int whole(@Nullable String digits) {
    return digits == null || digits.isEmpty() ? 0 : Integer.parseInt(digits);
  }

  private record Form(@Nullable Unit unit, Pattern pattern) {
    Form(@Nullable Unit unit, String pattern) {
      this(unit, Pattern.compile(pattern));
    }
  }
}
