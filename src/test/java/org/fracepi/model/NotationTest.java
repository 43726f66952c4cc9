package org.fracepi.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.simulate;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A model typed as a paper prints it, and the statements for units, derivatives and delays. */
class NotationTest {
  @Test
  void aPapersNotationIsTheSameModel() {
    Model printed =
        model(
            """
            compartments S(0) = 990, I(0) = 10; let N = S + I
            dS/dt = 10 - [0.4*I(t)/N(t) + 0.01]*S(t)
            dI/dt = [0.4*S(t)/N - [0.1 + 0.01]]*I(t)
            """);
    Model plain =
        model(
            """
            compartments S = 990, I = 10
            D S = 10 - (0.4*I/(S + I) + 0.01)*S
            D I = (0.4*S/(S + I) - 0.11)*I
            """);
    assertThat(simulate(printed, 50).at("I", 50))
        .isCloseTo(simulate(plain, 50).at("I", 50), withinPercentage(1e-6));
  }

  /** Each rate's integral from 0 to 1.5, in closed form or from its series. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "tanh(t) | log((exp(1.5) + exp(-1.5))/2)",
        "tan(t) | -log(cos(1.5))",
        "atan(t) | 1.5*atan(1.5) - log(3.25)/2",
        "floor(2*t) | 1.5",
        "floor(-t) | -2",
        "mod(t, 1) | 0.625",
        "mod(-t, 1) | 0.875",
        "Gamma(t + 2)/Gamma(t + 1) | 2.625",
        "gamma(0.5)^2 | 1.5*pi",
        "mittagLeffler(1, -t) | 1 - exp(-1.5)",
        "mittagLeffler(2, -t^2) | sin(1.5)",
        "t*mittagLeffler(1, 2, t) | exp(1.5) - 2.5"
      })
  void functionsIntegrateToTheirClosedForms(String rate, String integral) {
    Model m = model("compartments y = 0; parameters exact = " + integral + "; D y = " + rate);
    assertThat(simulate(m, 1.5).at("y", 1.5)).isCloseTo(m.value("exact"), within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time",
        "incidence",
        "derivative",
        "history",
        "groups",
        "sum",
        "mod",
        "floor",
        "tan",
        "dt",
        "dimension"
      })
  void aDeclaredNameWinsOverEveryNewWord(String word) {
    Model asCompartment = model("compartments # = 1\n# -> : 2*#".replace("#", word));
    assertThat(simulate(asCompartment, 1).at(word, 1)).isCloseTo(Math.exp(-2), within(1e-8));
    Model asParameter =
        model("compartments y = 1; parameters # = 2; D y = -#*y".replace("#", word));
    assertThat(simulate(model(asParameter.toString()), 1).at("y", 1))
        .isCloseTo(Math.exp(-2), within(1e-8));
  }

  @Test
  void theTextOfAModelKeepsEveryStatement() {
    Model m =
        model(
                """
                time weeks; order 0.7; derivative atangana-baleanu, normalisation 2/(2 - order)
                compartments S = 990, I = 10; infected I; parameters tau = 1.5
                D S = 10 - 4e-4*S*I(t - tau) - 0.01*S; D I = 4e-4*S*I(t - tau) - 0.1*I
                incidence I = 4e-4*S*I; history I = I*exp(0.2*t)
                """)
            .with("I", 20);
    Model again = model(m.toString());
    assertThat(again).hasToString(m.toString());
    assertThat(again.timeUnit()).isEqualTo(m.timeUnit());
    assertThat(simulate(again, 20).at("I", 20)).isEqualTo(simulate(m, 20).at("I", 20));
    assertThat(r0(again).value()).isCloseTo(4, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time fortnights | fortnights",
        "derivative atangana | atangana-baleanu",
        "derivative fractal-fractional | dimension",
        "D z = -z(t + 1) | z",
        "D z = -z(t - y) | y",
        "D z = -z(t/2) | delay",
        "history w = 1 | w",
        "D z = [z + 1) | ]"
      })
  void aMistakeIsNamed(String statement, String named) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> simulate(model("compartments y = 1, z = 1; D y = -y\n" + statement), 1))
        .withMessageContaining(named);
  }
}
