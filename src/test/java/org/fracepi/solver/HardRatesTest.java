package org.fracepi.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.adamsBashforthMoulton;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.collocation;
import static org.fracepi.FracEpi.mittagLeffler;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.simulate;
import static org.fracepi.Reference.error;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.solver.internal.Solvers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Poles, roots, runs whose errors add up, and runs that cannot end. */
class HardRatesTest {
  private static final String MEASLES =
      """
      compartments S = 0.06, E = 1e-3, I = 1e-3; parameters mu = 0.015/365; order 0.9999999
      -> S : mu; S -> E : 2.9*(1 + 0.24*cos(2*pi*t/365))*S*I; E -> I : E/8
      I -> : (0.2 + mu)*I; S -> : mu*S; E -> : mu*E
      """;

  @Test
  void saturatedTreatmentStopsAtItsPole() {
    Trajectory run =
        simulate(
            model(
                "compartments S = 950, I = 50; order 0.8\n"
                    + "S -> I : 0.0005*S*I; I -> : 0.1*I + 12*I/(1e-6 + I)"),
            100);
    assertThat(run.at("I", 75)).isCloseTo(2.3e-7, withinPercentage(1));
    assertThat(run.warnings()).isEmpty();
  }

  @Property(seed = "1", tries = 30)
  void noPoleIsCrossedHoweverNarrow(
      @ForAll @IntRange(min = -12, max = -1) int logWidth,
      @ForAll @IntRange(min = -10, max = -4) int logTolerance) {
    double width = Math.pow(10, logWidth);
    Rates treated = (t, y, rate) -> rate[0] = -12 * y[0] / (width + y[0]);
    double tolerance = Math.pow(10, logTolerance);
    Solution run = collocation(tolerance).solve(treated, 1, new double[] {50}, 10);
    // The time to fall to y is (50 − y + width·ln(50/y))/12.
    assertThat(run.at(0, (49 + width * Math.log(50)) / 12)).isCloseTo(1, within(500 * tolerance));
    assertThat(run.at(0, 10)).isCloseTo(0, within(500 * tolerance));
  }

  @Test
  void aDenominatorShowsAPoleAwayFromZero() {
    Problem filling =
        Problem.of((t, y, rate) -> rate[0] = 3 * (20 - y[0]) / (1e-9 + 20 - y[0]), 1, 1)
            .withJacobian((t, y, matrix) -> matrix[0][0] = -3e-9 / Math.pow(1e-9 + 20 - y[0], 2))
            .withDenominators(1, (t, y, values) -> values[0] = 1e-9 + 20 - y[0]);
    assertThat(collocation(1e-8).solve(filling, 10).at(0, 10)).isCloseTo(20, within(2e-6));
  }

  @Test
  void aQuotientThatStaysFiniteIsCrossed() {
    Problem sinc =
        Problem.of((t, y, rate) -> rate[0] = Math.sin(t - 5.1) / (t - 5.1), 1, 1)
            .withDenominators(1, (t, y, values) -> values[0] = t - 5.1);
    // 1 + 2·Si(5.1), from SciPy.
    assertThat(collocation(1e-10).solve(sinc, 10.2).at(0, 10.2))
        .isCloseTo(4.062506409426, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.5, 0.9})
  void aCompartmentEmptiesUnderARoot(double power) {
    Model draining = model("compartments S = 9, R = 0; S -> R : 2*S^" + power);
    DoubleUnaryOperator left =
        t -> Math.pow(Math.max(0, Math.pow(9, 1 - power) - 2 * (1 - power) * t), 1 / (1 - power));
    Trajectory run = simulate(draining, 20);
    assertThat(error(run.solution(), left, t -> 9 - left.applyAsDouble(t))).isLessThan(1e-7);
    assertThat(run.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 0.9999999, 0.9999})
  void theSusceptiblesRunOutUnderARoot(double order) {
    Trajectory run =
        simulate(
            model("compartments S = 990, I = 10; S -> I : 0.3*sqrt(S*I); I -> : 0.1*I")
                .withOrder(order),
            100);
    assertThat(run.at("S", 11)).isGreaterThan(0.05);
    assertThat(run.at("S", 12)).isBetween(0.0, 1e-4);
    assertThat(run.at("S -> I", 50)).isBetween(0.0, 0.01);
    assertThat(run.at("I", 22) / run.at("I", 12)).isCloseTo(Math.exp(-1), within(1e-3));
  }

  @Test
  void anEmptiedCompartmentFillsAgain() {
    Trajectory run =
        simulate(model("compartments S = 9; S -> : 2*sqrt(S); -> S : 4*step(t - 5)"), 90);
    assertThat(run.at("S", 4)).isZero();
    // From 0, the time to reach u² is −u − 2·ln(1 − u/2).
    assertThat(run.at("S", 4 + 2 * Math.log(2))).isCloseTo(1, within(1e-6));
  }

  @Test
  void aLossThatGoesOnBelowZeroIsStillAFault() {
    assertThatThrownBy(() -> simulate(model("compartments S = 9; S -> : 1 + sqrt(S)"), 20))
        .hasMessageContaining("not finite");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-8, 1e-10})
  void aLongOscillationReachesItsTolerance(double tolerance) {
    Rates spring =
        (t, y, rate) -> {
          rate[0] = y[1];
          rate[1] = -y[0];
        };
    Solution run = collocation(tolerance).solve(spring, 1, new double[] {0, 1}, 3000);
    assertThat(error(run, Math::sin, Math::cos)).isLessThan(10 * tolerance);
    assertThat(run.warnings()).isEmpty();
  }

  @Test
  void measlesWarnsOfAToleranceOutOfReach() {
    assertThat(new Trajectory(model(MEASLES), 36_500, collocation(1e-11)).warnings())
        .singleElement()
        .asString()
        .contains("tolerance 1e-11 is not reached");
  }

  @Test
  void chaosIsExposed() {
    Model lorenz =
        model(
            "compartments x = 1, y = 1, z = 1\n"
                + "D x = 10*(y - x); D y = x*(28 - z) - y; D z = x*y - 8/3*z");
    Trajectory run = new Trajectory(lorenz, 80);
    assertThat(run.warnings().get(0)).contains("chaos");
    assertThat(run.errorEstimate()).isGreaterThan(0.1);
    assertThat(new Trajectory(lorenz, 5).errorEstimate()).isLessThan(1e-7);
  }

  @Test
  void theEstimateOfTheErrorIsNearTheTruthForAnySolver() {
    Model decay = model("compartments y = 1; order 0.7; D y = -y");
    for (Solver solver :
        List.of(collocation(1e-4), collocation(1e-8), adamsBashforthMoulton(0.01))) {
      Trajectory run = simulate(decay, 5, solver);
      double truth = error(run.solution(), t -> mittagLeffler(0.7, 1, -Math.pow(t, 0.7)));
      assertThat(run.errorEstimate()).as("%s", solver).isBetween(truth / 3, truth * 3);
    }
  }

  @Test
  void aHopelessRunIsRefusedEarly() {
    assertThatThrownBy(() -> simulate(model(MEASLES).withOrder(1), 1e9))
        .hasMessageContainingAll("cos(2*pi*t/365) goes through", "Shorten the run");
    assertThatThrownBy(() -> simulate(model(MEASLES).withOrder(1), 1e8))
        .hasMessageContainingAll("t = 0:", "Shorten the run");
    assertThatThrownBy(() -> simulate(model("compartments x = 1, y = 0; D x = y; D y = -x"), 1e8))
        .hasMessageContaining("Shorten the run")
        .isInstanceOfSatisfying(
            SolverException.class, failure -> assertThat(failure.time()).isLessThan(2e5));
  }

  @Test
  void aTrialRunStopsAtItsBudget() {
    Problem problem = builtIn("seqir").problem(300);
    assertThatThrownBy(() -> Solvers.trial(1e-8, 10).solve(problem, 300))
        .isInstanceOf(SolverException.class);
    assertThat(Solvers.trial(1e-8, 500).solve(problem, 300).at(300))
        .isEqualTo(collocation(1e-8).solve(problem, 300).at(300));
  }
}
