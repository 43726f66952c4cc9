package org.fracepi.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.fracepi.bench.LargeModel;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.solver.Rates;
import org.junit.jupiter.api.Test;

class StepwiseTest {
  @Test
  void runningSumsAgreeWithFreshOnesAndReturnToExactlyZero() {
    Model model = new LargeModel(40, false).fromText();
    Compiled.Bound fresh = model.compile(model.flows().stream().map(Flow::rate).toList());
    Rates running = fresh.stepwise();
    assertThat(running).isNotSameAs(fresh);
    double[] state = model.initialState();
    double[] rates = new double[model.flows().size()];
    Random random = new Random(3);
    for (int event = 0; event < 1500; event++) {
      state[random.nextInt(state.length)] += event == 700 ? 0.1 : 1;
      running.evaluate(0, state, rates);
      if (event % 100 == 99) {
        assertThat(rates).containsExactly(fresh.at(0, state), within(1e-10));
      }
    }
    model.entries("I").forEach(name -> state[model.indexOf(name)] = 0);
    running.evaluate(0, state, rates);
    assertThat(rates).containsExactly(fresh.at(0, state));
  }
}
