package org.fracepi.model.internal.structure.infection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleFunction;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Printer;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In each text, a # marks where the factor on new infections belongs. */
class ScalingTest {
  private static final String VALUES =
      "parameters N = 1000, beta = 0.5, rho = 0.2, s = 0.3, g = 0.1, q = 0.4\n";

  @ParameterizedTest
  @ValueSource(
      strings = {
        """
        compartments S = 900, E = 20, I = 30, R = 50; infected E, I
        D S = -#beta*S*I/N; D E = #beta*S*I/N - s*E
        D I = s*E + #rho*R*I/N - g*I; D R = g*I - #rho*R*I/N\
        """,
        """
        compartments E = 20, I = 30, R = 50, C = 0; infected E, I
        D E = #beta*(N - E - I - R)*I/N - s*E; D I = s*E + #rho*R*I/N - g*I
        D R = (g - #rho*R/N)*I; D C = #q*beta*(N - E - I - R)*I/N\
        """,
        """
        compartments I = 30, R = 50, W = 70; infected I, W
        D I = #beta*(N - I - R)*W/(N + W) - g*I; D R = g*I; D W = s*I + q*W*(1 - W/N) - W\
        """,
        """
        compartments S = 900, E = 20, I = 30; infected E, I
        D S = 10 - (#5e-4*I + 0.01)*S; D E = #3e-4*S*I - 0.1*E; D I = #2e-4*S*I + 0.1*E - 0.1*I\
        """,
        """
        compartments I = 0.2, R = 0.1; infected I
        D I = #0.1*I*(1 - I - R) - 0.1*I; D R = 0.1*I\
        """,
        """
        compartments T = 900, I = 20, V = 30; infected I, V
        D T = -#g*T*V; D I = #g*T*V - s*I; D V = N*I - q*V - #g*T*V\
        """,
        """
        compartments S = 900, E = 20, I = 30; infected E, I
        S -> E : #beta*S*(1 - exp(-I/N)); E -> I : s*E + rho*E*I/N; I -> S : g*I\
        """,
        "compartments S = 900, I = 20; infected I; S -> I : S*(1e-3 + #beta*I/N); I -> S : g*I",
        """
        compartments S = 900, I = 20; infected I; let all = S + I
        D S = s*all - q*all*S/N - #beta*S*I; D I = #beta*S*I - q*all*I/N\
        """,
        "compartments I = 20; infected I; D I = (#beta - g)*I"
      })
  void multipliesExactlyTheNewInfections(String text) {
    Model model = Model.parse(VALUES + text.replace("#", ""));
    Infections infections = model.structure().infections();
    List<Expr> scaled =
        model.compartments().stream()
            .map(
                name ->
                    infections.scaled(
                        name,
                        model.equations().results().get(model.indexOf(name)),
                        new Expr.Num(3)))
            .toList();
    double[] state = model.initialState();
    assertThat(model.compile(scaled).at(0, state))
        .containsExactly(
            Model.parse(VALUES + text.replace("#", "3*")).rates().at(0, state), within(1e-9));
  }

  @Test
  void anEarlierContactHasTheFactorOfThen() {
    Model model =
        Model.parse(
            VALUES
                + """
                compartments S = 900, E = 20, I = 30; infected I; let c = 1 + t
                D S = -beta*S*I; D E = beta*(S*I - S(t - 5)*I(t - 5))
                D I = beta*S(t - 5)*I(t - 5) - g*I
                """);
    Infections infections = model.structure().infections();
    Expr waiting = infections.scaled("E", model.equations().results().get(1), new Expr.Sym("c"));
    DoubleFunction<double[]> along = model.along(List.of(waiting), t -> new double[] {t, 0, 2});
    assertThat(along.apply(7)[0]).isCloseTo(0.5 * (8 * 7 * 2 - 3 * 2 * 2), within(1e-12));
  }

  @Test
  void aQuantityIsScaledIfItCountsInfections() {
    Model model =
        Model.parse(
            VALUES + "compartments I = 9; infected I; let S = N - I; D I = beta*S*I/N - g*I");
    Infections infections = model.structure().infections();
    Expr factor = new Expr.Sym("c");
    assertThat(Printer.text(infections.scaled("", model.formula("q*beta*S*I/N"), factor)))
        .startsWith("c*");
    Expr recoveries = model.formula("g*I");
    assertThat(infections.scaled("", recoveries, factor)).isSameAs(recoveries);
  }
}
