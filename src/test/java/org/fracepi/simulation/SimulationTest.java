package org.fracepi.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.adamsBashforthMoulton;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.optimalControl;
import static org.fracepi.FracEpi.simulate;
import static org.fracepi.FracEpi.sweep;

import org.fracepi.model.Model;
import org.fracepi.solver.Solution;
import org.fracepi.solver.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulationTest {
  @Test
  void peakMatchesTheClosedFormForSir() {
    double threshold = 1000 / 3.0;
    Trajectory run = simulate(builtIn("sir"), 100);
    assertThat(run.peak("I").value())
        .isCloseTo(1000 - threshold * (1 + Math.log(990 / threshold)), withinPercentage(1e-6));
    assertThat(run.at("S", run.peak("I").time())).isCloseTo(threshold, withinPercentage(1e-3));
    assertThat(run.peak("S")).isEqualTo(new Peak("S", 990, 0, false));
    assertThat(run.peak("S")).hasToString("S is highest at the start, with 990");
    assertThat(run.peak("I").toString()).startsWith("I peaks at");
    assertThat(run.peak("R").toString()).startsWith("R is highest at the end of the run");
    assertThat(run.peak("R").time()).isCloseTo(100, within(1e-6));
  }

  /** The town's I on day 60 is from SciPy. While R goes from 100 to 101, I is known by R. */
  @Test
  void aPeakIsFoundInsideABriefWindow() {
    Trajectory town =
        simulate(
            model("compartments S = 990, I = 10, R = 0; S -> I : 4e-4*S*I; I -> R : 0.1*I"), 365);
    Peak day = town.peak("I*step(t - 60)*step(61 - t)");
    assertThat(day.value()).isCloseTo(17.115, within(5e-4));
    assertThat(day.time()).isCloseTo(60, within(1e-8));
    assertThat(town.peak("I*step(R - 100)*step(100.01 - R)").value())
        .isCloseTo(1000 - 100.01 - 990 * Math.exp(-4e-3 * 100.01), within(1e-4));
    assertThat(town.peaks("I*step(t - 60)*step(61 - t)")).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "x*exp(-((t - 600)/0.01)^2) | 600 | 1",
        "max(0, 0.001 - abs(x - 700)) | 0.001 | 1",
        "step(x - 30)*(x - 30)*(30.2 - x)*step(30.2 - x) | 0.01 | 1",
        "step(0.001 - mod(t + 1, 100)) | 1 | 10",
        "sin(2*pi*t) | 1 | 1000"
      })
  void aQuantityHasItsOwnSwitchesAndWaves(String quantity, double peak, int waves) {
    Trajectory run = simulate(model("compartments x = 0; D x = 1"), 1000);
    assertThat(run.peak(quantity).value()).isCloseTo(peak, withinPercentage(1e-4));
    assertThat(run.peaks(quantity)).hasSize(waves);
  }

  @Test
  void everyRunWarnsOfAnOrderThatNoCompartmentHas() {
    String text =
        "compartments S = 990, I = 10; S -> I : 0.5^order*S*I/1000; I -> S : 0.1^order*I;";
    Model apart = model(text + "parameters u = 0; I -> S : u*I; order S = 0.7, I = 0.6");
    assertThat(simulate(apart, 1).warnings()).anyMatch(each -> each.contains("no compartment has"));
    assertThat(optimalControl(apart, 1).varying("u", 0, 1).minimising("I").run().toString())
        .contains("no compartment has");
    Model alike = model(text + "order S = 0.7, I = 0.7");
    assertThat(simulate(alike, 9).at("I", 9))
        .isEqualTo(simulate(model(text + "order 0.7"), 9).at("I", 9));
    assertThat(simulate(alike, 9).warnings()).isEmpty();
  }

  @Test
  void peakOfSeqirMatchesAnOrdinarySolver() {
    // From SciPy's DOP853 at tolerance 1e-13, with an event at I' = 0.
    assertThat(simulate(builtIn("seqir"), 300).peak("I").value())
        .isCloseTo(775407.964, within(0.01));
  }

  @ParameterizedTest
  @CsvSource({"1, 5", "0.9, 2", "0.8, 1", "0.7, 1"})
  void findsTheWavesOfSeqir(double order, int waves) {
    Trajectory run = simulate(builtIn("seqir").withOrder(order), 300);
    double sampled = run.table(0.002).doubleColumn("I").max();
    assertThat(run.peak("I").value()).isCloseTo(sampled, within(0.01));
    assertThat(run.peaks("I")).hasSize(waves);
  }

  @Test
  void readsFormulasAndFlows() {
    Trajectory run = simulate(builtIn("sir").withOrder(0.7), 50.5);
    assertThat(run.at("N", 33)).isCloseTo(1000, within(1e-8));
    assertThat(run.at("I -> R", 33)).isCloseTo(0.1 * run.at("I", 33), within(1e-12));
    assertThat(run.table().rowCount()).isEqualTo(52);
    assertThat(run.table().doubleColumn("I").get(33)).isEqualTo(run.at("I", 33));
    assertThatThrownBy(() -> run.at("S -> R", 1)).hasMessageContaining("S -> I, I -> R");
    assertThatThrownBy(() -> run.at("1/R", 0)).hasMessageContaining("Infinity at t = 0");
  }

  @Test
  void warnsWithoutClipping() {
    Trajectory run = new Trajectory(model("compartments S = 10\nS -> : 2"), 10);
    assertThat(run.at("S", 10)).isCloseTo(-10, within(1e-9));
    assertThat(run.warnings()).singleElement().asString().contains("S goes negative at t = 5 ");
    assertThat(new Trajectory(builtIn("sir").withOrder("R", 0.7), 10).warnings())
        .singleElement()
        .asString()
        .contains("conservation across I -> R");
    assertThat(new Trajectory(builtIn("testing"), 3000).warnings()).isEmpty();
  }

  @Test
  void aFixedStepIsSuspectedOfANegativeCompartment() {
    Model chain = model("compartments A = 1, B = 0; A -> B : A; B -> : 3*B");
    assertThat(new Trajectory(chain, 3, adamsBashforthMoulton(0.6)).warnings())
        .anySatisfy(text -> assertThat(text).contains("B goes negative", "step h = 0.6"));
  }

  @Test
  void sweepsOneNameOrTwo() {
    Sweep sweep = sweep(builtIn("sir"), 100, "order", 1, 0.8).and("beta", 0.2, 0.4, 0.6);
    double expected =
        simulate(builtIn("sir").withOrder(0.8).with("beta", 0.4), 100).peak("I").value();
    assertThat(sweep.run(0.8, 0.4).peak("I").value()).isEqualTo(expected);
    assertThat(sweep.peaks("I").doubleColumn("peak of I").get(4)).isEqualTo(expected);
    assertThat(sweep.table().columnNames()).containsExactly("order", "beta", "t", "S", "I", "R");
    assertThat(sweep.table().rowCount()).isEqualTo(6 * 101);
    assertThatThrownBy(() -> sweep(builtIn("sir"), 100, "order", 1, 2))
        .hasMessageContaining("order is 2");
    assertThatThrownBy(() -> sweep(model("compartments X = 1\nD X = X^2"), 2, "X", 0.1, 1))
        .hasMessageContainingAll("With X = 1", "blows up");
  }

  @Test
  void aSolverThatAnswersAnotherQuestionIsRefused() {
    Model sir = Model.parse("compartments S = 9, I = 1; S -> I : S*I");
    double[] times = {0, 5};
    Solver early = (problem, end) -> Solution.of(times, new double[][] {{9, 1}, {0, 10}});
    Solver narrow = (problem, end) -> Solution.of(times, new double[][] {{9}, {0}});
    assertThatThrownBy(() -> new Trajectory(sir, 10, early))
        .hasMessageContaining("stopped at t = 5");
    assertThatThrownBy(() -> new Trajectory(sir, 5, narrow)).hasMessageContaining("has 2 unknowns");
  }
}
