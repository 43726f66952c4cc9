package org.fracepi.course;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.optimalControl;
import static org.fracepi.FracEpi.orWhyNot;
import static org.fracepi.FracEpi.outbreaks;
import static org.fracepi.FracEpi.r0;
import static org.fracepi.FracEpi.report;
import static org.fracepi.FracEpi.simulate;
import static org.fracepi.course.Course.peak;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.junit.jupiter.api.Test;

/** Each "since" and "so" that names a cause in a model: the cause is changed, and the model run. */
class CausesTest {
  private final Model sir = Course.model("primer", "sir");
  private final Model seir = Course.model("01", "seir");
  private final Model testing = Course.model("02", "testing");
  private final Model seqir = Course.model("03", "seqir");
  private final Model reservoir = Course.model("04", "reservoir");
  private final Model city = Course.model("09", "city");
  private final Model town = Course.model("11", "town");

  @Test
  @Says("fewer tomorrow, since fewer are left")
  void recoveriesDoNotFallInAWardThatIsKeptFull() {
    String ward = "compartments I = 100, R = 0; I -> R : 0.1*I";
    assertThat(simulate(model(ward), 2).at("I -> R", 1)).isLessThan(9.1);
    assertThat(simulate(model(ward + "; -> I : 10"), 2).at("I -> R", 1))
        .isCloseTo(10, within(1e-6));
  }

  @Test
  @Says("since $R_0$ is 1.5 either way")
  void theHeightOfThePeakFollowsR0Alone() {
    double treated = peak(sir.with("gamma", 0.2), 300, "I");
    assertThat(peak(sir.with("beta", 0.15), 300, "I")).isCloseTo(treated, within(1e-4));
    assertThat(peak(sir.with("beta", 0.16), 300, "I")).isGreaterThan(treated + 10);
  }

  @Test
  @Says({"so it need not burn out", "the supply of susceptibles runs out"})
  void onlyASupplyOfSusceptiblesKeepsADiseaseGoing() {
    assertThat(simulate(seir.with("Lambda", 0).with("mu", 0), 1000).at("I", 1000)).isLessThan(1e-6);
    assertThat(simulate(seir, 1000).at("I", 1000)).isGreaterThan(40);
    Model waning = model(testing.with("gamma", 0) + "\n R -> S : 0.02*R");
    assertThat(equilibria(waning).endemic().at("E")).isGreaterThan(1000);
  }

  @Test
  void whatDoesNotExistIsExplained() {
    Model mild = seir.with("beta2", 9e-5);
    assertThat(orWhyNot(() -> equilibria(mild).endemic()))
        .isEqualTo("There is no endemic state, since R0 is below 1.");
    assertThat(orWhyNot(() -> equilibria(sir.with("beta", 0.05)).endemic()))
        .isEqualTo("There is no endemic state.");
    assertThat(orWhyNot(() -> r0(vaccinated(mild)).threshold("nu")))
        .asString()
        .startsWith("R0 is already below 1");
    assertThatThrownBy(() -> orWhyNot(() -> r0(mild).threshold("nu"))).hasMessageContaining("nu");
  }

  private static Model vaccinated(Model m) {
    return model(m + "\n parameters nu = 0.01 \n S -> R : nu*S");
  }

  @Test
  @Says("so they would still have a first wave")
  void vaccinationThatBeginsWithTheOutbreakComesTooLate() {
    Model enough = vaccinated(seir).with("nu", 0.021);
    assertThat(r0(enough).value()).isLessThan(1);
    assertThat(peak(enough, 300, "E + I")).isGreaterThan(30);
    assertThat(peak(enough.with("S", 320).with("R", 670), 300, "E + I")).isLessThan(10.5);
  }

  @Test
  @Says("since nobody is immune in the disease-free state")
  void waningMovesR0OnlyWhereSomeAreImmune() {
    String waning = "\n R -> S : 0.02*R";
    assertThat(r0(model(seir + waning)).value()).isCloseTo(r0(seir).value(), within(1e-12));
    assertThat(r0(model(vaccinated(seir) + waning)).value())
        .isGreaterThan(1.4 * r0(vaccinated(seir)).value());
  }

  @Test
  @Says({"so testing cannot bring $R_0$ below that", "since it shortens the stay in $E$"})
  void testsLeaveTheExposedAloneAndTracingCutsEveryRoute() {
    assertThat(r0(testing.with("tau1", 1e6).with("tau2", 1e6)).value())
        .isCloseTo(2.723, within(1e-3));
    Model traced = model(testing + "\n E -> C : m*E");
    for (String route : List.of("E", "I1", "I2")) {
      assertThat(r0(traced).route(route)).isCloseTo(r0(testing).route(route) / 2, within(1e-9));
    }
  }

  @Test
  @Says("so cases die out slowly")
  void casesDieOutFasterFurtherBelowTheThreshold() {
    assertThat(simulate(testing.scaled("beta", 0.26), 200).at("E", 200)).isGreaterThan(150);
    assertThat(simulate(testing.scaled("beta", 0.13), 200).at("E", 200)).isLessThan(1);
  }

  @Test
  @Says({"since fewer people come back to $S$ than left it", "since $L$ cannot sink below 0"})
  void belowTheThresholdTheDiseasePersistsOnlyIfMoreComeBackThanLeft() {
    Model below = seqir.scaled("beta", 0.4).with("rho2", 1);
    assertThat(equilibria(below)).hasSize(1);
    assertThat(simulate(below.with("E", 1e6).withOrder(0.9), 1e5).at("E", 1e5)).isLessThan(1000);
    assertThat(equilibria(model(below + "\n -> S : R")).size()).isGreaterThan(1);
  }

  @Test
  @Says("Fading immunity is the faster source here, so its waves are closer together")
  void fasterBirthsBringTheirWavesCloserToo() {
    Model births = seqir.with("rho2", 0);
    assertThat(secondWave(seqir.with("b", 0).with("mu", 0))).isLessThan(secondWave(births));
    assertThat(secondWave(births.scaled("b", 3).scaled("mu", 3))).isLessThan(secondWave(births));
  }

  private static double secondWave(Model m) {
    var peaks = simulate(m, 400).peaks("I");
    return peaks.get(1).time() - peaks.get(0).time();
  }

  @Test
  @Says("It is dashed since no bat becomes a host")
  void batsInfectHostsWithoutJoiningThem() {
    Model animals = builtIn("bats-hosts");
    assertThat(animals.transfers().toString()).doesNotContainPattern("_b -> \\w+_h");
    assertThat(animals.populations()).hasSize(2);
  }

  @Test
  @Says({"so the population lies on its bound", "since $S/N = 1$ at first"})
  void deathsWouldLowerThePopulationAndImmunityTheContactRoute() {
    assertThat(simulate(reservoir, 300).at("N", 300)).isCloseTo(8266000, within(1.0));
    assertThat(simulate(model(reservoir + "\n I -> : 0.01*I"), 300).at("N", 300))
        .isLessThan(8256000);
    Model byContact = reservoir.with("eta_w", 0);
    assertThat(r0(model(byContact + "\n S -> R : mu*S")).value())
        .isCloseTo(r0(byContact).value() / 2, within(1e-9));
  }

  @Test
  @Says("since its rates are slow")
  void fasterRatesMakeALargerJump() {
    Model slow = sir.withOrder(0.7).withDerivative("caputo-fabrizio");
    assertThat(new Trajectory(slow, 1).at("I", 0)).isLessThan(11);
    assertThat(new Trajectory(slow.scaled("beta", 7).scaled("gamma", 7), 1).at("I", 0))
        .isGreaterThan(15);
  }

  @Test
  @Says("the delay is just under the critical one, so they fade very slowly")
  void wavesFadeFasterFurtherBelowTheCriticalDelay() {
    Model fear = Course.model("08", "fear").withOrder(0.9);
    ToDoubleFunction<Integer> lateSwing =
        tau -> {
          var late =
              Course.along(simulate(fear.with("tau", tau), 800), "I", 800)
                  .skip(2400)
                  .summaryStatistics();
          return late.getMax() - late.getMin();
        };
    assertThat(lateSwing.applyAsDouble(28)).isGreaterThan(10 * lateSwing.applyAsDouble(18));
  }

  @Test
  @Says("since they are the largest group")
  void inGroupsOfEqualSizeTheChildrenHaveTheMostCases() {
    var equal = simulate(city.with("N[adult]", 20000), 365);
    assertThat(equal.at("R[child]", 365)).isGreaterThan(equal.at("R[adult]", 365));
  }

  @Test
  @Says("since it also protects those whom the child would have infected")
  void aDoseForAChildWhoInfectsNobodyPreventsLessThanOneCase() {
    Model harmless = city.with("q", 0.06);
    for (String group : city.groups()) {
      harmless = harmless.with("C[" + group + ", child]", 0);
    }
    assertThat(preventedByADose(city)).isGreaterThan(2);
    assertThat(preventedByADose(harmless)).isBetween(0.5, 1.0);
  }

  private static double preventedByADose(Model m) {
    return (simulate(m, 365).at("R", 365) - simulate(m.with("V[child]", 15000), 365).at("R", 365))
        / 15000;
  }

  @Test
  @Says("so shielding them protects them, and hardly anyone else")
  void shieldingTheEldersHelpsOnlyThem() {
    var open = simulate(city, 365);
    var shielded = simulate(city.with("C[elder, elder]", 0), 365);
    assertThat(shielded.at("R[elder]", 365)).isLessThan(0.8 * open.at("R[elder]", 365));
    assertThat(shielded.at("R[child] + R[adult]", 365))
        .isCloseTo(open.at("R[child] + R[adult]", 365), withinPercentage(2.5));
  }

  @Test
  @Says("So the runs stay spread out")
  void aLargePopulationKeepsItsRunsTogetherOnlyWithoutPauses() {
    Model sis = model("compartments S = 2700, I = 300; S -> I : 0.5*S*I/3000; I -> S : 0.2*I");
    List<Double> spreads =
        Stream.of(1, 0.7)
            .map(order -> outbreaks(sis.withOrder(order.doubleValue()), 20, 100, 1))
            .map(runs -> runs.quantile("I", 20, 0.9) - runs.quantile("I", 20, 0.1))
            .toList();
    assertThat(spreads.get(1)).isGreaterThan(5 * spreads.get(0));
  }

  @Test
  @Says({"so the effort stays high", "The cost counts nothing after day 200"})
  void tracingGoesOnIfTheCountDoesAndEasesWithoutNewSusceptibles() {
    double onward = tracingOnDay200(seqir);
    assertThat(onward).isGreaterThan(0.1);
    assertThat(tracingOnDay200(seqir.with("rho2", 0).with("b", 0).with("mu", 0)))
        .isLessThan(0.6 * onward);
  }

  private static double tracingOnDay200(Model m) {
    return optimalControl(m.withOrder(0.8), 300)
        .varying("k1", 0, 1)
        .minimising("I + 2e6*k1^2")
        .run()
        .at("k1", 200);
  }

  @Test
  @Says("since its first days are by far the most valuable")
  void aDayOfVaccinationSavesLessTheLaterItComes() {
    var illness = optimalControl(town, 60).varying("u", 0, 0.08).minimising("I");
    ToDoubleFunction<Integer> until = last -> illness.costOf(t -> t < last ? 0.08 : 0);
    assertThat(until.applyAsDouble(0) - until.applyAsDouble(1))
        .isGreaterThan(5 * (until.applyAsDouble(16) - until.applyAsDouble(17)));
  }

  @Test
  @Says("so the same person can fall ill again and again")
  void onlyFadingImmunityGivesMoreCasesThanPeople() {
    Model closed = seqir.with("b", 0).with("mu", 0);
    assertThat(fallenIll(closed)).isGreaterThan(2 * 11.1e6);
    assertThat(fallenIll(closed.with("rho2", 0))).isLessThan(11.1e6);
  }

  private static double fallenIll(Model m) {
    return simulate(model(m + "\n compartments X = 0 \n -> X : k2*E + k3*Q1"), 300).at("X", 300);
  }

  @Test
  @Says("so this model has no memory")
  void aCaputoFabrizioRunFromAnotherStartIsTheSameCurveShifted() {
    Model caputo = model("compartments I = 10; order 0.7; D I = 0.3*I*(1 - I/1000)");
    Model fabrizio = caputo.withDerivative("caputo-fabrizio");
    var whole = new Trajectory(fabrizio, 30);
    double reached = whole.at("I", 15);
    double beforeTheJump = reached - 0.3 * 0.3 * reached * (1 - reached / 1000);
    assertThat(new Trajectory(fabrizio.with("I", beforeTheJump), 15).at("I", 15))
        .isCloseTo(whole.at("I", 30), within(1e-3));
    var remembering = simulate(caputo, 30);
    assertThat(simulate(caputo.with("I", remembering.at("I", 15)), 15).at("I", 15))
        .isNotCloseTo(remembering.at("I", 30), within(10.0));
  }

  @Test
  @Says("so every process slows down as the days pass")
  void recoverySlowsWithTheCalendarOnlyBelowDimensionOne() {
    Model ward = model("compartments y = 100; D y = -0.1*y");
    var fractal = simulate(ward.withDerivative("fractal-fractional, dimension 0.8"), 31);
    var plain = simulate(ward, 31);
    assertThat(fractal.at("y", 31) / fractal.at("y", 30))
        .isGreaterThan(fractal.at("y", 3) / fractal.at("y", 2) + 0.02);
    assertThat(plain.at("y", 31) / plain.at("y", 30))
        .isCloseTo(plain.at("y", 3) / plain.at("y", 2), within(1e-6));
  }

  @Test
  @Says("so a delay does not move it")
  void theEndemicLevelIsTheSameAtEveryDelay() {
    Model fear = Course.model("08", "fear");
    assertThat(equilibria(fear.with("tau", 40)).endemic().at("I"))
        .isCloseTo(simulate(fear.with("tau", 0), 1000).at("I", 1000), within(1e-4));
  }

  @Test
  @Says("so the informed plan keeps going for longer too")
  void aSlowerEpidemicWithoutMemoryProlongsThePlanToo() {
    ToDoubleFunction<Model> lateEffort =
        m ->
            optimalControl(m, 60)
                .varying("u", 0, 0.08)
                .minimising("I + price*u^2")
                .run()
                .at("u", 30);
    double plain = lateEffort.applyAsDouble(town);
    assertThat(lateEffort.applyAsDouble(town.withOrder(0.8))).isGreaterThan(plain);
    assertThat(lateEffort.applyAsDouble(town.scaled("beta", 0.6).scaled("gamma", 0.6)))
        .isGreaterThan(plain);
  }

  @Test
  @Says("Then run `report(yours)` in a cell of its own")
  void aModelWithoutAnyInfectionStillGetsItsReport() {
    Model yours = model("x(0) = 1, \\quad r = 0.1\n\\dot x = rx\\left(1 - \\frac{x}{50}\\right)");
    assertThat(simulate(yours, 30).at("x", 30))
        .isCloseTo(50 / (1 + 49 * Math.exp(-3)), within(1e-5));
    assertThat(report(yours).toString()).isNotBlank();
  }
}
