package org.fracepi.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.predict;
import static org.fracepi.fit.Examples.DECAY;
import static org.fracepi.fit.Examples.LINE;
import static org.fracepi.fit.Examples.days;
import static org.fracepi.fit.Examples.noisy;
import static org.fracepi.fit.Examples.school;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.fracepi.Reference;
import org.fracepi.calculus.MittagLeffler;
import org.fracepi.data.CaseFiles;
import org.fracepi.data.ReadOptions;
import org.fracepi.model.Model;
import org.fracepi.support.Parallel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

class EstimatesTest {
  private static final Model CONSTANT = model("compartments X = 5\nD X = 0");
  private static final double[] COUNTS = {3, 14, 0, 7, 22, 5, 9, 1, 12, 30, 4, 6};

  @Test
  void boardingSchoolHasItsKnownOptimumBeyondTheSliderRange() {
    Fit fit = school().run();
    assertThat(fit.estimate("beta")).isCloseTo(1.66923, within(5e-6));
    assertThat(fit.estimate("γ")).isCloseTo(0.44345, within(5e-6));
    assertThat(fit.sumOfSquares()).isCloseTo(4121.94, within(5e-3));
    assertThat(fit.model().value("beta")).isEqualTo(fit.estimate("beta"));
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void boardingSchoolNeedsNoMemory() {
    Fit fit = school().estimating("order").run();
    assertThat(fit.estimate("order")).isEqualTo(1);
    assertThat(fit.interval("order").high()).isEqualTo(1);
    assertThat(fit.memory().favoursMemory()).isFalse();
    assertThat(fit.memory().aicGain()).isEqualTo(-2);
    assertThat(fit.toString()).contains("need no memory", "order sits on its upper bound");
  }

  @ParameterizedTest
  @ValueSource(doubles = {6e7, 1e5})
  void italyReachesItsKnownOptimum(double population) {
    Path file = Path.of("../shared/data/italy_national_first_wave.csv");
    assumeTrue(Files.exists(file), "The public case counts are not beside the project.");
    Model sir =
        model(
            """
            compartments S = N - I, I = 221, R = 0
            parameters beta = 0.3, gamma = 0.1, N = 1000
            S -> I : beta*S*I/N
            I -> R : gamma*I
            """);
    Fit fit =
        fit(sir.with("N", population))
            .to("I", CaseFiles.read(file, ReadOptions.defaults()), "totale_positivi")
            .estimating("beta", "gamma", "N", "I", "order")
            .run();
    assertThat(fit.sumOfSquares()).isLessThanOrEqualTo(1.7674e9);
    assertThat(fit.estimate("order")).isEqualTo(1);
    assertThat(fit.toString()).contains("streaks", "t = 0 is 2020-02-24");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.6, 0.9})
  void recoversTheOrderOfAnIndependentSolution(double order) {
    List<double[]> rows = Reference.rows("seir", order);
    Model seir = builtIn("seir");
    Fit fit =
        fit(seir.scaled("beta2", 3).scaled("kappa", 0.5))
            .to(
                "I",
                rows.stream().mapToDouble(row -> row[0]).toArray(),
                rows.stream().mapToDouble(row -> row[3]).toArray())
            .estimating("beta2", "kappa", "order")
            .starts(2)
            .run();
    assertThat(fit.estimate("order")).isCloseTo(order, within(1e-6));
    assertThat(fit.estimate("beta2")).isCloseTo(seir.value("beta2"), withinPercentage(1e-3));
    assertThat(fit.memory().favoursMemory()).isTrue();
    assertThat(fit.warnings()).isEmpty();
  }

  @Property(tries = 8, seed = "1")
  void recoversMittagLefflerDecayAtIrregularTimes(
      @ForAll @DoubleRange(min = 0.6, max = 0.95) double order,
      @ForAll @DoubleRange(min = 0.02, max = 2) double gamma) {
    double[] times = {7.7, 0.3, 1, 1.1, 2.9, 4, 12, 19.5, 31, 50};
    double[] values =
        Arrays.stream(times)
            .map(t -> 250 * MittagLeffler.value(order, 1, -gamma * Math.pow(t, order)))
            .toArray();
    Fit fit = fit(DECAY).to("I", times, values).estimating("gamma", "I", "order").starts(2).run();
    assertThat(fit.estimate("order")).isCloseTo(order, within(1e-6));
    assertThat(fit.estimate("I")).isCloseTo(250, within(1e-3));
  }

  @Test
  void intervalsOfAStraightLineAreStudents() {
    double[] values = noisy(Arrays.stream(days(12)).map(t -> 40 + 3 * t).toArray(), 4);
    var regression = new SimpleRegression();
    Arrays.stream(days(12)).forEach(t -> regression.addData(t, values[(int) t - 1]));
    Fit fit = fit(LINE).to("X", days(12), values).estimating("a", "X").run();
    double half = regression.getSlopeConfidenceInterval();
    assertThat(fit.estimate("X")).isCloseTo(regression.getIntercept(), within(1e-5));
    assertThat(fit.interval("a").low()).isCloseTo(regression.getSlope() - half, within(half / 500));
    assertThat(fit.interval("a").high())
        .isCloseTo(regression.getSlope() + half, within(half / 500));
    double variance = regression.getSumSquaredErrors() / 12;
    assertThat(fit.aic()).isCloseTo(12 * Math.log(2 * Math.PI * variance) + 12 + 6, within(1e-6));
  }

  @Test
  void poissonFitOfAConstantIsTheMean() {
    Fit fit = fit(CONSTANT).to("X", days(12), COUNTS).estimating("X").poisson().run();
    double mean = StatUtils.mean(COUNTS);
    assertThat(fit.estimate("X")).isCloseTo(mean, within(1e-5));
    assertThat(fit.logLikelihood()).isCloseTo(poisson(mean), within(1e-8));
    assertThat(2 * (poisson(mean) - poisson(fit.interval("X").high())))
        .isCloseTo(3.8415, within(0.01));
    assertThat(fit.toString()).contains("Use negativeBinomial()");
  }

  @Test
  void negativeBinomialFitMatchesAScanOfItsDensity() {
    Fit fit = fit(CONSTANT).to("X", days(12), COUNTS).estimating("X").negativeBinomial().run();
    double mean = StatUtils.mean(COUNTS);
    double best = Double.NEGATIVE_INFINITY;
    for (int step = 500; step < 5000; step++) {
      double k = step / 1000.0;
      double sum = 0;
      for (double y : COUNTS) {
        sum += Gamma.logGamma(y + k) - Gamma.logGamma(k) - Gamma.logGamma(y + 1);
        sum += k * Math.log(k / (k + mean)) + y * Math.log(mean / (k + mean));
      }
      best = Math.max(best, sum);
    }
    assertThat(fit.estimate("X")).isCloseTo(mean, within(1e-4));
    assertThat(fit.aic()).isCloseTo(4 - 2 * best, within(1e-5));
  }

  @Test
  void weightedSeriesCountByTheirOwnScatter() {
    Model truth = DECAY.with("gamma", 0.2);
    Fitting both =
        fit(DECAY)
            .to("I", days(30), noisy(predict(truth, "I", days(30)), 0.01))
            .to("R", days(30), noisy(predict(truth, "R", days(30)), 10))
            .estimating("gamma");
    Fit weighted = both.weightedLeastSquares().run();
    assertThat(weighted.interval("gamma").low()).isBetween(0.1998, 0.2);
    assertThat(weighted.interval("gamma").high()).isBetween(0.2, 0.2002);
    assertThat(both.run().toString()).contains("Use weightedLeastSquares()");
  }

  @Test
  void profileAgreesWithFitsAtFixedOrders() {
    double[] values = noisy(predict(DECAY.with("gamma", 0.3).withOrder(0.7), "I", days(25)), 2);
    Fit free = fit(DECAY).to("I", days(25), values).estimating("gamma", "order").run();
    Table profile = free.profile();
    double order = profile.doubleColumn("order").get(0);
    Fit fixed = fit(DECAY.withOrder(order)).to("I", days(25), values).estimating("gamma").run();
    assertThat(profile.doubleColumn("rise").get(0))
        .isCloseTo(25 * Math.log(fixed.sumOfSquares() / free.sumOfSquares()), within(1e-3));
    assertThat(profile.doubleColumn("gamma").get(0))
        .isCloseTo(fixed.estimate("gamma"), within(1e-4));
    Fit ordinary = fit(DECAY).to("I", days(25), values).estimating("gamma").run();
    assertThat(free.memory().aicGain()).isCloseTo(ordinary.aic() - free.aic(), within(1e-5));
    assertThat(free.memory().sentence()).startsWith("The data favour memory");
  }

  @Test
  void threadsDoNotChangeTheResult() {
    double[] ill =
        noisy(predict(Examples.TOWN.with("beta", 0.7).withOrder(0.8), "I", days(50)), 20);
    Fitting setUp =
        fit(Examples.TOWN).to("I", days(50), ill).estimating("beta", "gamma", "order").seed(5);
    try {
      System.setProperty(Parallel.THREADS, "1");
      Fit alone = setUp.run();
      System.setProperty(Parallel.THREADS, "5");
      Fit together = setUp.run();
      assertThat(together.estimate("beta")).isEqualTo(alone.estimate("beta"));
      assertThat(together.interval("order")).isEqualTo(alone.interval("order"));
    } finally {
      System.clearProperty(Parallel.THREADS);
    }
  }

  @Test
  void stopsOnInterrupt() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(school().starts(5000)::run).isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  private static double poisson(double mean) {
    var distribution = new PoissonDistribution(mean);
    return Arrays.stream(COUNTS).map(y -> distribution.logProbability((int) y)).sum();
  }
}
