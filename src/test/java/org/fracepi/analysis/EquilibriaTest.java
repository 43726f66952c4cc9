package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.bifurcation;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.r0;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.analysis.internal.equilibrium.NewtonSearch;
import org.fracepi.model.Model;
import org.fracepi.support.internal.linear.Eigenvalues;
import org.junit.jupiter.api.Test;

class EquilibriaTest {
  @Test
  void matchesSeqir() {
    Equilibria all = equilibria(builtIn("seqir"));
    assertThat(all.isExhaustive()).isTrue();
    assertThat(all.diseaseFree().at("S")).isCloseTo(78680 / 0.0071, withinPercentage(1e-10));
    assertThat(all.diseaseFree().isStable()).isFalse();
    double[] expected = {4554845.52, 976505.154, 477675.477, 330165.327, 1465506.97, 3272483.29};
    assertThat(builtIn("seqir").compartments().stream().mapToDouble(all.endemic()::at).toArray())
        .containsExactly(expected, within(0.005));
    assertThat(all.endemic().criticalOrder()).isCloseTo(1.220696, within(5e-7));
    assertThat(all.endemic().stability().eigenvalues())
        .anyMatch(value -> value.subtract(new Complex(-0.0403644, 0.1117328)).abs() < 1e-7);
  }

  @Property(seed = "5", tries = 40)
  void anEndemicStateExistsExactlyAboveTheThreshold(@ForAll long seed) {
    Random random = new Random(seed);
    Model model =
        List.of(
                builtIn("seir"),
                builtIn("seqir"),
                builtIn("reservoir"),
                Examples.HOST_VECTOR,
                Examples.VACCINE,
                Examples.SIRS)
            .get(random.nextInt(6));
    for (String name : model.parameters()) {
      model = model.scaled(name, Math.exp(2 * random.nextDouble() - 1.3));
    }
    Equilibria all = equilibria(model);
    assertThat(all.isExhaustive()).isTrue();
    assertThat(all).hasSize(r0(model).value() > 1 ? 2 : 1);
    assertThat(all.diseaseFree().isStable()).isEqualTo(r0(model).value() < 1);
    for (double[] state :
        NewtonSearch.endemicStates(model, DiseaseFree.lawsOf(model), model.initialState())) {
      assertThat(all.endemic().isNear(state)).isTrue();
    }
  }

  @Test
  void zeroEigenvaluesOfAContinuumOrATotalDoNotCount() {
    Equilibria testing = equilibria(builtIn("testing").scaled("beta", 0.26));
    assertThat(testing).hasSize(1);
    assertThat(testing.isExhaustive()).isTrue();
    assertThat(testing.diseaseFree().at("S")).isEqualTo(11_081_000);
    assertThat(testing.diseaseFree().isStable()).isTrue();
    assertThat(testing.toString()).contains("2 zero eigenvalues come from the continuum");
    Equilibria sirs = equilibria(Examples.SIRS);
    assertThat(sirs.diseaseFree().at("S")).isCloseTo(1000, within(1e-9));
    assertThat(sirs.endemic().at("S + I + R")).isCloseTo(1000, within(1e-9));
    assertThat(sirs.endemic().at("S")).isCloseTo((1.0 / 7 + 1e-4) / 5e-4, within(1e-9));
    assertThat(sirs.endemic().isStable()).isTrue();
  }

  @Test
  void findsTwoEndemicStatesBelowTheThreshold() {
    // 0.3(1 − I/1000)(1 + 0.05 I) = 0.1(1 + 0.05 I) + 0.4
    double root = Math.sqrt(0.0097 * 0.0097 - 4 * 1.5e-5 * 0.2);
    Equilibria all = equilibria(Examples.BACKWARD);
    assertThat(r0(Examples.BACKWARD).value()).isLessThan(1);
    assertThat(all.stream().mapToDouble(state -> state.at("I")).toArray())
        .containsExactly(
            new double[] {0, (0.0097 - root) / 3e-5, (0.0097 + root) / 3e-5}, within(1e-9));
    assertThat(all).extracting(Equilibrium::isStable).containsExactly(true, false, true);
    Equilibria numerical =
        equilibria(model(Examples.BACKWARD.toString().replace("(1 + h*I)", "exp(log(1 + h*I))")));
    assertThat(numerical.isExhaustive()).isFalse();
    assertThat(numerical).hasSize(3);
  }

  @Test
  void findsEachStrainAloneAndStatesWithoutSusceptibles() {
    assertThat(equilibria(Examples.TWO_STRAINS))
        .extracting(
            state ->
                Math.round(state.at("A"))
                    + " "
                    + Math.round(state.at("B"))
                    + " "
                    + state.isStable())
        .containsExactly("0 0 false", "0 67 false", "75 0 true");
    assertThat(
            equilibria(model("compartments S = 9, I = 1\ninfected I\nS -> I : S*I"))
                .endemic()
                .at("I"))
        .isEqualTo(10);
    assertThat(equilibria(Examples.TWO_STRAINS.with("b", 0.004)).isExhaustive()).isFalse();
  }

  @Test
  void memoryStabilisesASpiralBelowItsCriticalOrder() {
    // At (1, 1.5) the Jacobian has trace 1/8 and determinant 3/16.
    double critical = 2 / Math.PI * Math.acos(0.0625 / Math.sqrt(0.1875));
    assertThat(equilibria(Examples.CYCLING).endemic().criticalOrder())
        .isCloseTo(critical, within(1e-12));
    assertThat(equilibria(Examples.CYCLING.withOrder(critical + 0.01)).endemic().isStable())
        .isFalse();
    assertThat(equilibria(Examples.CYCLING.withOrder(critical - 0.01)).endemic().isStable())
        .isTrue();
  }

  @Property(seed = "6", tries = 30)
  void unequalOrdersAgreeWithThePolynomialCriterion(
      @ForAll @IntRange(min = 6, max = 10) int p, @ForAll @IntRange(min = 6, max = 10) int q) {
    // With z = s^(1/10) the determinant is z^(p+q) − z^q/8 + 3/16.
    double[][] companion = new double[p + q][p + q];
    IntStream.range(1, p + q).forEach(i -> companion[i][i - 1] = 1);
    companion[0][p + q - 1] = -0.1875;
    companion[q][p + q - 1] = 0.125;
    boolean stable =
        Eigenvalues.of(companion).stream().allMatch(z -> Math.abs(z.getArgument()) > Math.PI / 20);
    assertThat(
            equilibria(Examples.CYCLING.withOrder("S", p / 10.0).withOrder("I", q / 10.0))
                .endemic()
                .isStable())
        .isEqualTo(stable);
  }

  @Test
  void saysWhenItCannotDecide() {
    Model seir = builtIn("seir");
    assertThatThrownBy(
            () ->
                equilibria(seir.with("Lambda", r0(seir).threshold("Lambda")))
                    .diseaseFree()
                    .isStable())
        .hasMessageContaining("as at R0 = 1");
    assertThatThrownBy(() -> equilibria(Examples.SIRS.withOrder("I", 0.5)).endemic().isStable())
        .hasMessageContaining("needs one order");
    assertThatThrownBy(() -> equilibria(model(seir + "\nS -> R : step(t - 1)")))
        .hasMessageContaining("depend on the time");
    assertThatThrownBy(() -> equilibria(model(seir + "\n-> I : 1")).diseaseFree())
        .hasMessageContaining("no disease-free state");
  }

  @Test
  void bifurcationFindsTheFoldAndTheThreshold() {
    List<Double> points = bifurcation(Examples.BACKWARD, "I", "beta", 0.1, 0.7).points();
    double fold =
        new BrentSolver(1e-12)
            .solve(
                100,
                beta -> Math.pow(0.049 * beta - 0.005, 2) - 2e-4 * beta * (0.5 - beta),
                0.11,
                0.3);
    assertThat(points.stream().mapToDouble(x -> x).toArray())
        .containsExactly(new double[] {fold, 0.5}, within(1e-6));
  }

  @Test
  void bifurcationFindsPointsFarSmallerThanItsRange() {
    Model seqir = builtIn("seqir");
    assertThat(bifurcation(seqir, "I", "beta", 0, 1e-3).points())
        .singleElement()
        .satisfies(point -> assertThat(point).isCloseTo(1.686e-8, within(5e-12)));
    Model sis =
        model(
            """
            compartments S = 990, I = 10; infected I; parameters beta = 1
            S -> I : beta*S*I/1000*(1 + 0.002*I); I -> S : 0.1*I\
            """);
    // (1 − I/1000)(1 + 0.002·I) peaks at 9/8.
    assertThat(
            bifurcation(sis, "I", "beta", 0, 200).points().stream().mapToDouble(x -> x).toArray())
        .containsExactly(new double[] {0.8 / 9, 0.1}, within(1e-6));
  }

  @Test
  void aChangeAtZeroItselfIsNoPoint() {
    Bifurcation waning = bifurcation(Examples.SIRS.with("mu", 0), "I", "omega", 0, 0.1);
    assertThat(waning.points()).isEmpty();
    assertThat(waning.toString()).contains("At 0 itself they differ");
  }

  @Test
  void aLossBehindASwitchBreaksTheTotal() {
    Model sis =
        model(
            """
            compartments S = 990, I = 10; infected I
            S -> I : 2*S*I/1000; I -> S : 0.1*I; I -> : 0.05*max(0, I - 800)\
            """);
    Equilibria all = equilibria(sis);
    // Any I up to 800 rests beside S = 50, and a run comes down to that from above.
    assertThat(all.endemic().at("S")).isCloseTo(50, within(1e-6));
    assertThat(all.endemic().at("I")).isCloseTo(800, within(1e-6));
    assertThat(all.isExhaustive()).isFalse();
    assertThat(all.notes()).anyMatch(note -> note.contains("endemic states seem to form a cont"));
  }

  @Test
  void warnsOfAnOrderThatNoCompartmentHas() {
    Model sis =
        model(
            """
            compartments S = 990, I = 10; infected I; order S = 0.7, I = 0.8
            S -> I : 0.5^order*S*I/1000; I -> S : 0.1^order*I\
            """);
    assertThat(equilibria(sis).notes()).anyMatch(note -> note.contains("no compartment has that"));
  }
}
