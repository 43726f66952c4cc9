package org.fracepi.data;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.data.internal.time.Coverage;
import org.fracepi.data.internal.time.Spacing;
import org.fracepi.data.internal.time.Timeline;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.text.CellText;
import org.fracepi.support.internal.text.Period;
import org.fracepi.support.internal.text.TimeNames;
import org.fracepi.support.internal.text.table.Notes;
import org.fracepi.support.internal.text.table.Tables;
import org.fracepi.support.internal.text.table.TextNumbers;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Cuts a table of case counts down to one series, and converts between totals and daily counts. The
 * table given is never changed, and a missing count never becomes 0 unasked.
 */
public final class Cases {
  private static final int MOST_FALLS_LISTED = 5;

  private static final double ROUNDING_DAYS = 1e-9;

  private Cases() {}

  /**
   * Returns the rows of a region, whatever the case and accents of its name. Further names narrow
   * the choice, and "column=name" looks in one column only.
   *
   * @throws IllegalArgumentException if a name is not found, or means different rows in different
   *     columns
   */
  public static Table region(Table table, String name, String... within) {
    Table rows = Tables.rows(table, Regions.rowsOf(table, name).stream());
    for (String narrower : within) {
      rows = Tables.rows(rows, Regions.rowsOf(rows, narrower).stream());
    }
    return rows;
  }

  /**
   * Returns the rows from one date to another, both included, written as 2020-03-31.
   *
   * @throws IllegalArgumentException if either is no date, a row has no date, or the window is
   *     reversed or holds no row
   */
  public static Table between(Table table, String first, String last) {
    return between(table, date(first), date(last));
  }

  /**
   * Returns the rows from one date to another, both included.
   *
   * @throws IllegalArgumentException if a row has no date, or the window is reversed or holds no
   *     row
   */
  public static Table between(Table table, LocalDate first, LocalDate last) {
    return window(
        table,
        dated(table),
        (double) first.toEpochDay(),
        (double) last.toEpochDay(),
        first + " to " + last);
  }

  /**
   * Returns the rows from one day to another, both included, with days counted as by {@link #days}.
   *
   * @throws IllegalArgumentException if a row has no time, or the window is reversed or holds no
   *     row
   */
  public static Table between(Table table, double firstDay, double lastDay) {
    var time = Timeline.of(table);
    double origin = origin(time);
    String window = "day " + Numbers.format(firstDay) + " to day " + Numbers.format(lastDay);
    return window(table, time, origin + firstDay, origin + lastDay, window);
  }

  /**
   * Returns one row per date, with the sum of a column. A sum with a missing term is missing. Rows
   * that add up others, by their label or by their values, are left out with a note.
   *
   * @throws IllegalArgumentException if the column is absent or not numeric, or a row has no time
   */
  public static Table sumByDate(Table table, String column) {
    var time = Timeline.of(table);
    double[] counts = counts(table, column);
    if (TimeNames.describesCases(column)) {
      Notes.tell(
          column + " does not look like a count. If each row is one case, use countByDate(table).");
    }
    double[] days = time.days();
    int[] order = time.order();
    int[] firstRows =
        IntStream.range(0, order.length)
            .filter(i -> i == 0 || days[order[i]] != days[order[i - 1]])
            .map(i -> order[i])
            .toArray();
    double[] dates = Numbers.pick(days, firstRows);
    int[] dateOfRow =
        Arrays.stream(days).mapToInt(day -> Arrays.binarySearch(dates, day)).toArray();
    var totals = new Totals(table, column, counts, dateOfRow, dates.length);
    totals.report();
    int[] terms = IntStream.of(order).filter(row -> !totals.rows.get(row)).toArray();
    double[] sums = new double[dates.length];
    IntStream.of(terms).forEach(row -> sums[dateOfRow[row]] += counts[row]);

    BitSet known = new BitSet();

    IntStream.of(order)
        .filter(row -> !Double.isNaN(counts[row]))
        .forEach(row -> known.set(dateOfRow[row]));
    int[] lost =
        IntStream.of(terms)
            .filter(row -> Double.isNaN(counts[row]) && known.get(dateOfRow[row]))
            .toArray();
    if (lost.length > 0) {
      Notes.tell(
          "A missing term costs %s of the %s dates their sum, first %s on %s. If missing means none, use sumByDate(missingAsZero(table, %s), %5$s)."
              .formatted(
                  IntStream.of(lost).map(row -> dateOfRow[row]).distinct().count(),
                  dates.length,
                  CellText.quoted(totals.labelsOf(lost[0])),
                  time.label(lost[0]),
                  CellText.literal(column)));
    }
    Table result =
        Table.create(
            table.name(),
            time.column().subset(firstRows),
            numbers(Tables.column(table, column).name(), sums));
    return result.isEmpty() ? result : Coverage.marked(result, time.period());
  }

  /**
   * Returns the table with a column's missing counts as 0, for a source that writes a dash for
   * none.
   *
   * @throws IllegalArgumentException if the column is absent or not numeric
   */
  public static Table missingAsZero(Table table, String column) {
    double[] counts =
        Arrays.stream(counts(table, column))
            .map(count -> Double.isNaN(count) ? 0 : count)
            .toArray();
    return replaced(table, IntStream.range(0, counts.length).toArray(), column, counts);
  }

  /**
   * Returns the number of rows on each date, for a list with one row per case. The counts are in
   * the column "cases", with 0 for a date without rows. Rows with no date are left out, with a
   * note.
   *
   * @throws IllegalArgumentException if no row has a time
   */
  public static Table countByDate(Table table) {
    return LineLists.count(table.name(), Timeline.of(table));
  }

  /**
   * Returns the number of rows on each date of the named column, such as the date of onset, as a
   * column "cases".
   *
   * @throws IllegalArgumentException if the column is absent or holds no time
   */
  public static Table countByDate(Table table, String dateColumn) {
    return LineLists.count(table.name(), Timeline.of(Tables.column(table, dateColumn)));
  }

  /**
   * Returns the table with a column's negative counts marked as missing, and notes their sum. Such
   * a count corrects earlier ones, which stay as they are.
   *
   * @throws IllegalArgumentException if the column is absent or not numeric
   */
  public static Table withoutNegatives(Table table, String column) {
    double[] counts = counts(table, column);
    var negatives = Arrays.stream(counts).filter(count -> count < 0).summaryStatistics();
    if (negatives.getCount() > 0) {
      Notes.tell(
          "The negative counts of %s are now missing: %s in all, with a sum of %s. The counts that they corrected are unchanged."
              .formatted(column, negatives.getCount(), Numbers.format(negatives.getSum())));
    }
    Arrays.setAll(counts, row -> counts[row] < 0 ? Double.NaN : counts[row]);
    return replaced(table, IntStream.range(0, counts.length).toArray(), column, counts);
  }

  /**
   * Returns the table in date order, with a column of totals replaced by the rise since the last
   * known total. The first rise is unknown, so it is missing unless the total is still 0. Where
   * totals or rows are missing, an added column holds the days that each rise covers, which a fit
   * heeds. A total that falls gives a negative count and a note.
   *
   * @throws IllegalArgumentException if the column is absent or not numeric, or a time is missing
   *     or repeated
   */
  public static Table daily(Table table, String column) {
    var time = Timeline.of(table);
    int[] order = time.series();
    double[] totals = counts(table, column);
    double[] rises = new double[order.length];
    List<String> falls = new ArrayList<>();
    List<String> afterGaps = new ArrayList<>();
    double[] days = time.days();
    double[] covered = new double[order.length];
    Period period = time.period();
    int known = -1;
    for (int i = 0; i < order.length; i++) {
      double total = totals[order[i]];
      if (known < 0 || Double.isNaN(total)) {
        rises[i] = total == 0 ? 0 : Double.NaN;
        covered[i] = Double.NaN;
      } else {
        rises[i] = total - totals[order[known]];
        covered[i] = days[order[i]] - days[order[known]];
        if (known < i - 1
            || (period.isRegular()
                && days[order[i]]
                    > period.after(days[order[known]], 1, time.hasDates())
                        + period.count() * period.unit().days() / 2)) {
          afterGaps.add(time.label(order[i]));
        }
      }
      if (rises[i] < 0) {
        falls.add(time.label(order[i]) + " (by " + Numbers.format(-rises[i]) + ")");
      }
      known = Double.isNaN(total) ? known : i;
    }
    if (!falls.isEmpty()) {
      int listed = Math.min(falls.size(), MOST_FALLS_LISTED);
      Notes.tell(
          "The total %s falls on %s%s. Negative daily counts are kept: a source may correct its totals, or the column may not be a running total. To mark them as missing, use withoutNegatives(table, %s)."
              .formatted(
                  column,
                  String.join(", ", falls.subList(0, listed)),
                  falls.size() > listed ? " and " + (falls.size() - listed) + " more days" : "",
                  CellText.literal(column)));
    }
    noteGap(time, order, "Each count is the rise since the row before.");
    Table result = replaced(table, order, column, rises);
    if (!afterGaps.isEmpty()) {
      String name = Timeline.coverName(Tables.column(table, column).name());
      Notes.tell(
          "Column %s has gaps. The rise on %s covers all the time since the last known total, as the column '%s' says. Give a fit this table, not its arrays, so that it allows for that."
              .formatted(column, Suggestions.list(afterGaps), name));
      without(result, name).addColumns(numbers(name, covered));
    }
    return result;
  }

  /**
   * Returns the table in date order, with a column of daily counts replaced by its running total.
   * The total starts at the first known count. From a later missing count on, it is missing too,
   * unless {@link #daily} put that count into a later rise.
   *
   * @throws IllegalArgumentException if the column is absent or not numeric, or a time is missing
   *     or repeated
   */
  public static Table cumulative(Table table, String column) {
    return cumulative(table, column, 0);
  }

  /**
   * Returns the table in date order, with a column of daily counts replaced by a running total that
   * carries on from the total before the first known count.
   *
   * @throws IllegalArgumentException if that total is not finite, the column is absent or not
   *     numeric, or a time is missing or repeated
   */
  public static Table cumulative(Table table, String column, double before) {
    if (!Double.isFinite(before)) {
      throw new IllegalArgumentException(
          "The total before is " + before + ". Give a finite number.");
    }
    var time = Timeline.of(table);
    int[] order = time.series();
    double[] counts = counts(table, column);
    double[] totals = new double[order.length];
    int start = 0;
    while (start < order.length && Double.isNaN(counts[order[start]])) {
      totals[start++] = Double.NaN;
    }
    if (start > 0 && start < order.length && before == 0) {
      Notes.tell(
          "%s is missing before %s, so the total counts from then. Give the total until then as cumulative(table, column, before)."
              .formatted(column, time.label(order[start])));
    }
    double total = before;
    List<String> falls = new ArrayList<>();
    BitSet inLaterRise = inLaterRise(time, order, column);
    for (int i = start; i < order.length; i++) {
      double count = counts[order[i]];
      if (Double.isNaN(count) && inLaterRise.get(i)) {
        totals[i] = Double.NaN;
        continue;
      }
      if (Double.isNaN(count) && !Double.isNaN(total)) {
        Notes.tell(
            "%s is missing on %s, so the total is missing from then on."
                .formatted(column, time.label(order[i])));
      }
      if (count < 0) {
        falls.add(time.label(order[i]));
      }
      total += count;
      totals[i] = total;
    }
    if (!falls.isEmpty()) {
      Notes.tell(
          "The total falls where " + column + " is negative: " + Suggestions.list(falls) + ".");
    }
    noteGap(time, order, "The total holds only the counts that are listed.");
    return without(replaced(table, order, column, totals), Timeline.coverName(column));
  }

  /**
   * Returns each row's time in days: since the earliest date, or since the 0 of the table's own
   * numbers, whether those count days, weeks or years.
   *
   * @throws IllegalArgumentException if a time is missing or repeated
   */
  public static double[] days(Table table) {
    var time = Timeline.of(table);
    return since(time, origin(time));
  }

  /**
   * Returns each row's time in days since a date written as 2020-03-31.
   *
   * @throws IllegalArgumentException if that is no date, or a row's date is missing or repeated
   */
  public static double[] days(Table table, String dayZero) {
    return since(dated(table), (double) date(dayZero).toEpochDay());
  }

  /**
   * Returns a column's numbers, with NaN where one is missing.
   *
   * @throws IllegalArgumentException if the column is absent or not numeric
   */
  public static double[] counts(Table table, String column) {
    if (Tables.column(table, column) instanceof StringColumn text && TextNumbers.hasNumbers(text)) {
      return TextNumbers.of(text);
    }
    if (!(table.column(column) instanceof NumericColumn<?> numbers)) {
      List<String> others = table.numericColumns().stream().map(Column::name).toList();
      throw new IllegalArgumentException(
          "Column %s does not hold numbers. These do: %s."
              .formatted(column, Suggestions.list(others)));
    }
    return IntStream.range(0, numbers.size())
        .mapToDouble(row -> numbers.isMissing(row) ? Double.NaN : numbers.getDouble(row))
        .toArray();
  }

  /** The places in the order that a later count covers. */
  private static BitSet inLaterRise(Timeline time, int[] order, String column) {
    double[] days = time.days();
    double[] covered = time.covered(column);
    BitSet places = new BitSet();
    for (int i = 0; i < order.length; i++) {
      double since = days[order[i]] - covered[order[i]] + ROUNDING_DAYS;
      for (int before = i - 1; before >= 0 && days[order[before]] > since; before--) {
        places.set(before);
      }
    }
    return places;
  }

  private static Table without(Table table, String column) {
    return Tables.has(table, column) ? table.removeColumns(column) : table;
  }

  private static double[] since(Timeline time, double origin) {
    time.series();
    return Arrays.stream(time.days()).map(day -> day - origin).toArray();
  }

  private static double origin(Timeline time) {
    time.requireComplete();
    return time.hasDates() ? Arrays.stream(time.days()).min().orElse(0) : 0;
  }

  private static Timeline dated(Table table) {
    var time = Timeline.of(table);
    if (!time.hasDates()) {
      throw new IllegalArgumentException(
          "Column %s holds day numbers or the like, not dates. Use days, as in between(table, 0, 30) and days(table)."
              .formatted(time.column().name()));
    }
    return time;
  }

  private static Table window(Table table, Timeline time, double from, double to, String window) {
    time.requireComplete();
    if (!(from <= to)) {
      throw new IllegalArgumentException(
          "The window is " + window + ". Give its earlier end first.");
    }
    double[] days = time.days();
    int[] rows =
        IntStream.range(0, days.length)
            .filter(row -> days[row] >= from && days[row] <= to)
            .toArray();
    if (rows.length == 0 && !table.isEmpty()) {
      int[] order = time.order();
      throw new IllegalArgumentException(
          "No row lies in %s. The table runs from %s to %s."
              .formatted(window, time.label(order[0]), time.label(order[order.length - 1])));
    }
    return Tables.rows(table, IntStream.of(rows));
  }

  private static void noteGap(Timeline time, int[] order, String meaning) {
    double[] days = time.days();
    Spacing spacing = time.spacing();
    for (int i = 1; i < order.length; i++) {
      if (Math.abs(days[order[i]] - spacing.after(days[order[i - 1]], 1)) > ROUNDING_DAYS) {
        Notes.tell(
            "The rows are not all %s apart: %s follows %s. %s"
                .formatted(spacing, time.label(order[i]), time.label(order[i - 1]), meaning));
        return;
      }
    }
    if (spacing.days() != 1) {
      Notes.tell("The rows are " + spacing + " apart. " + meaning);
    }
  }

  private static Table replaced(Table table, int[] order, String name, double[] values) {
    Table result = Tables.rows(table, IntStream.of(order));
    return result.replaceColumn(name, numbers(Tables.column(table, name).name(), values));
  }

  static Column<?> numbers(String name, double[] values) {
    if (Arrays.stream(values)
        .anyMatch(v -> Math.abs(v) >= Integer.MAX_VALUE || Math.abs(v % 1) > 0)) {
      return DoubleColumn.create(name, values);
    }
    IntColumn whole = IntColumn.create(name, values.length);
    for (int row = 0; row < values.length; row++) {
      if (!Double.isNaN(values[row])) {
        whole.set(row, (int) values[row]);
      }
    }
    return whole;
  }

  /**
   * Returns the date in a text such as 2020-03-31.
   *
   * @hidden
   */
  public static LocalDate date(String text) {
    try {
      return LocalDate.parse(text.strip());
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(
          "'" + text + "' is not a date. Write year, month and day, as in 2020-03-31.", e);
    }
  }
}
