package org.fracepi.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.predict;

import java.util.stream.Stream;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChangeTest {
  private static final String SIR = "compartments S = 990, I = 10, R = 0\n";

  /** Each text has # where a change by hand would go; then a quantity. */
  static Stream<Arguments> models() {
    return Stream.of(
        Arguments.of(SIR + "S -> I : #4e-4*S*I\nI -> R : 0.1*I", "new S -> I"),
        Arguments.of(
            SIR + "D S = -#4e-4*S*I\nD I = #4e-4*S*I - 0.1*I\nD R = 0.1*I", "new #4e-4*S*I"),
        Arguments.of(
            SIR + "parameters gamma = 0.1, R0 = 3\nS -> I : #R0*gamma*S*I/1000\nI -> R : gamma*I",
            "I"),
        Arguments.of(
            SIR + "parameters gamma = 0.1\nS -> I : #3*gamma*S*I/1000\nI -> R : gamma*I", "I"),
        Arguments.of(SIR + "parameters T = 3, N = 1000\nS -> I : #S*I/(N*T)\nI -> R : 0.1*I", "I"),
        Arguments.of(
            SIR
                + """
                parameters e = 4e-4 "rate: S -> I", mu = 1e-3, k = 0.01, rho = 0.5
                let force = #e*I/(1 + k*I)
                D S = mu*1000 - (force + mu)*S
                D I = force*S - (0.1 + mu)*I
                D R = 0.1*I - mu*R
                """,
            "new rho*force*S"),
        Arguments.of(
            SIR
                + "parameters β = 0.4, change = 2\n"
                + "S -> I : S*(1e-3 + #β*I/1000)\n"
                + "I -> R : I/(5*change)",
            "daily #β*S*I/1000"),
        Arguments.of(
            """
            compartments S = 990, I = 10, A = 0, W = 0
            parameters eta = 0.5, b = 4e-4, w = 1e-4, p = 0.3
            let force = #(b*(I + eta*A) + w*W)
            S -> I : p*force*S
            S -> A : (1 - p)*force*S
            I -> : 0.1*I
            A -> : 0.1*A
            -> W : I
            W -> : 0.5*W
            """,
            "W"),
        Arguments.of(
            """
            compartments Sh = 990, Ih = 10, Sv = 5000, Iv = 0
            infected Ih, Iv
            parameters b = 0.3, c = 0.2, a = 0.5, mu = 0.1
            let Nh = Sh + Ih
            D Sh = -#a*b*Sh*Iv/Nh + 0.1*Ih
            D Ih = #a*b*Sh*Iv/Nh - 0.1*Ih
            D Sv = mu*(Sv + Iv) - #a*c*Sv*Ih/Nh - mu*Sv
            D Iv = #a*c*Sv*Ih/Nh - mu*Iv
            """,
            "Ih"),
        Arguments.of(
            "compartments I = 10\n"
                + "parameters g = 0.1, b = 0.3, N = 1000\n"
                + "D I = #b*I*(N - I)/N - g*I",
            "I"),
        Arguments.of("compartments I = 10\nparameters b = 0.2, g = 0.1\nD I = (#b - g)*I", "I"));
  }

  @ParameterizedTest
  @MethodSource("models")
  void equalsTheChangeWrittenByHand(String text, String quantity) {
    Model plain = model(text.replace("#", ""));
    var change = new Change(plain, new Transmission(plain));
    Model changed = change.model().with(change.factor, 0.6).with(change.time, 8);
    String drop = "(1 - 0.4*step(t - 8))*";
    double[] times = {10, 20, 30};
    double[] byHand = predict(model(text.replace("#", drop)), quantity.replace("#", drop), times);
    double[] found = predict(changed, change.quantity(quantity.replace("#", "")), times);
    for (int k = 0; k < times.length; k++) {
      assertThat(found[k]).isCloseTo(byHand[k], withinPercentage(1e-5));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sir", "seir", "seqir", "testing", "reservoir"})
  void eachBuiltInModelHasParametersOfTransmission(String name) {
    assertThat(new Transmission(builtIn(name)).parameters).isNotEmpty();
  }

  @Test
  void recoveryAloneHasNoTransmission() {
    assertThat(new Transmission(Examples.DECAY).flows).isEmpty();
    assertThat(new Transmission(Examples.LINE).flows).isEmpty();
  }
}
