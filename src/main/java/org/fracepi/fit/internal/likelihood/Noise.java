package org.fracepi.fit.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.FDistribution;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.fit.internal.series.Observed;
import org.fracepi.support.Numbers;

/**
 * How data scatter about the model. Each likelihood is written as a sum of squared residuals
 * (deviance residuals for counts) plus a term in the noise level alone, so one least-squares
 * optimiser serves them all. The level is a standard deviation, or the negative binomial's size k.
 */
public enum Noise {
  LEAST_SQUARES("least squares"),
  WEIGHTED("weighted least squares"),
  POISSON("Poisson likelihood"),
  NEGATIVE_BINOMIAL("negative binomial likelihood"),
  /** For starts only: on this scale a wave of the wrong size still points towards the right one. */
  LOGARITHMIC("least squares of logarithms");

  /** Scatter below this share of the data's size may be the solver's, so no less is assumed. */
  public static final double LEAST_SCATTER = 1e-6;

  /** A mean count is bent to stay above 0 from here down. */
  private static final double LEAST_MEAN = 1e-4;

  /** From this mean on, a Poisson count is drawn from the normal law, which is then as good. */
  private static final double NORMAL_FROM = 1000;

  public final String label;

  Noise(String label) {
    this.label = label;
  }

  public boolean isForCounts() {
    return this == POISSON || this == NEGATIVE_BINOMIAL;
  }

  /** How many noise levels are estimated. */
  public int levelCount(int series) {
    return this == POISSON ? 0 : this == LEAST_SQUARES ? 1 : series;
  }

  /** The rise in −2 log L at the ends of a 95% interval: an F test where a level is estimated. */
  public double threshold(int points, int unknowns) {
    if (this == POISSON) {
      return new ChiSquaredDistribution(null, 1).inverseCumulativeProbability(0.95);
    }
    int spare = points - unknowns;
    return points
        * Math.log1p(new FDistribution(null, 1, spare).inverseCumulativeProbability(0.95) / spare);
  }

  /** The most likely level of each series. */
  double[] levels(List<Observed> data, double[][] fitted) {
    double[] levels = new double[data.size()];
    if (this == LEAST_SQUARES) {
      double sum = 0;
      for (int s = 0; s < levels.length; s++) {
        sum += flooredSquares(data.get(s).values, fitted[s]);
      }
      Arrays.fill(levels, Math.sqrt(sum / data.stream().mapToInt(Observed::size).sum()));
      return levels;
    }
    for (int s = 0; s < levels.length; s++) {
      double[] values = data.get(s).values;
      levels[s] =
          switch (this) {
            case WEIGHTED -> Math.sqrt(flooredSquares(values, fitted[s]) / values.length);
            case NEGATIVE_BINOMIAL -> likeliestSize(values, fitted[s]);
            case LOGARITHMIC -> 1e-3 * size(values);
            default -> 1;
          };
    }
    return levels;
  }

  double residual(double value, double fitted, double level) {
    if (this == LOGARITHMIC) {
      return 10 * (signedLog(value / level) - signedLog(fitted / level));
    }
    if (!isForCounts()) {
      return (value - fitted) / level;
    }
    double mean = fitted > LEAST_MEAN ? fitted : LEAST_MEAN / (2 - fitted / LEAST_MEAN);
    double half =
        divergence(value, mean) - (this == POISSON ? 0 : divergence(value + level, mean + level));
    return Math.copySign(Math.sqrt(2 * Math.max(0, half)), value - mean);
  }

  /**
   * The residual that the optimiser sees. For a count of 0 the plain one is infinitely steep at a
   * mean of 0, which would stall it there, so a constant is added to its square.
   */
  double smoothResidual(double value, double fitted, double level) {
    return isForCounts() && value == 0
        ? -Math.sqrt(1 + devianceOfZero(fitted, level))
        : residual(value, fitted, level);
  }

  /** −2 log L of one series. */
  public double misfit(double[] values, double[] fitted, double level) {
    if (this == LEAST_SQUARES || this == WEIGHTED) {
      return flooredSquares(values, fitted) / (level * level)
          + values.length * (Math.log(2 * Math.PI) + 2 * Math.log(level));
    }
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      double residual = residual(values[i], fitted[i], level);
      sum +=
          isForCounts() && values[i] == 0 ? devianceOfZero(fitted[i], level) : residual * residual;
      sum -= 2 * logLikelihoodOfExactFit(values[i], level);
    }
    return sum;
  }

  /** The level at which the variance, or the part of it beyond Poisson's, is a multiple of this. */
  public double widened(double level, double multiple) {
    return isForCounts() ? level / multiple : level * Math.sqrt(multiple);
  }

  /** A random reading of a mean. For counts, a negative mean is taken as 0. */
  public double draw(double mean, double level, RandomDataGenerator random) {
    if (!isForCounts()) {
      return random.nextGaussian(mean, level);
    }
    double rate = this == POISSON ? mean : mean * random.nextGamma(level, 1 / level);
    if (rate >= NORMAL_FROM) {
      return Math.rint(random.nextGaussian(rate, Math.sqrt(rate)));
    }
    return rate > 0 ? (double) random.nextPoisson(rate) : 0;
  }

  public static double squares(double[] values, double[] fitted) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += (values[i] - fitted[i]) * (values[i] - fitted[i]);
    }
    return sum;
  }

  public static double size(double[] values) {
    double largest = Numbers.largest(values);
    return largest > 0 ? largest : 1;
  }

  private static double flooredSquares(double[] values, double[] fitted) {
    return squares(values, fitted) + values.length * Math.pow(LEAST_SCATTER * size(values), 2);
  }

  /** A negative mean counts as 0, with the corner rounded. */
  private double devianceOfZero(double mean, double k) {
    if (mean < 0) {
      return 2 * mean / (1 - mean / LEAST_MEAN);
    }
    return 2 * (this == POISSON ? mean : k * Math.log1p(mean / k));
  }

  private double logLikelihoodOfExactFit(double count, double k) {
    if (count == 0 || this == LOGARITHMIC) {
      return 0;
    }
    return this == POISSON
        ? count * Math.log(count) - count - Gamma.logGamma(count + 1)
        : -Math.log(count)
            - Beta.logBeta(count, k)
            - k * Math.log1p(count / k)
            - count * Math.log1p(k / count);
  }

  private double likeliestSize(double[] values, double[] fitted) {
    return Math.exp(
        new BrentOptimizer(1e-8, 1e-5)
            .optimize(
                new MaxEval(500),
                new UnivariateObjectiveFunction(logK -> misfit(values, fitted, Math.exp(logK))),
                GoalType.MINIMIZE,
                new SearchInterval(Math.log(1e-2), Math.log(1e9), Math.log(10)))
            .getPoint());
  }

  /** a·log(a/b) − a + b, without cancellation where a is near b. */
  private static double divergence(double a, double b) {
    double x = (a - b) / b;
    if (Math.abs(x) < 1e-3) {
      return b * x * x * (1.0 / 2 - x * (1.0 / 6 - x * (1.0 / 12 - x / 20)));
    }
    return a == 0 ? b : a * (x > -0.5 ? Math.log1p(x) : Math.log(a / b)) - (a - b);
  }

  private static double signedLog(double x) {
    return Math.copySign(Math.log1p(Math.abs(x)), x);
  }
}
