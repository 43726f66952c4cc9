package org.fracepi.fit.internal.rival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.predict;

import java.util.List;
import java.util.stream.Stream;
import org.fracepi.fit.Examples;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChangeTest {
  private static final String SIR = "compartments S = 990, I = 10, R = 0\n";

  private static final String GROUPS =
      """
      groups young, old
      compartments S[a] = [600, 390], I[a] = [10, 0]
      parameters C[a, b] = [[4e-4, 2e-4], [1e-4, 3e-4]], beta[a] = [4e-4, 2e-4]
      """;
  private static final String LATENT =
      """
      compartments S = 990, E = 30, I = 10
      parameters beta = 4e-4, tau = 3
      """;

  /** Each text has # where a change by hand would go, or @ for one of tau ago; then a quantity. */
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
        Arguments.of(
            GROUPS + "S[a] -> I[a] : #S[a]*sum(b, C[a, b]*I[b])\nI[a] -> : 0.1*I[a]", "new S -> I"),
        Arguments.of(
            GROUPS
                + "let f[a] = #beta[a]*sum(b, I[b])\n"
                + "D S[a] = -f[a]*S[a]\n"
                + "D I[a] = f[a]*S[a] - 0.1*I[a]",
            "I[old]"),
        Arguments.of(
            GROUPS + "S[a] -> I[a] : #4e-4*S[a]*sum(b, I[b])\nI[a] -> : 0.1*I[a]",
            "new S[old] -> I[old]"),
        Arguments.of(LATENT + "S -> I : #beta*S*I(t - tau)\nI -> : 0.1*I", "new S -> I"),
        Arguments.of(
            LATENT + "S -> E : #beta*S*I\nE -> I : @beta*S(t - tau)*I(t - tau)\nI -> : 0.1*I",
            "new E -> I"),
        Arguments.of(
            LATENT + "let f = #beta*S*I\nS -> E : f\nE -> I : f(t - tau)\nI -> : 0.1*I", "I"),
        Arguments.of(
            LATENT
                + """
                D S = -#beta*S*I
                D E = #beta*S*I - @beta*S(t - tau)*I(t - tau)
                D I = @beta*S(t - tau)*I(t - tau) - 0.1*I
                """,
            "E + 2*I"),
        Arguments.of(
            "compartments S = 990, I = 10\nparameters tau = 3\n"
                + "D S = -#4e-4*S*I\nD I = @4e-4*S(t - tau)*I(t - tau) - 0.1*I",
            "I"),
        Arguments.of("compartments I = 10\nparameters b = 0.2, g = 0.1\nD I = (#b - g)*I", "I"));
  }

  @ParameterizedTest
  @MethodSource("models")
  void equalsTheChangeWrittenByHand(String text, String quantity) {
    Model plain = model(text.replaceAll("[#@]", ""));
    var change = new Change(plain, new Transmission(plain));
    Model changed = change.model().with(change.factor, 0.6).with(change.time, 8);
    String drop = "(1 - 0.4*step(t - 8))*";
    double[] times = {10, 20, 30};
    double[] byHand =
        predict(
            model(text.replace("#", drop).replace("@", drop.replace("- 8", "- 8 - tau"))),
            quantity.replace("#", drop),
            times);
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
  void aChangeThatCannotBeWrittenIsRefused() {
    for (String text :
        List.of(
            LATENT + "S -> E : 4e-4*S*I\nE -> I : 4e-4*S(t - tau)*I(t - tau)\nI -> : 0.1*I",
            GROUPS + "D S[a] = -4e-4*S[a]*I[a]\nD I[a] = 4e-4*S[a]*I[a] - 0.1*I[a]")) {
      Model plain = model(text);
      assertThatThrownBy(new Change(plain, new Transmission(plain))::model)
          .hasMessageContaining("No parameter scales transmission");
    }
  }

  @Test
  void recoveryAloneHasNoTransmission() {
    assertThat(new Transmission(Examples.DECAY).flows).isEmpty();
    assertThat(new Transmission(Examples.LINE).flows).isEmpty();
  }
}
