package org.fracepi.calculus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.support.NoAnswerException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

class MittagLefflerTest {
  @ParameterizedTest
  @CsvFileSource(resources = "/reference/mittag-leffler.csv", numLinesToSkip = 1)
  void matchesRealReference(double alpha, double beta, double x, double expected) {
    assertThat(MittagLeffler.value(alpha, beta, x))
        .isCloseTo(expected, within(8e-15 * Math.abs(expected)));
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/mittag-leffler-complex.csv", numLinesToSkip = 1)
  void matchesComplexReference(
      double alpha, double beta, double re, double im, double valueRe, double valueIm) {
    Complex expected = new Complex(valueRe, valueIm);
    Complex error = MittagLeffler.value(alpha, beta, new Complex(re, im)).subtract(expected);
    assertThat(error.abs()).isLessThanOrEqualTo(1e-12 * Math.max(expected.abs(), 1e-300));
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/mittag-leffler-zeros.csv", numLinesToSkip = 1)
  void isAccurateAtZeros(double alpha, double beta, double x, double expected) {
    assertThat(MittagLeffler.value(alpha, beta, x)).isCloseTo(expected, within(1e-15));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.5, 0.999, 1.001, 1.5, 1.999})
  void decaysLikeOneOverX(double alpha) {
    assertThat(MittagLeffler.value(alpha, 1, -1e300))
        .isCloseTo(1e-300 / Gamma.gamma(1 - alpha), withinPercentage(1e-10));
  }

  @Test
  void keepsThePhaseOfTheCosineFarOut() {
    assertThat(MittagLeffler.value(2, 1, -1e300)).isCloseTo(0.8516534529676565, within(1e-14));
    assertThat(MittagLeffler.value(2, 2, -0x1p200))
        .isCloseTo(Math.sin(0x1p100) / 0x1p100, withinPercentage(1e-10));
  }

  @Test
  void overflowsOnlyWhereTheValueDoes() {
    assertThat(MittagLeffler.value(2, 1, 710.0 * 710))
        .isCloseTo(Math.cosh(710), withinPercentage(1e-10));
    for (double alpha : new double[] {0.05, 0.5, 1, 2}) {
      assertThatThrownBy(() -> MittagLeffler.value(alpha, 1, 1e6))
          .isInstanceOf(NoAnswerException.class)
          .hasMessageContaining("overflows at 1000000");
    }
  }

  @Test
  void refusesAPhaseItCannotCompute() {
    assertThatThrownBy(() -> MittagLeffler.value(0.5, 1, new Complex(1e20, 1e20)))
        .isInstanceOf(NoAnswerException.class)
        .hasMessageContaining("phase");
  }

  @Test
  void namesBadInput() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MittagLeffler.value(0, 1, 1))
        .withMessageContaining("alpha is 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MittagLeffler.value(2.5, 1, 1))
        .withMessageContaining("alpha is 2.5");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MittagLeffler.value(1, Double.NaN, 1))
        .withMessageContaining("beta is NaN");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MittagLeffler.value(1, 1, Double.NEGATIVE_INFINITY))
        .withMessageContaining("argument is -Infinity");
  }

  @Property(tries = 500, seed = "1")
  void obeysTheShiftInBeta(
      @ForAll @DoubleRange(min = 0.05, max = 2) double alpha,
      @ForAll @DoubleRange(min = -3, max = 5) double beta,
      @ForAll @DoubleRange(min = -200, max = 1) double x) {
    double value = MittagLeffler.value(alpha, beta, x);
    double shifted = x * MittagLeffler.value(alpha, alpha + beta, x);
    assertThat(value - shifted)
        .isCloseTo(ReciprocalGamma.of(beta), within(1e-12 * (1 + Math.abs(shifted))));
  }

  @Property(tries = 500, seed = "1")
  void isFiniteOnTheWholeNegativeAxis(
      @ForAll @DoubleRange(min = 0.01, max = 2) double alpha,
      @ForAll @DoubleRange(min = 0, max = 100) double beta,
      @ForAll @DoubleRange(min = -300, max = 300) double exponent) {
    assertThat(MittagLeffler.value(alpha, beta, -Math.pow(10, exponent))).isFinite();
  }
}
