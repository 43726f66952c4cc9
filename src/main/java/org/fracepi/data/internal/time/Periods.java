package org.fracepi.data.internal.time;

import java.time.LocalDate;
import java.time.Year;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.DateText;
import org.fracepi.support.internal.text.PeriodText;
import org.fracepi.support.internal.text.Unit;
import org.fracepi.support.internal.text.Weeks;
import org.fracepi.support.internal.text.table.Tables;
import org.fracepi.support.internal.text.table.TimeSettings;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Turns weeks, months, quarters and years into the dates on which they start. On the way each row
 * is a year and a number within it, with NaN where a cell is missing.
 */
final class Periods {
  static final Pattern MMWR = Pattern.compile("(?i)mmwr|cdc|epi|\\bSE$");
  private static final Pattern ISO = Pattern.compile("(?i)iso|kw|woche|melde");

  /** A season such as 2019/20 is taken to start in the middle of its first year. */
  private static final int FIRST_WEEK_OF_SEASON = 27;

  private final Table table;
  private final TimeSettings settings;

  Periods(Table table, TimeSettings settings) {
    this.table = table;
    this.settings = settings;
  }

  /** Where a column lists years, then quarters, then months, keeps the kind that was asked for. */
  static Table ofOneKind(Table table, TimeSettings settings, Consumer<String> notes) {
    Unit unit = settings.unit();
    for (Column<?> column : unit == null ? List.<Column<?>>of() : List.of(table.stringColumns())) {
      var field = new Field(column, unit);
      if (field.startsWith(period -> period.year() > 0)
          && kinds(field).size() > 1
          && kinds(field).contains(unit)) {
        notes.accept("Left out the rows in which " + column.name() + " is of another kind.");
        return Tables.rows(table, field.filledRows().filter(row -> kind(field, row) == unit));
      }
    }
    return table;
  }

  /** Whether a row may come from a grid's empty corner, such as week 53 of a year with 52. */
  static boolean isPadding(Table table, int row) {
    return table.column(table.columnCount() - 1) instanceof NumericColumn<?> last
        && last.name().equals("value")
        && (last.isMissing(row) || last.getDouble(row) == 0);
  }

  /** Whether the cells are like 2019/20. One such as 2011-12 alone is taken for a month. */
  static boolean isSeasons(Field field) {
    List<PeriodText> all =
        field.filledRows().mapToObj(field::period).filter(Objects::nonNull).distinct().toList();
    return !all.isEmpty()
        && all.stream().allMatch(PeriodText::maySpanTwoYears)
        && (all.size() > 1 || all.get(0).number() > 12);
  }

  /** Whether numbers run 2020.01, 2020.02 and so on, and so are no decimal years. */
  static boolean isYearDotNumber(Field field) {
    if (!field.holds(
        n ->
            n > 1500
                && n < 2200
                && n % 1 > 0.005
                && n % 1 < 0.535
                && Math.abs(100 * n - Math.rint(100 * n)) < 1e-6)) {
      return false;
    }
    return Spacing.of(field.numbers(), false).days() < 0.015;
  }

  /** Whether numbers run 2019.4, 2020.1 and so on. */
  static boolean isYearDotQuarter(Field field) {
    return field.holds(
            n ->
                n > 1500
                    && n < 2200
                    && n % 1 > 0.05
                    && n % 1 < 0.45
                    && Math.abs(10 * n - Math.rint(10 * n)) < 1e-6)
        && (field.unit == Unit.QUARTER || Arrays.stream(field.numbers()).distinct().count() > 4);
  }

  /** From cells such as 2020-W05, Jan-2020, 202005 and 1 Mar. */
  TimeColumn ofCells(Field field) {
    double[] years = missing();
    double[] numbers = missing();
    if (field.isNumeric() && isYearDotQuarter(field)) {
      Arrays.setAll(years, row -> Math.floor(field.number(row)));
      Arrays.setAll(numbers, row -> Math.rint(field.number(row) % 1 * 10));
      return dates(Unit.QUARTER, years, numbers, field);
    }
    if (field.isNumeric()) {
      for (int row : field.filledRows().toArray()) {
        double number = field.number(row);
        double packed = Math.rint(number < 10_000 ? 100 * number : number);
        years[row] = Math.floor(packed / 100);
        numbers[row] = packed % 100;
      }
      return dates(openUnit(field, years, numbers), years, numbers, field);
    }
    field.refuseAny(
        field.filledRows().filter(row -> field.period(row) == null), "a time like the others");
    List<Unit> kinds = kinds(field);
    if (kinds.size() > 1) {
      throw new IllegalArgumentException(
          "Column %s mixes %s. Keep one kind with %s."
              .formatted(
                  field.column.name(),
                  kinds.stream().map(Unit::plural).collect(Collectors.joining(" and ")),
                  kinds.stream().map(Unit::option).collect(Collectors.joining(" or "))));
    }
    for (int row : field.filledRows().toArray()) {
      PeriodText period = Objects.requireNonNull(field.period(row));
      years[row] = period.year();
      numbers[row] = period.number();
    }
    if (kinds.contains(Unit.DAY)) {
      return withoutYears(field, numbers);
    }
    field.refuseAny(field.filledRows().filter(row -> years[row] == 0), "a time with its year");
    return dates(
        kinds.isEmpty() ? openUnit(field, years, numbers) : kinds.get(0), years, numbers, field);
  }

  /** From a column of years and one of weeks, months or quarters. */
  TimeColumn ofParts(Field year, Field part) {
    double[] years = year.numbers();
    double[] numbers = part.numbers();
    // A year may be written only beside its first week or month.
    for (int row = 1; row < years.length; row++) {
      if (Double.isNaN(years[row]) && numbers[row] == numbers[row - 1] + 1) {
        years[row] = years[row - 1];
      }
    }
    if (!year.isNumeric() && isSeasons(year)) {
      if (part.unit == Unit.WEEK) {
        Arrays.setAll(years, row -> years[row] + (numbers[row] < FIRST_WEEK_OF_SEASON ? 1 : 0));
      } else {
        // Financial years start in any month, so the first row shows which.
        double first = part.number(part.filledRows().findFirst().orElse(0));
        Arrays.setAll(years, row -> years[row] + (numbers[row] < first ? 1 : 0));
      }
    }
    return dates(Objects.requireNonNull(part.unit), years, numbers, year, part);
  }

  TimeColumn ofDays(@Nullable Field year, Field month, Field day) {
    double[] numbers = month.numbers();
    double[] days = day.numbers();
    Arrays.setAll(numbers, row -> 100 * numbers[row] + days[row]);
    return year == null
        ? dates(Unit.DAY, givenYears(numbers, month, day), numbers, month, day)
        : dates(Unit.DAY, year.numbers(), numbers, year, month, day);
  }

  /** Moves each period's first day on to the numbered day within it. */
  static TimeColumn plusDays(TimeColumn starts, Field day) {
    double[] days = day.numbers();
    DateColumn first = (DateColumn) starts.column();
    return new TimeColumn(
        column(
            first.name(),
            days.length,
            row ->
                first.isMissing(row) || Double.isNaN(days[row])
                    ? null
                    : first.get(row).plusDays((long) days[row] - 1)),
        null,
        "the day in " + day.column.name() + ", where day 1 is " + starts.meaning());
  }

  /** From whole or decimal years. */
  TimeColumn ofYears(Field field) {
    double[] years = field.numbers();
    String name = field.column.name();
    String otherwise =
        field.unit == null && field.isNumeric()
            ? " If those are days, pass " + Unit.DAY.option() + "."
            : "";
    boolean whole = field.holds(year -> year % 1 == 0);
    if (!whole && Spacing.of(years, false).days() < 0.99 / 366) {
      double first = Arrays.stream(years).filter(Double::isFinite).min().orElse(0);
      Arrays.setAll(years, row -> years[row] - first);
      return elapsed(Unit.YEAR, years, "the years since the earliest in " + name + "." + otherwise);
    }
    // Twelfths of a year, as rounded to two decimals, stand for the starts or middles of months.
    boolean months =
        field.holds(year -> Math.abs(12 * year - Math.rint(12 * year)) < 0.045)
            || field.holds(year -> Math.abs(12 * year % 1 - 0.5) < 0.045);
    IntFunction<@Nullable LocalDate> date =
        row -> {
          if (Double.isNaN(years[row])) {
            return null;
          }
          Year year = Year.of((int) years[row]);
          return months
              ? year.atDay(1).plusMonths((long) (years[row] % 1 * 12 + 0.1))
              : year.atDay(1).plusDays(Math.round(years[row] % 1 * year.length()));
        };
    return new TimeColumn(
            column(name, years.length, date),
            null,
            (whole ? "1 January of each year" : "the date of each decimal year")
                + ", from "
                + name
                + "."
                + otherwise)
        .starting(whole ? Unit.YEAR : null);
  }

  /** From numbers without a year: a count of days or weeks, or their numbers in the calendar. */
  TimeColumn counted(Field field) {
    double[] numbers = field.numbers();
    Unit unit = field.unit;
    String name = field.column.name();
    boolean inYear =
        unit != null
            && unit != Unit.DAY
            && unit != Unit.YEAR
            && field.holdsWhole(1, unit.mostInYear());
    if (unit != null && inYear) {
      Integer firstYear = settings.firstYear();
      double[] years =
          NewYears.passed(table, List.of(field), numbers, unit.mostInYear(), firstYear != null);
      if (firstYear != null) {
        Arrays.setAll(years, row -> years[row] + firstYear);
        return dates(unit, years, numbers, field);
      }
      if (Arrays.stream(years).anyMatch(year -> year > 0)
          || (!field.isNumeric() && unit != Unit.WEEK)) {
        int length = unit == Unit.WEEK && field.holdsWhole(1, 52) ? 52 : unit.mostInYear();
        Arrays.setAll(numbers, row -> numbers[row] + length * years[row]);
        double first = Arrays.stream(numbers).filter(Double::isFinite).min().orElse(0);
        Arrays.setAll(numbers, row -> numbers[row] - first);
        return elapsed(
                unit,
                numbers,
                "the %s since the earliest in %s, with %s to a year. For dates, give the year, as in readOptions().startingIn(2020)."
                    .formatted(unit.plural(), name, length))
            .starting(unit);
      }
    }
    if (unit == Unit.DAY && field.holdsWhole(1, 31) && turnsWithTheMonth(numbers)) {
      Arrays.setAll(numbers, row -> row);
      return elapsed(
          unit, numbers, "the days since the first row, as " + name + " is the day of the month.");
    }
    if (field.isNumeric() && settings.equals(TimeSettings.NONE)) {
      return new TimeColumn(field.column, unit, "");
    }
    return field.isNumeric()
        ? new TimeColumn(DoubleColumn.create(name, numbers), unit, "")
        : elapsed(unit == null ? Unit.DAY : unit, numbers, "the numbers in " + name + ".");
  }

  /** Whether days run 30, 31, 1, 2. From 1 to 30 and again from 1 may be two series instead. */
  private static boolean turnsWithTheMonth(double[] days) {
    int[] turns =
        IntStream.range(1, days.length).filter(row -> days[row] != days[row - 1] + 1).toArray();
    return turns.length > 0
        && days[0] > 1
        && IntStream.of(turns).allMatch(row -> days[row] == 1 && days[row - 1] >= 28);
  }

  /** Jan-20 is a month of 2020 if the month changes more often than the number beside it. */
  private TimeColumn withoutYears(Field field, double[] numbers) {
    int[] cells = Arrays.stream(numbers).filter(Double::isFinite).mapToInt(n -> (int) n).toArray();
    int lead =
        IntStream.range(1, cells.length)
            .map(
                i ->
                    (cells[i] / 100 != cells[i - 1] / 100 ? 1 : 0)
                        - (cells[i] % 100 != cells[i - 1] % 100 ? 1 : 0))
            .sum();
    if (settings.firstYear() != null
        || (lead <= 0 && field.unit != Unit.MONTH)
        || field.filledRows().anyMatch(row -> field.text(row).matches(".*[日일].*"))) {
      return dates(Unit.DAY, givenYears(numbers, field), numbers, field);
    }
    double[] years =
        Arrays.stream(numbers)
            .map(n -> Double.isNaN(n) ? n : DateText.fullYear((int) n % 100))
            .toArray();
    return dates(
        Unit.MONTH, years, Arrays.stream(numbers).map(n -> Math.floor(n / 100)).toArray(), field);
  }

  private double[] givenYears(double[] monthAndDay, Field... sources) {
    Integer firstYear = settings.firstYear();
    if (firstYear == null) {
      throw new IllegalArgumentException(
          "The dates in %s have no year. Give that of the earliest, as in readOptions().startingIn(2020)."
              .formatted(names(sources)));
    }
    double[] years = NewYears.passed(table, List.of(sources), monthAndDay, 1231, true);
    return Arrays.stream(years).map(year -> year + firstYear).toArray();
  }

  /** The unit of cells such as 2020-05. */
  private Unit openUnit(Field field, double[] years, double[] numbers) {
    Unit named = field.unit;
    if (named == Unit.WEEK || named == Unit.MONTH || named == Unit.QUARTER) {
      return named;
    }
    if (settings.weeks() != null
        || Arrays.stream(numbers).filter(n -> n > 12).distinct().count() > 1) {
      return Unit.WEEK;
    }
    boolean severalYears = Arrays.stream(years).filter(Double::isFinite).distinct().count() > 1;
    double highest = Arrays.stream(numbers).filter(Double::isFinite).max().orElse(0);
    if (highest > 12 && (highest > 50 || !severalYears)) {
      return Unit.WEEK;
    }
    // Written with a mark, as 2020-05, it is a month by ISO 8601.
    if (!field.isNumeric() || (severalYears && highest >= 12)) {
      return Unit.MONTH;
    }
    throw new IllegalArgumentException(
        "%s in column %s could be a week or a month, and no other cell settles it. Pass %s or %s."
            .formatted(
                CellText.quoted(field.text(field.filledRows().findFirst().orElse(0))),
                field.column.name(),
                Unit.WEEK.option(),
                Unit.MONTH.option()));
  }

  private TimeColumn dates(Unit unit, double[] years, double[] numbers, Field... sources) {
    Weeks weeks = unit == Unit.WEEK ? weeks(years, numbers, sources) : Weeks.ISO;
    Field last = sources[sources.length - 1];
    DateColumn dates =
        column(
            last.column.name(), years.length, row -> start(unit, weeks, years[row], numbers[row]));
    int[] impossible =
        IntStream.range(0, years.length)
            .filter(row -> dates.isMissing(row) && !Double.isNaN(years[row] + numbers[row]))
            .filter(row -> !isPadding(table, row))
            .toArray();
    if (impossible.length > 0) {
      throw new IllegalArgumentException(
          "Row %s of the table has %s under %s, but %s has no such %s. Correct it, or remove the row."
              .formatted(
                  impossible[0] + 1,
                  Arrays.stream(sources)
                      .map(source -> source.text(impossible[0]))
                      .collect(Collectors.joining(", ")),
                  names(sources),
                  (int) years[impossible[0]],
                  unit == Unit.WEEK ? weeks + " week" : unit.singular()));
    }
    String meaning =
        unit == Unit.WEEK
            ? weeks.meaning
            : unit == Unit.DAY ? "the dates" : "the first day of each " + unit.singular();
    String otherwise =
        unit == Unit.WEEK && settings.weeks() == null
            ? " For %s weeks, pass %s.".formatted(weeks.other(), weeks.other().option)
            : "";
    return new TimeColumn(dates, null, meaning + ", from " + names(sources) + "." + otherwise)
        .starting(unit);
  }

  /** The numberings differ in which years have 53 weeks, so the rows may show which is meant. */
  private Weeks weeks(double[] years, double[] numbers, Field... sources) {
    Weeks given = settings.weeks();
    if (given != null) {
      return given;
    }
    String names = names(sources);
    Weeks likely = MMWR.matcher(names).find() ? Weeks.MMWR : Weeks.ISO;
    double[] gaps = gaps(likely, years, numbers);
    double[] others = gaps(likely.other(), years, numbers);
    if (Arrays.stream(others).anyMatch(Double::isNaN) || Arrays.equals(gaps, others)) {
      return likely;
    }
    if (Arrays.stream(gaps).anyMatch(Double::isNaN)) {
      return likely.other();
    }
    if (likely == Weeks.MMWR || ISO.matcher(names).find() || sources[0].text(0).contains("-W")) {
      return likely;
    }
    long lead =
        Arrays.stream(gaps).filter(gap -> gap == 7).count()
            - Arrays.stream(others).filter(gap -> gap == 7).count();
    if (lead == 0) {
      throw new IllegalArgumentException(
          "The weeks in %s lie differently far apart as ISO weeks (WHO, Europe) and as MMWR weeks (the Americas). Pass %s or %s."
              .formatted(names, Weeks.ISO.option, Weeks.MMWR.option));
    }
    return lead > 0 ? likely : likely.other();
  }

  /** The days between successive weeks, which end in NaN if one of the weeks does not exist. */
  private static double[] gaps(Weeks weeks, double[] years, double[] numbers) {
    double[] days =
        IntStream.range(0, years.length)
            .mapToDouble(row -> 100 * years[row] + numbers[row])
            .filter(Double::isFinite)
            .distinct()
            .mapToObj(packed -> weeks.start((int) packed / 100, (int) packed % 100))
            .mapToDouble(start -> start == null ? Double.NaN : (double) start.toEpochDay())
            .sorted()
            .toArray();
    return IntStream.range(0, days.length)
        .mapToDouble(i -> days[i] - days[Math.max(0, i - 1)])
        .toArray();
  }

  private static @Nullable LocalDate start(Unit unit, Weeks weeks, double year, double number) {
    if (Double.isNaN(year + number)) {
      return null;
    }
    int n = (int) number;
    if (unit == Unit.WEEK) {
      return weeks.start((int) year, n);
    }
    int month = unit == Unit.DAY ? n / 100 : unit == Unit.QUARTER ? 3 * n - 2 : n;
    int day = unit == Unit.DAY ? n % 100 : 1;
    boolean exists = month >= 1 && month <= 12 && YearMonth.of((int) year, month).isValidDay(day);
    return exists ? LocalDate.of((int) year, month, day) : null;
  }

  private static DateColumn column(String name, int rows, IntFunction<@Nullable LocalDate> dates) {
    DateColumn column = DateColumn.create(name, rows);
    for (int row = 0; row < rows; row++) {
      Interrupts.check();
      LocalDate date = dates.apply(row);
      if (date != null) {
        column.set(row, date);
      }
    }
    return column;
  }

  private static TimeColumn elapsed(Unit unit, double[] numbers, String meaning) {
    return new TimeColumn(DoubleColumn.create(TimeColumn.elapsed(unit), numbers), unit, meaning);
  }

  private static @Nullable Unit kind(Field field, int row) {
    PeriodText period = field.period(row);
    return period == null ? null : period.unit();
  }

  private static List<Unit> kinds(Field field) {
    return field
        .filledRows()
        .mapToObj(row -> kind(field, row))
        .filter(Objects::nonNull)
        .distinct()
        .toList();
  }

  private static String names(Field... sources) {
    return Arrays.stream(sources)
        .map(field -> field.column.name())
        .collect(Collectors.joining(" and "));
  }

  private double[] missing() {
    double[] numbers = new double[table.rowCount()];
    Arrays.fill(numbers, Double.NaN);
    return numbers;
  }
}
