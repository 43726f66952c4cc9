package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.bifurcation;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.lyapunov;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.positivity;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.simulate;

import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.junit.jupiter.api.Test;

/** Other derivatives, delays, and rates that are written with the order. */
class StabilityTest {
  private static final Model FEAR =
      model(
          """
          compartments S = 995, I = 5, R = 0; infected I; parameters tau = 14
          S -> I : 0.5*S*I/1000/(1 + 0.02*I(t - tau)); I -> R : 0.15*I; R -> S : 0.05*R\
          """);

  /** Immunity lasts exactly tau, so S + I looks conserved at a constant state. */
  private static final Model FIXED_IMMUNITY =
      model(
          """
          compartments S = 890, I = 10, R = 100; infected I; parameters beta = 2e-4, tau = 100
          D S = -beta*S*I + 0.1*I(t - tau); D I = beta*S*I - 0.1*I; D R = 0.1*I - 0.1*I(t - tau)\
          """);

  @Test
  void theCriticalOrderFollowsRatesThatMoveWithTheOrder() {
    Equilibrium upper =
        equilibria(
                model(
                    """
                    compartments S = 0.8, E = 0.1, I = 0.1, R = 0; infected E, I
                    parameters mu = 0.02, lambda = 90, delta = 0.05
                    D S = -lambda^order*I^2*S + mu^order - mu^order*S + delta^order*R
                    D E = lambda^order*I^2*S - (1 + mu^order)*E
                    D I = E - (1 + mu^order)*I; D R = I - (delta^order + mu^order)*R\
                    """))
            .get(2);
    assertThat(upper.criticalOrder()).isZero();
    assertThat(upper.toString())
        .contains("unstable from order 1 down to 0.8548; below that it does not exist")
        .doesNotContain("0.692");
  }

  @Test
  void aMovingStateChangesStabilityWhereItsEigenvaluesSay() {
    Model cycling = model(Examples.CYCLING.toString().replace("- d*I", "- d^order*I"));
    double critical = equilibria(cycling).endemic().criticalOrder();
    // With k = d^α the state is at S = k/(1 − k), which gives the trace and the determinant.
    double k = Math.pow(0.5, critical);
    double s = k / (1 - k);
    double trace = s * ((1 - s / 4) / (1 + s) - 0.25);
    double determinant = k * (1 - s / 4) / (1 + s);
    assertThat(2 / Math.PI * Math.acos(trace / 2 / Math.sqrt(determinant)))
        .isCloseTo(critical, within(1e-7));

    Model threshold =
        model("compartments S = 9, I = 1; infected I; S -> I : 0.03*S*I; I -> S : 0.2^order*I");
    assertThat(equilibria(threshold.withOrder(0.6)).diseaseFree().criticalOrder())
        .isCloseTo(Math.log(0.3) / Math.log(0.2), within(1e-7));
    Model reversed = model(threshold.toString().replace("0.2^order", "0.2*2^order"));
    assertThatThrownBy(() -> equilibria(reversed).diseaseFree().criticalOrder())
        .hasMessageContaining("stable from order 1 down to 0.585");
  }

  @Property(seed = "14", tries = 60)
  void otherDerivativesUseTheirOwnCriterion(@ForAll long seed) {
    Random random = new Random(seed);
    double order = 0.8 + 0.2 * random.nextDouble();
    double speed = Math.exp(5 * random.nextDouble() - 1);
    boolean exponential = random.nextBoolean();
    Model model =
        Examples.CYCLING
            .with(Map.of("r", speed, "beta", speed, "d", speed / 2))
            .withOrder(order)
            .withDerivative(exponential ? "caputo-fabrizio" : "atangana-baleanu");
    double b = exponential ? 1 : 1 - order + order / Gamma.gamma(order);
    Complex value = new Complex(0.0625, Math.sqrt(0.1875 - 0.0625 * 0.0625)).multiply(speed);
    Complex moved = value.divide(Complex.ONE.subtract(value.multiply((1 - order) / b)));
    boolean stable = Math.abs(moved.getArgument()) > (exponential ? 1 : order) * Math.PI / 2;
    assertThat(equilibria(model).endemic().isStable()).isEqualTo(stable);
    // A tiny inequality of the orders sends the same question to the count of roots.
    assertThat(equilibria(model.withOrder("S", order - 1e-9)).endemic().isStable())
        .isEqualTo(stable);
  }

  @Test
  void aFastOutbreakThatCountsAsStableIsCalledAFault() {
    Model fast =
        model(
            """
            compartments S = 999, I = 1; infected I; parameters beta = 3; order 0.5
            derivative caputo-fabrizio
            S -> I : beta*S*I/1000; I -> S : 0.5*I\
            """);
    Equilibrium free = equilibria(fast).diseaseFree();
    assertThat(free.isStable()).isTrue();
    assertThat(free.toString()).contains("1/c = 2", "a fault of this derivative");
    assertThat(free.criticalOrder()).isCloseTo(1 - 1 / 2.5, within(1e-7));
    assertThat(equilibria(fast.with("beta", 2)).diseaseFree().isStable()).isFalse();
    Bifurcation diagram = bifurcation(fast, "I", "beta", 0.1, 4);
    assertThat(diagram.points().stream().mapToDouble(x -> x).toArray())
        .containsExactly(new double[] {0.5, 2.5}, within(1e-5));
    assertThat(diagram.toString()).contains("a fault of this derivative");
  }

  @Test
  void aFractalFactorHasACriterionOnlyAtOrderOne() {
    Model fractal = builtIn("seir").withDerivative("fractal-fractional, dimension 0.9");
    assertThat(equilibria(fractal.withOrder(1)).endemic().isStable()).isTrue();
    Equilibrium state = equilibria(fractal.withOrder(0.8)).endemic();
    assertThat(state.at("I")).isEqualTo(equilibria(builtIn("seir")).endemic().at("I"));
    assertThatThrownBy(state::isStable).hasMessageContaining("no criterion");
    assertThatThrownBy(state::criticalOrder).hasMessageContaining("no criterion");
  }

  @Test
  void bifurcationFindsTheCriticalDelays() {
    assertThat(equilibria(FEAR).endemic().at("I")).isCloseTo(70, within(1e-9));
    Map.of(1.0, 18.06908, 0.9, 28.15650, 0.8, 47.64572, 0.7, 91.01706)
        .forEach(
            (order, delay) ->
                assertThat(bifurcation(FEAR.withOrder(order), "I", "tau", 0, 150).points())
                    .singleElement()
                    .satisfies(point -> assertThat(point).isCloseTo(delay, within(1e-5))));
    assertThat(equilibria(FEAR.with("tau", 28.15650)).endemic().criticalOrder())
        .isCloseTo(0.9, within(1e-6));
  }

  @Property(seed = "15", tries = 80)
  void countsTheRootsOfADelayedLogisticEquation(@ForAll long seed) {
    Random random = new Random(seed);
    double order = random.nextBoolean() ? 1 : 0.2 + 0.8 * random.nextDouble();
    double rate = Math.exp(4 * random.nextGaussian());
    double phase = 30 * Math.pow(random.nextDouble(), 2);
    Model logistic =
        model(
                """
                compartments I = 0.5; infected I; parameters r = 1, tau = 1
                D I = r*I*(1 - I(t - tau))\
                """)
            .with(Map.of("r", rate, "tau", phase / Math.pow(rate, 1 / order), "order", order));
    // A pair crosses each time that τ·r^(1/α) passes π − απ/2 + 2kπ.
    int pairs = (int) Math.floor((phase - Math.PI + order * Math.PI / 2) / (2 * Math.PI)) + 1;
    assertThat(equilibria(logistic).endemic().stability().explanation())
        .contains(pairs == 0 ? "has no root" : "has " + 2 * pairs + " roots");
  }

  @Test
  void membersInADelayAreMissingFromATotalOnlyAtOrderOne() {
    Model brief = FIXED_IMMUNITY.with("tau", 10);
    // S = 500, and S + I + 0.1·τ·I keeps its first value.
    assertThat(equilibria(brief).endemic().at("I")).isCloseTo(410 / 2.0, within(1e-9));
    assertThat(equilibria(model(brief + "\nhistory I = 10 + t")).endemic().at("I"))
        .isCloseTo(405 / 2.0, within(1e-9));
    assertThat(equilibria(brief.withOrder(0.5)).endemic().at("I")).isCloseTo(400, within(1e-9));
    assertThat(equilibria(brief.withOrder(0.999)).endemic().isStable()).isTrue();
    assertThat(equilibria(brief).endemic().isStable()).isTrue();
    assertThat(equilibria(FIXED_IMMUNITY.with("beta", 5e-4)).endemic().isStable()).isFalse();

    Equilibria latent =
        equilibria(
            model(
                """
                compartments S = 990, E = 0, I = 10; infected I
                S -> E : 3e-4*S*I; E -> I : 3e-4*S(t - 5)*I(t - 5); I -> S : 0.1*I\
                """));
    assertThat(latent.isExhaustive()).isFalse();
    assertThat(latent.toString()).contains("the history chooses");
  }

  @Test
  void caputoTheoryIsRefusedElsewhere() {
    for (Model model :
        List.of(FEAR, builtIn("seir").withOrder(0.8).withDerivative("caputo-fabrizio"))) {
      assertThatThrownBy(() -> positivity(model)).isInstanceOf(NoAnswerException.class);
      assertThatThrownBy(() -> new PopulationBound(model)).isInstanceOf(NoAnswerException.class);
      assertThatThrownBy(() -> lyapunov(model, "I")).isInstanceOf(NoAnswerException.class);
    }
  }

  @Test
  void theDiseaseFreeStateAllowsForMembersInADelay() {
    Model campaign =
        model(
            """
            compartments S = 990, I = 10, V = 0; infected I; history S = 0
            S -> I : 0.12*S*I/1000; I -> S : 0.1*I; S -> V : 0.05*S; V -> S : 0.05*S(t - 10)\
            """);
    // At rest V holds the last ten days' vaccinations, S/2.
    Equilibria all = equilibria(campaign);
    assertThat(all).hasSize(1);
    assertThat(all.diseaseFree().at("S")).isCloseTo(2000 / 3.0, within(1e-9));
    assertThat(all.diseaseFree().isStable()).isTrue();
    assertThat(r0(campaign).value()).isCloseTo(0.8, within(1e-12));
    assertThat(simulate(campaign, 900).at("S", 900)).isCloseTo(2000 / 3.0, within(1e-4));
    // 0.05·300·3 of the history's vaccinated come back too, whom V never had.
    assertThat(
            equilibria(
                    model(
                        campaign
                            .toString()
                            .replace("history S = 0", "history S = 300*step(t + 3)")))
                .diseaseFree()
                .at("S"))
        .isCloseTo(1045 / 1.5, within(1e-8));
    // Below order 1 Laplace's transform gives V a tail like t^(α−1).
    assertThat(equilibria(campaign.withOrder(0.5)).diseaseFree().at("V"))
        .isCloseTo(0, within(1e-9));
    assertThat(simulate(campaign.with("I", 0).withOrder(0.5), 1000).at("V", 1000))
        .isCloseTo(0.5 * 990 / Math.sqrt(Math.PI * 1000), within(0.2));

    // The history's 100 recovered lose their immunity; with R = 0 the model has none to give.
    assertThat(equilibria(FIXED_IMMUNITY).diseaseFree().at("S")).isCloseTo(1000, within(1e-9));
    assertThat(equilibria(FIXED_IMMUNITY.with("R", 0)).diseaseFree().at("S"))
        .isCloseTo(900, within(1e-9));
    Model latent =
        model(
            """
            compartments S = 990, E = 20, I = 10; infected I
            S -> E : 5e-5*S*I; E -> I : 5e-5*S(t - 5)*I(t - 5); I -> S : 0.1*I\
            """);
    assertThat(equilibria(latent).diseaseFree().at("S"))
        .isCloseTo(1000 + 5 * 5e-5 * 9900, within(1e-9))
        .isCloseTo(simulate(latent, 900).at("S", 900), within(1e-4));
  }
}
