package org.fracepi.data.internal.time;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.DateText;
import org.fracepi.support.internal.text.PeriodText;
import org.fracepi.support.internal.text.TimeNames;
import org.fracepi.support.internal.text.Unit;
import org.fracepi.support.internal.text.table.Tables;
import org.fracepi.support.internal.text.table.TimeSettings;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Chooses the columns that give a table's time. Dates come first. Otherwise every reading that the
 * names and cells allow is listed, and the one that tells most rows apart wins: year and week beat
 * the year alone.
 */
public final class TimeFinder {
  private static final int FIRST_YEAR = 1500;
  private static final int LAST_YEAR = 2199;

  private final Table table;
  private final TimeSettings settings;
  private final boolean wholeFile;
  private final List<Column<?>> columns = new ArrayList<>();
  private final List<Field> fields = new ArrayList<>();
  private final List<Reading> readings = new ArrayList<>();
  private final Periods periods;

  TimeFinder(Table table, TimeSettings settings, boolean wholeFile) {
    this.table = table;
    this.settings = settings;
    this.wholeFile = wholeFile;
    this.periods = new Periods(table, settings);
    settings.columns().forEach(name -> columns.add(Tables.column(table, name)));
    if (columns.isEmpty()) {
      columns.addAll(table.columns());
    }
  }

  /**
   * Returns a file's table with a column added for a time that had to be worked out. Without
   * settings, a time that is absent or unclear stops nothing until it is used.
   *
   * @throws IllegalArgumentException if the settings do not fit the table
   */
  public static Table settle(Table file, TimeSettings settings, Consumer<String> notes) {
    Table table = Periods.ofOneKind(file, settings, notes);
    TimeColumn time;
    try {
      time = new TimeFinder(table, settings, true).find(note -> {});
    } catch (IllegalArgumentException e) {
      if (settings.equals(TimeSettings.NONE)) {
        return table;
      }
      throw e;
    }
    Column<?> column = time.column();
    Unit unit = time.unit();
    boolean dated = holdsDates(column);
    if (!time.isMade() && settings.columns().isEmpty() && (dated || settings.unit() == null)) {
      return table;
    }
    String name = dated ? TimeColumn.DATE : TimeColumn.elapsed(unit == null ? Unit.DAY : unit);
    List<Column<?>> all = new ArrayList<>(table.columns());
    int at = Tables.has(table, name) ? table.columnIndex(name) : -1;
    if (at >= 0 && column.name().equalsIgnoreCase(all.get(at).name())) {
      all.set(at, column);
    } else {
      if (at >= 0) {
        String free = name;
        for (int copy = 2; Tables.has(table, free); copy++) {
          free = name + " " + copy;
        }
        all.get(at).setName(free);
        notes.accept("Its own column " + name + " is now called " + free + ".");
      }
      all.add(column.copy().setName(name));
    }
    if (time.isMade()) {
      notes.accept("Column " + name + " holds " + time.meaning().replace(", from date.", "."));
    }
    Table settled = Tables.of(table.name(), all);
    int[] rows =
        IntStream.range(0, column.size())
            .filter(row -> !column.isMissing(row) || !Periods.isPadding(table, row))
            .toArray();
    return rows.length == column.size() ? settled : Tables.rows(settled, IntStream.of(rows));
  }

  static boolean holdsDates(Column<?> column) {
    return column instanceof DateColumn || column instanceof DateTimeColumn;
  }

  TimeColumn find(Consumer<String> notes) {
    for (Column<?> column : columns) {
      for (Unit unit : Unit.values()) {
        if (column instanceof DoubleColumn && column.name().equals(TimeColumn.elapsed(unit))) {
          return new TimeColumn(column, unit, "");
        }
      }
    }
    List<Column<?>> dates = columns.stream().filter(TimeFinder::holdsDates).toList();
    // A date that never changes, or that of the last update, is the time only if nothing else is.
    List<Column<?>> usable =
        dates.stream()
            .filter(
                c ->
                    c.name().equalsIgnoreCase(TimeColumn.DATE)
                        || (varies(c) && !TimeNames.meansRevision(c.name())))
            .toList();
    if (!usable.isEmpty()) {
      return among(usable, notes);
    }
    listReadings();
    Reading best = null;
    int most = dates.isEmpty() ? -1 : 1;
    for (Reading reading : readings) {
      int distinct = distinct(reading.fields);
      if (distinct > most) {
        best = reading;
        most = distinct;
      }
    }
    if (best != null) {
      return best.time.get();
    }
    if (dates.isEmpty()) {
      throw notFound();
    }
    return among(dates, notes);
  }

  private static TimeColumn among(List<Column<?>> dates, Consumer<String> notes) {
    int best = Math.max(0, TimeNames.best(dates.stream().map(Column::name).toList()));
    Column<?> chosen = dates.get(best);
    if (dates.size() > 1 && !chosen.name().equalsIgnoreCase(TimeColumn.DATE)) {
      notes.accept(
          "The table has several columns of dates, and %s was used. Choose one as in readOptions().time(%s)."
              .formatted(chosen.name(), CellText.literal(dates.get(best == 0 ? 1 : 0).name())));
    }
    return new TimeColumn(chosen, null, "");
  }

  /** Lists them with the surest first, since that one wins a tie. */
  private void listReadings() {
    listFields();
    Field year = first(Unit.YEAR, TimeFinder::holdsYears);
    if (year == null) {
      year = first(null, field -> !field.isNumeric() && holdsYears(field));
    }
    Field month = first(Unit.MONTH, field -> field.holdsWhole(1, 12));
    Field week = first(Unit.WEEK, field -> field.holdsWhole(0, 53));
    Field day = first(Unit.DAY, field -> field.holdsWhole(1, 366));
    // These names are too short or too general to show a unit, except beside a larger one.
    if (year != null && week == null) {
      week = abbreviated("MW|SE", Unit.WEEK, 53);
    }
    if (day == null && month != null) {
      day = abbreviated("(?i)date", Unit.DAY, 31);
    }
    listDays(year, month, week, day);
    for (Field field : fields) {
      if (isPeriods(field)) {
        add(() -> periods.ofCells(field), field);
      } else if (field.unit == Unit.DAY && field.holds(Double::isFinite)) {
        add(() -> periods.counted(field), field);
      }
    }
    Field quarter = first(Unit.QUARTER, field -> field.holdsWhole(1, 4));
    for (Field part : Stream.of(week, month, quarter).filter(Objects::nonNull).toList()) {
      Field partOf = year;
      if (partOf != null && !runsOn(partOf, part)) {
        add(() -> periods.ofParts(partOf, part), partOf, part);
      } else if (partOf != null) {
        add(() -> periods.counted(part), part);
      }
    }
    for (Field field : fields) {
      if (isYears(field)) {
        add(() -> periods.ofYears(field), field);
      }
    }
    // Beside a calendar, "hours" or "years" are a measurement.
    boolean calendar = !readings.isEmpty();
    Field years = year;
    fields.stream()
        .filter(field -> field.holds(Double::isFinite))
        .filter(field -> !calendar || !field.column.name().matches("(?i)\\p{L}+s"))
        .sorted(Comparator.comparing(field -> field.unit == null))
        .forEach(field -> add(() -> periods.counted(checked(field, years)), field));
  }

  /** Refuses numbers without a unit that are too close together to be days of the table's years. */
  private static Field checked(Field time, @Nullable Field year) {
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

  private void listDays(
      @Nullable Field year, @Nullable Field month, @Nullable Field week, @Nullable Field day) {
    if (day == null) {
      return;
    }
    Field yearMonth = first(Unit.MONTH, this::isPeriods);
    if (month != null && day.holdsWhole(1, 31)) {
      if (year != null) {
        add(() -> periods.ofDays(year, month, day), year, month, day);
      } else if (varies(month.column) || settings.firstYear() != null) {
        add(() -> periods.ofDays(null, month, day), month, day);
      }
    } else if (yearMonth != null && day.holdsWhole(1, 31)) {
      add(() -> Periods.plusDays(periods.ofCells(yearMonth), day), yearMonth, day);
    } else if (year != null && week != null && day.holdsWhole(1, 7)) {
      add(() -> Periods.plusDays(periods.ofParts(year, week), day), year, week, day);
    } else if (year != null && varies(year.column) && !runsOn(year, day)) {
      add(() -> Periods.plusDays(periods.ofYears(year), day), year, day);
    }
  }

  private void listFields() {
    for (Column<?> column : columns) {
      Interrupts.check();
      boolean named = !settings.columns().isEmpty() || TimeNames.meansTime(column.name());
      if (holdsDates(column) || !(named || column instanceof StringColumn)) {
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
        fields.add(field);
      }
    }
    if (settings.unit() != null) {
      fields.replaceAll(
          field ->
              field.unit == null || fields.size() == 1
                  ? new Field(field.column, settings.unit())
                  : field);
    }
  }

  private boolean isFirst(Column<?> column) {
    return column.name().equals(table.column(0).name());
  }

  private boolean isPeriods(Field field) {
    if (field.isNumeric()) {
      return field.unit != Unit.DAY
          && field.unit != Unit.HOUR
          && (field.holdsWhole(100 * FIRST_YEAR, 100 * LAST_YEAR)
              || Periods.isYearDotNumber(field)
              || Periods.isYearDotQuarter(field));
    }
    return field.filledRows().mapToObj(field::period).anyMatch(TimeFinder::isWithinYear)
        && field.startsWith(period -> true)
        && !(field.unit != Unit.WEEK && field.unit != Unit.MONTH && Periods.isSeasons(field));
  }

  private static boolean isWithinYear(@Nullable PeriodText period) {
    return period != null
        && (period.unit() == Unit.DAY || (period.year() > 0 && period.unit() != Unit.YEAR));
  }

  private boolean isYears(Field field) {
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

  /** Whether a number counts on where the year changes, as the weeks of an outbreak do. */
  private static boolean runsOn(Field year, Field part) {
    int[] changes =
        IntStream.range(1, year.column.size())
            .filter(row -> year.number(row) == year.number(row - 1) + 1)
            .toArray();
    return changes.length > 0
        && Arrays.stream(changes).allMatch(row -> part.number(row) == part.number(row - 1) + 1);
  }

  private static boolean varies(Column<?> column) {
    return IntStream.range(0, column.size())
            .filter(row -> !column.isMissing(row))
            .mapToObj(column::get)
            .distinct()
            .limit(2)
            .count()
        > 1;
  }

  private int distinct(List<Field> parts) {
    Set<List<?>> seen = new HashSet<>();
    for (int row = 0; row < table.rowCount(); row++) {
      Interrupts.check();
      List<@Nullable Object> cells = new ArrayList<>();
      for (Field part : parts) {
        cells.add(part.column.get(row));
      }
      seen.add(cells);
    }
    return seen.size();
  }

  private @Nullable Field first(@Nullable Unit unit, Predicate<Field> test) {
    return fields.stream().filter(f -> f.unit == unit && test.test(f)).findFirst().orElse(null);
  }

  private void add(Supplier<TimeColumn> time, Field... parts) {
    readings.add(new Reading(List.of(parts), time));
  }

  private IllegalArgumentException notFound() {
    for (Column<?> column : columns) {
      var field = new Field(column, null);
      if (column instanceof StringColumn
          && field.filledRows().anyMatch(row -> DateText.parse(field.text(row)) != null)) {
        field.refuseAny(
            field.filledRows().filter(row -> DateText.parse(field.text(row)) == null), "a date");
        return new IllegalArgumentException(
            "Column %s holds its dates as text. Read the file with readOptions().time(%s)."
                .formatted(column.name(), CellText.literal(column.name())));
      }
    }
    if (!settings.columns().isEmpty()) {
      return new IllegalArgumentException(
          "The cells of "
              + String.join(", ", settings.columns())
              + " are not dates, weeks, months, years or numbers. Write them as 2020-03-31,"
              + " 2020-W14 or 2020-03, or choose another column.");
    }
    String example =
        table.numericColumns().stream()
            .filter(
                c ->
                    c.size() > 1
                        && IntStream.range(1, c.size())
                            .allMatch(
                                row ->
                                    c.getDouble(row) - c.getDouble(row - 1)
                                        == c.getDouble(1) - c.getDouble(0)))
            .map(Column::name)
            .findFirst()
            .orElse("its name");
    return new IllegalArgumentException(
        ("The table has no dates, and none of its columns (%s) is named as a time. Say which it is,"
             + " and what it counts, as in readOptions().time(%s).timeIn(\"days\"). If the rows are"
             + " simply one day apart, number them with"
             + " table.addColumns(tech.tablesaw.api.IntColumn.indexColumn(\"day\","
             + " table.rowCount(), 0)).")
            .formatted(Suggestions.list(table.columnNames()), CellText.literal(example)));
  }

  private record Reading(List<Field> fields, Supplier<TimeColumn> time) {}
}
