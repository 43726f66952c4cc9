package org.fracepi.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.text.table.Notes;
import tech.tablesaw.api.ColumnType;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Finds the rows of a table that add up other rows, so that a sum does not count them twice.
 *
 * <p>A word for "total" shows some. The rest show in their values: the rows of one label, added up
 * by date, equal those of several other labels in the same column, over the whole table or within
 * one label of another column. Small counts agree by chance, so the agreement must hold more bits
 * than the choice of the parts took. The search for parts has a fixed budget of work.
 */
final class Totals {
  /** Beyond this, a chance agreement is rarer than one in a thousand. */
  private static final double SURE_BITS = 10;

  private static final double NEARLY = 0.02;
  private static final long MOST_CELLS = 20_000_000;
  private static final long WORK_FOR_ONE = 3_000_000;

  /** The rows to leave out. */
  final BitSet rows = new BitSet();

  private final double[] counts;
  private final int[] dateOfRow;
  private final int dates;
  private final List<Labels> columns = new ArrayList<>();
  private final Set<String> found = new LinkedHashSet<>();
  private final Set<String> doubts = new LinkedHashSet<>();
  private long workLeft = 200_000_000;

  /** Looks through a table's counts, given the number of each row's date. */
  Totals(Table table, String column, double[] counts, int[] dateOfRow, int dates) {
    this.counts = counts;
    this.dateOfRow = dateOfRow;
    this.dates = dates;
    if (counts.length == dates) {
      return;
    }
    leaveOutNamed(Regions.totalLabels(table));
    Stream.of(table.stringColumns()).forEach(text -> addLabels(text, column));
    // Ages and codes may be numbers.
    for (Column<?> numbers : table.columnsOfType(ColumnType.INTEGER)) {
      if (!rowsDiffer() && numbers.countUnique() <= 2L * counts.length / dates) {
        addLabels(numbers, column);
      }
    }
    int[] all = IntStream.range(0, counts.length).toArray();
    columns.forEach(labels -> search(labels, all, 1));
    for (Labels outer : columns) {
      Collection<List<Integer>> parts =
          IntStream.of(all)
              .boxed()
              .collect(Collectors.groupingBy(row -> outer.ofRow[row]))
              .values();
      columns.stream()
          .filter(labels -> !labels.equals(outer))
          .forEach(
              labels ->
                  parts.forEach(
                      part ->
                          search(
                              labels, part.stream().mapToInt(row -> row).toArray(), parts.size())));
    }
  }

  /** Says what is left out, and what may be a total but is not. */
  void report() {
    if (!rows.isEmpty()) {
      Notes.tell(
          "The sums leave out the rows that are totals already, %s in all%s."
              .formatted(
                  rows.cardinality(),
                  found.isEmpty() ? "" : ". These add up others: " + Suggestions.list(found)));
    }
    doubts.removeAll(found);
    if (!doubts.isEmpty()) {
      Notes.tell(
          "The sums may count cases twice: the rows of %s are about a total of others. If so, pick them with region(table, name)."
              .formatted(Suggestions.list(doubts)));
    }
  }

  /** The labels of a row, for a message. */
  String labelsOf(int row) {
    return columns.isEmpty()
        ? "row " + (row + 1)
        : columns.stream()
            .map(labels -> labels.column.getString(row))
            .collect(Collectors.joining(" "))
            .strip();
  }

  private void leaveOutNamed(int[] words) {
    int[] fewest = new int[dates];
    Arrays.fill(fewest, Integer.MAX_VALUE);
    for (int row = 0; row < words.length; row++) {
      fewest[dateOfRow[row]] = Math.min(fewest[dateOfRow[row]], words[row]);
    }
    IntStream.range(0, words.length)
        .filter(row -> words[row] > fewest[dateOfRow[row]])
        .forEach(rows::set);
  }

  /** A column holds labels if it tells apart rows of one date, and so is no part of the time. */
  private void addLabels(Column<?> column, String summed) {
    Map<String, Integer> codes = new HashMap<>();
    int[] ofRow =
        IntStream.range(0, counts.length)
            .map(row -> codes.computeIfAbsent(column.getString(row), text -> codes.size()))
            .toArray();
    int[] ofDate = new int[dates];
    IntStream.range(0, ofRow.length).forEach(row -> ofDate[dateOfRow[row]] = ofRow[row]);
    if (!column.name().equalsIgnoreCase(summed)
        && (long) codes.size() * dates <= MOST_CELLS
        && IntStream.range(0, ofRow.length).anyMatch(row -> ofDate[dateOfRow[row]] != ofRow[row])) {
      columns.add(new Labels(column, ofRow));
    }
  }

  private boolean rowsDiffer() {
    long[] keys =
        IntStream.range(0, counts.length)
            .mapToLong(
                row ->
                    columns.stream()
                        .mapToLong(labels -> labels.ofRow[row])
                        .reduce(dateOfRow[row], (key, code) -> key * 1_000_003 + code))
            .sorted()
            .toArray();
    return IntStream.range(1, keys.length).noneMatch(i -> keys[i] == keys[i - 1]);
  }

  /** Looks among some rows, which are one of so many such sets, for labels that add up others. */
  private void search(Labels labels, int[] among, int sets) {
    Interrupts.check();
    Map<Integer, Series> byLabel = new LinkedHashMap<>();
    for (int row : among) {
      if (!rows.get(row)) {
        byLabel
            .computeIfAbsent(
                labels.ofRow[row],
                code ->
                    new Series(labels.column.name() + "=" + labels.column.getString(row), dates))
            .add(row, dateOfRow[row], counts[row]);
      }
    }
    List<Series> all =
        byLabel.values().stream()
            .filter(series -> series.sum > 0)
            .sorted(Comparator.comparingDouble(series -> -series.sum))
            .toList();
    if (all.size() < 3) {
      return;
    }
    double sure = SURE_BITS + log2((double) all.size() * sets);
    Series largest = all.get(0);
    List<Series> rest = all.subList(1, all.size());
    double[] others = new double[dates];
    rest.forEach(series -> Arrays.setAll(others, date -> others[date] + series.values[date]));
    // A total may go on for longer than its parts.
    BitSet shared = new BitSet();
    rest.forEach(series -> shared.or(series.known));
    largest.known.and(shared);
    double whole = largest.known.stream().mapToDouble(date -> largest.values[date]).sum();
    long levels =
        Math.round(largest.known.stream().mapToDouble(date -> others[date]).sum() / whole);
    double apart =
        largest.known.stream()
                .mapToDouble(
                    date -> Math.abs(others[date] - (double) levels * largest.values[date]))
                .sum()
            / whole;
    boolean varied = rest.stream().anyMatch(series -> !series.keepsItsShareOf(largest));
    if (levels == 1 && apart < 1e-12 && largest.bits() > sure) {
      leaveOut(largest, all);
      return;
    }
    boolean any = false;
    for (int k = 0; k + 2 < all.size() && varied && workLeft > 0; k++) {
      if (addsUp(all.get(k), all.subList(k + 1, all.size()), sure)) {
        leaveOut(all.get(k), all);
        any = true;
      }
    }
    if (levels > 1 && apart < 1e-12 && varied && largest.bits() > sure) {
      // The rest is the whole on several levels. Where those were not all found, the whole is
      // surer.
      double kept =
          all.stream()
              .filter(series -> !rows.get(series.rows.get(0)))
              .mapToDouble(series -> series.sum)
              .sum();
      if (Math.abs(kept - largest.sum) > 1e-12 * kept) {
        rest.forEach(series -> series.rows.forEach(rows::set));
        largest.rows.forEach(rows::clear);
        Notes.tell(
            "The rows of %s add up all others, on %s levels, so they alone are taken."
                .formatted(largest.name, levels));
        all.forEach(series -> found.remove(series.name));
      }
    } else if (!any
        && sets == 1
        && levels >= 1
        && levels <= 4
        && apart < NEARLY
        && largest.sum > 1.1 * rest.get(0).sum) {
      doubts.add(largest.name);
    }
  }

  /** A total stays on a date for which its parts have no rows. */
  private void leaveOut(Series series, List<Series> all) {
    BitSet withParts = new BitSet();
    all.stream()
        .filter(other -> other.sum < series.sum)
        .forEach(other -> withParts.or(other.listed));
    series.rows.stream().filter(row -> withParts.get(dateOfRow[row])).forEach(rows::set);
    found.add(series.name);
  }

  /** Whether two or more of some smaller series add up to one, beyond chance. */
  private boolean addsUp(Series whole, List<Series> smaller, double sure) {
    if (whole.bits() <= sure) {
      return false;
    }
    int[] known = whole.known.stream().toArray();
    List<double[]> parts =
        smaller.stream()
            .filter(series -> series.sum < whole.sum)
            .map(series -> IntStream.of(known).mapToDouble(date -> series.values[date]).toArray())
            .filter(
                part ->
                    IntStream.range(0, known.length)
                        .allMatch(i -> part[i] <= whole.values[known[i]]))
            .toList();
    var search = new SubsetSum(parts, known.length, Math.min(workLeft, WORK_FOR_ONE));
    int taken =
        search.partsOf(IntStream.of(known).mapToDouble(date -> whole.values[date]).toArray());
    workLeft -= search.work + (long) smaller.size() * known.length;
    return taken > 1
        && whole.bits()
            > sure + CombinatoricsUtils.binomialCoefficientLog(smaller.size(), taken) / Math.log(2);
  }

  private static double log2(double x) {
    return Math.log(x) / Math.log(2);
  }

  @SuppressWarnings("ArrayRecordComponent") // Compared only with itself.
  private record Labels(Column<?> column, int[] ofRow) {}

  /** The counts of one label, added up by date. A missing count adds nothing. */
  private static final class Series {
    final String name;
    final double[] values;
    final BitSet known = new BitSet();
    final BitSet listed = new BitSet();
    final List<Integer> rows = new ArrayList<>();
    double sum;

    Series(String name, int dates) {
      this.name = name;
      this.values = new double[dates];
    }

    void add(int row, int date, double count) {
      rows.add(row);
      listed.set(date);
      if (!Double.isNaN(count)) {
        known.set(date);
        values[date] += count;
        sum += count;
      }
    }

    /** How much it takes to guess the values. */
    double bits() {
      return known.stream().mapToDouble(date -> log2(1 + Math.abs(values[date]))).sum();
    }

    /** If so, further dates tell no more than the first. */
    boolean keepsItsShareOf(Series whole) {
      return IntStream.range(0, values.length)
          .allMatch(
              date -> Math.abs(values[date] - whole.values[date] * sum / whole.sum) < 1e-9 * sum);
    }
  }
}
