package org.fracepi.data.internal.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.PeriodText;
import org.fracepi.support.internal.text.TimeNames;
import org.fracepi.support.internal.text.Unit;
import org.fracepi.support.internal.text.table.TimeSettings;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The columns of a table that may hold its time, and which of them are the parts of a date. */
final class Fields {
  private static final int FIRST_YEAR = 1500;
  private static final int LAST_YEAR = 2199;

  /** A column of two-digit years that starts here or later is of the 1900s. */
  private static final int FIRST_OF_1900S = 40;

  private static final Pattern NO_CALENDAR =
      Pattern.compile("\\b(per|pro|por|par|age)\\b|birth|born|geburt|nasc|nacim|naiss");

  final List<Field> all = new ArrayList<>();
  final Periods periods;
  final TimeSettings settings;
  final @Nullable Field year;
  final @Nullable Field quarter;
  final @Nullable Field month;
  final @Nullable Field week;
  final @Nullable Field day;

  /** How years of two digits were read, as a sentence after a space; otherwise empty. */
  String century = "";

  private final Table table;
  private final List<Column<?>> columns;
  private final boolean wholeFile;

  Fields(Table table, List<Column<?>> columns, TimeSettings settings, boolean wholeFile) {
    this.table = table;
    this.columns = columns;
    this.settings = settings;
    this.wholeFile = wholeFile;
    this.periods = new Periods(table, settings);
    listFields();
    Field named = first(Unit.YEAR, Fields::holdsYears);
    named = named != null ? named : first(null, field -> !field.isNumeric() && holdsYears(field));
    named = named != null ? named : mentioned(Unit.YEAR, Fields::holdsYears);
    quarter = part(Unit.QUARTER, 1, named != null);
    month = part(Unit.MONTH, 1, named != null);
    Field weeks = part(Unit.WEEK, 0, named != null);
    year =
        named != null || (quarter == null && month == null && weeks == null)
            ? named
            : yearsBesideParts();
    // These names are too short or too general to show a unit, except beside a larger one.
    week = weeks == null && year != null ? abbreviated("MW|SE", Unit.WEEK, 53) : weeks;
    Field days = first(Unit.DAY, field -> field.holdsWhole(1, 366));
    day = days == null && month != null ? abbreviated("(?i)date", Unit.DAY, 31) : days;
  }

  private @Nullable Field part(Unit unit, int least, boolean besideYears) {
    Predicate<Field> fits = field -> field.holdsWhole(least, unit.mostInYear());
    Field named = first(unit, fits);
    // Under a longer heading, it must tell apart rows that nothing else does.
    return named != null
            || !besideYears
            || all.size() > 1
            || all.stream().noneMatch(Fields::repeats)
        ? named
        : mentioned(unit, fits);
  }

  /** A column with the unit as a word of a longer heading, such as "Year of first symptoms". */
  private @Nullable Field mentioned(Unit unit, Predicate<Field> test) {
    Field found =
        unnamed(unit)
            .filter(
                field ->
                    Stream.of(CellText.folded(field.column.name()).split("\\P{L}+", -1))
                        .anyMatch(word -> word.length() > 2 && Unit.named(word) == unit))
            .filter(test)
            .findFirst()
            .orElse(null);
    if (found != null) {
      all.add(found);
    }
    return found;
  }

  /**
   * Beside weeks or months, years may have two digits, or any heading if they run on and repeat.
   */
  private @Nullable Field yearsBesideParts() {
    Field brief =
        first(
            Unit.YEAR,
            field ->
                field.isNumeric()
                    && field.holdsWhole(0, 99)
                    && !field.holdsWhole(0, 9)
                    && !field.column.name().endsWith("s"));
    if (brief == null) {
      return unnamed(Unit.YEAR)
          .filter(
              field -> holdsYears(field) && repeats(field) && span(field) < values(field).length)
          .findFirst()
          .orElse(null);
    }
    // The earliest is the one after the longest stretch of the century without a row.
    double[] seen = values(brief);
    int first =
        IntStream.range(0, seen.length)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    i -> i == 0 ? seen[0] + 100 - seen[seen.length - 1] : seen[i] - seen[i - 1]))
            .map(i -> (int) seen[i])
            .orElseThrow();
    int start =
        Objects.requireNonNullElse(
            settings.firstYear(), first + (first < FIRST_OF_1900S ? 2000 : 1900));
    century =
        " The year %s is taken as %s; give another with readOptions().startingIn(...)."
            .formatted(first, start);
    double[] full =
        Arrays.stream(brief.numbers()).map(y -> start + (y - first + 100) % 100).toArray();
    return new Field(DoubleColumn.create(brief.column.name(), full), Unit.YEAR);
  }

  private Stream<Field> unnamed(Unit unit) {
    return columns.stream()
        .filter(column -> column instanceof IntColumn && !TimeNames.meansTime(column.name()))
        .filter(column -> !NO_CALENDAR.matcher(CellText.folded(column.name())).find())
        .map(column -> new Field(column, unit));
  }

  private static boolean repeats(Field field) {
    return 2L * field.column.countUnique() <= field.column.size();
  }

  private static double[] values(Field field) {
    return Arrays.stream(field.numbers()).filter(Double::isFinite).sorted().distinct().toArray();
  }

  /** Refuses numbers without a unit that are too close together to be days of the table's years. */
  Field checked(Field time) {
    if (year != null && time.unit == null && span(time) < 365 * (span(year) - 1)) {
      throw new IllegalArgumentException(
          "Column %s cannot count days, since it rises too little for the years in %s. Give its unit, as in %s."
              .formatted(time.column.name(), year.column.name(), Unit.WEEK.option()));
    }
    return time;
  }

  private static double span(Field field) {
    var range = Arrays.stream(field.numbers()).filter(Double::isFinite).summaryStatistics();
    return range.getMax() - range.getMin();
  }

  private @Nullable Field abbreviated(String names, Unit unit, int highest) {
    return columns.stream()
        .filter(column -> column instanceof IntColumn && column.name().matches(names))
        .map(column -> new Field(column, unit))
        .filter(field -> field.holdsWhole(1, highest))
        .findFirst()
        .orElse(null);
  }

  private void listFields() {
    for (Column<?> column : columns) {
      Interrupts.check();
      boolean named = !settings.columns().isEmpty() || TimeNames.meansTime(column.name());
      if (TimeFinder.holdsDates(column) || !(named || column instanceof StringColumn)) {
        continue;
      }
      var field = new Field(column, TimeNames.unit(column.name()));
      // Under any other name, only cells such as 2020-W05 or March show a time.
      if (named
          || field.startsWith(
              period ->
                  period.unit() == Unit.MONTH
                      || period.unit() == Unit.DAY
                      || (period.year() > 0 && (period.unit() != Unit.YEAR || isFirst(column))))) {
        all.add(field);
      }
    }
    if (settings.unit() != null) {
      all.replaceAll(
          field ->
              field.unit == null || all.size() == 1
                  ? new Field(field.column, settings.unit())
                  : field);
    }
  }

  private boolean isFirst(Column<?> column) {
    return column.name().equals(table.column(0).name());
  }

  boolean isPeriods(Field field) {
    if (field.isNumeric()) {
      return field.unit != Unit.DAY
          && field.unit != Unit.HOUR
          && (field.holdsWhole(100 * FIRST_YEAR, 100 * LAST_YEAR)
              || Periods.isYearDotNumber(field)
              || Periods.isYearDotQuarter(field));
    }
    return field.filledRows().mapToObj(field::period).anyMatch(Fields::isWithinYear)
        && field.startsWith(period -> true)
        && !(field.unit != Unit.WEEK && field.unit != Unit.MONTH && Periods.isSeasons(field));
  }

  private static boolean isWithinYear(@Nullable PeriodText period) {
    return period != null
        && (period.unit() == Unit.DAY || (period.year() > 0 && period.unit() != Unit.YEAR));
  }

  boolean isYears(Field field) {
    if (!field.holds(number -> number >= FIRST_YEAR && number < LAST_YEAR + 1)) {
      return false;
    }
    // Rows cut from a long run of days may lie between day 1500 and day 2199.
    return field.unit == Unit.YEAR
        || (field.unit == null
            && (wholeFile || !holdsYears(field) || !field.column.name().matches("(?i)t|time")));
  }

  private static boolean holdsYears(Field field) {
    return field.holdsWhole(FIRST_YEAR, LAST_YEAR)
        && (field.isNumeric()
            || field.startsWith(p -> p.unit() == Unit.YEAR)
            || Periods.isSeasons(field));
  }

  @Nullable Field first(@Nullable Unit unit, Predicate<Field> test) {
    return all.stream().filter(f -> f.unit == unit && test.test(f)).findFirst().orElse(null);
  }
}
