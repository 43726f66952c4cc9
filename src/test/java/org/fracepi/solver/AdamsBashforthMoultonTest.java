package org.fracepi.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.adamsBashforthMoulton;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.mittagLeffler;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.simulate;

import java.util.function.DoubleUnaryOperator;
import org.fracepi.Reference;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AdamsBashforthMoultonTest {
  private static final Rates DECAY = (t, y, rate) -> rate[0] = -y[0];

  @Test
  void matchesFde12() {
    Solution solution =
        simulate(builtIn("seqir").withOrder(0.8), 300, adamsBashforthMoulton(0.125)).solution();
    assertThat(Reference.error(solution, Reference.rows("seqir-pece", 0.8))).isLessThan(5e-13);
  }

  @ParameterizedTest
  @CsvSource({"0.5, 1.5", "0.8, 1.8", "1, 2", "1.5, 2"})
  void convergesAtItsOrder(double order, double expected) {
    Problem problem = Problem.of(DECAY, order, 1).withInitialDerivatives(new double[] {0.5});
    double x = -Math.pow(2, order);
    double exact = mittagLeffler(order, 1, x) + (order > 1 ? mittagLeffler(order, 2, x) : 0);
    DoubleUnaryOperator error =
        h -> Math.abs(adamsBashforthMoulton(h).solve(problem, 2).at(0, 2) - exact);
    assertThat(
            Math.log(error.applyAsDouble(1.0 / 2048) / error.applyAsDouble(1.0 / 4096))
                / Math.log(2))
        .isCloseTo(expected, within(0.1));
  }

  @Test
  void manyPassesGiveTheImplicitTrapezoidRule() {
    assertThat(adamsBashforthMoulton(0.5, 40).solve(DECAY, 1, new double[] {1}, 2).at(0, 2))
        .isCloseTo(Math.pow(0.75 / 1.25, 4), within(1e-14));
  }

  @Test
  void agreesWithCollocationAtUnequalOrders() {
    Model model = builtIn("seir").withOrder(0.9).withOrder("I", 0.5);
    assertThat(new Trajectory(model, 50.005, adamsBashforthMoulton(0.01)).at("I", 50.005))
        .isCloseTo(new Trajectory(model, 50.005).at("I", 50.005), withinPercentage(0.01));
  }

  @Test
  void saysWhenTheStepIsTooLong() {
    Model stiff = model("compartments X = 1\nX -> : 1e4*X");
    assertThatThrownBy(() -> simulate(stiff, 100, adamsBashforthMoulton(0.1)))
        .hasMessageContainingAll("X blows up", "h = 0.1");
    assertThat(new Trajectory(stiff, 0.5, adamsBashforthMoulton(0.1)).warnings().get(0))
        .contains("too long for X");
  }

  @Test
  void refusesWhatItCannotDo() {
    assertThatThrownBy(() -> adamsBashforthMoulton(0.1).solve(DECAY, 1.5, new double[] {1}, 1))
        .hasMessageContaining("withInitialDerivatives");
    assertThatThrownBy(() -> simulate(builtIn("sir"), 300, adamsBashforthMoulton(1e-9)))
        .hasMessageContaining("limit for this problem is " + 8_000_000 / 3);
    assertThatThrownBy(() -> adamsBashforthMoulton(0.1, 0)).hasMessageContaining("passes is 0");
  }
}
