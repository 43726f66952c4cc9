package org.fracepi.data.internal.time;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.Period;
import org.fracepi.support.internal.text.TimeNames;
import org.fracepi.support.internal.text.Unit;
import org.fracepi.support.internal.text.table.Notes;
import org.fracepi.support.internal.text.table.Tables;
import org.fracepi.support.internal.text.table.TimeSettings;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** The time of each row of a table, in days. */
public final class Timeline {
  private final Table table;
  private final TimeColumn time;
  private final Unit unit;
  private final double[] days;

  private Timeline(Table table, TimeSettings settings, Consumer<String> notes) {
    this.table = table;
    this.time = new TimeFinder(table, settings, false).find(notes);
    this.unit = Objects.requireNonNullElse(time.unit(), Unit.DAY);
    this.days = new double[table.rowCount()];
    Arrays.setAll(days, this::dayOf);
  }

  /**
   * Returns the time that the table's columns give.
   *
   * @throws IllegalArgumentException if there is none, or it could mean two things
   */
  public static Timeline of(Table table) {
    return new Timeline(table, TimeSettings.NONE, Notes::tell);
  }

  static Timeline quiet(Table table) {
    return new Timeline(table, TimeSettings.NONE, note -> {});
  }

  /**
   * Returns the time in one column, whatever its name.
   *
   * @throws IllegalArgumentException if it holds none, or could mean two things
   */
  public static Timeline of(Column<?> column) {
    return new Timeline(
        Tables.of("", List.of(column)),
        new TimeSettings(List.of(column.name()), null, null, null, null),
        Notes::tell);
  }

  /** Returns the name of the column that says how many days each count in another covers. */
  public static String coverName(String column) {
    return "days covered by " + column;
  }

  /** Returns the time as one column, of dates or of numbers in their own unit. */
  public Column<?> column() {
    return time.isMade() && hasDates()
        ? time.column().copy().setName(TimeColumn.DATE)
        : time.column();
  }

  /** Returns whether the rows have dates, rather than numbers. */
  public boolean hasDates() {
    return TimeFinder.holdsDates(time.column());
  }

  /** Returns each row's time in days, since 1970 for dates, and NaN where it is missing. */
  public double[] days() {
    return days.clone();
  }

  /** Returns the days in one unit of the column; 1 for dates. */
  public double unitDays() {
    return unit.days();
  }

  /** Returns the unit of the column, such as "week"; "day" for dates. */
  public String unitName() {
    return unit.singular();
  }

  /** Returns whether the table has a column that is named as one of weeks. */
  public boolean countsWeeks() {
    return table.columnNames().stream().anyMatch(name -> TimeNames.unit(name) == Unit.WEEK);
  }

  /** Returns whether the numbers were taken for days although nothing says what they count. */
  public boolean unitAssumed() {
    return !hasDates() && time.unit() == null;
  }

  /**
   * Checks that the time can serve a model in this unit, such as "years".
   *
   * @throws IllegalArgumentException if the numbers could be in days or in that unit
   */
  public void requireUnit(String modelUnit) {
    if (unitAssumed() && !modelUnit.equals("days")) {
      throw new IllegalArgumentException(
          "Column %1$s could count days or, like the model, %2$s. Read the file with readOptions().timeIn(\"%2$s\") or %3$s, or name the column \"time (%2$s)\"."
              .formatted(time.column().name(), modelUnit, Unit.DAY.option()));
    }
  }

  /** Returns the usual step between rows. */
  public Spacing spacing() {
    return Spacing.of(days, hasDates());
  }

  /** Returns the period that each row's count covers. */
  public Period period() {
    Period named = time.period();
    return named != null ? named : Coverage.of(table, time.column().name(), days, hasDates(), unit);
  }

  /** Returns a sentence on how the time was read. */
  public String sentence() {
    String name = time.column().name();
    if (time.isMade()) {
      return "Time is " + time.meaning();
    }
    return hasDates()
        ? "Time comes from the dates in column " + name + ", typically " + spacing() + " apart."
        : "Time comes from column "
            + name
            + (unitAssumed() ? ", taken to be in " : ", in ")
            + unit.plural()
            + ".";
  }

  /** Returns the days that each count covers, or NaN where that is its row's period. */
  public double[] covered(String column) {
    double[] covered = new double[days.length];
    Arrays.fill(covered, Double.NaN);
    String name = coverName(column);
    if (Tables.has(table, name) && table.column(name) instanceof NumericColumn<?> spans) {
      Arrays.setAll(covered, row -> spans.isMissing(row) ? Double.NaN : spans.getDouble(row));
    }
    return covered;
  }

  /** Returns a row's time for a message. */
  public String label(int row) {
    return hasDates()
        ? LocalDate.ofEpochDay((long) days[row]).toString()
        : unit.singular() + " " + Numbers.format(days[row] / unit.days());
  }

  /**
   * Returns the rows from earliest to latest.
   *
   * @throws IllegalArgumentException if a time is missing
   */
  public int[] order() {
    requireComplete();
    return IntStream.range(0, days.length)
        .boxed()
        .sorted(Comparator.comparingDouble(row -> days[row]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /**
   * Returns the rows from earliest to latest, which must be one series.
   *
   * @throws IllegalArgumentException if a time is missing or repeated
   */
  public int[] series() {
    int[] order = order();
    for (int i = 1; i < order.length; i++) {
      if (days[order[i]] == days[order[i - 1]]) {
        boolean counts =
            table.numericColumns().stream()
                .map(Column::name)
                .anyMatch(
                    name -> !TimeNames.describesCases(name) && !name.equals(time.column().name()));
        throw new IllegalArgumentException(
            "The table has several rows for "
                + label(order[i])
                + ". "
                + (counts
                    ? "Pick one series with region(table, name), or add them up with"
                        + " sumByDate(table, column). "
                    : "")
                + "If each row is one case, count them with countByDate(table)."
                + finerTime());
      }
    }
    return order;
  }

  /**
   * Checks that every row has a time.
   *
   * @throws IllegalArgumentException if one has none
   */
  public void requireComplete() {
    for (int row = 0; row < days.length; row++) {
      if (Double.isNaN(days[row])) {
        String name = time.column().name();
        throw new IllegalArgumentException(
            "Column %s is empty in row %s of the table. Fill it in, or drop such rows with table.where(table.column(%s).isNotMissing())."
                .formatted(name, row + 1, CellText.literal(name)));
      }
    }
  }

  /**
   * Advice where the rows are years, and another column may hold their weeks under an unknown name.
   */
  private String finerTime() {
    List<String> names = table.columnNames();
    int year =
        IntStream.range(0, names.size() - 1)
            .filter(i -> TimeNames.unit(names.get(i)) == Unit.YEAR)
            .findFirst()
            .orElse(-1);
    if (year < 0
        || spacing().months() % 12 != 0
        || (spacing().months() == 0 && days[0] != days[days.length - 1])
        || !(table.column(year + 1) instanceof NumericColumn)) {
      return "";
    }
    return " If another column holds the week or month, name both, as in readOptions().time(%s, %s).timeIn(\"weeks\")."
        .formatted(CellText.literal(names.get(year)), CellText.literal(names.get(year + 1)));
  }

  private double dayOf(int row) {
    Column<?> column = time.column();
    if (column.isMissing(row)) {
      return Double.NaN;
    }
    if (column instanceof NumericColumn<?> numbers) {
      return numbers.getDouble(row) * unit.days();
    }
    LocalDate date =
        column instanceof DateTimeColumn times
            ? times.get(row).toLocalDate()
            : ((DateColumn) column).get(row);
    return (double) date.toEpochDay();
  }
}
