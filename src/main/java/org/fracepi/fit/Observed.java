package org.fracepi.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.Numbers;

/** The usable points of a series, in time order, with notes on what was left out. */
final class Observed {
  final Measure quantity;
  final double[] times;
  final double[] periodStarts;
  final double[] values;
  final List<String> notes = new ArrayList<>();

  /** The origin is time 0 for dates, in days since 1970. */
  Observed(Rows rows, double origin) {
    quantity = rows.quantity;
    int[] order =
        IntStream.range(0, rows.times.length)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> rows.times[row]))
            .mapToInt(Integer::intValue)
            .toArray();
    double shift = rows.dated ? origin : 0;
    double[] all = Arrays.stream(Numbers.pick(rows.times, order)).map(t -> t - shift).toArray();
    if (all.length > 0 && all[0] < 0) {
      throw new IllegalArgumentException(
          "'%s' begins at t = %s, before the model starts at 0. Drop the earlier rows, or count time from an earlier day."
              .formatted(quantity, Numbers.format(all[0])));
    }
    double[] given = Numbers.pick(rows.values, order);
    // A row with a missing count still ends a period, so periods are found before rows are dropped.
    double[] starts = quantity.periodStarts(all);
    int[] known = IntStream.range(0, all.length).filter(i -> !Double.isNaN(given[i])).toArray();
    int[] kept = Arrays.stream(known).filter(i -> !Double.isNaN(starts[i])).toArray();
    if (kept.length == 0) {
      throw new IllegalArgumentException(
          "'%s' has no usable value in its %s rows. Check the column and the rows chosen."
              .formatted(quantity, all.length));
    }
    times = Numbers.pick(all, kept);
    periodStarts = Numbers.pick(starts, kept);
    values = Numbers.pick(given, kept);
    if (known.length < all.length) {
      notes.add(
          "Left out of '%s' as missing: %s of %s values."
              .formatted(quantity, all.length - known.length, all.length));
    }
    if (kept.length < known.length) {
      notes.add(
          "The first count of '%s' is left out: its period is not known to lie after t = 0."
              .formatted(quantity));
    }
    if (quantity.isSinceLastRow() && !Measure.isEven(all)) {
      notes.add(
          "The rows of '%s' are unevenly spaced, and each counts the cases since the row before. If each counts one day, write \"daily\" for \"new\"."
              .formatted(quantity));
    }
    if (rows.dated && Arrays.stream(all).distinct().count() < all.length) {
      notes.add(
          "'%s' has several rows for one date, and all are fitted. If they are different regions, pick one with region(table, name)."
              .formatted(quantity));
    }
  }

  int size() {
    return values.length;
  }
}
