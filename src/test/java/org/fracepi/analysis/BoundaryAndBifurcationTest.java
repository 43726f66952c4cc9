package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.bifurcation;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.model;

import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;

class BoundaryAndBifurcationTest {
  private static final String PREY =
      """
      compartments S = 50, I = 5, P = 5; infected I; parameters beta = 0.02, d = 0.4
      D S = S*(1 - (S + I)/100) - beta*S*I - 0.02*S*P
      D I = beta*S*I - 0.3*I - 0.02*I*P
      D P = 0.01*(S + I)*P - d*P
      """;

  private static final Model VACCINE =
      model(
          """
          compartments S = 300, I = 100, V = 600; infected I; parameters beta = 0.0025, idle = 1
          D S = 10 - beta*S*I - 0.21*S + 0.5*I + 0.01*V
          D I = beta*(S + 0.1*V)*I - 0.51*I
          D V = 0.2*S - 0.1*beta*V*I - 0.02*V
          """);

  @Test
  void listsExtinctionAndPreyAlone() {
    Equilibria others = equilibria(model(PREY)).others();
    assertThat(others).extracting(Equilibrium::title).containsExactly("Extinction", "Only S");
    assertThat(others.isExhaustive()).isTrue();
    assertThat(others.get(1).at("S")).isEqualTo(100);
    // On the diagonal: beta·K − 0.3, 0.01·K − d and −r.
    assertThat(others.get(1).stability().eigenvalues())
        .extracting(value -> Math.round(1000 * value.getReal()))
        .containsExactly(1700L, 600L, -1000L);
    assertThat(others).noneMatch(Equilibrium::isStable).noneMatch(Equilibrium::isEndemic);
    assertThat(others.diseaseFree().at("P")).isCloseTo(30, within(1e-9));
  }

  @Test
  void findsThemWithoutAlgebraToo() {
    Equilibria others =
        equilibria(model(PREY.replace("(S + I)/100", "((S + I)/100)^1.5"))).others();
    assertThat(others).extracting(Equilibrium::title).containsExactly("Extinction", "Only S");
    assertThat(others.get(1).at("S")).isCloseTo(100, within(1e-7));
    assertThat(others.isExhaustive()).isFalse();
  }

  @Test
  void extinctionIsStableUnderAnAlleeEffect() {
    Equilibria others =
        equilibria(
                model(
                    """
                    compartments S = 90, I = 1; infected I
                    D S = S*(S/20 - 1)*(1 - S/100) - 0.01*S*I; D I = 0.01*S*I - 2*I
                    """))
            .others();
    assertThat(others).extracting(state -> state.at("S")).containsExactly(0.0, 20.0);
    assertThat(others).extracting(Equilibrium::isStable).containsExactly(true, false);
  }

  @Test
  void saysWhyThereAreNone() {
    assertThat(equilibria(builtIn("seir")).others()).isEmpty();
    assertThat(equilibria(builtIn("testing")).others().toString()).contains("continuum");
    String sirs = "compartments S = 99, I = 1, R = 0; infected I; S -> I : S*I/100; I -> R : I/2";
    assertThat(equilibria(model(sirs + "; R -> S : R/9")).others()).isEmpty();
  }

  @Test
  void namesABackwardBifurcationAgainstR0() {
    Bifurcation diagram = bifurcation(VACCINE, "I", "beta", 0.001, 0.004).against("R0");
    assertThat(diagram.kinds()).containsExactly("fold", "transcritical");
    assertThat(diagram.points().get(0)).isCloseTo(0.7223695, within(2e-6));
    assertThat(diagram.points().get(1)).isCloseTo(1, within(2e-6));
    assertThat(diagram.heights().get(1)).isZero();
    assertThat(diagram.against("beta").points().get(1)).isCloseTo(0.002805, within(1e-8));
    assertThat(diagram.toString()).contains("R0 = 0.7224, 1.", "fold bifurcation");
    assertThatThrownBy(() -> diagram.against("gamma")).hasMessageContaining("\"beta\"");
    assertThatThrownBy(() -> bifurcation(VACCINE, "I", "idle", 1, 2).against("R0"))
        .hasMessageContaining("steadily with idle");
  }

  @Test
  void namesHopfPointsWithAndWithoutADelay() {
    // Rosenzweig and MacArthur: the consumer invades at K = 1, and cycles start at K = 3.
    Model enriched =
        model(
            """
            compartments S = 1, I = 0.1; infected I; parameters K = 2
            D S = S*(1 - S/K) - S*I/(1 + S); D I = S*I/(1 + S) - I/2
            """);
    Bifurcation diagram = bifurcation(enriched, "I", "K", 0.5, 4.1);
    assertThat(diagram.kinds()).containsExactly("transcritical", "Hopf");
    assertThat(diagram.points().get(1)).isCloseTo(3, within(1e-4));
    assertThat(diagram.heights().get(1)).isCloseTo(4.0 / 3, within(1e-4));
    Model fear =
        model(
            """
            compartments S = 995, I = 5, R = 0; infected I; parameters tau = 14
            S -> I : 0.5*S*I/1000/(1 + 0.02*I(t - tau)); I -> R : 0.15*I; R -> S : 0.05*R
            """);
    assertThat(bifurcation(fear, "I", "tau", 10, 30).kinds()).containsExactly("Hopf");
  }

  @Test
  void anEigenvalueThatPassesOneOverCIsNoHopfPoint() {
    Model fast =
        model(
                "compartments S = 0.9, I = 0.1; infected I; parameters beta = 2; order 0.5\n"
                    + "S -> I : beta*S*I; I -> S : I")
            .withDerivative("caputo-fabrizio");
    assertThat(bifurcation(fast, "I", "beta", 0.5, 4.1).kinds())
        .containsExactly("transcritical", "other");
  }
}
