package org.fracepi.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.collocation;
import static org.fracepi.Reference.error;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.Reference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DelaysTest {
  private static final double[] TOLERANCES = {1e-4, 1e-6, 1e-8, 1e-10};

  private static Problem delayedDecay(double order, double rate, double delay, double history) {
    return Problem.of((t, y, out) -> out[0] = -rate * y[1], order, 1)
        .withLags(List.of(new Problem.Lag(0, delay, t -> history)));
  }

  /** The sum of (−rate)^k·(t − k·delay − shift)^(kα)/Γ(kα + 1), where the base is above 0. */
  private static double series(double order, double rate, double delay, double shift, double t) {
    double sum = 1;
    for (int k = 1; k < 400 && t - k * delay - shift > 0; k++) {
      double log = k * (Math.log(rate) + order * Math.log(t - k * delay - shift));
      sum += Math.pow(-1, k) * Math.exp(log - Gamma.logGamma(k * order + 1));
    }
    return sum;
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.9, 0.7, 0.5})
  void staysWithinTenTolerancesOfTheReference(double order) {
    Rates fear =
        (t, y, rate) -> {
          double infections = 0.5 * y[0] * y[1] / 1000 / (1 + 0.02 * y[3]);
          rate[0] = 0.05 * y[2] - infections;
          rate[1] = infections - 0.15 * y[1];
          rate[2] = 0.15 * y[1] - 0.05 * y[2];
        };
    Problem problem =
        Problem.of(fear, order, 995, 5, 0).withLags(List.of(new Problem.Lag(1, 14, t -> 5)));
    for (double tolerance = 1e-4; tolerance > 0.5e-10; tolerance /= 10) {
      Solution run = collocation(tolerance).solve(problem.withLongestStep(140), 140);
      assertThat(error(run, Reference.rows("delayed-fear", order))).isLessThan(10 * tolerance);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-18, 1e-9, 1e-3, 0.1, 0.7, 1, 4, 100})
  void matchesTheSeriesForAnyDelay(double delay) {
    for (double order : new double[] {1, 0.8, 0.5, 0.2}) {
      for (double tolerance : TOLERANCES) {
        Problem problem = delayedDecay(order, 0.6, delay, 1).withLongestStep(4);
        Solution run = collocation(tolerance).solve(problem, 4);
        for (int k = 0; k <= 60; k++) {
          double t = 4 * Math.pow(k / 60.0, 3);
          assertThat(run.at(0, t))
              .as("order %s, tolerance %s, t = %s", order, tolerance, t)
              .isCloseTo(series(order, 0.6, delay, -delay, t), within(10 * tolerance));
        }
        assertThat(run.steps()).isLessThan(1500);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.7, 0.3})
  void aHistoryNeedNotMeetTheInitialValue(double order) {
    for (double tolerance : TOLERANCES) {
      Solution run = collocation(tolerance).solve(delayedDecay(order, 0.6, 0.7, 0), 5);
      assertThat(error(run, t -> series(order, 0.6, 0.7, 0, t))).isLessThan(10 * tolerance);
    }
  }

  @Test
  void aJumpInTheHistoryArrivesOneDelayLater() {
    Problem found =
        Problem.of((t, y, out) -> out[0] = y[1], 0.5, 1)
            .withLags(List.of(new Problem.Lag(0, 3, t -> t > -1.3 ? 1 : 0)));
    for (Problem problem : List.of(found, found.withJumpsAt(-1.3))) {
      assertThat(collocation(1e-8).solve(problem, 3).at(0, 2.7))
          .isCloseTo(1 + 1 / Gamma.gamma(1.5), within(1e-7));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.6})
  void severalDelaysKeepAManufacturedSolution(double order) {
    double[] delays = {0.1, 0.2, 0.3, Math.sqrt(2), 1e-5};
    DoubleUnaryOperator exact = t -> 1 + (t > 0 ? Math.pow(t, order) : t / 3);
    Rates rates =
        (t, y, out) -> {
          out[0] = Gamma.gamma(1 + order) - 50 * (y[0] - exact.applyAsDouble(t));
          for (int k = 0; k < delays.length; k++) {
            out[0] -= 2 * (y[1 + k] - exact.applyAsDouble(t - delays[k]));
          }
        };
    List<Problem.Lag> lags =
        Arrays.stream(delays).mapToObj(d -> new Problem.Lag(0, d, exact)).toList();
    assertThat(error(collocation(1e-8).solve(Problem.of(rates, order, 1).withLags(lags), 5), exact))
        .isLessThan(1e-7);
  }

  @Test
  void aStiffRateWithATinyDelayTakesLongSteps() {
    Problem problem =
        Problem.of((t, y, out) -> out[0] = 1e4 * (2 - y[1]), 1, 1)
            .withLags(List.of(new Problem.Lag(0, 1e-5, t -> 1)));
    Solution run = collocation(1e-8).solve(problem, 100);
    assertThat(run.at(0, 100)).isCloseTo(2, within(1e-7));
    assertThat(run.steps()).isLessThan(2000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"caputo-fabrizio", "atangana-baleanu"})
  void theJumpAtTheStartComesBackAtEachDelay(String derivative) {
    double order = 0.6;
    boolean exponential = derivative.equals("caputo-fabrizio");
    double norm = exponential ? 1 : 1 - order + order / Gamma.gamma(order);
    double power = exponential ? 1 : order;
    // y is the sum over k of (−0.9)^k·(c + d·I^β)^k applied to a step at (k − 1) delays.
    DoubleUnaryOperator exact =
        t -> {
          double sum = 1;
          for (int k = 1; t >= (k - 1) * 0.7; k++) {
            double term = Math.pow(-0.9 * (1 - order) / norm, k);
            for (int j = 0; j <= k; j++) {
              sum += term * Math.pow(t - (k - 1) * 0.7, j * power) / Gamma.gamma(j * power + 1);
              term *= (k - j) / (j + 1.0) * order / (1 - order);
            }
          }
          return sum;
        };
    Problem problem = DerivativesTest.with(derivative, delayedDecay(order, 0.9, 0.7, 1));
    for (double tolerance : TOLERANCES) {
      assertThat(error(collocation(tolerance).solve(problem, 6), exact)).isLessThan(10 * tolerance);
    }
  }

  @Test
  void aNegativeDelayIsRefused() {
    assertThatThrownBy(() -> delayedDecay(1, 1, -2, 1)).hasMessageContaining("delay of y[0] is -2");
  }
}
