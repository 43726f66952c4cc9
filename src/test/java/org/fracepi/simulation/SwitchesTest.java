package org.fracepi.simulation;

import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.model;

import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No switch, pulse or pole in a model's text is stepped over, in any unit of time. */
class SwitchesTest {
  private static final String HOLIDAYS =
      """
      compartments S = 0.06, E = 0.001, I = 0.001
      parameters mu = 0.02, sigma = 365/8, gamma = 365/5
      let beta = 1250*(1 - 0.4*step(cos(2*pi*(t - 0.3)) - 0.99))
      D S = mu - beta*S*I - mu*S; D E = beta*S*I - (sigma + mu)*E; D I = sigma*E - (gamma + mu)*I
      """;

  /** What changes transmission, with s for the time in days. */
  private static final String[] FORCINGS = {
    "1 - 0.4*step(cos(2*pi*(s - 3)/30) - 0.99)",
    "1 - 0.5*step(mod(s, 7) - 5)",
    "1 + 0.2*mod(floor(s/9), 3)",
    "1 + 300*exp(-((s - 17.3)/0.01)^2)",
    "1 + 0.3*cos(2*pi*s/11)",
    "1 - 0.6/(1 + exp(-40*(s - 20)))",
    "1 + max(0, 50 - 500*abs(s - 31))"
  };

  @ParameterizedTest
  @CsvSource({"'', 10", "'', 50", "'', 200", "time years, 50", "time years, 200"})
  void holidaysAreMetHoweverLongTheRun(String unit, double end) {
    Trajectory run = new Trajectory(model(unit + "\n" + HOLIDAYS), end);
    // From SciPy, restarted at each switch.
    assertThat(run.at("I", 10)).isCloseTo(2.681567e-4, within(1e-10));
    assertThat(run.warnings()).isEmpty();
  }

  static Stream<Arguments> integrals() {
    double gauss = Math.sqrt(PI);
    double narrow = Math.acos(0.9999) / PI;
    return Stream.of(
        Arguments.of("step(0.001 - mod(t, 7))", 69.5, 0.01),
        Arguments.of("step(mod(t, 7) - 6.999)", 70, 0.01),
        Arguments.of("mod(floor(t), 2)", 300, 150),
        Arguments.of("mod(t, 0.1)", 20, 1),
        Arguments.of("step(0.01 - (t - floor(t)))", 50, 0.5),
        Arguments.of("step(cos(2*pi*t) - 0.9999)", 30, 30 * narrow),
        Arguments.of("step(sin(pi*t)^2 - 0.9999^2)", 30, 60 * narrow),
        Arguments.of("step(min(y, 1)*cos(2*pi*t) - 0.9999)", 30, 30 * narrow),
        Arguments.of("step(-(t - 500)*(t - 500.001))", 1000, 0.001),
        Arguments.of("step(y - 0.5)*step(0.001 - abs(t - 500))", 1000, 0.002),
        Arguments.of("max(0, 1000 - 1e6*abs(t - 77.7))", 1000, 1),
        Arguments.of("1e4*exp(-((t - 431.7)/1e-4)^2)", 1000, gauss),
        Arguments.of("t/1000 + 1e3*exp(-((t - 431.7)/1e-3)^2)", 1000, 500 + gauss),
        Arguments.of("1e3*exp(-((mod(t, 30) - 11)/1e-3)^2)", 300, 10 * gauss),
        Arguments.of("tanh(1000*(t - 300)) - tanh(1000*(t - 300.01))", 1000, 0.02),
        Arguments.of("1/(1 + exp(-1000*(t - 300)))/(1 + exp(1000*(t - 300.1)))", 1000, 0.1),
        Arguments.of("1e-3/(1e-6 + (t - 500)^2)", 1000, 2 * Math.atan(5e5)),
        Arguments.of(
            "cos(pi*t)^10000",
            20,
            20 * Math.exp(Gamma.logGamma(5000.5) - Gamma.logGamma(5001)) / gauss));
  }

  @ParameterizedTest
  @MethodSource("integrals")
  void aRateIsIntegratedWithAllItsPulses(String rate, double end, double integral) {
    Trajectory run = new Trajectory(model("compartments y = 1; D y = " + rate), end);
    assertThat(run.at("y", end)).isCloseTo(1 + integral, withinPercentage(1e-5));
    assertThat(run.solution().steps()).isLessThan(1000);
  }

  @Property(seed = "1", tries = 25)
  void periodicPulsesAreRememberedAtAnyOrder(
      @ForAll @DoubleRange(min = 0.3, max = 1) double order,
      @ForAll @DoubleRange(min = 3, max = 30) double period,
      @ForAll @DoubleRange(min = -6, max = -1) double logShare) {
    double width = period * Math.pow(10, logShare);
    Model pulsed =
        model("compartments y = 0; D y = step(%s - mod(t, %s))".formatted(width, period));
    double end = 100.0013;
    double exact = 0;
    for (int k = 0; k * period < end; k++) {
      double since = end - k * period;
      exact += Math.pow(since, order) - Math.pow(Math.max(0, since - width), order);
    }
    Trajectory run = new Trajectory(pulsed.withOrder(order), end);
    assertThat(run.at("y", end))
        .isCloseTo(exact / Gamma.gamma(1 + order), within(1e-7 * run.peak("y").value()));
  }

  @Property(seed = "1", tries = 40)
  void rescalingTimeChangesNoRun(
      @ForAll @IntRange(min = 0, max = 6) int forcing,
      @ForAll @DoubleRange(min = -6, max = 6) double logScale,
      @ForAll @DoubleRange(min = 0.5, max = 1) double order,
      @ForAll boolean delayed,
      @ForAll @IntRange(min = 0, max = 2) int unit) {
    String text =
        """
        compartments S = 990, I = 10; parameters days = 1, k = days^order, lag = %s/days
        let s = days*t
        S -> I : k*0.0003*(%s)*S*I(t - lag); I -> : k*0.1*I
        history I = 10 + 5*step(-2 - days*t)
        """
            .formatted(delayed ? 4 : 0, FORCINGS[forcing]);
    String line = new String[] {"", "time years\n", "time hours\n"}[unit];
    double days = Math.pow(10, logScale);
    Trajectory usual = new Trajectory(model(text).withOrder(order), 60);
    Trajectory scaled =
        new Trajectory(model(line + text).withOrder(order).with("days", days), 60 / days);
    for (double day : new double[] {10.5, 33, 60}) {
      assertThat(scaled.at("I", day / days)).isCloseTo(usual.at("I", day), withinPercentage(2e-5));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tan(t)",
        "1e-6*tan(t)",
        "1e-6/cos(t)",
        "1/(t^2 - 2)",
        "1e-9/(t - 1.23)^2",
        "1/(1 + cos(t))",
        "1 + 1e-9/(2 - y)",
        "tan(y)"
      })
  void aPoleEndsTheRun(String rate) {
    assertThatThrownBy(() -> new Trajectory(model("compartments y = 1; D y = " + rate), 4))
        .hasMessageContaining("The solver stopped at t = ");
  }

  @Test
  void tooManySwitchesAreRefused() {
    assertThatThrownBy(
            () -> new Trajectory(model("compartments y = 0; D y = step(mod(t, 7) - 5)"), 1e9))
        .hasMessageContainingAll("changes too often", "Shorten the run");
  }
}
