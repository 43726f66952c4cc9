package org.fracepi.analysis;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.bound;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.lyapunov;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.positivity;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.simulate;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.fracepi.model.BuiltIns;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;

class RegionTest {
  private static final String PAPERS_FUNCTION = "E + beta*b/(mu*(k4 + sigma1 + delta + mu))*I";

  @Test
  void provesPositivityOrFindsWhereItFails() {
    assertThat(BuiltIns.NAMES).allMatch(name -> positivity(builtIn(name)).isProven());
    assertThat(
            positivity(model("compartments S = 9, V = 0\nS -> V : 2*(1 - 0.5*step(t - 3))"))
                .faces())
        .extracting(Positivity.Face::verdict)
        .containsExactly(Positivity.Verdict.FAILS, Positivity.Verdict.PROVEN);
    assertThat(
            positivity(model("compartments A = 1, B = 1\nD A = B^2 - B + 1\nD B = 0"))
                .faces()
                .get(0)
                .verdict())
        .isEqualTo(Positivity.Verdict.NO_COUNTEREXAMPLE);
  }

  @Property(seed = "7", tries = 15)
  void theBoundHoldsAndIsExactWithoutDiseaseDeaths(
      @ForAll @DoubleRange(min = 0.2, max = 1) double order,
      @ForAll @DoubleRange(min = 100, max = 3000) double susceptible) {
    Model seir = builtIn("seir").withOrder(order).with("S", susceptible);
    BoundedRun deadly = bound(simulate(seir, 200));
    BoundedRun harmless = bound(simulate(seir.with("delta", 0), 200));
    assertThat(deadly.ceiling()).isCloseTo(Math.max(1000, susceptible + 10), within(1e-9));
    for (double t : new double[] {1, 50, 200}) {
      assertThat(deadly.run().at("S + E + I + R", t)).isLessThan(deadly.at(t));
      assertThat(harmless.run().at("S + E + I + R", t))
          .isCloseTo(harmless.at(t), withinPercentage(1e-5));
    }
  }

  @Test
  void theBoundLeavesOutWhatIsNotThePopulation() {
    assertThat(bound(simulate(builtIn("reservoir"), 10)).bound().total())
        .isEqualTo("S + E + I + A + R");
    assertThat(bound(simulate(builtIn("reservoir"), 10)).ceiling())
        .isCloseTo(8_266_000, within(1e-6));
    assertThatThrownBy(() -> bound(simulate(builtIn("reservoir"), 10), "M"))
        .hasMessageContaining("No bound");
  }

  @Test
  void lyapunovEvidenceTurnsAtTheThreshold() {
    Model seqir = builtIn("seqir").withOrder(0.8);
    double threshold = r0(seqir).threshold("beta");
    assertThat(lyapunov(seqir.with("beta", 0.99 * threshold), PAPERS_FUNCTION).toString())
        .contains("evidence", "not a proof");
    assertThat(lyapunov(seqir.with("beta", 1.01 * threshold), PAPERS_FUNCTION).holds()).isFalse();
    assertThat(lyapunov(builtIn("sir").with("beta", 0.05).withOrder(0.8), "sqrt(I)").toString())
        .contains("not convex");
    assertThat(lyapunov(builtIn("sir"), "-R").toString()).contains("L is negative");
  }

  @Test
  void aLossThatOutlastsItsCompartmentIsNoProof() {
    for (String loss : List.of("0.5*I/(k + I)", "0.5*I^k", "0.5*I/(J + I)", "0.5*I^J")) {
      Model model =
          model("compartments I = 1, R = 0, J = 0; parameters k = 0; D J = 0; I -> R : " + loss);
      assertThat(positivity(model).faces().get(0).verdict()).isEqualTo(Positivity.Verdict.FAILS);
      assertThat(positivity(model).faces().get(0).evidence()).contains("-0.5");
      assertThat(positivity(model.with("k", 1)).isProven()).isEqualTo(loss.contains("k"));
    }
  }

  @Test
  void aPopulationThatCannotEmptyMayDivide() {
    assertThat(positivity(Examples.HOST_VECTOR).isProven()).isTrue();
    assertThat(positivity(Examples.BACKWARD).isProven()).isTrue();
    String text = "compartments S = 9, I = 1, E = 0; S -> E : S*I/(S + I); E -> I : E; I -> : ";
    assertThat(positivity(model(text + "I")).isProven()).isTrue();
    assertThat(positivity(model(text + "I/(S + I)")).isProven()).isFalse();
  }

  @Test
  void crowdingGivesACeilingOfTheSizeOfTheCapacity() {
    BoundedRun prey =
        bound(
            simulate(
                model(
                    """
                    compartments S = 100, I = 10
                    D S = 2*S*(1 - (S + I)/200) - 0.015*S*I; D I = 0.015*S*I - 0.28*I\
                    """),
                365));
    // The papers' K(r + μ)²/(4rμ), with μ = 0.28.
    double papers = 200 * 2.28 * 2.28 / (8 * 0.28);
    assertThat(prey.ceiling()).isBetween(papers, 1.03 * papers);
    assertThat(prey.at(365)).isCloseTo(prey.ceiling(), within(1e-9));
    // Each of these populations settles at 50.
    for (String rate :
        List.of(
            "3*x*(1 - x/50)",
            "x*(x/10 - 1)*(1 - x/50)",
            "x*(1 - (x/50)^0.5)",
            "25 - x^2/100",
            "x*exp(1 - x/50) - x",
            "3*x/(1 + x/25) - x")) {
      assertThat(new PopulationBound(model("compartments x = 20; D x = " + rate)).ceiling())
          .as(rate)
          .isBetween(50.0, 60.0);
    }
    // The recovered never die, but they come at most at the rate rK/4.
    Model immortal = model("compartments S = 9, R = 0; -> S : 2*S*(1 - S/100); S -> R : S");
    assertThat(new PopulationBound(immortal).at(1000)).isBetween(5e4, 5.2e4);
    assertThat(new PopulationBound(model("compartments x = 1; D x = 0.1*x")).at(10))
        .isCloseTo(Math.E, within(1e-12));
    assertThat(new PopulationBound(model("compartments x = 1; D x = 2*x")).at(365)).isInfinite();
    assertThatThrownBy(() -> new PopulationBound(model("compartments x = 1; D x = x^2 - x")))
        .hasMessageContaining("x^2");
  }

  @Test
  void aFunctionMustSingleOutAnEquilibrium() {
    for (String flat : List.of("0*E", "1 + E - E", "max(0, S + E + I + R - 2000)")) {
      assertThatThrownBy(() -> lyapunov(builtIn("seir"), flat)).hasMessageContaining("single out");
    }
    for (String falling : List.of("S + I + R", "S")) {
      assertThatThrownBy(() -> lyapunov(builtIn("sir"), falling))
          .hasMessageContaining("single out");
    }
    Model births =
        model(
            "compartments S = 990, I = 10; infected I; D S = 10 - S*I/2000 - 0.01*S; D I = S*I/2000"
                + " - 0.1*I");
    assertThat(lyapunov(births, "S - 200*log(S/200) + I - 80*log(I/80)").holds()).isTrue();
  }

  @Test
  void groupsDoNotHideAnOutbreak() {
    for (int groups : new int[] {1, 16}) {
      String names = IntStream.range(0, groups).mapToObj(k -> "g" + k).collect(joining(", "));
      Model model =
          model(
              """
              groups %s
              compartments S[a] = 990, I[a] = 10, R[a] = 0; infected I; parameters beta = 0.14
              -> S[a] : 10; S[a] -> I[a] : beta*S[a]*sum(b, I[b])/%d; I[a] -> R[a] : 0.1*I[a]
              S[a] -> : 0.01*S[a]; I[a] -> : 0.01*I[a]; R[a] -> : 0.01*R[a]\
              """
                  .formatted(names, 1000 * groups));
      assertThat(lyapunov(model, "I").holds()).isFalse();
      // R0 is beta/0.11. Just above 1, I falls at the start and rises only near the healthy state.
      assertThat(lyapunov(model.with("beta", 0.1105), "I").holds()).isFalse();
      assertThat(lyapunov(model.with("beta", 0.1095), "I").holds()).isTrue();
    }
  }

  @Test
  void findsBirthsThatTurnNegativeFarBeyondTheStart() {
    Model model =
        model(
            """
            compartments S = 990, I = 10; let N = S + I
            -> S : (0.04 - 1e-5*N)*N; S -> I : 0.3*S*I/N; I -> S : 0.01*I; I -> : 0.1*I\
            """);
    Positivity.Face face = positivity(model).faces().get(0);
    assertThat(face.verdict()).isEqualTo(Positivity.Verdict.FAILS);
    // On the face the rate is (0.05 − 1e-5·I)·I.
    assertThat(Double.parseDouble(face.evidence().replaceAll(".*I = |,.*", "")))
        .isBetween(5e3, 2e4);
    assertThat(positivity(model(model + "\ninfected I")).toString()).startsWith("S can lose");
    // Here the factor is an eliminated S, which no state may make negative.
    assertThat(
            positivity(
                    model(
                        "compartments I = 1, V = 0; infected I; D I = (9 - I - V)*I - I; D V ="
                            + " 0.5*(9 - I - V) - V"))
                .toString())
        .contains("No compartment");
  }
}
