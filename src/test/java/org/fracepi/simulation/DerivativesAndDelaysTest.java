package org.fracepi.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.collocation;
import static org.fracepi.FracEpi.mittagLeffler;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.sweep;
import static org.fracepi.Reference.error;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.Reference;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The other derivatives and delays, from a model's text to its numbers. */
class DerivativesAndDelaysTest {
  private static final double[] TOLERANCES = {1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10};
  private static final String CF = "caputo-fabrizio";
  private static final String AB = "atangana-baleanu";
  private static final String FRACTAL = "fractal-fractional, dimension 0.9";

  private static final Model FEAR =
      model(
          """
          compartments S = 995, I = 5, R = 0; parameters tau = 14
          S -> I : 0.5*S*I/1000/(1 + 0.02*I(t - tau)); I -> R : 0.15*I; R -> S : 0.05*R
          """);

  private static void assertFollows(Model model, double end, DoubleUnaryOperator exact) {
    for (double tolerance : TOLERANCES) {
      assertThat(error(new Trajectory(model, end, collocation(tolerance)).solution(), exact))
          .isLessThan(10 * tolerance);
    }
  }

  /** The fractional integral of a unit step at time 0. */
  private static double ramp(double order, double t) {
    return t > 0 ? Math.pow(t, order) / Gamma.gamma(1 + order) : 0;
  }

  @ParameterizedTest
  @CsvSource({
    "caputo-fabrizio, 0.9", "caputo-fabrizio, 0.7", "caputo-fabrizio, 0.5",
    "atangana-baleanu, 0.9", "atangana-baleanu, 0.7", "atangana-baleanu, 0.5",
    "fractal-fractional, 0.9", "fractal-fractional, 0.7"
  })
  void seirMeetsItsReference(String name, double order) {
    Model seir =
        builtIn("seir").withOrder(order).withDerivative(FRACTAL.startsWith(name) ? FRACTAL : name);
    for (double tolerance : TOLERANCES) {
      Trajectory run = new Trajectory(seir, 300, collocation(tolerance));
      assertThat(error(run.solution(), Reference.rowsOfSeir(name, order)))
          .isLessThan(10 * tolerance);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.9, 0.7, 0.5})
  void delayedFearMeetsItsReference(double order) {
    for (double tolerance : TOLERANCES) {
      Trajectory run = new Trajectory(FEAR.withOrder(order), 140, collocation(tolerance));
      assertThat(error(run.solution(), Reference.rows("delayed-fear", order)))
          .isLessThan(10 * tolerance);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "caputo-fabrizio, 1, 1",
    "'caputo-fabrizio, normalisation 2/(2 - order)', 1.4285714285714286, 1",
    "atangana-baleanu, 0.8029029833157023, 0.6",
    "'atangana-baleanu, normalisation 1', 1, 0.6"
  })
  void decayWithAJumpInItsSourceMeetsTheClosedForm(String derivative, double norm, double power) {
    double damping = 1 + 2 * 0.4 / norm;
    DoubleUnaryOperator decay =
        t -> mittagLeffler(power, 1, -2 * 0.6 / norm / damping * Math.pow(t, power)) / damping;
    assertFollows(
        model(
            "compartments y = 1; order 0.6; D y = 6*step(t - 3.31) - 2*y; derivative "
                + derivative),
        10,
        t -> decay.applyAsDouble(t) + (t < 3.31 ? 0 : 3 - 3 * decay.applyAsDouble(t - 3.31)));
  }

  @ParameterizedTest
  @ValueSource(strings = {CF, AB, "fractal-fractional, dimension order"})
  void orderOneIsTheOrdinaryModelAndItsLimit(String derivative) {
    for (double gap : new double[] {0, 1e-12, 1e-9, 1e-6}) {
      Model fear = FEAR.withDerivative(derivative).withOrder(1 - gap);
      Trajectory run = new Trajectory(fear, 140, collocation(1e-10));
      assertThat(error(run.solution(), Reference.rows("delayed-fear", 1)))
          .isLessThan(1e-9 + 50 * gap);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-300, 1e-9, 0.01, 0.7, 4, 1e9})
  void anyDelayMeetsTheSeries(double delay) {
    Model decay = model("compartments y = 1; parameters tau = 1; order 0.7; D y = -0.6*y(t - tau)");
    assertFollows(
        decay.with("tau", delay),
        4,
        t -> {
          double sum = 1;
          for (int k = 1; k < 60; k++) {
            sum += Math.pow(-0.6, k) * ramp(0.7 * k, t - (k - 1) * delay);
          }
          return sum;
        });
  }

  @Test
  void aHistoryIsReadWithItsSlopeAndItsPulses() {
    String text = "compartments y = 1; order 0.7; D y = y(t - 5); history y = ";
    assertFollows(model(text + "6 + t"), 5, t -> 1 + ramp(0.7, t) + ramp(1.7, t));
    assertFollows(
        model(text + "100*step(0.001 - abs(t + 2.3))"),
        5,
        t -> 1 + 100 * (ramp(0.7, t - 2.699) - ramp(0.7, t - 2.701)));
  }

  @Test
  void onlyTheHistoryThatTheRunReachesIsSearched() {
    Model far = model("compartments y = 0; D y = y(t - 1e7); history y = cos(2*pi*t)");
    assertThat(new Trajectory(far, 3.25).at("y", 3.25)).isCloseTo(0.5 / Math.PI, within(1e-7));
  }

  @Test
  void aSwitchOnADelayedValueMakesTheSolutionJump() {
    // x is 0.4 + 0.6·t, so x(t − 2) passes 1.3 at t = 3.5.
    Model switched =
        model(
            "compartments x = 0, y = 0; order 0.6; D x = 1; D y = step(x(t - 2) - level)\n"
                + "parameters level = 1.3; derivative "
                + CF);
    for (double level = 0.5; level < 3; level += 0.137) {
      double on = 2 + (level - 0.4) / 0.6;
      Trajectory run = new Trajectory(switched.with("level", level), 10);
      assertThat(run.at("y", on - 1e-6)).isZero();
      assertThat(run.at("y", 10)).isCloseTo(0.4 + 0.6 * (10 - on), within(1e-7));
    }
    Model lockdown =
        model(
            "compartments S = 990, I = 10; order 0.8; I -> : 0.1*I; derivative %s\n".formatted(CF)
                + "S -> I : 0.0003*S*I*(1 - 0.5*step(I(t - 5) - 100))");
    Trajectory run = new Trajectory(lockdown, 200);
    assertThat(run.warnings().get(1)).contains("2 times", "t = 19.9895");
    assertThat(run.at("I", 14.9895)).isCloseTo(100, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"caputo", CF, AB, FRACTAL})
  void countsBalanceTheCompartments(String derivative) {
    for (double delay : new double[] {0, 0.01, 14}) {
      Trajectory run =
          new Trajectory(FEAR.withOrder(0.8).withDerivative(derivative).with("tau", delay), 140);
      for (double t : new double[] {0, 0.3, 14, 50, 140}) {
        assertThat(5 + run.at("cumulative S -> I", t) - run.at("cumulative I -> R", t))
            .isCloseTo(run.at("I", t), within(1e-4));
      }
      assertThat(run.at("daily S -> I", 30))
          .isCloseTo(
              run.at("cumulative S -> I", 30) - run.at("cumulative S -> I", 29), within(1e-9));
      double fear = 1 + 0.02 * run.at("I", 30 - delay);
      assertThat(run.at("S -> I", 30))
          .isCloseTo(0.0005 * run.at("S", 30) * run.at("I", 30) / fear, within(1e-9));
    }
  }

  @Test
  void aCountMayHaveADelayThatTheRatesLack() {
    Trajectory run =
        new Trajectory(model("compartments y = 1; D y = -y; let before = y(t - 2)"), 10);
    assertThat(run.at("cumulative before", 5)).isCloseTo(3 - Math.exp(-3), within(1e-7));
  }

  @Test
  void aDelayIsSwept() {
    Sweep runs = sweep(FEAR.withOrder(0.9), 140, "tau", 0, 14, 500);
    assertThat(error(runs.run(14).solution(), Reference.rows("delayed-fear", 0.9)))
        .isLessThan(1e-7);
    assertThat(runs.peaks("I").doubleColumn("peak of I").asList()).isSorted();
    assertThatThrownBy(() -> sweep(FEAR, 140, "tau", 1, -2)).hasMessageContainingAll("tau", "-2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "D y = -y(t + 1) | cannot depend on the future",
        "D y = -y(t - y) | depends on y",
        "D y = -y(t - 5); history y = log(t + 3) | The history of y is NaN at t = -5",
        "D y = 3*y; order 0.5; derivative caputo-fabrizio | no well-defined solution",
        "D y = -y; order 0.4; derivative fractal-fractional, dimension 0.5 | sum is above 1",
        "D y = 1 - 2*step(y - 2); order 0.8; derivative atangana-baleanu | switches a rate"
      })
  void whatHasNoSolutionIsRefused(String text, String reason) {
    assertThatThrownBy(() -> new Trajectory(model("compartments y = 1; " + text), 10))
        .hasMessageContaining(reason);
  }
}
