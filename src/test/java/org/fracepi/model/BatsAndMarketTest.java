package org.fracepi.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.fracepi.simulation.Trajectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BatsAndMarketTest {
  /** All values differ, so that a swapped name shows. */
  private static Model shuffled(String name, int seed) {
    Random random = new Random(seed);
    Model model = BuiltIns.get(name);
    for (String parameter : model.parameters()) {
      model = model.with(parameter, random.nextDouble());
    }
    for (String compartment : model.compartments()) {
      model = model.with(compartment, 10 * random.nextDouble());
    }
    return model;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void batsAndHostsAreEquations1To8(int seed) {
    Model m = shuffled("bats-hosts", seed);
    double[] y = m.initialState();
    double bats = y[0] + y[1] + y[2] + y[3];
    double hosts = y[4] + y[5] + y[6] + y[7];
    double newBats = m.value("eta_b") * y[0] * y[2] / bats;
    double newHosts =
        m.value("eta_bh") * y[4] * y[2] / hosts + m.value("eta_h") * y[4] * y[6] / hosts;
    double[] paper = {
      m.value("Pi_b") - m.value("mu_b") * y[0] - newBats,
      newBats - (m.value("mu_b") + m.value("theta_b")) * y[1],
      m.value("theta_b") * y[1] - (m.value("tau_b") + m.value("mu_b")) * y[2],
      m.value("tau_b") * y[2] - m.value("mu_b") * y[3],
      m.value("Pi_h") - m.value("mu_h") * y[4] - newHosts,
      newHosts - (m.value("mu_h") + m.value("theta_h")) * y[5],
      m.value("theta_h") * y[5] - (m.value("tau_h") + m.value("mu_h")) * y[6],
      m.value("tau_h") * y[6] - m.value("mu_h") * y[7]
    };
    assertThat(m.rates().at(0, y)).containsExactly(paper, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void marketIsEquations9To14(int seed) {
    Model m = shuffled("market", seed);
    assertThat(m.compartments()).containsExactly("S", "E", "I", "A", "R", "M");
    double[] y = m.initialState();
    double people = y[0] + y[1] + y[2] + y[3] + y[4];
    double mu = m.value("mu");
    double infections =
        m.value("eta") * y[0] * (y[2] + m.value("psi") * y[3]) / people
            + m.value("eta_w") * y[0] * y[5];
    double ill = (1 - m.value("theta")) * m.value("omega") * y[1];
    double silent = m.value("theta") * m.value("rho") * y[1];
    double[] paper = {
      m.value("Pi") - mu * y[0] - infections,
      infections - ill - silent - mu * y[1],
      ill - (m.value("tau_p") + mu) * y[2],
      silent - (m.value("tau_ap") + mu) * y[3],
      m.value("tau_p") * y[2] + m.value("tau_ap") * y[3] - mu * y[4],
      m.value("b") * y[5] * m.value("prevalence")
          + m.value("Q") * y[2]
          + m.value("Omega") * y[3]
          - m.value("pi") * y[5]
    };
    assertThat(m.rates().at(0, y)).containsExactly(paper, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"bats-hosts, I_b", "bats-hosts, I_h", "market, I", "market, M"})
  void anOutbreakRisesAndFallsWithin300Days(String name, String compartment) {
    Trajectory run = new Trajectory(BuiltIns.get(name), 300);
    assertThat(run.peak(compartment).time()).isBetween(40.0, 200.0);
    assertThat(run.peak(compartment).value())
        .isGreaterThan(50 * run.at(compartment, 0))
        .isGreaterThan(5 * run.at(compartment, 300));
  }

  @Test
  void theMarketCannotSustainTheVirusAlone() {
    Model m = BuiltIns.get("market");
    assertThat(m.value("b") * m.value("prevalence")).isLessThan(m.value("pi"));
  }
}
