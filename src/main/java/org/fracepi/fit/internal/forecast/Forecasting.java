package org.fracepi.fit.internal.forecast;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fracepi.data.internal.time.Timeline;
import org.fracepi.fit.internal.likelihood.Trial;
import org.fracepi.fit.internal.search.Explanation;
import org.fracepi.fit.internal.series.Observed;
import org.fracepi.fit.internal.series.RowTimes;
import org.fracepi.fit.internal.series.Rows;
import org.fracepi.fit.internal.series.Sample;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.internal.Lazy;
import tech.tablesaw.api.Table;

/** Runs a fit's explanations on to other rows. The draws are made once, when first needed. */
public final class Forecasting {
  private final Sample sample;

  /** The first is the fit's own. */
  private final List<Explanation> explanations;

  private final long seed;
  private final List<Lazy<List<Trial>>> draws;
  private final Lazy<HeldOut> heldOut = new Lazy<>(this::score);

  public Forecasting(Sample sample, List<Explanation> explanations, long seed) {
    this.sample = sample;
    this.explanations = explanations;
    this.seed = seed;
    draws =
        explanations.stream()
            .map(each -> new Lazy<>(() -> LikelihoodDraws.of(each, seed)))
            .toList();
  }

  /** What the fit's own explanation expects of some rows. */
  public PredictiveBands bands(List<Observed> rows) {
    return bands(explanations.get(0), rows);
  }

  public HeldOut heldOut() {
    if (!sample.holdsOut()) {
      throw new IllegalArgumentException(
          "No rows were held out of this fit. Add, say, holdingOut(14) and run it again.");
    }
    return heldOut.get();
  }

  /** The fit's own values for a table's rows, in the table's order. */
  public double[] at(String quantity, Table table) {
    Explanation own = explanations.get(0);
    var measure = new Measure(own.objective.model, quantity);
    RowTimes times = RowTimes.of(Timeline.of(table), sample.axis.unit);
    var rows = new Rows(measure, times, new double[table.rowCount()]);
    double[] sorted = own.curve(sample.observed(table, rows));
    int[] order = rows.order();
    double[] values = new double[order.length];
    for (int k = 0; k < order.length; k++) {
      values[order[k]] = sorted[k];
    }
    return values;
  }

  public Map<String, double[]> curves(String series, double[] times) {
    List<Observed> rows =
        Stream.concat(sample.fitted.stream(), sample.heldOut.stream())
            .filter(each -> each.name.equals(series))
            .toList();
    Map<String, double[]> curves = new LinkedHashMap<>();
    for (Explanation each : explanations) {
      try {
        curves.put(
            each.label,
            rows.get(0).quantity.isSinceLastRow()
                ? rows.stream().map(each::curve).flatMapToDouble(Arrays::stream).toArray()
                : each.curve(series, times));
      } catch (NoAnswerException blowsUp) {
        curves.put(each.label, Arrays.stream(times).map(t -> Double.NaN).toArray());
      }
    }
    return curves;
  }

  private HeldOut score() {
    return new HeldOut(explanations, sample.heldOut, each -> bands(each, sample.heldOut));
  }

  private PredictiveBands bands(Explanation explanation, List<Observed> rows) {
    return new PredictiveBands(
        explanation, draws.get(explanations.indexOf(explanation)).get(), rows, seed);
  }
}
