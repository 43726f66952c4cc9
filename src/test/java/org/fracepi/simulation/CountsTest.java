package org.fracepi.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.adamsBashforthMoulton;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.mittagLeffler;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.predict;
import static org.fracepi.FracEpi.simulate;
import static org.fracepi.FracEpi.sweep;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;

/** Counts through a flow, read from a run as a fit reads them. */
class CountsTest {
  private static final Model DECAY = model("compartments I = 100, R = 0; I -> R : 0.1*I");

  @Property(tries = 20, seed = "1")
  void countsOfRecoveryFollowTheMittagLefflerFunction(
      @ForAll @DoubleRange(min = 0.3, max = 1) double order,
      @ForAll @DoubleRange(min = 1, max = 40) double t) {
    Trajectory run = simulate(DECAY.withOrder(order), 40);
    double left = 100 * mittagLeffler(order, 1, -0.1 * Math.pow(t, order));
    double dayBefore = 100 * mittagLeffler(order, 1, -0.1 * Math.pow(t - 1, order));
    assertThat(run.at("cumulative I -> R", t)).isCloseTo(100 - left, within(1e-5));
    assertThat(run.at("7 + cumulative 0.1*I", t)).isCloseTo(107 - left, within(1e-5));
    assertThat(run.at("daily I -> R", t)).isCloseTo(dayBefore - left, within(1e-5));
    assertThat(run.at("new I -> R", t)).isCloseTo(dayBefore - left, within(1e-5));
  }

  @Test
  void theEpidemicCurveOfLogisticGrowthPeaksHalfADayAfterItsRate() {
    Model logistic = model("compartments S = 999, I = 1; S -> I : 0.5*S*I/1000");
    Peak peak = simulate(logistic, 60).peak("daily S -> I");
    assertThat(peak.time()).isCloseTo(Math.log(999) / 0.5 + 0.5, within(1e-3));
    assertThat(peak.value()).isCloseTo(1000 * Math.tanh(0.5 / 4), within(1e-4));
    assertThat(simulate(logistic, 60).peaks("daily S -> I")).hasSize(1);
    assertThat(sweep(logistic, 60, "order", 1, 0.9).peaks("daily S -> I").doubleColumn(1).get(0))
        .isEqualTo(peak.value());
  }

  @Test
  void aRunAgreesWithPredictAndCountsWithItsOwnSolver() {
    Model sir = builtIn("sir").withOrder(0.8);
    assertThat(simulate(sir, 50).at("daily S -> I", 10))
        .isCloseTo(predict(sir, "daily S -> I", 10)[0], within(1e-5));
    Trajectory coarse = simulate(sir, 50, adamsBashforthMoulton(1));
    assertThat(coarse.at("cumulative S -> I", 30))
        .isCloseTo(sir.value("S") - coarse.at("S", 30), within(1e-9));
  }

  @Test
  void aCountThatFallsSaysWhy() {
    Trajectory run = simulate(builtIn("sir").withOrder(0.9), 200);
    assertThat(run.at("daily S -> I", 80)).isPositive();
    assertThat(run.at("daily S -> I", 82)).isNegative();
    assertThat(run.warnings("daily S -> I"))
        .singleElement()
        .asString()
        .contains("negative from about t = 81", "fractional integral");
    assertThat(run.warnings("cumulative S -> I")).singleElement().asString().contains("falls");
    assertThat(run.warnings("I")).isEmpty();
    assertThat(simulate(builtIn("sir"), 2000).warnings("daily S -> I")).isEmpty();
  }

  @Test
  void aDailyCountBeginsAfterTheFirstDay() {
    Trajectory run = simulate(DECAY, 10);
    assertThat(run.firstTime("daily I -> R")).isEqualTo(1);
    assertThat(run.peak("daily I -> R").time()).isEqualTo(1);
    assertThat(simulate(DECAY, 1).peak("daily I -> R").value())
        .isCloseTo(100 * (1 - Math.exp(-0.1)), within(1e-6));
    assertThatThrownBy(() -> run.at("daily I -> R", 0.5)).hasMessageContaining("t = 1 or later");
    assertThatThrownBy(() -> simulate(DECAY, 0.5).peak("daily I -> R"))
        .hasMessageContaining("Simulate for longer");
  }
}
