package org.fracepi.calculus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.calculus.FractionalCalculus.caputoDerivative;
import static org.fracepi.calculus.FractionalCalculus.riemannLiouvilleIntegral;

import java.util.concurrent.CancellationException;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.special.Gamma;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.fracepi.support.NoAnswerException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FractionalCalculusTest {
  private static final double[] DERIVATIVE_ORDERS = {0.05, 0.3, 0.5, 0.8, 0.999, 1};
  private static final double[] INTEGRAL_ORDERS = {0.001, 0.05, 0.5, 0.999, 1, 2.5, 12};

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.3, 0.5, 1, 2, 3.7})
  void followsThePowerRule(double p) {
    check(8e-13, t -> Math.pow(t, p), (order, t) -> power(p, order, t), 1e-12, 1e-6, 0.1, 1, 300);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.5})
  void allowsAStartAwayFromZero(double p) {
    check(
        2e-9,
        t -> 1 + Math.pow(t, p),
        (order, t) -> one(order, t) + power(p, order, t),
        1e-12,
        1e-6,
        0.1,
        1,
        2,
        300);
    check(8e-13, t -> -3, (order, t) -> -3 * one(order, t), 1e-12, 2);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, -1})
  void handlesExponentials(double rate) {
    check(
        1e-8,
        t -> Math.exp(rate * t),
        (order, t) ->
            order < 0
                ? rate * Math.pow(t, 1 + order) * MittagLeffler.value(1, 2 + order, rate * t)
                : Math.pow(t, order) * MittagLeffler.value(1, 1 + order, rate * t),
        1e-6,
        1,
        300);
  }

  @Test
  void handlesManyPeriods() {
    check(
        4e-10,
        Math::sin,
        (order, t) -> Math.pow(t, 1 + order) * MittagLeffler.value(2, 2 + order, -t * t),
        1,
        50,
        1000,
        100_000);
    assertThat(caputoDerivative(Math::sin, 1, Math.PI / 2)).isCloseTo(0, within(1e-11));
    assertThat(riemannLiouvilleIntegral(Math::sin, 1, 2 * Math.PI)).isCloseTo(0, within(1e-11));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.5, 0.9, 1})
  void hasMittagLefflerAsEigenfunction(double order) {
    DoubleUnaryOperator f = t -> MittagLeffler.value(order, 1, -2 * Math.pow(t, order));
    for (double t : new double[] {1e-6, 1, 20}) {
      assertThat(caputoDerivative(f, order, t))
          .isCloseTo(-2 * f.applyAsDouble(t), withinPercentage(1e-6));
    }
  }

  @Test
  void handlesKinksAndJumps() {
    double[] times = {0.5, 1, 1.00001, 1.001, 1.3, 2, 17};
    check(2e-9, t -> Math.max(0, t - 1), (order, t) -> power(1, order, t - 1), times);
    check(2e-9, t -> Math.sqrt(Math.max(0, t - 1)), (order, t) -> power(0.5, order, t - 1), times);
    check(2e-9, t -> t < 1 ? 0 : 1, (order, t) -> power(0, order, t - 1), times);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 1})
  void isNearlyAsAccurateOrRefusesJustAfterAKinkOrJump(double p) {
    DoubleUnaryOperator f = t -> t < 1 ? 0 : Math.pow(t - 1, p);
    double t = 1.0000001;
    for (double order : new double[] {-1, -0.8, -0.5, -0.05, 0.001, 0.5, 1, 12}) {
      try {
        double exact = power(p, order, t - 1);
        assertThat(
                order < 0 ? caputoDerivative(f, -order, t) : riemannLiouvilleIntegral(f, order, t))
            .isCloseTo(exact, within(2e-8 * Math.abs(exact)));
      } catch (NoAnswerException refusal) {
        assertThat(refusal).hasMessageContaining("8 digits");
        assertThat(order).as("an order that is refused").isNotEqualTo(0.5);
      }
    }
  }

  @Test
  void seesAPulseOfTheStatedWidth() {
    // The samples lie farthest apart in the first and the last 1/32 of the time.
    for (int k = 1; k < 160; k++) {
      double start = k < 80 ? k / 16.0 : 119 + k / 16.0;
      DoubleUnaryOperator pulse = t -> t >= start && t < start + 1 ? 1 : 0;
      assertThat(riemannLiouvilleIntegral(pulse, 1, 130)).isCloseTo(1, within(1e-8));
      assertThat(caputoDerivative(pulse, 0.5, 130))
          .isCloseTo(
              power(0, -0.5, 130 - start) - power(0, -0.5, 129 - start), withinPercentage(1e-6));
    }
  }

  @Test
  void handlesDailySteps() {
    double expected = 0;
    for (int day = 1; day < 300; day++) {
      expected += power(0, -0.5, 299.5 - day);
    }
    assertThat(caputoDerivative(Math::floor, 0.5, 299.5))
        .isCloseTo(expected, withinPercentage(1e-6));
  }

  @Property(tries = 200, seed = "1")
  void findsAKinkAnywhere(
      @ForAll @DoubleRange(min = 0.01, max = 2.99) double kink,
      @ForAll @DoubleRange(min = 0.05, max = 1) double order) {
    assertThat(caputoDerivative(t -> t + Math.max(0, t - kink), order, 3))
        .isCloseTo(power(1, -order, 3) + power(1, -order, 3 - kink), withinPercentage(1e-6));
  }

  @Test
  void integratesASingularStartAndAHugeOrder() {
    assertThat(riemannLiouvilleIntegral(t -> Math.pow(t, -0.9), 0.5, 2))
        .isCloseTo(power(-0.9, 0.5, 2), withinPercentage(1e-6));
    double expected = Math.exp(1001 * Math.log(400) - Gamma.logGamma(1002));
    assertThat(riemannLiouvilleIntegral(t -> t, 1000, 400))
        .isCloseTo(expected, withinPercentage(1e-6));
  }

  @Test
  void givesTheLimitAtZeroOrTheReasonWhyNot() {
    assertThat(riemannLiouvilleIntegral(Math::exp, 0.5, 0)).isZero();
    refused(() -> riemannLiouvilleIntegral(t -> 1 / Math.sqrt(t), 0.5, 0), "f(0) is Infinity");
    refused(() -> caputoDerivative(Math::sqrt, 0.5, 0), "is a limit");
  }

  @Test
  void refusesWhatTheValuesDoNotSettle() {
    refused(() -> caputoDerivative(Math::exp, 0.5, 1e-12), "8 digits");
    refused(() -> caputoDerivative(t -> Math.exp(t) - 1, 1, 1e-12), "8 digits");
    refused(() -> caputoDerivative(t -> (float) Math.exp(t), 1, 1), "8 digits");
    refused(() -> riemannLiouvilleIntegral(t -> 1 / t, 0.5, 1), "8 digits");
    refused(() -> caputoDerivative(Math::log, 0.5, 1), "-Infinity at time 0");
    refused(() -> riemannLiouvilleIntegral(t -> 1, 50, 1e100), "overflows");
  }

  @Test
  void namesBadInput() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> caputoDerivative(Math::exp, 1.5, 1))
        .withMessageContainingAll("order is 1.5", "f'");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> riemannLiouvilleIntegral(Math::exp, 0, 1))
        .withMessageContaining("order is 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> caputoDerivative(Math::exp, 0.5, -1))
        .withMessageContaining("t is -1");
  }

  @Test
  void stopsOnInterrupt() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> riemannLiouvilleIntegral(Math::sin, 0.5, 1e4))
          .isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }

  /** The exact answer takes a signed order: an integral above 0, a derivative below. */
  private static void check(
      double relativeError, DoubleUnaryOperator f, DoubleBinaryOperator exact, double... times) {
    for (double t : times) {
      DoubleUnaryOperator fenced =
          time -> {
            if (!(time >= 0 && time <= t)) {
              throw new AssertionError("Called at " + time + ", outside [0, " + t + "]");
            }
            return f.applyAsDouble(time);
          };
      for (double order : DERIVATIVE_ORDERS) {
        assertThat(caputoDerivative(fenced, order, t))
            .as("derivative of order %s at %s", order, t)
            .isCloseTo(exact.applyAsDouble(-order, t), withinPercentage(100 * relativeError));
      }
      for (double order : INTEGRAL_ORDERS) {
        assertThat(riemannLiouvilleIntegral(fenced, order, t))
            .as("integral of order %s at %s", order, t)
            .isCloseTo(exact.applyAsDouble(order, t), withinPercentage(100 * relativeError));
      }
    }
  }

  private static double power(double p, double order, double t) {
    return t <= 0 || p + 1 + order == 0
        ? 0
        : Gamma.gamma(p + 1) / Gamma.gamma(p + 1 + order) * Math.pow(t, p + order);
  }

  private static double one(double order, double t) {
    return order < 0 ? 0 : power(0, order, t);
  }

  private static void refused(ThrowingCallable call, String reason) {
    assertThatThrownBy(call).isInstanceOf(NoAnswerException.class).hasMessageContaining(reason);
  }
}
