package org.fracepi.homotopy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.calculus.MittagLeffler;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.solver.Collocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The series and its residual for given constants. */
class OhamSeriesTest {
  private static final Model DECAY = Model.parse("compartments y = 1\nD y = -y");

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.6, 0.9, 1})
  void minusOneGivesTheSeriesOfMittagLeffler(double order) {
    Oham series = Oham.of(DECAY.withOrder(order), 12, 1).withConstants(-1);
    for (int k = 0; k <= 12; k++) {
      assertThat(series.coefficients("y")[k])
          .isCloseTo(Math.pow(-1, k) / Gamma.gamma(1 + k * order), withinPercentage(1e-11));
    }
    assertThat(series.at("y", Math.pow(0.1, 1 / order)))
        .isCloseTo(MittagLeffler.value(order, 1, -0.1), within(1e-13));
  }

  /** The recurrence as papers write it, for D^α y = y − y². Arrays hold powers of t^α. */
  @Property(tries = 30, seed = "7")
  void theTermsObeyTheHomotopyRecurrence(@ForAll long seed) {
    Random random = new Random(seed);
    int terms = 6;
    double order = 0.2 + 0.8 * random.nextDouble();
    double[] c = random.doubles(terms, -1, 1).toArray();
    double[][] y = new double[terms + 1][terms + 1];
    double[][] derivative = new double[terms + 1][terms + 1];
    y[0][0] = 0.3;
    Model model = Model.parse("compartments y = 0.3\nD y = y - y^2").withOrder(order);
    Oham series = Oham.of(model, terms, 1).withConstants(c);
    double[] total = y[0].clone();
    for (int n = 1; n <= terms; n++) {
      for (int k = 0; k < n; k++) {
        derivative[n][k] = derivative[n - 1][k];
        for (int j = 1; j <= n; j++) {
          derivative[n][k] += c[j - 1] * (derivative[n - j][k] - y[n - j][k] + square(y, n - j, k));
        }
        y[n][k + 1] =
            derivative[n][k] * Gamma.gamma(1 + k * order) / Gamma.gamma(1 + (k + 1) * order);
        total[k + 1] += y[n][k + 1];
      }
      assertThat(series.steps("y").coefficients(n))
          .containsExactly(Arrays.copyOf(y[n], n + 1), within(1e-11));
    }
    assertThat(series.coefficients("y")).containsExactly(total, within(1e-11));
  }

  private static double square(double[][] y, int n, int k) {
    double sum = 0;
    for (int a = 0; a <= n; a++) {
      for (int b = 0; b <= k; b++) {
        sum += y[a][b] * y[n - a][k - b];
      }
    }
    return sum;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "y/(1 + y^2)",
        "exp(-y)",
        "log(1 + y)",
        "sqrt(y)",
        "sin(y) + cos(2*y)",
        "y^1.5 - y^(-2)",
        "y^y - 2^y",
        "y*(1 + (k - 2)*cos(t))",
        "(y - 1)^2 + (y - 1)^20 + 1",
        "max(k, 1)*step(k)*y*0.5^order"
      })
  void anySmoothRateHasItsPowerSeries(String rate) {
    Model model = Model.parse("compartments y = 1\nparameters k = 2\norder 0.7\nD y = " + rate);
    double t = 0.005;
    assertThat(Oham.of(model, 10, t).withConstants(-1).at("y", t))
        .isCloseTo(new Trajectory(model, t, new Collocation(1e-12)).at("y", t), within(1e-10));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.35, 0.8, 1})
  void theResidualHasItsClosedForm(double order) {
    // With one term, y = 1 + C t^α/Γ and the residual is 1 + C + C t^α/Γ.
    double level = 0.4;
    double slope = -0.6 / Gamma.gamma(1 + order);
    double end = 2.5;
    Oham series = Oham.of(DECAY.withOrder(order), 1, end).withConstants(-0.6);
    double s = Math.pow(end, order);
    assertThat(series.residualAt("y", end)).isCloseTo(level + slope * s, within(1e-14));
    double mean =
        level * level
            + 2 * level * slope * s / (1 + order)
            + slope * slope * s * s / (1 + 2 * order);
    assertThat(series.residual()).isCloseTo(end * mean, withinPercentage(1e-10));
  }

  @Test
  void saysHowLongItStaysWithinAnError() {
    Oham series = Oham.of(DECAY, 1, 1).withConstants(-1);
    for (double error : new double[] {1e-6, 0.01, 0.5}) {
      double t = series.accurateUntil(error);
      assertThat(1 - (1 - t) * Math.exp(t)).isCloseTo(error, withinPercentage(0.01));
    }
  }

  @Test
  void aCompartmentThatStartsAtZeroIsMeasuredAgainstItsLaterValue() {
    Model model = Model.parse("compartments y = 0, z = 5\nD y = 1 - y\nD z = 0");
    Oham series = Oham.of(model, 1, 1).withConstants(-1);
    double t = series.accurateUntil("y", 0.01);
    assertThat(t - 1 + Math.exp(-t)).isCloseTo(0.01 * (1 - Math.exp(-1)), within(1e-9));
    assertThat(series.accurateUntil("z", 0.01)).isEqualTo(10_000);
    assertThat(series.accurateUntil(0.01)).isEqualTo(t);
  }

  @Test
  void theComparisonSurvivesABlowUpInsideTheInterval() {
    // The solution is 1/(1 − t), so the relative error of 1 + t + t² is t³.
    Oham series = Oham.of(Model.parse("compartments y = 1\nD y = y^2"), 2, 2).withConstants(-1);
    assertThat(series.accurateUntil(0.001)).isCloseTo(0.1, within(1e-8));
  }
}
