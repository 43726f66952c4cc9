package org.fracepi.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.fracepi.fit.internal.forecast.PredictiveBands;
import org.fracepi.fit.internal.likelihood.Noise;
import org.fracepi.fit.internal.series.Observed;
import org.fracepi.fit.internal.series.RowTimes;
import org.fracepi.fit.internal.series.TimeAxis;
import org.fracepi.support.Numbers;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * The rows that would follow a fit's data, each with a 95% band for the value that will be seen.
 * The band holds the doubt about the estimates and the noise, but no doubt about the model.
 * Immutable.
 */
public final class Forecast {
  private final Fit fit;
  private final Table table;
  private final String summary;
  private final List<String> warnings;

  Forecast(Fit fit, List<Observed> rows, PredictiveBands bands, String span, List<String> doubts) {
    this.fit = fit;
    List<String> all = new ArrayList<>(doubts);
    for (int s = 0; s < rows.size(); s++) {
      boolean counts = rows.get(s).quantity.isCount();
      double[] curve = bands.expected[s];
      if (counts && Arrays.stream(curve).anyMatch(y -> y < -1e-6 * Noise.size(curve) - 1e-6)) {
        all.add(
            "The model's '%s' turns negative, as it can below order 1. The forecast shows 0 there."
                .formatted(rows.get(s).name));
      }
    }
    if (bands.lost > 0) {
      all.add(
          "The model blows up for %s%% of the likely estimates. The band leaves them out, so it is too narrow."
              .formatted(Numbers.format(100 * bands.lost, 2)));
    }
    warnings = List.copyOf(all);
    table = Table.create("Forecast with 95% bands");
    table.addColumns(
        StringColumn.create(
            "series",
            rows.stream().flatMap(each -> Arrays.stream(each.times).mapToObj(t -> each.name))));
    addCalendar(rows);
    add("t", rows, s -> rows.get(s).times);
    add("forecast", rows, bands::shown);
    add("low", rows, s -> bands.low[s]);
    add("high", rows, s -> bands.high[s]);
    String seen = "";
    if (rows.stream()
        .flatMapToDouble(each -> Arrays.stream(each.values))
        .anyMatch(Double::isFinite)) {
      add("observed", rows, s -> rows.get(s).values);
      DoubleColumn observed = table.doubleColumn("observed");
      seen =
          " The band holds %s of the %s values that were held out."
              .formatted(bands.inside(), observed.size() - observed.countMissing());
    }
    summary = "Forecast for the %s after the fitted rows.%s".formatted(span, seen);
  }

  /**
   * Returns a row for each future point: series, the date or the data's own time, the model's t,
   * forecast (the curve of the estimates), low and high. Where rows were held out, also observed.
   */
  public Table table() {
    return table.copy();
  }

  /** Returns the fit that it continues. */
  public Fit fit() {
    return fit;
  }

  /** Returns what it covers, and how it fared on any rows that were held out, in words. */
  public String summary() {
    return summary;
  }

  /** Returns what a reader should know before trusting it. */
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>(List.of(summary));
    for (int row = 0; row < table.rowCount(); row++) {
      lines.add(
          "  %s at %s: %s (95%% band %s)"
              .formatted(
                  table.getString(row, "series"),
                  table.containsColumn("date") && !table.column("date").isMissing(row)
                      ? table.getString(row, "date")
                      : "t = " + Numbers.format(table.doubleColumn("t").getDouble(row)),
                  Numbers.format(table.doubleColumn("forecast").getDouble(row), 4),
                  new Interval(
                      table.doubleColumn("low").getDouble(row),
                      table.doubleColumn("high").getDouble(row))));
    }
    warnings.forEach(warning -> lines.add("Warning: " + warning));
    return String.join("\n", lines);
  }

  /** Dates, or the data's own numbers where those are not the model's t. */
  private void addCalendar(List<Observed> rows) {
    if (rows.stream().anyMatch(each -> each.stamps.dated())) {
      DateColumn dates = DateColumn.create("date");
      for (Observed each : rows) {
        for (double day : each.stamps.values()) {
          if (each.stamps.dated()) {
            dates.append(TimeAxis.date(day));
          } else {
            dates.appendMissing();
          }
        }
      }
      table.addColumns(dates);
      return;
    }
    RowTimes first = rows.get(0).stamps;
    if (!first.unit().isEmpty()
        && !first.unit().equals(fit.model().timeUnit().singular())
        && rows.stream().allMatch(each -> each.stamps.unit().equals(first.unit()))) {
      add(
          first.unit(),
          rows,
          s ->
              Arrays.stream(rows.get(s).stamps.values())
                  .map(day -> day / first.daysAUnit())
                  .toArray());
    }
  }

  private void add(String name, List<Observed> rows, IntFunction<double[]> ofSeries) {
    table.addColumns(
        DoubleColumn.create(
            name,
            IntStream.range(0, rows.size()).mapToObj(ofSeries).flatMapToDouble(Arrays::stream)));
  }
}
