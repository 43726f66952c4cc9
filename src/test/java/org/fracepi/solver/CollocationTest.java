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
import java.util.concurrent.CancellationException;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.Reference;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.solver.internal.collocation.AdaptiveStepper;
import org.fracepi.solver.internal.collocation.Effort;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CollocationTest {
  private static final double[] TOLERANCES = {1e-4, 1e-6, 1e-8, 1e-10};
  private static final double[] ONE = {1};

  private static double relaxed(double order, double rate, double t) {
    return mittagLeffler(order, 1, -rate * Math.pow(t, order));
  }

  /** The response of D^α y = −rate·y + 1 to a source that is switched on at time 0. */
  private static double filled(double order, double rate, double t) {
    return t <= 0
        ? 0
        : Math.pow(t, order) * mittagLeffler(order, 1 + order, -rate * Math.pow(t, order));
  }

  @ParameterizedTest
  @ValueSource(strings = {"seir", "testing", "seqir", "reservoir"})
  void staysWithinTenTolerancesOfTheReference(String name) {
    for (double order : new double[] {1, 0.9, 0.8, 0.7, 0.6}) {
      for (double tolerance = 1e-4; tolerance > 0.5e-10; tolerance /= 10) {
        Solution solution =
            simulate(builtIn(name).withOrder(order), 300, collocation(tolerance)).solution();
        assertThat(error(solution, Reference.rows(name, order)))
            .as("order %s, tolerance %s", order, tolerance)
            .isLessThan(10 * tolerance);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"seir", "testing", "seqir", "reservoir"})
  void isAsAccurateBetweenStepsAndNearTheStart(String name) {
    for (double order : new double[] {1, 0.999, 0.8, 0.5, 0.3, 0.1}) {
      Model model = builtIn(name).withOrder(order);
      List<double[]> finer = Reference.rows(simulate(model, 300, collocation(1e-12)).solution());
      for (double tolerance : TOLERANCES) {
        assertThat(error(simulate(model, 300, collocation(tolerance)).solution(), finer))
            .as("order %s, tolerance %s", order, tolerance)
            .isLessThan(10 * tolerance);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.25, 0.5, 0.8, 0.999999, 1})
  void followsAStiffChainFromAnEmptyCompartment(double order) {
    Rates chain =
        (t, y, rate) -> {
          rate[0] = -1e4 * y[0];
          rate[1] = 1e4 * y[0] - 0.01 * y[1];
        };
    for (double tolerance : TOLERANCES) {
      Solution solution = collocation(tolerance).solve(chain, order, new double[] {1, 0}, 300);
      assertThat(
              error(
                  solution,
                  t -> relaxed(order, 1e4, t),
                  t -> 1e4 / (1e4 - 0.01) * (relaxed(order, 0.01, t) - relaxed(order, 1e4, t))))
          .isLessThan(10 * tolerance);
      assertThat(solution.steps()).isLessThan(2000);
    }
  }

  @ParameterizedTest
  @CsvSource({"0.1, 30", "0.3, 30.3", "0.5, 0.001", "0.8, 77.7777", "1, 30.3", "1, 50"})
  void findsAJumpInALambdaAndInAModel(double order, double jump) {
    Model model =
        model("compartments y = 1\nD y = -0.2*y + 3*step(t - " + jump + ")").withOrder(order);
    DoubleUnaryOperator exact = t -> relaxed(order, 0.2, t) + 3 * filled(order, 0.2, t - jump);
    for (double tolerance : TOLERANCES) {
      Solver solver = collocation(tolerance);
      for (Solution solution :
          List.of(
              simulate(model, 100, solver).solution(),
              solver.solve(
                  (t, y, rate) -> rate[0] = -0.2 * y[0] + (t > jump ? 3 : 0), order, ONE, 100))) {
        assertThat(error(solution, exact)).as("tolerance %s", tolerance).isLessThan(10 * tolerance);
        for (double t : new double[] {jump, jump + 1e-9, jump + 1e-3}) {
          assertThat(solution.at(0, t))
              .isCloseTo(exact.applyAsDouble(t), within(10 * tolerance * exact.applyAsDouble(100)));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"step(t - 100.01)*step(100.02 - t)", "step(0.005 - abs(t - 100.015))"})
  void doesNotStepOverABriefPulse(String pulse) {
    Trajectory run = simulate(model("compartments y = 0\norder 0.7\n-> y : " + pulse), 300);
    assertThat(run.at("y", 200))
        .isCloseTo(
            filled(0.7, 0, 200 - 100.01) - filled(0.7, 0, 200 - 100.02), withinPercentage(1e-5));
  }

  @Property(seed = "1", tries = 60)
  void meetsAPulseOfTheStatedWidthInALambda(@ForAll @DoubleRange(min = 1, max = 298) double start) {
    Rates pulse = (t, y, rate) -> rate[0] = t >= start && t < start + 1 ? 1 : 0;
    assertThat(collocation(1e-8).solve(pulse, 1, ONE, 300).at(0, 300)).isCloseTo(2, within(2e-7));
  }

  @Test
  void doesNotStepOverASmoothPulse() {
    assertThat(
            simulate(model("compartments y = 1\n-> y : exp(-4*(t - 1700)^2)"), 3000).at("y", 3000))
        .isCloseTo(1 + Math.sqrt(Math.PI) / 2, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.8, 1})
  void crossesAJumpThatTheStateTriggers(double order) {
    double crossing = Math.pow(2 * Gamma.gamma(1 + order), 1 / order);
    Solution solution =
        simulate(model("compartments y = 0\n-> y : 1 + step(y - 2)").withOrder(order), 10)
            .solution();
    assertThat(error(solution, t -> filled(order, 0, t) + filled(order, 0, t - crossing)))
        .isLessThan(1e-7);
  }

  @Test
  void givesEachEquationItsOwnOrder() {
    // y0 = t^1.5 and y1 = 1 + t^2 solve this stiff nonlinear pair.
    Rates rates =
        (t, y, rate) -> {
          rate[0] =
              Gamma.gamma(2.5) / Gamma.gamma(2.1) * Math.pow(t, 1.1)
                  - 1e4 * (y[0] * y[1] - Math.pow(t, 1.5) * (1 + t * t));
          rate[1] = 2 / Gamma.gamma(2.1) * Math.pow(t, 1.1) + y[0] - Math.pow(t, 1.5);
        };
    for (double tolerance : TOLERANCES) {
      Solution solution =
          collocation(tolerance).solve(Problem.of(rates, 1, 0, 1).withOrders(0.4, 0.9), 3);
      assertThat(error(solution, t -> Math.pow(t, 1.5), t -> 1 + t * t)).isLessThan(10 * tolerance);
    }
  }

  @Test
  void keepsItsAccuracyThroughADeepTrough() {
    Trajectory run = simulate(model("compartments I = 1000\nD I = (step(t - 100) - 0.5)*I"), 200);
    assertThat(run.at("I", 200)).isCloseTo(1000, withinPercentage(1e-5));
  }

  @Test
  void doesNotChaseRoundingInARateThatCancels() {
    Trajectory run =
        simulate(
            model(
                "compartments A = 1e6, Z = 0\n"
                    + "order 0.8\n"
                    + "D A = -0.1*A\n"
                    + "D Z = 0.1*A + 0.2*A - 0.3*A"),
            300);
    assertThat(run.at("Z", 300)).isCloseTo(0, within(1e-6));
    assertThat(run.solution().steps()).isLessThan(2000);
  }

  @Test
  void historyStaysFlatAndStepsGrowLessThanLinearly() {
    Model model = builtIn("seqir").withOrder(0.8);
    AdaptiveStepper brief =
        new AdaptiveStepper(model.problem(300).equations, 300, Effort.usual(1e-8, 1000));
    AdaptiveStepper lengthy =
        new AdaptiveStepper(model.problem(30_000).equations, 30_000, Effort.usual(1e-8, 1000));
    assertThat(lengthy.run().pieces().size()).isLessThan(3 * brief.run().pieces().size());
    assertThat(lengthy.historySize()).isLessThan(brief.historySize() + 20);
  }

  @Property(seed = "1", tries = 60)
  void matchesMittagLefflerAtAnyScale(
      @ForAll @DoubleRange(min = 0.1, max = 1) double order,
      @ForAll @DoubleRange(min = -3, max = 4) double logRate,
      @ForAll @IntRange(min = -9, max = 9) int logSize) {
    double rate = Math.pow(10, logRate);
    double size = Math.pow(10, logSize);
    Solution solution =
        collocation(1e-8)
            .solve((t, y, out) -> out[0] = -rate * y[0], order, new double[] {size}, 50);
    for (double t : new double[] {1e-20, 1e-7, 0.013, 1.7, 31, 50}) {
      assertThat(solution.at(0, t)).isCloseTo(size * relaxed(order, rate, t), within(1e-7 * size));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 | X^2 | blows up | 1",
        "0.5 | X^2 | blows up | 0.176",
        "0.8 | sqrt(2 - t) | not finite | 2",
        "1 | log(X - 1) | not finite | 0",
        "1 | 1/(2 - t) | has a pole | 2",
        "1 | 0.5 - step(X - 2) | step(X - 2) goes back and forth | 2",
        "1 | 1000*X | blows up | 0.70"
      })
  void saysWhenAndWhereItStops(double order, String rate, String reason, double time) {
    Model model = model("compartments W = 1, X = 1\nD W = -W\nD X = " + rate).withOrder(order);
    assertThatThrownBy(() -> simulate(model, 10))
        .hasMessageContaining(reason)
        .isInstanceOfSatisfying(
            SolverException.class,
            failure -> {
              assertThat(failure.unknown()).isEqualTo("X");
              assertThat(failure.time()).isCloseTo(time, within(0.01));
            });
  }

  @Test
  void refusesBadSettingsByName() {
    assertThatThrownBy(() -> collocation(0)).hasMessageContaining("tolerance is 0");
    assertThatThrownBy(() -> simulate(builtIn("sir"), Double.NaN))
        .hasMessageContaining("end time is NaN");
    assertThatThrownBy(() -> collocation(1e-6).solve((t, y, rate) -> {}, 1.5, ONE, 1))
        .hasMessageContaining("adamsBashforthMoulton");
    assertThatThrownBy(() -> simulate(builtIn("sir"), 10).at("I", 11))
        .hasMessageContaining("Time 11 is outside");
  }

  @Test
  void bothSolversStopOnInterrupt() {
    for (Solver solver : List.of(collocation(1e-8), adamsBashforthMoulton(0.01))) {
      Rates interrupting =
          (t, y, rate) -> {
            if (t > 1) {
              Thread.currentThread().interrupt();
            }
          };
      assertThatThrownBy(() -> solver.solve(interrupting, 0.5, ONE, 100))
          .isInstanceOf(CancellationException.class);
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
