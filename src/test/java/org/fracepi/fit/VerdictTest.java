package org.fracepi.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.daily;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.predict;
import static org.fracepi.FracEpi.readCases;
import static org.fracepi.fit.Examples.DECAY;
import static org.fracepi.fit.Examples.TOWN;
import static org.fracepi.fit.Examples.days;
import static org.fracepi.fit.Examples.file;
import static org.fracepi.fit.Examples.noisy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.junit.jupiter.api.Test;

class VerdictTest {
  private static final String CASES = "new S -> I";

  @Test
  void aFallInContactsIsNotTakenForMemory() {
    Fit fit = cases("contacts-fell.csv");
    assertThat(fit.aic()).isCloseTo(319.2, within(0.05));
    assertThat(fit.memory().favoursMemory()).isFalse();
    assertThat(fit.winner()).isEqualTo("order 1 with a change");
    assertThat(fit.memory().sentence()).contains("favour a change", "(beta) falls", "no evidence");
    Fit rival = fit.rival();
    assertThat(rival.aic()).isLessThan(313.25);
    assertThat(rival.interval("change").contains(0.8)).isTrue();
    assertThat(rival.interval("changeTime").contains(20)).isTrue();
    assertThat(rival.interval("R0").contains(0.4 / 0.15)).isTrue();
    assertThat(fit.forecast(4).warnings().get(0)).contains("rival().forecast(4)");
  }

  @Test
  void theRivalFindsAKnownChangeInEquationsThatAreCountedByAFormula() {
    String text =
        """
        time weeks
        compartments X = 999, Y = 1
        parameters k = 0.0012, r = 0.4
        D X = -k*X*Y*%1$s
        D Y = k*X*Y*%1$s - r*Y
        """;
    String drop = "(1 - 0.4*step(t - 6.5))";
    double[] counts = predict(model(text.formatted(drop)), "new k*X*Y*" + drop, days(24));
    Fit fit =
        fit(model(text.formatted("1")))
            .to("new k*X*Y", days(24), counts)
            .estimating("k", "order")
            .starts(2)
            .run();
    assertThat(fit.rival().estimate("change")).isCloseTo(0.6, within(1e-4));
    assertThat(fit.rival().estimate("changeTime")).isCloseTo(6.5, within(1e-3));
    assertThat(fit.rival().predict("new k*X*Y", days(24))).containsExactly(counts, within(0.01));
  }

  @Test
  void trueMemoryBeatsTheRival() {
    double[] ill = noisy(predict(TOWN.with("beta", 0.7).withOrder(0.8), "I", days(50)), 20);
    Fit fit = fit(TOWN).to("I", days(50), ill).estimating("beta", "gamma", "order").starts(2).run();
    assertThat(fit.memory().favoursMemory()).isTrue();
    assertThat(fit.memory().sentence()).contains("with and without a change");
    assertThat(fit.comparison().rowCount()).isEqualTo(3);
  }

  @Test
  void runningTotalsSupportNoVerdictUnderAnyName() {
    for (String total : new String[] {"cumulative S -> I", "9990 - S"}) {
      Fit fit =
          fit(TOWN)
              .to(total, file("running-totals.csv"), "total")
              .estimating("beta", "gamma", "order")
              .starts(2)
              .run();
      assertThat(fit.memory().favoursMemory()).isFalse();
      assertThat(fit.winner()).isEmpty();
      assertThat(fit.memory().sentence()).contains("running totals support no verdict");
      assertThat(fit.warnings()).anyMatch(warning -> warning.contains("is a running total"));
    }
  }

  @Test
  void earlyGrowthIsNoRunningTotal() {
    double[] ill = noisy(predict(TOWN, "I", days(12)), 0.5);
    assertThat(fit(TOWN).to("I", days(12), ill).estimating("beta").starts(1).run().warnings())
        .isEmpty();
  }

  @Test
  void streakyResidualsSupportNoVerdict() {
    double[] smooth = predict(DECAY.with("gamma", 0.3).withOrder(0.7), "I", days(60));
    double[] wavy =
        IntStream.range(0, 60).mapToDouble(i -> smooth[i] + Math.sin(i / 2.0)).toArray();
    Fit fit = fit(DECAY).to("I", days(60), wavy).estimating("gamma", "order").starts(2).run();
    assertThat(fit.memory().aicGain()).isGreaterThan(50);
    assertThat(fit.memory().favoursMemory()).isFalse();
    assertThat(fit.memory().sentence()).contains("streaky residuals support no verdict");
    assertThatThrownBy(fit::rival)
        .isInstanceOf(NoAnswerException.class)
        .hasMessageContaining("no transmission");
  }

  @Test
  void intervalsCoverASecondValleyAndAgreeWithTheVerdict() {
    Fit fit = cases("two-solutions.csv");
    assertThat(fit.memory().sentence()).contains("order 1 fits within the noise");
    assertThat(fit.interval("order").high()).isEqualTo(1);
    assertThat(fit.interval("order").low()).isCloseTo(0.812, within(0.001));
    // The end of gamma's interval lies in the valley at order 1.
    Model atEnd = TOWN.with("gamma", fit.interval("gamma").high());
    Fit held =
        fit(atEnd)
            .to(CASES, file("two-solutions.csv"), "cases")
            .estimating("beta")
            .negativeBinomial()
            .run();
    assertThat(2 * (fit.logLikelihood() - held.logLikelihood()))
        .isCloseTo(fit.intervalRise(), within(0.02));
  }

  @Test
  void aStrayRowGetsAReasonInPlaceOfASpike() {
    Fit fit =
        Examples.wave(12_000, 20, 0.15).to(CASES, file("slow-fit.csv"), "cases").starts(2).run();
    assertThat(fit.estimate("I")).isGreaterThan(1e-3);
    assertThat(fit.memory().favoursMemory()).isFalse();
    assertThat(fit.toString()).contains("chasing a stray row");
  }

  @Test
  void hubeiReachesTheOptimumThatSciPyFinds() {
    Path source = Path.of("../shared/data/hubei_2020_long.csv");
    assumeTrue(Files.exists(source), "The public case counts are not beside the project.");
    Fit fit =
        Examples.wave(80_000, 100, 0.1)
            .to(CASES, daily(readCases(source), "Confirmed"), "Confirmed")
            .run();
    assertThat(fit.memory().atOrderOne().value("beta")).isCloseTo(0.235, within(5e-4));
    assertThat(fit.memory().atOrderOne().value("N")).isCloseTo(67_749, within(10.0));
    assertThat(fit.aic() + fit.memory().aicGain()).isCloseTo(1700.6, within(0.05));
    assertThat(fit.memory().favoursMemory()).isFalse();
  }

  @Test
  void trialPointsThatBlowUpAreOnlyBadPoints() {
    Model runaway = model("compartments X = 1\nparameters a = 0.02\nD X = a*X^2");
    double[] exact = Arrays.stream(days(19)).map(t -> 1 / (1 - 0.05 * t)).toArray();
    Fit fit = fit(runaway).to("X", days(19), noisy(exact, 0.3)).estimating("a").run();
    assertThat(fit.estimate("a")).isCloseTo(0.05, within(1e-4));
    assertThatThrownBy(() -> fit.forecast(5)).isInstanceOf(NoAnswerException.class);
  }

  private static Fit cases(String name) {
    return fit(TOWN)
        .to(CASES, file(name), "cases")
        .estimating("beta", "gamma", "order")
        .negativeBinomial()
        .starts(4)
        .run();
  }
}
