package org.fracepi.data.internal.time;

import java.text.Normalizer;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.Arrays;
import java.util.Collections;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.Period;
import org.fracepi.support.internal.text.Period.Anchor;
import org.fracepi.support.internal.text.PeriodText;
import org.fracepi.support.internal.text.TimeNames;
import org.fracepi.support.internal.text.Unit;
import org.fracepi.support.internal.text.table.Tables;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Finds the period that a table's rows cover. The spacing of the times and the name of their column
 * mostly show it. Where they would not, as for the Mondays made from numbered weeks, a column
 * "covers" says it, and so it outlasts any choice of rows.
 */
public final class Coverage {
  public static final String COLUMN = "covers";

  private static final double ROUNDING = 1e-6;
  private static final Pattern START =
      Pattern.compile(
          "start|begin|commenc|\\bw/?c\\b|\\b(from|von|ab)\\b|week.of$|first.?day|ini[cz]io|debut|anfang|[開开]始|시작");
  private static final Pattern END =
      Pattern.compile(
          "(\\b|_|week|wk|period|month|date|wochen)end|\\bw/?e\\b|(\\b|_)(to|until|bis|fin|fim|fine)(\\b|_)|last.?day|終了|结束|종료");
  private static final Pattern WEEK =
      Pattern.compile("week|wk|\\bw/?[ce]\\b|woche|seman|semaine|settiman|[週周]");

  private Coverage() {}

  /** Returns the period of a table's rows, whose times in days come from a column of this name. */
  public static Period of(Table table, String name, double[] days, boolean dated, Unit unit) {
    if (Tables.has(table, COLUMN) && !table.isEmpty()) {
      Period said = Period.parse(table.column(COLUMN).getString(0));
      if (said != null) {
        return said;
      }
    }
    Period spaced = ofSpacing(days, dated, unit);
    if (!dated || spaced.equals(Period.DAY)) {
      return spaced;
    }
    String heading = Normalizer.normalize(CellText.folded(name), Normalizer.Form.NFC);
    Anchor anchor =
        START.matcher(heading).find()
            ? Anchor.STARTING
            : END.matcher(heading).find() ? Anchor.ENDING : null;
    Period week = new Period(1, Unit.WEEK, Anchor.BEFORE);
    boolean namesWeek = WEEK.matcher(heading).find();
    // Beside the numbers of weeks, a longer step is a gap.
    boolean wholeWeeks = spaced.unit() == Unit.DAY && spaced.isRegular() && spaced.count() % 7 == 0;
    if (anchor == null
        && (TimeNames.unit(name) == Unit.WEEK
            || (spaced.equals(week) && namesWeek)
            || ((spaced.equals(week) || wholeWeeks) && weekNumbers(table) != null))) {
      return week.with(ofWeekday(table, days));
    }
    if (anchor == null) {
      return spaced;
    }
    return namesWeek ? week.with(anchor) : spaced.isRegular() ? spaced.with(anchor) : spaced;
  }

  /** Returns the table, with a column that names its rows' period unless it shows that already. */
  public static Table marked(Table table, Period period) {
    Timeline time = Timeline.quiet(table);
    Period shown = time.period();
    Period meant =
        period.count() == 0 && period.isRegular() && shown.isRegular()
            ? shown.with(period.anchor())
            : period;
    // A Sunday may show another end of its week in another year's rows.
    boolean sundays =
        meant.unit() == Unit.WEEK
            && time.hasDates()
            && weekNumbers(table) != null
            && Arrays.stream(time.days())
                .anyMatch(
                    day ->
                        Double.isFinite(day)
                            && LocalDate.ofEpochDay((long) day).getDayOfWeek() == DayOfWeek.SUNDAY);
    if ((meant.equals(shown) && !sundays)
        || (meant.isRegular() && meant.count() == 0)
        || (shown.equals(Period.DAY) && meant.equals(shown.with(Anchor.ENDING)))) {
      return table;
    }
    if (Tables.has(table, COLUMN) && meant.equals(shown)) {
      return table;
    }
    if (Tables.has(table, COLUMN)) {
      table.column(COLUMN).setName(COLUMN + " in the file");
    }
    return table.addColumns(
        StringColumn.create(COLUMN, Collections.nCopies(table.rowCount(), meant.toString())));
  }

  /**
   * Rows are regular if they keep to weeks or months, or if most are one step apart and the rest
   * several.
   */
  private static Period ofSpacing(double[] days, boolean dated, Unit unit) {
    double[] times = Arrays.stream(days).filter(Double::isFinite).sorted().distinct().toArray();
    if (times.length < 2) {
      return Period.IRREGULAR;
    }
    Spacing spacing = Spacing.of(times, dated);
    double[] gaps =
        IntStream.range(1, times.length).mapToDouble(i -> times[i] - times[i - 1]).toArray();
    if (spacing.months() > 0) {
      int months =
          Math.min(
              12,
              divisor(
                  Arrays.stream(gaps).map(gap -> Math.rint(gap / Unit.MONTH.days())).toArray(), 1));
      Unit whole = months == 12 ? Unit.YEAR : months == 3 ? Unit.QUARTER : Unit.MONTH;
      int day = spacing.dayOfMonth();
      return new Period(
          whole == Unit.MONTH ? months : 1,
          whole,
          day == 1 ? Anchor.STARTING : day == 31 ? Anchor.ENDING : Anchor.BEFORE);
    }
    Unit calendar = unit.compareTo(Unit.WEEK) > 0 ? unit : Unit.WEEK;
    if (divisor(gaps, calendar.days()) == 1) {
      return new Period(1, calendar, Anchor.BEFORE);
    }
    double step = Arrays.stream(gaps).min().orElseThrow();
    if (divisor(gaps, step) == 0
        || 2 * Arrays.stream(gaps).filter(gap -> gap < 1.5 * step).count() <= gaps.length) {
      return Period.IRREGULAR;
    }
    return dated && step == 1 && times[0] % 1 == 0
        ? Period.DAY
        : new Period(step, Unit.DAY, Anchor.BEFORE);
  }

  /** The greatest number of steps that divides all gaps, or 0 if one is no whole number of them. */
  private static int divisor(double[] gaps, double step) {
    return Arrays.stream(gaps)
            .anyMatch(gap -> Math.abs(gap / step - Math.rint(gap / step)) > ROUNDING)
        ? 0
        : Arrays.stream(gaps)
            .mapToInt(gap -> (int) Math.rint(gap / step))
            .reduce(0, ArithmeticUtils::gcd);
  }

  /** Weeks start on Monday or Sunday. A Sunday ends its week if it has that ISO week's number. */
  private static Anchor ofWeekday(Table table, double[] days) {
    int row =
        IntStream.range(0, days.length)
            .filter(i -> Double.isFinite(days[i]))
            .findFirst()
            .orElse(-1);
    if (row < 0) {
      return Anchor.STARTING;
    }
    LocalDate date = LocalDate.ofEpochDay((long) days[row]);
    Field numbers = weekNumbers(table);
    if (date.getDayOfWeek() != DayOfWeek.SUNDAY || numbers == null) {
      return date.getDayOfWeek() == DayOfWeek.MONDAY || date.getDayOfWeek() == DayOfWeek.SUNDAY
          ? Anchor.STARTING
          : Anchor.ENDING;
    }
    PeriodText written = numbers.period(row);
    double number = written == null ? numbers.number(row) : written.number();
    return number == date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR)
            && !Periods.MMWR.matcher(numbers.column.name()).find()
        ? Anchor.ENDING
        : Anchor.STARTING;
  }

  private static @Nullable Field weekNumbers(Table table) {
    return table.columns().stream()
        .filter(
            column -> !TimeFinder.holdsDates(column) && TimeNames.unit(column.name()) == Unit.WEEK)
        .findFirst()
        .map(column -> new Field(column, Unit.WEEK))
        .orElse(null);
  }
}
