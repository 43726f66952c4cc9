package org.fracepi.chance;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** How a quantity at one time is spread over random runs. It displays as bars. Immutable. */
public final class Histogram {
  private static final int MOST_BARS = 50;

  private final Model model;
  private final String quantity;
  private final double time;
  private final double[] values;

  Histogram(Model model, String quantity, double time, double[] values) {
    this.model = model;
    this.quantity = quantity;
    this.time = time;
    this.values = values;
  }

  /** Returns the model that was run. */
  public Model model() {
    return model;
  }

  /** Returns the quantity, as it was written. */
  public String quantity() {
    return quantity;
  }

  /** Returns the time at which it was read. */
  public double time() {
    return time;
  }

  /** Returns a row for each bar: where it runs "from" and "to", and its "share" of the runs. */
  public Table table() {
    double least = StatUtils.min(values);
    double span = StatUtils.max(values) - least;
    // Bars over counts must each cover equally many whole numbers, or some would look too tall.
    boolean whole = Arrays.stream(values).allMatch(value -> value == Math.rint(value));
    double width = whole ? Math.ceil((span + 1) / MOST_BARS) : span > 0 ? span / MOST_BARS : least;
    double start = whole ? least - 0.5 : span > 0 ? least : least - Math.abs(least) / 2;
    double step = Math.abs(width);
    int[] counts = new int[Math.min(MOST_BARS, (int) ((least + span - start) / step) + 1)];
    for (double value : values) {
      counts[Math.min(counts.length - 1, (int) ((value - start) / step))]++;
    }
    return Table.create(
        quantity + " at t = " + Numbers.format(time),
        DoubleColumn.create(
            "from", IntStream.range(0, counts.length).mapToDouble(k -> start + k * step)),
        DoubleColumn.create(
            "to", IntStream.rangeClosed(1, counts.length).mapToDouble(k -> start + k * step)),
        DoubleColumn.create(
            "share", Arrays.stream(counts).mapToDouble(count -> count / (double) values.length)));
  }

  @Override
  public String toString() {
    double deviation = Math.sqrt(StatUtils.variance(values));
    return "%s at t = %s over %s runs: mean %s ± %s (one standard error), standard deviation %s, median %s, from %s to %s."
        .formatted(
            quantity,
            Numbers.format(time),
            values.length,
            Numbers.format(StatUtils.mean(values), 4),
            Numbers.format(deviation / Math.sqrt(values.length), 2),
            Numbers.format(deviation, 4),
            Numbers.format(Outbreaks.quantile(values, 0.5)),
            Numbers.format(StatUtils.min(values)),
            Numbers.format(StatUtils.max(values)));
  }
}
