package org.fracepi.chance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.mittagLeffler;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.outbreaks;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.stat.StatUtils;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Parallel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random runs against exact solutions of the master equation, within four standard errors. */
class OutbreaksTest {
  private static final int RUNS = 20_000;
  private static final Model RECOVERY = model("compartments I = 100; infected I; I -> : 0.1*I");
  private static final Model SIR =
      model("compartments S = 198, I = 2, R = 0; infected I; S -> I : 0.3*S*I/200; I -> R : 0.1*I");

  private static void assertMoments(double[] values, double mean, double deviation) {
    double root = Math.sqrt(values.length);
    assertThat(StatUtils.mean(values)).isCloseTo(mean, within(4 * deviation / root));
    double[] squares = Arrays.stream(values).map(x -> (x - mean) * (x - mean)).toArray();
    assertThat(StatUtils.mean(squares))
        .isCloseTo(
            deviation * deviation, within(4 * Math.sqrt(StatUtils.variance(squares)) / root));
  }

  private static void assertChance(double share, double exact) {
    assertThat(share).isCloseTo(exact, within(4 * Math.sqrt(exact * (1 - exact) / RUNS)));
  }

  @Test
  void recoveryWithMemory() {
    assertMoments(
        outbreaks(RECOVERY.withOrder(0.7), 10, RUNS, 1).values("I", 10), 60.44924, 18.85316);
  }

  @ParameterizedTest
  @CsvSource({"0.7, 10.17799, 6.29733, 0.059403", "1, 14.99700, 6.10194, 0.085628"})
  void sisHoweverItIsWritten(double order, double mean, double deviation, double extinct) {
    for (String text :
        new String[] {
          "compartments S = 27, I = 3; S -> I : 0.5*S*I/30; I -> S : 0.2*I",
          "compartments S = 27, I = 3; D S = 0.2*I - 0.5*S*I/30; D I = I*(0.5*S/30 - 0.2)"
        }) {
      Outbreaks many = outbreaks(model(text + "; infected I").withOrder(order), 33, RUNS, 2);
      assertMoments(many.values("I", 20), mean, deviation);
      assertChance(many.extinctBy(20), extinct);
    }
  }

  @Test
  void theFinalSizeHasTwoHumpsAndIgnoresTheOrder() {
    double[] sizes = outbreaks(SIR, 1000, RUNS, 3).values("R", 1000);
    assertMoments(sizes, 166.30190, 59.12378);
    assertChance(Arrays.stream(sizes).filter(size -> size <= 20).count() / (double) RUNS, 0.115190);
    assertThat(outbreaks(SIR.withOrder(0.8), 1e15, 500, 3).values("R", 1e15))
        .containsExactly(Arrays.copyOf(sizes, 500));
  }

  /** Kolmogorov's distance, at the level that chance exceeds once in 10,000 times. */
  @Property(tries = 12, seed = "1")
  void waitsFollowTheMittagLefflerLaw(
      @ForAll @DoubleRange(min = 0.1, max = 1) double order,
      @ForAll @DoubleRange(min = 0.01, max = 100) double rate) {
    Waits waits = new Waits(order, new SplittableRandom(4));
    double[] drawn = DoubleStream.generate(() -> waits.next(rate)).limit(RUNS).sorted().toArray();
    for (int k = 100; k < RUNS; k += 200) {
      assertThat(mittagLeffler(order, 1, -rate * Math.pow(drawn[k], order)))
          .isCloseTo(1 - k / (double) RUNS, within(2.23 / Math.sqrt(RUNS)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.1*(1 + sin(t)) | 1.1839071529076453",
        "0.01*t | 0.5",
        "0.2*step(t - 7) | 0.6",
        "50*step(0.01 - abs(t - 3)) | 1",
        "500*step(t - K)*step(K + 0.002 - t) | 1",
        "500*step(0.001 - abs(t - K)) | 1",
        "0.1*step(K - 2) | 1"
      })
  void ratesThatVaryWithTimeAreExact(String rate, double integral) {
    Model model = model("compartments I = 5, K = 3; D K = 0; I -> : I*" + rate);
    double stays = Math.exp(-integral);
    assertMoments(
        outbreaks(model, 10, 5000, 5).values("I", 10),
        5 * stays,
        Math.sqrt(5 * stays * (1 - stays)));
  }

  /**
   * Births and deaths that balance leave the mean, and add twice their integral to the variance.
   */
  @Test
  void ratesThatCancelStillVaryWithTime() {
    Model model = model("compartments I = 5; -> I : 0.02*t*I; I -> : 0.02*t*I");
    assertMoments(outbreaks(model, 10, 2000, 5).values("I", 10), 5, Math.sqrt(2 * 5));
    Model calm = model("compartments I = 5; parameters a = 0; order 0.7; I -> : (1 + a*cos(t))*I");
    assertThat(outbreaks(calm, 1, 50, 5).values("I", 1))
        .isEqualTo(
            outbreaks(model("compartments I = 5; order 0.7; I -> : I"), 1, 50, 5).values("I", 1));
  }

  @Test
  void theMomentOfAnEventInvertsTheIntegralOfItsRate() {
    Hazard hazard = new Hazard(model("compartments I = 1; I -> : I*exp(t)"), 9);
    assertThat(hazard.reaches(Math::exp, new double[] {1}, 1, 30))
        .isCloseTo(Math.log(Math.E + 30), within(1e-9));
    assertThat(hazard.reaches(Math::exp, new double[] {1}, 1, 1e4)).isInfinite();
  }

  @Test
  void countsBalanceTheCompartmentsInEveryRun() {
    Outbreaks many = outbreaks(SIR.withOrder(0.9), 50, 200, 6);
    assertThat(many.values("cumulative S -> I", 17.3))
        .containsExactly(many.values("198 - S", 17.3));
    assertThat(many.mean("daily S -> I", 20))
        .isCloseTo(many.mean("S", 19) - many.mean("S", 20), within(1e-9));
    assertThat(many.values("S + I + R", 50)).containsOnly(200);
    assertThatThrownBy(() -> many.mean("cumulative 0.1*I", 3))
        .hasMessageContaining("S -> I, I -> R");
  }

  @Test
  void quantilesAndHistogramsDescribeTheSameValues() {
    Outbreaks many = outbreaks(SIR, 100, 1000, 7);
    double[] sorted = Arrays.stream(many.values("R", 100)).sorted().toArray();
    assertThat(many.quantile("R", 100, 0.95)).isEqualTo(sorted[949]);
    assertThat(many.quantile("R", 100, 0)).isEqualTo(sorted[0]);
    for (String quantity : new String[] {"R", "R/200", "0.5", "S + I + R"}) {
      double[] values = many.values(quantity, 100);
      var bars = many.histogram(quantity, 100).table();
      assertThat(bars.doubleColumn("share").sum()).isCloseTo(1, within(1e-12));
      assertThat(bars.doubleColumn("share").get(0))
          .isEqualTo(
              Arrays.stream(values).filter(x -> x < bars.doubleColumn("to").get(0)).count() / 1e3);
    }
    assertThat(many.extinction(0).toString()).contains("0 of 1000", "within 0.003");
    assertThat(new Outbreaks.Share(20, 100).standardError()).isCloseTo(0.04, within(1e-15));
  }

  @Test
  void theSeedAloneDecidesTheResult() {
    double[] onAll = outbreaks(SIR, 50, 300, 8).values("I", 25);
    System.setProperty(Parallel.THREADS, "1");
    try {
      assertThat(outbreaks(SIR, 50, 300, 8).values("I", 25)).containsExactly(onAll);
    } finally {
      System.clearProperty(Parallel.THREADS);
    }
    assertThat(outbreaks(SIR, 77, 300, 8).values("I", 25)).containsExactly(onAll);
    assertThat(outbreaks(SIR, 50, 300, 9).values("I", 25)).isNotEqualTo(onAll);
  }

  @Test
  void aPopulationMayDieOut() {
    Model model = model("compartments S = 3, I = 1; S -> I : S*I/(S + I); I -> : I; S -> : S");
    assertThat(outbreaks(model, 100, 50, 1).values("S + I", 100)).containsOnly(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "compartments S = 0.99, I = 0.01; S -> I : S*I | S starts at 0.99",
        "compartments S = 9, I = 1; S -> I : I - 2 | has the rate -1",
        "compartments S = 2, I = 1; S -> I : 5 | from an empty compartment",
        "compartments S = 2, I = 1; S -> I : S/(I - 1) | has the rate Infinity",
        "compartments S = 9, I = 1; order I = 0.5; S -> I : S | orders are unequal",
        "compartments S = 9, I = 1; order 0.5; S -> I : S*t | vary with time",
        "compartments S = 1; -> S : 100*S | 20000 events",
        "compartments S = 8e9; S -> : S | scale the model down"
      })
  void refusesWithTheReason(String row) {
    String[] parts = row.split(" \\| ");
    assertThatThrownBy(() -> outbreaks(model(parts[0]), 100, 100_000, 1))
        .isInstanceOf(NoAnswerException.class)
        .hasMessageContaining(parts[1]);
  }

  @Test
  void badArgumentsAreNamed() {
    Outbreaks many = outbreaks(builtIn("sir"), 10, 5, 1);
    assertThatThrownBy(() -> outbreaks(SIR, 10, 0, 1)).hasMessageContaining("number of runs is 0");
    assertThatThrownBy(() -> many.mean("I", 11)).hasMessageContaining("Time 11 is outside");
    assertThatThrownBy(() -> many.quantile("I", 5, 95)).hasMessageContaining("0.95 for 95%");
  }

  @Test
  void stopsOnInterrupt() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> outbreaks(SIR, 100, 100_000, 1))
          .isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }
}
