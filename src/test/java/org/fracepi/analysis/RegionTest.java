package org.fracepi.analysis;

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
}
