package org.fracepi.fit.internal.series;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.text.Period;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.columns.Column;

/** A series as the user gave it. NaN is a missing value. */
public final class Rows {
  public final Measure quantity;
  final RowTimes times;
  final double[] values;

  /** The days that each count covers, where the table says; otherwise NaN. */
  final double[] covered;

  public Rows(Measure quantity, RowTimes stamps, double[] values, double... covered) {
    double[] times = stamps.values();
    if (times.length != values.length) {
      throw new IllegalArgumentException(
          "'%s' has %s times and %s values. Give one value for each time, and NaN for a missing one."
              .formatted(quantity, times.length, values.length));
    }
    for (int i = 0; i < times.length; i++) {
      if (!Double.isFinite(times[i])) {
        throw new IllegalArgumentException(
            "The time in row %s of '%s' is missing or infinite. Fill it in, or drop the row."
                .formatted(i + 1, quantity));
      }
      if (Double.isInfinite(values[i])) {
        throw new IllegalArgumentException(
            "The value in row %s of '%s' is %s. Give a finite number, or NaN if it is missing."
                .formatted(i + 1, quantity, Numbers.exact(values[i])));
      }
    }
    this.quantity = quantity;
    this.times = stamps.covering(periodOf(quantity, stamps));
    this.values = values.clone();
    this.covered = padded(covered, values.length);
  }

  /**
   * New cases cover their row's period, and daily ones their date. A running total stands at the
   * end of a named week, month or year. All else is read at a moment.
   */
  private static Period periodOf(Measure quantity, RowTimes stamps) {
    Period period = stamps.period();
    if (quantity.isCumulative()) {
      return period.holdsItsDate() && !period.equals(Period.DAY) ? period : Period.IRREGULAR;
    }
    if (quantity.isSinceLastRow()) {
      return period;
    }
    boolean days = stamps.dated() && Arrays.stream(stamps.values()).allMatch(day -> day % 1 == 0);
    return quantity.period() > 0 && days ? Period.DAY : Period.IRREGULAR;
  }

  /** The moments at which the rows stand, and the start of periods that the rows name. */
  DoubleStream moments() {
    Period period = times.period();
    return Arrays.stream(times.values())
        .flatMap(
            time ->
                period.holdsItsDate()
                    ? DoubleStream.of(
                        period.start(time, times.dated()), period.end(time, times.dated()))
                    : DoubleStream.of(time));
  }

  private Rows(Rows rows, RowTimes times) {
    this.quantity = rows.quantity;
    this.times = times;
    this.values = rows.values;
    this.covered = rows.covered;
  }

  /** The same rows, each at the moment of its time. */
  Rows atMoments() {
    return new Rows(this, times.covering(Period.IRREGULAR));
  }

  /** These rows, and then more whose values are not known. */
  Rows followedBy(double[] later) {
    double[] all =
        DoubleStream.concat(Arrays.stream(times.values()), Arrays.stream(later)).toArray();
    return new Rows(quantity, times.with(all), padded(values, all.length), covered);
  }

  private static double[] padded(double[] values, int length) {
    double[] longer = Arrays.copyOf(values, length);
    Arrays.fill(longer, values.length, length, Double.NaN);
    return longer;
  }

  /** The rows from earliest to latest. */
  public int[] order() {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(row -> times.values()[row]))
        .mapToInt(Integer::intValue)
        .toArray();
  }

  public static double[] numbers(Column<?> column) {
    if (!(column instanceof NumericColumn<?> numbers)) {
      throw new IllegalArgumentException(
          "Column %s does not hold numbers. Choose another, or read the file with readCases."
              .formatted(column.name()));
    }
    return IntStream.range(0, numbers.size())
        .mapToDouble(row -> numbers.isMissing(row) ? Double.NaN : numbers.getDouble(row))
        .toArray();
  }
}
