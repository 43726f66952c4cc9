package org.fracepi.calculus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.mittagLeffler;
import static org.fracepi.calculus.FractionalCalculus.atanganaBaleanuDerivative;
import static org.fracepi.calculus.FractionalCalculus.caputoFabrizioDerivative;

import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoundedKernelDerivativeTest {
  private static double normalisation(double order) {
    return 1 - order + order / Gamma.gamma(order);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.3, 0.5, 0.9, 0.999, 1 - 1e-6, 1 - 1e-8, 1 - 1e-13})
  void powersHaveTheirClosedForms(double order) {
    double rate = order / (1 - order);
    for (double p : new double[] {0.3, 1, 2.5}) {
      for (double t : new double[] {1e-3, 0.7, 300}) {
        double front = Gamma.gamma(p + 1) * Math.pow(t, p) / (1 - order);
        assertThat(caputoFabrizioDerivative(s -> Math.pow(s, p), order, t))
            .isCloseTo(front * mittagLeffler(1, p + 1, -rate * t), withinPercentage(1e-6));
        assertThat(atanganaBaleanuDerivative(s -> Math.pow(s, p), order, t) / normalisation(order))
            .isCloseTo(
                front * mittagLeffler(order, p + 1, -rate * Math.pow(t, order)),
                withinPercentage(1e-6));
      }
    }
  }

  @Property(seed = "1", tries = 100)
  void aSineHasItsClosedForm(
      @ForAll @DoubleRange(min = 0.01, max = 0.99) double order,
      @ForAll @DoubleRange(min = 0.01, max = 200) double t) {
    double rate = order / (1 - order);
    double integral =
        (rate * (Math.cos(t) - Math.exp(-rate * t)) + Math.sin(t)) / (1 + rate * rate);
    assertThat(caputoFabrizioDerivative(Math::sin, order, t))
        .isCloseTo(integral / (1 - order), within(1e-8));
  }

  @Test
  void aJumpShowsTheKernel() {
    DoubleUnaryOperator jump = s -> s > 1.3 ? 1 : 0;
    assertThat(caputoFabrizioDerivative(jump, 0.5, 2.3)).isCloseTo(2 / Math.E, within(1e-8));
    assertThat(atanganaBaleanuDerivative(jump, 0.5, 2.3))
        .isCloseTo(2 * normalisation(0.5) * mittagLeffler(0.5, 1, -1), within(1e-8));
  }

  @Test
  void theEndsOfTheRanges() {
    assertThat(caputoFabrizioDerivative(Math::exp, 0.5, 0)).isZero();
    assertThat(atanganaBaleanuDerivative(s -> 7, 0.5, 3)).isZero();
    assertThat(atanganaBaleanuDerivative(Math::sin, 1, 2)).isCloseTo(Math.cos(2), within(1e-8));
    assertThatThrownBy(() -> caputoFabrizioDerivative(Math::sin, 0, 1))
        .hasMessageContaining("order is 0");
    assertThatThrownBy(() -> atanganaBaleanuDerivative(Math::exp, 0.5, 1e-12))
        .hasMessageContaining("cannot be found to 8 digits");
  }
}
