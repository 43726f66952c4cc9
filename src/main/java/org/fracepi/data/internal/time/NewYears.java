package org.fracepi.data.internal.time;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Finds the turns of the year in rows that have none written, such as weeks 51, 52, 1, 2. */
final class NewYears {
  private NewYears() {}

  /**
   * The number of new years before each row. Where numbers repeat, the table's text tells the
   * series apart, and each starts in the first year.
   *
   * @param highest the highest number within a year
   * @param mayRepeat whether one series may hold a number twice, a year apart
   */
  static double[] passed(
      Table table, List<Field> sources, double[] numbers, int highest, boolean mayRepeat) {
    List<Integer> rows =
        IntStream.range(0, numbers.length)
            .filter(row -> !Double.isNaN(numbers[row]))
            .boxed()
            .toList();
    List<StringColumn> labels =
        Arrays.stream(table.stringColumns())
            .filter(
                column -> sources.stream().noneMatch(s -> s.column.name().equals(column.name())))
            .toList();
    Collection<List<Integer>> all = List.of(rows);
    if (repeats(rows, numbers)) {
      all =
          rows.stream()
              .collect(Collectors.groupingBy(row -> labels.stream().map(c -> c.get(row)).toList()))
              .values();
    }
    double[] years = new double[numbers.length];
    for (List<Integer> series : all) {
      if (!mayRepeat && repeats(series, numbers)) {
        return new double[numbers.length];
      }
      int size = series.size();
      double rises = 0;
      for (int i = 1; i < size; i++) {
        double step = numbers[series.get(i)] - numbers[series.get(i - 1)];
        rises += Math.abs(step) > highest / 2.0 ? -Math.signum(step) : Math.signum(step);
      }
      boolean newestFirst = rises < 0;
      for (int i = 1; i < size; i++) {
        int row = series.get(newestFirst ? size - 1 - i : i);
        int before = series.get(newestFirst ? size - i : i - 1);
        // A step across the turn is short: at most a quarter of a year.
        boolean turn = highest - numbers[before] + numbers[row] <= highest / 4.0;
        years[row] = years[before] + (turn ? 1 : 0);
      }
    }
    return years;
  }

  private static boolean repeats(List<Integer> rows, double[] numbers) {
    return rows.stream().map(row -> numbers[row]).distinct().count() < rows.size();
  }
}
