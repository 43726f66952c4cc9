package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.effectiveR;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.prcc;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.r0Map;
import static org.fracepi.FracEpi.sensitivity;
import static org.fracepi.FracEpi.simulate;

import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What counts as a new infection, on models whose R0 has a closed form. */
class NewInfectionsTest {

  private static final String SI = "compartments S = 990, I = 10; infected I\n";
  private static final String I = "compartments I = 0.01; infected I\n";

  private static final String AWARE =
      """
      compartments S = 990, I = 10, M = 0.5; infected I
      parameters beta = 0.001, eps = 0.8, g = 0.22
      D S = 10 - beta*(1 - eps*M)*S*I - 0.01*S
      D I = beta*(1 - eps*M)*S*I - g*I
      D M = 0.025 + 1e-5*I - 0.05*M
      """;

  private static final String RELAPSE =
      """
      compartments S = 990, I = 10, R = 0; infected I
      parameters mu = 0.01, beta = 0.1, gamma = 0.2, delta = 0.1
      D S = mu*1000 - beta*S*I/1000 - mu*S
      D I = beta*S*I/1000 - (gamma + mu)*I + delta*R
      D R = gamma*I - (delta + mu)*R
      """;

  private static final String CHOLERA =
      """
      compartments S = 990, I = 10, W = 0; infected I, W
      parameters beta = 1e-4, gamma = 0.2, xi = 3, delta = 0.5, r = 0.2
      D S = 10 - beta*S*W - 0.01*S; D I = beta*S*W - gamma*I
      D W = xi*I + r*W*(1 - W/1e6) - delta*W
      """;

  private static final String VERTICAL =
      SI
          + """
          parameters beta = 4e-4, p = 0.5, b = 0.1, gamma = 0.2
          D S = 10 + (1 - p)*b*I - beta*S*I - 0.01*S; D I = beta*S*I + p*b*I - gamma*I
          """;

  private static final String ROSS =
      """
      compartments x = 0.1, y = 0.01; infected x, y
      D x = 0.3*y*(1 - x) - 0.05*x; D y = 0.15*x*(1 - y) - 0.1*y
      """;

  /** An SI model with this incidence, 1,000 susceptibles and a stay of 10 days. */
  private static String with(String incidence) {
    return SI + "D S = 10 - (%1$s) - 0.01*S; D I = %1$s - 0.1*I".formatted(incidence);
  }

  static Stream<Arguments> waysOfWriting() {
    return Stream.of(
        Arguments.of(0.6 / 0.22, AWARE),
        Arguments.of(6, with("0.001*S*I - 0.4*0.001*S*I")),
        Arguments.of(6, with("0.001*S*I - 0.0004*S*I")),
        Arguments.of(6, SI + "D S = 10 - 6e-4*S*I - 0.01*S; D I = 1e-3*S*I - 4e-4*S*I - 0.1*I"),
        Arguments.of(0.5, with("S*(1 - exp(-5e-5*I))")),
        Arguments.of(5, with("S - S*exp(-5e-4*I)")),
        Arguments.of(5, with("2*S*log(1 + 5e-4*I/2)")),
        Arguments.of(5, with("S*(1 - (1 + 5e-4*I/2)^(-2))")),
        Arguments.of(5, with("S*(1 - (1 + 1e-3*I)^(-0.5))")),
        Arguments.of(-1e4 * Math.log(0.9995), with("S*(1 - 0.9995^I)")),
        Arguments.of(5 * (1 - Math.exp(-1)), with("0.5*I*(1 - exp(-S/1000))")),
        Arguments.of(5, with("0.5*I*(S/(S + I))^1.5")),
        Arguments.of(5, with("min(5e-4*S*I, 30)")),
        Arguments.of(2.5, with("5e-4*S*I/(1 + 0.001*S + 0.02*I)")),
        Arguments.of(0, with("5e-4*S*I^2")),
        Arguments.of(
            3, SI + "let N = S + I; D S = -(0.3*S - 0.1*N)*I/N; D I = (0.3*S - 0.1*N)*I/N"),
        Arguments.of(
            3, SI + "let N = S + I; D S = 0.1*I - 0.3*I*(1 - I/N); D I = 0.3*I*(1 - I/N) - 0.1*I"),
        Arguments.of(3, I + "D I = 0.3*I*(1 - I) - 0.1*I"),
        Arguments.of(3, I + "D I = (0.3 - 0.1)*I - 0.3*I^2"),
        Arguments.of(3, I + "D I = 0.3*I - 0.0003*I^2 - 0.1*I"),
        Arguments.of(3, I + "D I = 0.0003*(1000 - I)*I - 0.1*I"),
        Arguments.of(3, I + "D I = 0.0003*max(0, 1000 - I)*I - 0.1*I"),
        Arguments.of(10, I + "D I = I*(1 - I) - 0.1*I"),
        Arguments.of(1 / 1.2, I + "D I = 0.1*I*(1 - I) - 0.1*I - 0.02*I"),
        Arguments.of(5, I + "D I = 0.3*I*(1 - I) - (1 - 0.4)*0.1*I"),
        Arguments.of(3, I + "parameters R0 = 3, g = 0.1; D I = g*(R0*(1 - I) - 1)*I"),
        Arguments.of(3, I + "parameters b = 0.3, g = -0.1; D I = b*(1 - I)*I + g*I"),
        Arguments.of(1, I + "D I = 0.1*I*(1 - I) - 0.1*I"),
        Arguments.of(1 / 0.4, I + "D I = 0.1*I*(1 - I) - 0.4*0.1*I"),
        Arguments.of(2.4, I + "parameters b = 0.3, p = 0.2; D I = b*(1 - p - I)*I - 0.1*I"),
        Arguments.of(3, SI + "S -> I : 0.3*I; I -> S : 0.1*I"),
        Arguments.of(
            0.5 * (0.8 * 0.2 / 0.25 + 10),
            """
            compartments E = 0, I = 0.01; infected E, I; let cases = 0.5*(I + 0.2*E)*(1 - E - I)
            D E = (1 - 0.2)*cases - 0.25*E; D I = 0.2*cases + 0.25*E - 0.1*I
            """),
        Arguments.of(0.5, I + "D I = 0.1*I*(1 - I) - 0.1*I/(1 + 3*I) - 0.1*I"),
        Arguments.of(
            0.1 * 1000 / 0.2,
            SI
                + "D S = 0.1*(S + I) - 0.1*S*(S + I)/1000 - 0.1*S*I;"
                + " D I = 0.1*S*I - 0.1*I*(S + I)/1000 - 0.1*I"),
        Arguments.of(3, ROSS));
  }

  static Stream<Arguments> choicesOfSplit() {
    return Stream.of(
        Arguments.of(1 / Math.sqrt(5), ROSS.replace("0.3*", "0.02*").replace("0.15*", "0.05*")),
        Arguments.of(3, ROSS + "incidence x = 0.3*y*(1 - x)"),
        Arguments.of(9, ROSS + "incidence y = 0"),
        Arguments.of(
            0.1 * 0.11 / (0.21 * 0.11 - 0.02), RELAPSE.replace("infected I", "infected I, R")),
        Arguments.of(0.1 / 0.21, RELAPSE.replace("delta = 0.1", "delta = 0")),
        Arguments.of(5, CHOLERA),
        Arguments.of(Math.sqrt(5), CHOLERA + "incidence I = beta*S*W; incidence W = xi*I"),
        Arguments.of(0.4 / 0.15, VERTICAL),
        Arguments.of(0.45 / 0.2, VERTICAL + "incidence I = beta*S*I + p*b*I"));
  }

  static Stream<Arguments> structures() {
    return Stream.of(
        Arguments.of(
            3 * (0.02 + 0.2 * 0.5) / 0.52 / 1.01,
            """
            compartments I = 300, V = 0; infected I
            parameters N = 1000, beta = 3, mu = 0.01, c = 1, phi = 0.5, theta = 0.01, sigma = 0.2
            let S = N - I - V
            D I = beta*S*I/N + sigma*beta*V*I/N - (mu + c)*I
            D V = phi*S - sigma*beta*V*I/N - (mu + theta)*V
            """),
        Arguments.of(
            Math.sqrt(0.75),
            """
            compartments S = 400, I = 1, M = 1000, W = 10; infected I, W
            D S = 0.02 - 4e-5*S - 1e-4*S*W; D I = 1e-4*S*W - 0.1*I
            D M = 0.4*(M + W)*(1 - (M + W)/2000) - 0.1*M - 1e-4*M*I; D W = 1e-4*M*I - 0.1*W
            """),
        // A virus is lost on entering a cell.
        Arguments.of(
            0.1 * 50 / (0.5 * 3.1),
            """
            compartments T = 1000, I = 0, V = 1; infected I, V
            parameters k = 1e-4, d = 0.5, p = 50, c = 3
            D T = 10 - 0.01*T - k*T*V; D I = k*T*V - d*I; D V = p*I - c*V - k*T*V
            """),
        // Admission uses up beds, and is no infection.
        Arguments.of(
            0.5 / 0.3,
            """
            compartments S = 990, I = 10, H = 0, B = 20; infected I, H
            D S = 10 - 5e-4*S*I - 0.01*S; D I = 5e-4*S*I - 0.1*I - 0.01*B*I
            D H = 0.01*B*I - 0.2*H; D B = 2 - 0.1*B - 0.01*B*I
            """),
        Arguments.of(
            0.5 / 0.3 * (1 + 0.2 / 0.4 * 0.2),
            """
            compartments S = 990, I = 10, H = 0; infected I, H
            let admitted = 0.2*I*(1 - H/50), cases = 5e-4*S*(I + 0.2*H)
            D S = 10 - cases - 0.01*S; D I = cases - 0.1*I - admitted; D H = admitted - 0.4*H
            """),
        // Awareness speeds isolation.
        Arguments.of(
            0.5 / 0.3,
            """
            compartments S = 990, I = 10, Q = 0, M = 1; infected I, Q
            D S = 10 - 5e-4*S*I - 0.01*S; D I = 5e-4*S*I - 0.1*I - 0.1*M*I
            D Q = 0.1*M*I - 0.3*Q; D M = 0.2 + 0.001*I - 0.1*M
            """),
        // Predators eat the infected.
        Arguments.of(
            0.5 / 0.3,
            """
            compartments S = 990, I = 10, P = 5; infected I
            D S = 10 - 5e-4*S*I - 0.01*S; D I = 5e-4*S*I - 0.1*I - 0.02*P*I
            D P = 0.1*P*(1 - P/10) + 0.004*P*I
            """),
        // The total stands in for S, and deaths rise with it.
        Arguments.of(
            0.5 / 0.25,
            """
            compartments N = 900, I = 10; infected I
            parameters b = 0.15, d = 0.05, K = 1000, beta = 5e-4, a = 0.1
            D N = (b - d)*N*(1 - N/K) - a*I; D I = beta*(N - I)*I - (d + (b - d)*N/K + a)*I
            """),
        // Infected births that need room are transitions, like any others.
        Arguments.of(
            0.25 / (0.2 - 0.015),
            SI
                + """
                parameters r = 0.1, K = 1000, p = 0.3, beta = 5e-4
                let room = 1 - (S + I)/K
                D S = r*(S + (1 - p)*I)*room - 0.05*S - beta*S*I
                D I = p*r*I*room + beta*S*I - 0.2*I
                """),
        // Shares of a population that the disease shrinks.
        Arguments.of(
            0.5 * 0.2 / (0.22 * 0.17),
            """
            compartments s = 0.98, e = 0.01, i = 0.01; infected e, i
            parameters b = 0.02, beta = 0.5, a = 0.05, sigma = 0.2, gamma = 0.1
            D s = b - b*s - beta*s*i + a*s*i; D e = beta*s*i - (sigma + b)*e + a*e*i
            D i = sigma*e - (gamma + a + b)*i + a*i^2
            """));
  }

  @ParameterizedTest
  @MethodSource({"waysOfWriting", "choicesOfSplit", "structures"})
  void matchesTheClosedForm(double expected, String text) {
    assertThat(r0(model(text)).value()).isCloseTo(expected, within(1e-11));
    assertThat(r0(model(text)).formula()).isPresent();
    assertThat(r0(model(text)).newInfections()).isNotEmpty();
  }

  @Test
  void indicesThresholdsMapsAndSamplesFollow() {
    Model model = model(AWARE);
    assertThat(sensitivity(model).index("beta")).isCloseTo(1, within(1e-12));
    assertThat(sensitivity(model).index("eps")).isCloseTo(-0.4 / 0.6, within(1e-12));
    assertThat(r0(model).threshold("eps")).isCloseTo(1.56, within(1e-12));
    assertThat(r0Map(model, "beta", 0, 0.002, "eps", 0, 1).at(40, 40))
        .isCloseTo(1 / 0.22, within(1e-12));
    assertThat(prcc(model, 200, 1).coefficient("eps")).isLessThan(-0.9);
  }

  @Test
  void theEffectiveNumberCountsWhatFearTakesOff() {
    Model model = model(with("(0.0005 - 0.0003*I/(10 + I))*S*I").replace("0.1*I", "0.2*I"));
    assertThat(effectiveR(simulate(model, 1)).at(0)).isCloseTo(1.7325, within(1e-12));
  }

  @Test
  void everyVerbRefusesAShortInfectedLine() {
    Model model = model(RELAPSE);
    for (ThrowingCallable verb :
        List.<ThrowingCallable>of(
            () -> r0(model),
            () -> sensitivity(model),
            () -> prcc(model, 50, 1),
            () -> r0Map(model, "beta", 0.1, 1, "gamma", 0.1, 1),
            () -> effectiveR(simulate(model, 1)))) {
      assertThatThrownBy(verb)
          .isInstanceOf(NoAnswerException.class)
          .hasMessageContainingAll("R carries the infection", "delta*R", "infected I, R");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "compartments E = 5; S -> E : 1e-3*S*I; E -> I : 0.2*E | E carries the infection",
        "compartments W = 0; S -> I : 1e-3*S*W; -> W : I - W | W carries the infection",
        "parameters u = 1.5; S -> I : (1 - u)*1e-3*S*I | because of -0.001*u*I*S",
        "S -> I : 1e-3*S*I; -> I : 0.3*I | I grows without any new infection, by the term 0.3*I",
        "compartments Q = 0; infected Q; S -> I : 1e-3*S*I; I -> : 0.2*Q; Q -> : Q | more Q makes"
            + " I fall, by the term -0.2*Q",
        "compartments Q = 0; infected Q; S -> I : 1e-3*S*I; I -> Q : I | nobody leaves Q",
        "S -> I : 0.3*sqrt(S*I) | 0.3*sqrt(I*S) in the rate of I has no finite derivative",
        "-> I : 0.05*I | no new infections",
        "S -> I : 1e-3*S*I; incidence I = 1e-3*S | The incidence of I is 1 with nobody infected"
      })
  void namesWhatIsAtFault(String rest, String reason) {
    assertThatThrownBy(() -> r0(model(SI + "-> S : 10 - 0.01*S; I -> : 0.1*I\n" + rest)))
        .isInstanceOf(NoAnswerException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void saysWhenARunStartsFarFromTheDiseaseFreeState() {
    ReproductionNumber drained =
        r0(
            model(
                """
                compartments S = 1e7, E = 300, I = 100, Q = 50, P = 0; infected E, I, Q
                D S = -S*I/1e7 - 0.085*S; D E = S*I/1e7 - 0.5*E; D I = 0.5*E - I/7.4
                D Q = I/7.4 - 0.033*Q; D P = 0.085*S
                """));
    assertThat(drained.value()).isZero();
    assertThat(drained.atStart()).isCloseTo(7.4, within(1e-12));
    assertThat(drained.toString()).contains("S is 0 there", "at the start is 7.4.");
    assertThat(r0(model(AWARE)).warnings()).isEmpty();
  }
}
