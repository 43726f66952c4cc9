package org.fracepi.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.simulate;
import static org.fracepi.FracEpi.toufikAtangana;

import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.junit.jupiter.api.Test;

class ToufikAtanganaTest {
  private final Model decay =
      model("compartments y = 1; parameters g = 0.5; order 0.6; D y = -g*y")
          .withDerivative("caputo-fabrizio");

  @Test
  void givesTheIndependentValuesOnSeir() {
    Model seir = builtIn("seir").withOrder(0.7).withDerivative("atangana-baleanu");
    Trajectory coarse = simulate(seir, 50, toufikAtangana(0.1));
    assertThat(coarse.at("I", 50)).isCloseTo(57.6425, within(5e-5));
    assertThat(coarse.warnings()).isEmpty();
    assertThat(simulate(seir, 50, toufikAtangana(0.01)).at("I", 50))
        .isCloseTo(57.6750, within(5e-5));
  }

  @Test
  void isTheTwoStepRecurrenceOfTheCaputoFabrizioPapers() {
    double h = 0.05;
    double before = -0.5;
    double y = 1 + (0.4 + 0.6 * h) * before;
    for (int n = 1; n < 200; n++) {
      double rate = -0.5 * y;
      y += 0.4 * (rate - before) + 0.6 * h * (1.5 * rate - 0.5 * before);
      before = rate;
    }
    assertThat(simulate(decay, 10, toufikAtangana(h)).at("y", 10)).isCloseTo(y, within(1e-13));
  }

  @Test
  void saysWhenItIsUnstableOrDoesNotApply() {
    assertThat(simulate(decay.with("g", 2.6), 0.5, toufikAtangana(0.01)).warnings())
        .anyMatch(warning -> warning.contains("zigzags"));
    assertThatThrownBy(() -> simulate(decay.with("g", 9), 10, toufikAtangana(0.01)))
        .hasMessageContaining("at any step");
    assertThatThrownBy(
            () -> simulate(model("compartments y = 1; D y = -y(t - 1)"), 1, toufikAtangana(0.1)))
        .hasMessageContaining("a delay");
    assertThatThrownBy(() -> toufikAtangana(0)).hasMessageContaining("step h");
  }
}
