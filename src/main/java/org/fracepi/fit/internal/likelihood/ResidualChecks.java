package org.fracepi.fit.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.FDistribution;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.fit.internal.series.Observed;
import org.fracepi.support.Numbers;

/** Finds where the residuals are not the independent noise that the intervals assume. */
public final class ResidualChecks {
  /** A pattern is reported if chance gives it less often than this, and if it is strong. */
  private static final double RARE = 1e-3;

  private final Objective objective;
  private final Trial best;
  private final List<String> warnings = new ArrayList<>();

  private ResidualChecks(Objective objective, Trial best) {
    this.objective = objective;
    this.best = best;
  }

  public static List<String> warnings(Objective objective, Trial best) {
    var checks = new ResidualChecks(objective, best);
    List<double[]> noisy = new ArrayList<>();
    for (int s = 0; s < objective.data.size(); s++) {
      Observed series = objective.data.get(s);
      if (RunningTotals.holds(series, objective.model(best.values))) {
        checks.warnings.add(
            "'%s' is a running total. Each row repeats the errors before it, so the intervals are too narrow and AIC overstates differences. Fit its rises, from daily(table, column), to a count such as \"new S -> I\"."
                .formatted(series.name));
      }
      if (!isExact(series, best.fitted[s])) {
        noisy.add(checks.inspect(series, best.fitted[s], best.levels[s]));
      }
    }
    if (objective.noise == Noise.LEAST_SQUARES && noisy.size() > 1) {
      noisy.sort(Comparator.comparingDouble(ResidualChecks::meanSquare));
      if (scattersMore(noisy.get(noisy.size() - 1), noisy.get(0))) {
        checks.warnings.add(
            "The series scatter by different amounts, but least squares weighs all points alike."
                + " Use weightedLeastSquares(), or negativeBinomial() for counts.");
      }
    }
    if (objective.noise == Noise.POISSON) {
      checks.overdispersion();
    }
    return checks.warnings;
  }

  public static boolean hasStreaks(Objective objective, Trial best) {
    var checks = new ResidualChecks(objective, best);
    for (int s = 0; s < objective.data.size(); s++) {
      Observed series = objective.data.get(s);
      if (!isExact(series, best.fitted[s])) {
        checks.streaks(series, checks.residuals(series, best.fitted[s], best.levels[s]));
      }
    }
    return !checks.warnings.isEmpty();
  }

  /** What is left of an exact fit is rounding and the solver's error. */
  private static boolean isExact(Observed series, double[] fitted) {
    double scatter = Math.sqrt(Noise.squares(series.values, fitted) / series.size());
    return scatter <= 10 * Noise.LEAST_SCATTER * Noise.size(series.values);
  }

  private double[] residuals(Observed series, double[] fitted, double level) {
    double[] residuals = new double[series.size()];
    Arrays.setAll(residuals, i -> objective.noise.residual(series.values[i], fitted[i], level));
    return residuals;
  }

  /** Checks one series, and gives its residuals. */
  private double[] inspect(Observed series, double[] fitted, double level) {
    double[] residuals = residuals(series, fitted, level);
    double[] flat = new double[series.size()];
    Arrays.fill(flat, Arrays.stream(series.values).average().orElseThrow());
    if (Noise.squares(series.values, fitted) > 2 * Noise.squares(series.values, flat)) {
      warnings.add(
          "The model follows '%s' worse than a flat line does. Check the quantity, its units and the fixed values, or try more starts(n)."
              .formatted(series.name));
    }
    streaks(series, residuals);
    if (!objective.noise.isForCounts()) {
      growingScatter(series, fitted, residuals);
    }
    if (series.quantity.isCumulative()
        && series.times[0] == 0
        && fitted[0] == 0
        && series.values[0] > 0
        && Arrays.stream(series.values).allMatch(value -> value >= series.values[0])) {
      String first = Numbers.format(series.values[0]);
      warnings.add(
          "'%s' counts from 0 at t = 0, but the data begin at %s. To count on from there, fit \"%s + %s\"."
              .formatted(series.name, first, first, series.name));
    } else if (objective.noise.isForCounts()) {
      IntStream.range(0, fitted.length)
          .filter(i -> fitted[i] <= 0 && series.values[i] > 0)
          .findFirst()
          .ifPresent(
              i ->
                  warnings.add(
                      "The model gives no cases of '%s' at t = %s, where the data have some. That has likelihood 0, so the estimates and AIC are distorted."
                          .formatted(series.name, Numbers.format(series.times[i]))));
    }
    return residuals;
  }

  private void streaks(Observed series, double[] residuals) {
    double products = 0;
    for (int i = 1; i < residuals.length; i++) {
      products += residuals[i] * residuals[i - 1];
    }
    double correlation = products / Numbers.dot(residuals, residuals);
    if (correlation > Math.max(0.3, 3.1 / Math.sqrt(residuals.length))) {
      warnings.add(
          "The residuals of '%s' run in streaks (neighbours correlate at %s), so the intervals are too narrow and AIC overstates differences. %s"
              .formatted(
                  series.name,
                  Numbers.format(correlation, 2),
                  series.quantity.isCumulative()
                      ? "A total carries each error forward: fit the new cases."
                      : "The model misses something in the data."));
    }
  }

  private void growingScatter(Observed series, double[] fitted, double[] residuals) {
    double[] sorted =
        IntStream.range(0, fitted.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> fitted[i]))
            .mapToDouble(i -> residuals[i])
            .toArray();
    int half = sorted.length / 2;
    if (scattersMore(
        Arrays.copyOfRange(sorted, half, sorted.length), Arrays.copyOf(sorted, half))) {
      warnings.add(
          "'%s' scatters more where it is large, but least squares assumes an even scatter, so the intervals are unreliable. For counts, use negativeBinomial()."
              .formatted(series.name));
    }
  }

  private void overdispersion() {
    double[] residuals = objective.plainResiduals(best);
    double deviance = Numbers.dot(residuals, residuals);
    double spare = objective.points - objective.unknowns.size();
    if (deviance > 1.5 * spare && Gamma.regularizedGammaQ(spare / 2, deviance / 2) < RARE) {
      warnings.add(
          "The counts vary %s times as much as Poisson counts do, so the intervals are too narrow. Use negativeBinomial()."
              .formatted(Numbers.format(deviance / spare, 2)));
    }
  }

  private static boolean scattersMore(double[] wide, double[] narrow) {
    if (Math.min(wide.length, narrow.length) < 5) {
      return false;
    }
    double ratio = meanSquare(wide) / meanSquare(narrow);
    return ratio > 4
        && new FDistribution(null, narrow.length, wide.length).cumulativeProbability(1 / ratio)
            < RARE;
  }

  private static double meanSquare(double[] residuals) {
    return Numbers.dot(residuals, residuals) / residuals.length;
  }
}
