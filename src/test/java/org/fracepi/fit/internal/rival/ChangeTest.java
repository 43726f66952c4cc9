package org.fracepi.fit.internal.rival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.predict;

import java.util.stream.Stream;
import org.fracepi.fit.Examples;
import org.fracepi.fit.Fit;
import org.fracepi.model.Model;
import org.fracepi.solver.internal.Solvers;
import org.fracepi.support.Numbers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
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

  private static final String REINFECTION =
      """
      compartments E = 0, I = 10, R = 0
      parameters beta = 0.9, rho = 0.05, s = 0.3, g = 0.2, N = 1000
      D E = #beta*(N - E - I - R)*I/N - s*E
      D I = s*E + #rho*R*I/N - g*I
      D R = g*I - #rho*R*I/N
      """;
  private static final String RESERVOIR =
      """
      compartments I = 10, R = 0, W = 0
      parameters b = 2e-4, xi = 1, N = 1000
      D I = #b*(N - I - R)*W - 0.1*I
      D R = 0.1*I
      D W = xi*I - 0.5*W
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
            "I"));
  }

  static Stream<Arguments> groupsDelaysAndHiddenSusceptibles() {
    return Stream.of(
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
        Arguments.of(
            LATENT + "S -> E : #4e-4*S*I\nE -> I : @4e-4*S(t - tau)*I(t - tau)\nI -> : 0.1*I", "I"),
        Arguments.of(
            GROUPS + "D S[a] = -#4e-4*S[a]*I[a]\nD I[a] = #4e-4*S[a]*I[a] - 0.1*I[a]",
            "new S -> I"),
        Arguments.of(REINFECTION, "E + I"),
        Arguments.of(REINFECTION + "infected E, I", "new #beta*(N - E - I - R)*I/N"),
        Arguments.of(RESERVOIR, "W"),
        Arguments.of(RESERVOIR + "infected I, W", "W"),
        Arguments.of(
            SIR + "parameters b = 4e-4\nS -> I : #b*S*I\nS -> R : 1e-4*S*I\nI -> R : 0.1*I", "R"),
        Arguments.of(
            SIR
                + "-> S : 0.1*S*(1 - (S + I)/2000)\n"
                + "S -> I : #S*(1 - exp(-4e-4*I))\n"
                + "I -> R : 0.1*I + 1e-5*I*S",
            "I"),
        Arguments.of("compartments I = 10\nparameters b = 0.2, g = 0.1\nD I = (#b - g)*I", "I"));
  }

  @ParameterizedTest
  @MethodSource({"models", "groupsDelaysAndHiddenSusceptibles"})
  void equalsTheChangeWrittenByHand(String text, String quantity) {
    Change change = change(text.replaceAll("[#@]", ""));
    Model changed = change.model().with(change.factor, 0.6).with(change.time, 8);
    String drop = "(1 - 0.4*step(t - 8))*";
    double[] times = {10, 20, 30};
    double[] byHand =
        predict(
            model(text.replace("#", drop).replace("@", drop.replace("- 8", "- 8 - tau"))),
            quantity.replace("#", drop),
            times);
    double[] found =
        change.measure(quantity.replace("#", "")).in(changed, Solvers.standard(1e-10), times);
    for (int k = 0; k < times.length; k++) {
      assertThat(found[k]).isCloseTo(byHand[k], withinPercentage(1e-5));
    }
  }

  /** I grows at the rate 0.2 − 0.1 until t = 8, and at 0.6·0.2 − 0.1 after. */
  @ParameterizedTest
  @ValueSource(strings = {"D I = (b - 0.1)*I", "D I = 0.2*I - 0.1*I", "-> I : b*I; I -> : 0.1*I"})
  void growthHasItsClosedForm(String rates) {
    assertThat(atDay20("compartments I = 10; parameters b = 0.2; " + rates, "I"))
        .isCloseTo(10 * Math.exp(0.8 + 0.02 * 12), withinPercentage(1e-5));
  }

  /** Each piece is logistic, with the rate β − γ and the capacity N·(1 − γ/β). */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "compartments S = 990; S -> I : b*S*I/1000; I -> S : 0.1*I",
        "compartments S = 990; D S = 0.1*I - 4e-4*S*I; D I = (4e-4*S - 0.1)*I",
        "infected I; let S = 1000 - I; D I = b*S*I/1000 - 0.1*I",
        "D I = 0.4*I*(1 - I/1000) - 0.1*I"
      })
  void sisHasItsClosedForm(String rates) {
    assertThat(atDay20("compartments I = 10; parameters b = 0.4; " + rates, "I"))
        .isCloseTo(sis(sis(10, 0.4, 8), 0.24, 12), withinPercentage(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "sir; beta",
        "seir; beta2, beta1",
        "seqir; beta",
        "testing; beta",
        "reservoir; eta_w, eta"
      })
  void parametersCarryTheChangeInEachBuiltInModel(String name, String carriers) {
    assertThat(change(builtIn(name).toString()).subject())
        .isEqualTo("transmission (" + carriers + ")");
  }

  @Test
  void aFitFindsTheChangeThoughSIsEliminated() {
    double[] days = Numbers.spaced(2, 50, 25);
    double[] ill = predict(model(REINFECTION.replace("#", "(1 - 0.5*step(t - 15))*")), "I", days);
    Fit fit =
        fit(model(REINFECTION.replace("#", "") + "infected E, I"))
            .to("I", days, ill)
            .estimating("beta", "order")
            .starts(1)
            .run();
    assertThat(fit.winner()).isEqualTo("order 1 with a change");
    assertThat(fit.memory().sentence()).contains("transmission (beta, rho) falls by 50% at t = 15");
  }

  @Test
  void aChangeThatCannotBeWrittenIsRefused() {
    assertThatThrownBy(() -> change(SIR + "parameters step = 4e-4\nS -> I : step*S*I"))
        .hasMessageContaining("declares t or step");
  }

  @Test
  void recoveryAloneHasNoTransmission() {
    assertThat(Change.of(Examples.DECAY, 30)).isEmpty();
    assertThat(Change.of(Examples.LINE, 30)).isEmpty();
  }

  private static Change change(String text) {
    return Change.of(model(text), 30).orElseThrow();
  }

  private static double atDay20(String text, String quantity) {
    return predict(change(text).model().with("change", 0.6).with("changeTime", 8), quantity, 20)[0];
  }

  private static double sis(double start, double beta, double time) {
    double capacity = 1000 * (1 - 0.1 / beta);
    return capacity / (1 + (capacity / start - 1) * Math.exp(-(beta - 0.1) * time));
  }
}
