package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.effectiveR;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.sensitivity;
import static org.fracepi.FracEpi.simulate;

import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** R0 and its indices where the past, the start or the values decide them. */
class R0ChecksTest {
  private static final String FEAR =
      """
      compartments S = 995, I = 5, R = 0; infected I; parameters tau = 14
      S -> I : 0.5*S*I/1000/(1 + 0.02*I(t - tau)); I -> R : 0.15*I; R -> S : 0.05*R
      """;

  private static final String SIS = "compartments S = 990, I = 10; infected I\n";

  @Test
  void theEffectiveNumberReadsDelays() {
    EffectiveR number = effectiveR(simulate(model(FEAR), 60));
    assertThat(number.at(15)).isCloseTo(1.855, within(5e-4));
    assertThat(number.at(40)).isCloseTo(0.411, within(5e-4));
    Trajectory run = simulate(model(FEAR + "history I = 5*exp(0.2*t)"), 10);
    assertThat(effectiveR(run).at(4))
        .isCloseTo(run.at("S", 4) / 300 / (1 + 0.1 * Math.exp(-2)), withinPercentage(1e-10));
  }

  @Test
  void andDelayedLetsAndFunctionsOfDelayedValues() {
    Trajectory run =
        simulate(
            model(
                SIS
                    + """
                    let force = (1 + 0.5*sin(t))*(1 - exp(-3e-4*I))
                    S -> I : S*force(t - 2); I -> S : 0.1*I
                    """),
            20);
    double then = run.at("I", 10);
    double force = (1 + 0.5 * Math.sin(10)) * -Math.expm1(-3e-4 * then);
    assertThat(effectiveR(run).at(12))
        .isCloseTo(run.at("S", 12) * force / then / 0.1, withinPercentage(1e-9));
  }

  @Test
  void aFixedLatentPeriodCountsTheContactsOfThen() {
    Model latent =
        model(
            """
            compartments S = 990, E = 0, I = 10; infected E, I; history I = 0
            let born = 5e-4*exp(-0.05)*S(t - 5)*I(t - 5)
            D S = 10 - 5e-4*S*I - 0.01*S; D E = 5e-4*S*I - born - 0.01*E; D I = born - 0.1*I
            """);
    assertThat(r0(latent).value()).isCloseTo(5 * Math.exp(-0.05), within(1e-12));
    Trajectory run = simulate(latent, 40);
    assertThat(effectiveR(run).at(35))
        .isCloseTo(5e-3 * Math.exp(-0.05) * run.at("S", 30), withinPercentage(1e-9));
  }

  @Test
  void aFixedInfectiousPeriodCountsTheContactsOfNow() {
    Trajectory run =
        simulate(
            model(
                SIS
                    + """
                    D S = 10 - 3e-4*S*I - 0.01*S
                    D I = 3e-4*S*I - 3e-4*exp(-0.05)*S(t - 5)*I(t - 5) - 0.01*I
                    """),
            40);
    assertThat(effectiveR(run).at(30))
        .isCloseTo(-0.03 * Math.expm1(-0.05) * run.at("S", 30), withinPercentage(1e-9));
  }

  @Test
  void indicesFollowThoseWhoAreInADelay() {
    // R0 is 1.2/(1 + nu·tau).
    Sensitivity indices =
        sensitivity(
            model(
                SIS
                    + """
                    compartments V = 0; parameters nu = 0.05, tau = 10; history S = 0
                    S -> I : 0.12*S*I/1000; I -> S : 0.1*I; S -> V : nu*S; V -> S : nu*S(t - tau)
                    """));
    assertThat(indices.index("nu")).isCloseTo(-1 / 3.0, within(1e-8));
    assertThat(indices.index("tau")).isCloseTo(-1 / 3.0, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "D E = b*exp(-I/50)*I*((1 - p)*N - E - I - R)/N - s*E; D I = s*E - g*I",
        "D E = (1 - p)*b*I - (1 - p)*b*I*(E + I + R)/N - s*E;"
            + " D I = p*b*I - p*b*I*(E + I + R)/N + s*E - g*I"
      })
  void aRemainderIsFollowedAlongARun(String rates) {
    Trajectory run =
        simulate(
            model(
                "compartments E = 5, I = 10, R = 0; infected E, I; D R = g*I - 0.01*R\n"
                    + "parameters b = 0.5, g = 0.1, s = 0.2, p = 0.2, N = 1000\n"
                    + rates),
            30);
    String share = rates.contains("exp") ? "exp(-I/50)*(0.8 - (E + I + R)/N)" : "1 - (E + I + R)/N";
    assertThat(effectiveR(run).at(30)).isCloseTo(5 * run.at(share, 30), withinPercentage(1e-9));
  }

  @Test
  void theStartHasItsHistory() {
    ReproductionNumber afraid = r0(model(FEAR + "history I = 500"));
    assertThat(afraid.atStart()).isCloseTo(0.995 / 0.3 / 11, within(1e-12));
    assertThat(afraid.warnings()).singleElement().asString().contains("history", "0.3015");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "S = 0.7, I = 0.3 | 0.12*S*I | R0 = 0.84 leaves | it is 1.2.",
        "S = 980, I = 20 | 3e-4*S*I | R0 = 2.94 leaves | it is 3.",
        "S = 995, I = 5 | 1.002e-4*S*I | R0 = 0.997 leaves | it is 1.002.",
        "S = 990, I = 10 | 3e-4*S*I | |",
        "S = 0.9, I = 0.1 | 0.3*S*I/(S + I + R) | |"
      })
  void saysWhenTheInitiallyInfectedMatter(String start, String rate, String own, String whole) {
    String sir = "compartments %s, R = 0; infected I; S -> I : %s; I -> R : 0.1*I";
    var warnings = r0(model(sir.formatted(start, rate))).warnings();
    if (own == null) {
      assertThat(warnings).isEmpty();
    } else {
      assertThat(warnings).singleElement().asString().contains(own, whole);
    }
  }

  @Test
  void saysWhenOneParameterFollowsAnother() {
    Model births =
        model(
            SIS
                + """
                parameters mu = 0.02, N = 1000, Lambda = mu*N, beta = 3e-4, gamma = 0.1
                D S = Lambda - beta*S*I + gamma*I - mu*S; D I = beta*S*I - (gamma + mu)*I
                """);
    Sensitivity indices = sensitivity(births);
    assertThat(indices.index("mu")).isCloseTo(-1 / 6.0, within(1e-12));
    assertThat(indices.warnings().get(0)).contains("Lambda follows mu", "-0.1667", "-1.167");
    assertThat(indices.toString()).contains("Lambda follows mu");
    assertThat(sensitivity(births.with("Lambda", 20)).warnings()).isEmpty();
  }

  @Test
  void saysWhenAnIndexCannotBeChecked() {
    Model balanced =
        model(
            SIS
                + """
                parameters b = 0.02, d = 0.02, beta = 0.3; let N = S + I
                D S = b*N - beta*S*I/N + 0.1*I - d*S; D I = beta*S*I/N - (0.1 + d)*I
                """);
    assertThat(sensitivity(balanced).index("beta")).isCloseTo(1, within(1e-12));
    assertThat(sensitivity(balanced).warnings()).singleElement().asString().contains("b or d");
  }

  @Test
  void aSeasonWithoutAmplitudeIsNoSeason() {
    Model flat =
        model(
            SIS
                + """
                parameters beta = 0.3, a = 0, gamma = 0.1
                S -> I : beta*(1 + a*cos(t/58))*S*I/(S + I); I -> S : gamma*I
                """);
    assertThat(r0(flat).value()).isCloseTo(3, within(1e-12));
    assertThat(r0(flat).formula().orElseThrow()).hasToString("beta/gamma");
    assertThat(r0(flat).threshold("beta")).isCloseTo(0.1, within(1e-12));
    assertThat(sensitivity(flat).index("gamma")).isCloseTo(-1, within(1e-12));
    assertThat(sensitivity(flat).warnings()).isEmpty();
  }

  @Test
  void orderIsThatOfTheCompartments() {
    String rates = SIS + "S -> I : 0.5^order*S*I/(S + I); I -> S : 0.1^order*I\n";
    ReproductionNumber equal = r0(model(rates + "order S = 0.7, I = 0.7"));
    assertThat(equal.value()).isCloseTo(Math.pow(5, 0.7), within(1e-12));
    assertThat(equal.warnings()).isEmpty();
    Model unequal = model(rates + "order S = 0.7, I = 0.8");
    assertThat(r0(unequal).warnings()).singleElement().asString().contains("'order'");
    assertThat(sensitivity(unequal).warnings()).singleElement().asString().contains("'order'");
  }
}
