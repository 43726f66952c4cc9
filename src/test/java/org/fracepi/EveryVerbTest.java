package org.fracepi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.adamsBashforthMoulton;
import static org.fracepi.FracEpi.bifurcation;
import static org.fracepi.FracEpi.bound;
import static org.fracepi.FracEpi.days;
import static org.fracepi.FracEpi.derive;
import static org.fracepi.FracEpi.diagram;
import static org.fracepi.FracEpi.effectiveR;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.explore;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.lyapunov;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.oham;
import static org.fracepi.FracEpi.optimalControl;
import static org.fracepi.FracEpi.outbreaks;
import static org.fracepi.FracEpi.phasePlane;
import static org.fracepi.FracEpi.plot;
import static org.fracepi.FracEpi.positivity;
import static org.fracepi.FracEpi.prcc;
import static org.fracepi.FracEpi.predict;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.r0Map;
import static org.fracepi.FracEpi.report;
import static org.fracepi.FracEpi.scenarios;
import static org.fracepi.FracEpi.sensitivity;
import static org.fracepi.FracEpi.simulate;
import static org.fracepi.FracEpi.sweep;

import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.fracepi.analysis.Derivation;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.NoAnswerException;
import org.fracepi.view.Views;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Each verb on each derivative, on a delay and on groups: it gives a checked answer or a reason.
 * All are one SIR model with births at order 0.8, whose R0 is 2.5 and whose endemic I is 37.5.
 */
class EveryVerbTest {
  private static final String RATES =
      "infected I; parameters beta = 0.4, gamma = 0.15, mu = 0.01; order 0.8\n";
  private static final String SIR =
      RATES
          + """
          compartments S = 990, I = 10, R = 0
          -> S : 1000*mu; S -> I : beta*S*I/1000; I -> R : gamma*I
          S -> : mu*S; I -> : mu*I; R -> : mu*R
          """;
  private static final double NORMALISATION = 0.2 + 0.8 / Gamma.gamma(0.8);

  /** A model, with c, d, β and τ of its equation y = y0 + c·f + d·I^β(τ·t^(τ−1)·f). */
  enum Kind {
    CAPUTO(SIR, 0, 1, 0.8, 1),
    CAPUTO_FABRIZIO(SIR + "derivative caputo-fabrizio", 0.2, 0.8, 1, 1),
    ATANGANA_BALEANU(
        SIR + "derivative atangana-baleanu", 0.2 / NORMALISATION, 0.8 / NORMALISATION, 0.8, 1),
    FRACTAL(SIR + "derivative fractal-fractional, dimension 0.9", 0, 1, 0.8, 0.9),
    DELAY(SIR.replace("S*I/1000", "S*I(t - 2)/1000"), 0, 1, 0.8, 1),
    GROUPS(
        RATES
            + """
            groups young, old
            parameters N[a] = [300, 700]
            compartments S[a] = 0.99*N[a], I[a] = N[a]/100, R[a] = 0
            -> S[a] : mu*N[a]; S[a] -> I[a] : beta*S[a]*sum(b, I[b])/1000; I[a] -> R[a] : gamma*I[a]
            S[a] -> : mu*S[a]; I[a] -> : mu*I[a]; R[a] -> : mu*R[a]
            """,
        0,
        1,
        0.8,
        1);

    final Model model;
    final double instant;
    final double gain;
    final double power;
    final double dimension;

    Kind(String text, double instant, double gain, double power, double dimension) {
      model = model(text);
      this.instant = instant;
      this.gain = gain;
      this.power = power;
      this.dimension = dimension;
    }

    /** The change that a rate causes, by a quadrature that shares nothing with the solver. */
    double change(DoubleUnaryOperator rate, double t) {
      // The substitution s = t·u⁵/2, and its mirror image, takes the cusps out of both ends.
      int points = 4000;
      double sum = 0;
      for (int k = 0; k < points; k++) {
        double u = (k + 0.5) / points;
        double near = t / 2 * Math.pow(u, 5);
        sum +=
            2.5
                * t
                * Math.pow(u, 4)
                / points
                * (weighted(rate, near, t - near) + weighted(rate, t - near, near));
      }
      return instant * rate.applyAsDouble(t) + gain * sum / Gamma.gamma(power);
    }

    private double weighted(DoubleUnaryOperator rate, double s, double age) {
      return Math.pow(age, power - 1)
          * dimension
          * Math.pow(s, dimension - 1)
          * rate.applyAsDouble(s);
    }
  }

  @ParameterizedTest
  @EnumSource
  void runsAndCountsSolveTheIntegralEquation(Kind kind) {
    Trajectory run = sweep(kind.model, 40, "beta", 0.3, 0.4).run(0.4);
    DoubleUnaryOperator infections =
        t ->
            4e-4
                * run.at("S", t)
                * (kind == Kind.DELAY ? run.at("I", Math.max(0, t - 2)) : run.at("I", t));
    assertThat(run.at("I", 40))
        .isCloseTo(
            10 + kind.change(t -> infections.applyAsDouble(t) - 0.16 * run.at("I", t), 40),
            withinPercentage(1e-4));
    assertThat(run.at("cumulative S -> I", 40))
        .isCloseTo(kind.change(infections, 40), withinPercentage(1e-4));
    assertThat(run.at("daily S -> I", 40))
        .isCloseTo(
            kind.change(infections, 40) - kind.change(infections, 39), withinPercentage(1e-3));
    assertThat(run.errorEstimate()).isLessThan(1e-7);
    assertThat(predict(kind.model, "I", 40)[0]).isCloseTo(run.at("I", 40), withinPercentage(1e-5));
  }

  @ParameterizedTest
  @EnumSource
  void formulasHoldForEveryKind(Kind kind) {
    Derivation theory = derive(kind.model);
    assertThat(theory.r0().value()).isCloseTo(2.5, withinPercentage(1e-9));
    if (kind == Kind.DELAY) {
      assertThatThrownBy(theory::characteristic).hasMessageContaining("delay");
    } else if (kind != Kind.GROUPS) {
      assertThat(theory.endemic("I").matches("1000*mu/(gamma + mu)*(1 - 1/R0)")).isTrue();
    }
  }

  @ParameterizedTest
  @EnumSource
  void thresholdsDoNotDependOnTheKind(Kind kind) {
    Model m = kind.model;
    assertThat(r0(m).value()).isCloseTo(2.5, within(1e-9));
    assertThat(r0(m).threshold("beta")).isCloseTo(0.16, within(1e-7));
    assertThat(sensitivity(m).index("gamma")).isCloseTo(-0.15 / 0.16, within(1e-9));
    assertThat(prcc(m, 100, 1).coefficient("beta")).isGreaterThan(0.9);
    assertThat(r0Map(m, "beta", 0.1, 0.4, "gamma", 0.09, 0.19).toString())
        .contains("from 0.5 to 4 ");
    Trajectory run = simulate(m, 40);
    assertThat(effectiveR(run).at(30)).isCloseTo(2.5 * run.at("S", 30) / 1000, within(1e-7));
    assertThat(scenarios("I", 40).with("as it is", m).toString()).contains("R0 = 2.5,");
  }

  @ParameterizedTest
  @EnumSource
  void equilibriaAreTheSameAndStabilityHasACriterionOrAReason(Kind kind) {
    var states = equilibria(kind.model);
    assertThat(states.endemic().at("I")).isCloseTo(37.5, within(1e-7));
    assertThat(bifurcation(kind.model, "I", "beta", 0.05, 0.4).points())
        .singleElement()
        .satisfies(beta -> assertThat(beta).isCloseTo(0.16, within(1e-4)));
    if (kind == Kind.FRACTAL) {
      assertThatThrownBy(states.endemic()::isStable)
          .isInstanceOf(NoAnswerException.class)
          .hasMessageContaining("fractal");
    } else {
      assertThat(List.of(states.diseaseFree().isStable(), states.endemic().isStable()))
          .containsExactly(false, true);
      assertThat(simulate(kind.model, 1e6).at("I", 1e6)).isCloseTo(37.5, within(0.1));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aFitFindsTheRateThatMadeItsData(Kind kind) {
    double[] days = {5, 10, 15, 20, 25, 30, 35, 40};
    var found =
        fit(kind.model)
            .to("new S -> I", days, predict(kind.model.with("beta", 0.5), "new S -> I", days))
            .estimating("beta")
            .starts(2)
            .run();
    assertThat(found.estimate("beta")).isCloseTo(0.5, within(1e-5));
  }

  @ParameterizedTest
  @EnumSource
  void whatRestsOnCaputoTheoryAnswersOrSaysWhy(Kind kind) {
    Model m = kind.model;
    Trajectory run = simulate(m, 20);
    double ill = run.at("I", 20);
    List<Supplier<Boolean>> verbs =
        List.of(
            () -> positivity(m).isProven(),
            () -> Math.abs(bound(run).ceiling() - 1000) < 1e-6,
            () -> lyapunov(m.with("beta", 0.1), "I").holds() && !lyapunov(m, "I").holds(),
            () ->
                Math.abs(
                        oham(m, 6).at(m.compartments().get(0), 0.5)
                            - run.at(m.compartments().get(0), 0.5))
                    < 1e-3,
            () -> outbreaksHaveTheExactMean(m),
            () ->
                optimalControl(m, 10).varying("beta", 0.1, 0.4).minimising("I").run().at("beta", 3)
                    < 0.1001,
            () -> Math.abs(simulate(m, 20, adamsBashforthMoulton(0.01)).at("I", 20) - ill) < 0.01);
    for (Supplier<Boolean> verb : verbs) {
      if (kind == Kind.CAPUTO || kind == Kind.GROUPS) {
        assertThat(verb.get()).as("verb %d", verbs.indexOf(verb)).isTrue();
      } else {
        assertThatThrownBy(verb::get)
            .as("verb %d", verbs.indexOf(verb))
            .isInstanceOfAny(NoAnswerException.class, IllegalArgumentException.class)
            .hasMessageContaining(kind == Kind.DELAY ? "delay" : m.derivative().kind().toString());
      }
    }
  }

  /**
   * Without infection the rates are linear, so each of the 10 is still ill with chance
   * E_α(−0.16·t^α).
   */
  private static boolean outbreaksHaveTheExactMean(Model m) {
    double[] ill = outbreaks(m.with("beta", 0), 5, 4000, 1).values("I", 5);
    double[] stays = new double[2];
    for (int k = 0; k < 40; k++) {
      for (int n = 1; n <= 2; n++) {
        stays[n - 1] += Math.pow(-0.16 * n * Math.pow(5, 0.8), k) / Gamma.gamma(1 + 0.8 * k);
      }
    }
    // All share one clock, so two people both stay ill with the chance at twice the rate.
    double variance = 10 * stays[0] + 90 * stays[1] - 100 * stays[0] * stays[0];
    assertThat(StatUtils.mean(ill))
        .isCloseTo(10 * stays[0], within(4 * Math.sqrt(variance / 4000)));
    assertThat(StatUtils.variance(ill)).isCloseTo(variance, withinPercentage(9));
    return true;
  }

  @ParameterizedTest
  @EnumSource
  void everyResultDisplays(Kind kind) {
    Model m = kind.model;
    Trajectory run = simulate(m, 40);
    for (Object result :
        List.of(
            diagram(m),
            plot(run, "I", "daily S -> I"),
            phasePlane(run, "S", "I"),
            sensitivity(m))) {
      assertThat(Views.render(result).page().pictures()).as(result.toString()).isNotEmpty();
    }
    assertThat(Views.render(explore(m, 40, "beta")).html()).contains("R₀ = 2.5");
    assertThat(report(m, 40).omitted().keySet())
        .isEqualTo(
            kind == Kind.CAPUTO || kind == Kind.GROUPS ? Set.of() : Set.of("Positivity", "Bound"));
  }
}
