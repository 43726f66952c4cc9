package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;

class DiseaseFreeTest {
  private static final String VECTORS =
      """
      infected I, W
      parameters r = 0.4, K = 2000, d = 0.1, mu = 4e-5, a = 1e-4
      D S = 0.02 - mu*S - a*S*W
      D I = a*S*W - 0.1*I
      D M = r*(M + W)*(1 - (M + W)/K) - d*M - a*M*I
      D W = a*M*I - d*W
      compartments\s\
      """;

  private static final String DEATHS =
      """
      compartments S = 990, I = 10, R = 0, X = 0; infected I
      D S = 10 - 0.0005*S*I - 0.01*S; D I = 0.0005*S*I - 0.13*I
      D R = 0.1*I - 0.01*R; D X = 0.02*I\
      """;

  @Property(seed = "11", tries = 60)
  void logisticVectorsSettleAtTheirCapacityInAnyOrder(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> declared = Arrays.asList("S = 400", "I = 1", "M = 1000", "W = 10");
    Collections.shuffle(declared, random);
    Model model = model(VECTORS + String.join(", ", declared));
    for (String name : model.parameters()) {
      model = model.scaled(name, Math.exp(1.2 * random.nextDouble() - 0.6));
    }
    model = model.with("M", List.of(0.0, 0.01, 50.0, 1000.0, 1e5).get(random.nextInt(5)));
    Equilibrium rest = equilibria(model).diseaseFree();
    assertThat(rest.at("S")).isCloseTo(rest.at("0.02/mu"), withinPercentage(1e-9));
    assertThat(rest.at("M")).isCloseTo(rest.at("K*(1 - d/r)"), withinPercentage(1e-9));
  }

  @Test
  void vectorsThatCannotReplaceThemselvesDieOut() {
    Model model = model(VECTORS + "S = 400, I = 1, M = 1000, W = 10").with("r", 0.09);
    assertThat(equilibria(model).diseaseFree().at("M")).isZero();
  }

  @Test
  void theStartChoosesBetweenTwoSizesOfAPopulation() {
    Model allee =
        model(
            """
            compartments S = 500, I = 1, M = 110; infected I
            D S = 1 - 0.001*S - 1e-7*S*I*M; D I = 1e-7*S*I*M - I; D M = M*(M/100 - 1)*(1 - M/900)\
            """);
    assertThat(equilibria(allee).diseaseFree().at("M")).isCloseTo(900, within(1e-9));
    assertThat(equilibria(allee.with("M", 90)).diseaseFree().at("M")).isZero();
  }

  @Test
  void findsTheCentreOfACycleAndRefusesEndlessGrowthOrDecay() {
    Equilibrium centre =
        equilibria(
                model(
                    """
                    compartments S = 1, P = 0.5, I = 0.1; infected I
                    D S = S*(1 - S/4) - S*P/(1 + S) - 0.1*S*I; D P = S*P/(1 + S) - 0.5*P
                    D I = 0.1*S*I - I\
                    """))
            .diseaseFree();
    assertThat(centre.at("P")).isCloseTo(1.5, within(1e-12));
    assertThat(centre.isStable()).isFalse();
    for (String rate : List.of("0.01*S", "-0.01*S")) {
      Model unbalanced =
          model("compartments S = 99, I = 1; infected I; D I = S*I - I; D S = -S*I + " + rate);
      assertThatThrownBy(() -> equilibria(unbalanced).diseaseFree())
          .hasMessageContaining("no disease-free state");
    }
  }

  @Test
  void roundingIsNoImportedInfection() {
    String text =
        """
        compartments S = 990, I = 10; infected I
        D S = 10 - 0.01*S; D I = 0.1*S + 0.2*S - 0.3*exp(-1e-4*I)*S - 0.1*I\
        """;
    assertThat(equilibria(model(text)).diseaseFree().at("S")).isCloseTo(1000, within(1e-9));
    assertThatThrownBy(() -> equilibria(model(text + " + 1e-9")).diseaseFree())
        .hasMessageContaining("I still changes");
  }

  @Test
  void setsCountersAsideAndSaysSo() {
    Equilibria all = equilibria(model(DEATHS));
    assertThat(all.isExhaustive()).isTrue();
    assertThat(all.endemic().at("S")).isCloseTo(260, within(1e-9));
    assertThat(all.endemic().at("I")).isCloseTo(7.4 / 0.13, within(1e-9));
    assertThat(all.endemic().isStable()).isTrue();
    assertThat(all.diseaseFree().at("X")).isZero();
    assertThat(all.toString()).contains("X only counts", "X counts at the rate 1.138462");
    assertThatThrownBy(() -> all.endemic().at("S + X")).hasMessageContaining("X only counts");

    Equilibria everyDeath = equilibria(model(DEATHS + " + 0.01*(S + R)"));
    assertThat(everyDeath.diseaseFree().at("S")).isCloseTo(1000, within(1e-9));
    assertThat(everyDeath.diseaseFree().counters()).containsExactly("X");
  }

  @Test
  void aCounterChangesNothingElse() {
    Model counted = model(Examples.SIRS + "\ncompartments C = 5, Y = 0\nD C = beta*S*I; D Y = C");
    assertThat(equilibria(counted).diseaseFree().at("S")).isCloseTo(1000, within(1e-9));
    assertThat(equilibria(counted).endemic().counters()).containsExactly("C", "Y");
    assertThat(equilibria(counted).endemic().criticalOrder())
        .isCloseTo(equilibria(Examples.SIRS).endemic().criticalOrder(), within(1e-12));
  }

  @Test
  void aCompartmentBehindASwitchIsNoCounter() {
    assertThat(model(DEATHS).structure().counters()).containsExactly(3);
    assertThat(model(DEATHS.replace("= 10 -", "= 10 - step(X - 500) -")).structure().counters())
        .isEmpty();
  }

  @Test
  void theSusceptiblesMayBeEliminated() {
    Equilibria vaccine =
        equilibria(
            model(
                """
                compartments I = 300, V = 0; infected I
                parameters N = 1000, beta = 3, mu = 0.01, c = 1, phi = 0.5, theta = 0.01, sigma = 0.2
                let S = N - I - V
                D I = beta*S*I/N + sigma*beta*V*I/N - (mu + c)*I
                D V = phi*S - sigma*beta*V*I/N - (mu + theta)*V\
                """));
    assertThat(vaccine.diseaseFree().at("V")).isCloseTo(500 / 0.52, within(1e-9));
    assertThat(vaccine).hasSize(1);
    // S + σV must reach N(μ + c)/β, and at rest it is 304 at most.
    assertThat(equilibria(vaccine.model().with("beta", 3.6)))
        .extracting(Equilibrium::isStable)
        .containsExactly(true, false, true);

    Equilibria ross =
        equilibria(
            model(
                """
                compartments x = 0.1, y = 0.01; infected x, y
                D x = 0.3*y*(1 - x) - 0.05*x; D y = 0.15*x*(1 - y) - 0.1*y\
                """));
    assertThat(ross.diseaseFree().isStable()).isFalse();
    assertThat(ross.endemic().at("x")).isCloseTo(8 / 10.5, within(1e-12));

    Equilibria sirs =
        equilibria(
            model(
                """
                compartments I = 10, R = 5; infected I
                D I = 0.3*(1000 - I - R)*I/1000 - 0.1*I; D R = 0.1*I - 0.02*R\
                """));
    assertThat(sirs.diseaseFree().at("R")).isZero();
    assertThat(sirs.endemic().at("I")).isCloseTo(1000 / 9.0, within(1e-9));
  }

  @Test
  void leavesOutAStateWithNegativeSusceptibles() {
    Equilibria all =
        equilibria(
            model("compartments i = 0.1; infected i; D i = 0.5*(1 - 0.8*i)*(1 - i)*i - 0.15*i"));
    assertThat(all.endemic().at("i")).isCloseTo(0.5, within(1e-12));
    assertThat(all.notes()).anyMatch(note -> note.contains("i ≤ 1"));
  }
}
