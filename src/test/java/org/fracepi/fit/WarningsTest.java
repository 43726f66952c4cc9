package org.fracepi.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.predict;
import static org.fracepi.fit.Examples.DECAY;
import static org.fracepi.fit.Examples.LINE;
import static org.fracepi.fit.Examples.days;
import static org.fracepi.fit.Examples.noisy;
import static org.fracepi.fit.Examples.school;

import java.util.Arrays;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.junit.jupiter.api.Test;

class WarningsTest {
  private static final double[] DECAYING = noisy(predict(DECAY, "I", days(20)), 1);

  @Test
  void aBoundThatBindsIsReported() {
    Fit fit = school().within("beta", 0.1, 1.5).run();
    assertThat(fit.estimate("beta")).isEqualTo(1.5);
    assertThat(fit.toString()).contains("beta sits on its upper bound, 1.5");
  }

  @Test
  void aRateStopsAtZeroAndCanLeaveIt() {
    Fit falling = fit(LINE.with("X", 100)).to("X", days(20), DECAYING).estimating("a").run();
    assertThat(falling.estimate("a")).isZero();
    assertThat(falling.toString()).contains("a sits on its lower bound, 0");
    Fit rising =
        fit(LINE.with("a", 0).with("X", 0)).to("X", days(9), days(9)).estimating("a").run();
    assertThat(rising.estimate("a")).isCloseTo(1, within(1e-6));
  }

  @Test
  void aBoundCanBeOpenedToNegativeValues() {
    double[] values = Arrays.stream(days(9)).map(t -> 100 - 3 * t).toArray();
    Fit fit =
        fit(LINE.with("X", 100))
            .to("X", days(9), values)
            .estimating("a")
            .within("a", Double.NEGATIVE_INFINITY, 5)
            .run();
    assertThat(fit.estimate("a")).isCloseTo(-3, within(1e-6));
  }

  @Test
  void aShareEndsAtOne() {
    Model model = model("compartments I = 50\nparameters p = 0.5\nI -> : 0.1*(1 - p)*I");
    double[] growing = Arrays.stream(days(9)).map(t -> 50 + t).toArray();
    assertThat(fit(model).to("I", days(9), growing).estimating("p").run().toString())
        .contains("p sits on its upper bound, 1");
  }

  @Test
  void aSumCannotBeSplitAndAnUnseenRateHasNoEstimate() {
    Model model =
        model(
            """
            compartments I = 90, R = 0
            parameters gamma = 0.1, mu = 0.05, z = 1
            I -> R : gamma*I
            I -> : mu*I
            R -> : z*R
            """);
    Fit fit = fit(model).to("I", days(20), DECAYING).estimating("gamma", "mu", "z", "I").run();
    assertThat(fit.toString()).contains("gamma and mu cannot be told apart", "not depend on z");

    Fit plain = fit(DECAY).to("I", days(20), DECAYING).estimating("gamma", "I").run();
    assertThat(fit.estimate("gamma") + fit.estimate("mu"))
        .isCloseTo(plain.estimate("gamma"), within(1e-6));
    // With gamma at its bound of 0, mu is the whole rate.
    assertThat(fit.interval("mu").low()).isZero();
    assertThat(fit.interval("mu").high()).isCloseTo(plain.interval("gamma").high(), within(1e-5));
    assertThat(fit.interval("I").high()).isCloseTo(plain.interval("I").high(), within(0.005));
  }

  @Test
  void earlyGrowthHardlySeparatesTheRates() {
    Model sir = builtIn("sir");
    double[] early = noisy(predict(sir, "I", days(10)), 1.5);
    assertThat(fit(sir).to("I", days(10), early).estimating("beta", "gamma").run().toString())
        .contains("beta and gamma can hardly be told apart");
  }

  @Test
  void aSecondSolutionIsReported() {
    Model chain =
        model(
            """
            compartments E = 100, I = 0, R = 0
            parameters a = 0.4, b = 0.2
            E -> I : a*E
            I -> R : b*I
            """);
    double[] values = noisy(predict(chain.with("a", 0.8).with("b", 0.1), "R", days(30)), 0.2);
    assertThat(fit(chain).to("R", days(30), values).estimating("a", "b").run().toString())
        .contains("A second solution");
  }

  @Test
  void fewPointsAndTooFewStepsAreReported() {
    Fit few =
        fit(DECAY).to("I", days(4), Arrays.copyOf(DECAYING, 4)).estimating("gamma", "order").run();
    assertThat(few.toString()).contains("too few points", "Nor do they rule it out");
    Fit hasty = school().starts(1).steps(1).run();
    assertThat(hasty.converged()).isFalse();
    assertThat(hasty.toString()).contains("has not converged");
  }

  @Test
  void aTotalThatDoesNotBeginAtZeroGetsItsFix() {
    double[] times = Numbers.spaced(0, 9, 10);
    double[] totals = Arrays.stream(times).map(t -> 50 + 2 * t).toArray();
    Fitting line = fit(LINE).estimating("a");
    assertThat(line.to("cumulative -> X", times, totals).run().toString())
        .contains("fit \"50 + cumulative -> X\"", "worse than a flat line");
    assertThat(line.to("50 + cumulative -> X", times, totals).run().estimate("a"))
        .isCloseTo(2, within(1e-6));
  }

  @Test
  void aTailOfZerosDoesNotStallACountFit() {
    double[] weeks = Numbers.spaced(7, 112, 16);
    double[] cases = {
      51, 142, 619, Double.NaN, 3491, 4572, 2299, 1250, 541, 191, 97, 0, 0, 0, 0, 0
    };
    Fit fit =
        fit(builtIn("sir").with("S", 20_000).with("gamma", 0.2))
            .to("new S -> I", weeks, cases)
            .estimating("beta", "I", "order")
            .starts(2)
            .negativeBinomial()
            .run();
    assertThat(fit.converged()).isTrue();
    assertThat(fit.toString()).contains("is negative at t = ");
  }

  @Test
  void aModelThatCannotBeSolvedSaysWhy() {
    Model broken = model("compartments X = 1\nparameters a = 1\nD X = a*log(-X)");
    assertThatThrownBy(fit(broken).to("X", days(9), days(9)).estimating("a")::run)
        .isInstanceOf(NoAnswerException.class)
        .hasMessageContaining("the rate of X is not finite");
  }
}
