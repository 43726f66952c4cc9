package org.fracepi.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.predict;
import static org.fracepi.fit.Examples.LINE;
import static org.fracepi.fit.Examples.TOWN;
import static org.fracepi.fit.Examples.days;
import static org.fracepi.fit.Examples.file;
import static org.fracepi.fit.Examples.noisy;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DerivedValuesTest {
  @Test
  void aPointOnAStraightLineHasStudentsInterval() {
    double[] values = noisy(Arrays.stream(days(12)).map(t -> 40 + 3 * t).toArray(), 4);
    var line = new SimpleRegression();
    Arrays.stream(days(12)).forEach(t -> line.addData(t, values[(int) t - 1]));
    double half =
        new TDistribution(10).inverseCumulativeProbability(0.975)
            * Math.sqrt(
                line.getMeanSquareError()
                    * (1.0 / 12 + Math.pow(9 - 6.5, 2) / line.getXSumSquares()));
    Fit fit = fit(LINE).to("X", days(12), values).estimating("a", "X").run();
    assertThat(fit.interval("X + 9*a").low()).isCloseTo(line.predict(9) - half, within(half / 500));
    assertThat(fit.interval("X + 9*a").high())
        .isCloseTo(line.predict(9) + half, within(half / 500));
    assertThat(fit.interval("1/a").low())
        .isCloseTo(1 / fit.interval("a").high(), withinPercentage(0.05));
  }

  @ParameterizedTest
  @ValueSource(strings = {"contacts-fell.csv", "two-solutions.csv"})
  void theIntervalOfR0IsThatOfAModelWrittenInR0(String name) {
    Model inR0 =
        model(
            """
            compartments S = 9990, I = 10
            parameters R0 = 3, beta = 0.4
            S -> I : beta*S*I/10000
            I -> : 0.999*beta/R0*I
            """);
    Fitting cases = fit(TOWN).to("new S -> I", file(name), "cases").negativeBinomial().starts(4);
    Fit derived = cases.estimating("beta", "gamma", "order").run();
    Fit direct =
        fit(inR0)
            .to("new S -> I", file(name), "cases")
            .negativeBinomial()
            .estimating("beta", "R0", "order")
            .starts(4)
            .run();
    assertThat(derived.estimate("R0")).isCloseTo(direct.estimate("R0"), withinPercentage(0.01));
    assertThat(derived.interval("R0").low())
        .isCloseTo(direct.interval("R0").low(), withinPercentage(0.3));
    assertThat(derived.interval("R0").high())
        .isCloseTo(direct.interval("R0").high(), withinPercentage(1));
    assertThat(derived.toString()).contains("R0 = ");
  }

  @Test
  void aProductHasAnIntervalThoughItsFactorsHaveNone() {
    Model split = model("compartments I = 100\nparameters c = 2, p = 0.1\nI -> : c*p*I");
    double[] values = noisy(predict(Examples.DECAY, "I", days(20)), 1);
    Fit both = fit(split).to("I", days(20), values).estimating("c", "p").run();
    Interval product = both.interval("c*p");
    Interval whole =
        fit(Examples.DECAY).to("I", days(20), values).estimating("gamma").run().interval("gamma");
    assertThat(both.interval("c")).isEqualTo(new Interval(0, Double.POSITIVE_INFINITY));
    assertThat(product.low()).isCloseTo(whole.low(), withinPercentage(0.01));
    assertThat(product.high()).isCloseTo(whole.high(), withinPercentage(0.01));
  }

  @Test
  void r0HasNoUpperLimitWhereRecoveryMayBeZero() {
    double[] early = noisy(predict(TOWN, "I", days(8)), 2);
    Fit fit = fit(TOWN).to("I", days(8), early).estimating("beta", "gamma").run();
    assertThat(fit.interval("gamma").low()).isZero();
    assertThat(fit.interval("R0").high()).isInfinite();
  }

  @Test
  void aQuotientIsUnboundedWhereItsDivisorMayBeZero() {
    Model growth =
        model(
            "compartments I = 20\n"
                + "parameters beta = 0.3, gamma = 0.2\n"
                + "let r = beta - gamma\n"
                + "D I = beta*I - gamma*I");
    double[] counts = {20, 23, 19, 22, 24, 20, 25, 23};
    Fitting flat = fit(growth).to("I", days(8), counts).poisson().starts(2);
    for (Fit fit :
        List.of(flat.estimating("beta", "gamma").run(), flat.estimating("beta", "I").run())) {
      Interval rate = fit.interval("r");
      assertThat(rate.contains(0)).isTrue();
      Interval doubling = fit.interval("log(2)/(beta - gamma)");
      assertThat(doubling)
          .isEqualTo(new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
      assertThat(doubling.toString()).contains("unbounded, since beta - gamma may be 0");
      assertThat(fit.interval("1/r^2").high()).isInfinite();
      assertThat(fit.interval("1/r^2").low())
          .isCloseTo(1 / Math.pow(rate.high(), 2), withinPercentage(0.5));
      assertThat(fit.interval("1/(r + 0.1)").high())
          .isCloseTo(1 / (rate.low() + 0.1), withinPercentage(0.5));
      assertThat(fit.interval("r^2").low()).isCloseTo(0, within(1e-7));
      assertThatThrownBy(() -> fit.interval("sqrt(r)")).hasMessageContaining("covers at least");
    }
  }

  @Test
  void aBoundLimitsADerivedValue() {
    Fit fit = Examples.school().within("beta", 0.1, 1.7).run();
    assertThat(fit.interval("2*beta").high()).isCloseTo(3.4, within(1e-9));
    assertThatThrownBy(() -> fit.interval("S")).hasMessageContaining("not estimated");
    assertThatThrownBy(() -> fit.interval("bta")).hasMessageContaining("Did you mean 'beta'");
  }
}
