package org.fracepi.fit.internal.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.fracepi.fit.internal.likelihood.Noise;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Precision;
import org.fracepi.fit.internal.likelihood.Trial;
import org.fracepi.fit.internal.search.Explanation;
import org.fracepi.fit.internal.series.Observed;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Parallel;

/**
 * What an explanation expects of rows that it has not seen.
 *
 * <p><b>Method.</b> The model is solved from t = 0, with all its memory, for each of the {@link
 * LikelihoodDraws}. Noise is added to those curves, at a level that is itself drawn as a variance
 * estimated from n points is. For a straight line this gives Student's prediction interval.
 *
 * <p><b>Accuracy.</b> Chance moves an end of the band by a few percent of its width.
 */
public final class PredictiveBands {
  private static final int VALUES_A_ROW = 5000;
  private static final double TAIL = 0.025;

  /** By series and row: the curve of the best estimates, and the ends of the 95% band. */
  public final double[][] expected;

  public final double[][] low;
  public final double[][] high;

  /** The share of the draws whose curves blow up before the last row, and are left out. */
  public final double lost;

  private final Noise noise;
  private final List<Observed> rows;
  private final List<double[][]> curves = new ArrayList<>();
  private final List<double[]> levels = new ArrayList<>();

  /** The rows are those of each series in turn; a series may have none. */
  PredictiveBands(Explanation explanation, List<Trial> draws, List<Observed> rows, long seed) {
    this.rows = rows;
    Objective ahead = explanation.objective.on(rows);
    noise = ahead.noise;
    expected = ahead.solve(explanation.best.values, Precision.FINE);
    List<Trial> distinct = draws.stream().distinct().toList();
    List<Optional<double[][]>> solved =
        Parallel.map(
            "Forecasting",
            distinct.size(),
            k -> Optional.ofNullable(ahead.trySolve(distinct.get(k).values, Precision.PROFILE)));
    Map<Trial, double[][]> curveOf = new HashMap<>();
    IntStream.range(0, solved.size())
        .forEach(k -> solved.get(k).ifPresent(curve -> curveOf.put(distinct.get(k), curve)));
    var source = new Well19937c(seed);
    int points = explanation.objective.points;
    var spread = new ChiSquaredDistribution(source, points);
    for (int k = 0; k < Math.max(VALUES_A_ROW, draws.size()); k++) {
      Trial draw = draws.get(k % draws.size());
      double[][] curve = curveOf.get(draw);
      if (curve != null) {
        double variance = points / spread.sample();
        curves.add(curve);
        levels.add(
            Arrays.stream(draw.levels).map(level -> noise.widened(level, variance)).toArray());
      }
    }
    lost = 1 - curves.size() / (double) Math.max(VALUES_A_ROW, draws.size());
    if (curves.isEmpty()) {
      throw new NoAnswerException("The model blows up within the forecast. Choose a shorter one.");
    }
    low = new double[rows.size()][];
    high = new double[rows.size()][];
    var random = new RandomDataGenerator(source);
    for (int s = 0; s < rows.size(); s++) {
      boolean neverNegative =
          Arrays.stream(explanation.objective.data.get(s).values).allMatch(v -> v >= 0);
      band(s, neverNegative ? 0 : Double.NEGATIVE_INFINITY, random);
    }
  }

  /** The curve of a series as it is shown: a count is never below 0. */
  public double[] shown(int s) {
    return Arrays.stream(expected[s])
        .map(y -> rows.get(s).quantity.isCount() ? Math.max(0, y) : y)
        .toArray();
  }

  /** How many of the known values lie in the band. */
  public int inside() {
    return (int) byRow((s, i) -> low[s][i] <= seen(s, i) && seen(s, i) <= high[s][i] ? 1 : 0).sum();
  }

  double meanError() {
    double[][] shown =
        IntStream.range(0, rows.size()).mapToObj(this::shown).toArray(double[][]::new);
    return byRow((s, i) -> Math.abs(seen(s, i) - shown[s][i])).average().orElseThrow();
  }

  /** −2 log of the chance, or density, given to each known value, summed. Lower is better. */
  double surprise() {
    return byRow(this::surprise).sum();
  }

  private double surprise(int s, int i) {
    Interrupts.check();
    double[] value = {seen(s, i)};
    double[] misfits = new double[curves.size()];
    Arrays.setAll(
        misfits, k -> noise.misfit(value, new double[] {curves.get(k)[s][i]}, levels.get(k)[s]));
    double least = Arrays.stream(misfits).min().orElseThrow();
    double mean =
        Arrays.stream(misfits).map(m -> Math.exp((least - m) / 2)).average().orElseThrow();
    return least - 2 * Math.log(mean);
  }

  private double seen(int s, int i) {
    return rows.get(s).values[i];
  }

  private DoubleStream byRow(ToDoubleBiFunction<Integer, Integer> ofRow) {
    return IntStream.range(0, rows.size())
        .boxed()
        .flatMapToDouble(
            s ->
                IntStream.range(0, rows.get(s).size()).mapToDouble(i -> ofRow.applyAsDouble(s, i)));
  }

  private void band(int s, double floor, RandomDataGenerator random) {
    low[s] = new double[rows.get(s).size()];
    high[s] = new double[low[s].length];
    double[] values = new double[curves.size()];
    int cut = (int) (TAIL * values.length);
    for (int i = 0; i < low[s].length; i++) {
      Interrupts.check();
      for (int k = 0; k < values.length; k++) {
        values[k] = Math.max(floor, noise.draw(curves.get(k)[s][i], levels.get(k)[s], random));
      }
      Arrays.sort(values);
      low[s][i] = values[cut];
      high[s][i] = values[values.length - 1 - cut];
    }
  }
}
