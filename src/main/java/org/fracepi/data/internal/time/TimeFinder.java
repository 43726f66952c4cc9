package org.fracepi.data.internal.time;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.DateText;
import org.fracepi.support.internal.text.Period;
import org.fracepi.support.internal.text.TimeNames;
import org.fracepi.support.internal.text.Unit;
import org.fracepi.support.internal.text.table.Tables;
import org.fracepi.support.internal.text.table.TimeSettings;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Chooses the columns that give a table's time. Dates come first. Otherwise every {@link
 * TimeFormat} that the names and cells allow is listed, and the one that tells most rows apart
 * wins: year and week beat the year alone.
 */
public final class TimeFinder {

  private final Table table;
  private final TimeSettings settings;
  private final boolean wholeFile;
  private final List<Column<?>> columns = new ArrayList<>();

  TimeFinder(Table table, TimeSettings settings, boolean wholeFile) {
    this.table = table;
    this.settings = settings;
    this.wholeFile = wholeFile;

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
    Table settled = withColumn(table, time, settings, notes);
    Period period = settings.covers() != null ? settings.covers() : time.period();
    if (period == null && holdsDates(time.column()) && !settings.columns().isEmpty()) {
      // The copy that is named "date" has lost a heading such as "week ending".
      period = Timeline.of(time.column()).period();
      period = period.holdsItsDate() ? period : null;
    }
    return period == null ? settled : Coverage.marked(settled, period);
  }

  private static Table withColumn(
      Table table, TimeColumn time, TimeSettings settings, Consumer<String> notes) {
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
    List<TimeFormat.Reading> readings =
        TimeFormat.readings(new Fields(table, columns, settings, wholeFile));
    TimeFormat.Reading best = null;
    int most = dates.isEmpty() ? -1 : 1;
    for (TimeFormat.Reading reading : readings) {
      int distinct = distinct(reading.fields());
      if (distinct > most) {
        best = reading;
        most = distinct;
      }
    }
    if (best != null) {
      return best.time().get();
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

  static boolean varies(Column<?> column) {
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
}
