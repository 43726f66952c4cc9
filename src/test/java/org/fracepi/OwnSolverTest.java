package org.fracepi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.mittagLeffler;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.solver.Jacobian;
import org.fracepi.solver.Problem;
import org.fracepi.solver.Rates;
import org.fracepi.solver.Solution;
import org.fracepi.solver.Solver;
import org.fracepi.solver.SolverException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stands outside the solver package, as a student's solver does. */
class OwnSolverTest {
  private static final Rates DECAY = (t, y, rate) -> Arrays.setAll(rate, i -> -y[i]);
  private static final String SIR =
      "compartments S = 990, I = 10, R = 0\nS -> I : 0.0005*S*I\nI -> R : 0.1*I";

  private static Solver euler(int steps, String... warnings) {
    return (problem, end) -> {
      double h = end / steps;
      double[] alpha = problem.orders();
      double[][] weight = new double[problem.size()][steps + 1];
      for (int i = 0; i < problem.size(); i++) {
        double a = alpha[i];
        Arrays.setAll(
            weight[i], k -> (Math.pow((k + 1) * h, a) - Math.pow(k * h, a)) / Gamma.gamma(a + 1));
      }
      double[] t = new double[steps + 1];
      double[][] y = new double[steps + 1][];
      double[][] f = new double[steps + 1][];
      for (int n = 0; n <= steps; n++) {
        t[n] = n * h;
        y[n] = problem.initial();
        for (int k = 0; k < n; k++) {
          for (int i = 0; i < problem.size(); i++) {
            y[n][i] += weight[i][n - k - 1] * f[k][i];
          }
        }
        f[n] = problem.ratesAt(t[n], y[n]);
      }
      return Solution.of(t, y, warnings);
    };
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.8, 1})
  void convergesToMittagLefflerAtFirstOrder(double order) {
    double[] orders = {order, 0.9};
    Problem problem = Problem.of(DECAY, 1, 1, 1).withOrders(orders);
    Solution coarse = euler(500).solve(problem, 2);
    Solution fine = euler(1000).solve(problem, 2);
    for (int i = 0; i < 2; i++) {
      double exact = mittagLeffler(orders[i], 1, -Math.pow(2, orders[i]));
      assertThat(fine.at(i, 2)).isCloseTo(exact, within(5e-4));
      assertThat((coarse.at(i, 2) - exact) / (fine.at(i, 2) - exact)).isCloseTo(2, within(0.1));
    }
  }

  @Test
  void findsThePeakOfAnEpidemic() {
    Trajectory run = simulate(model(SIR), 40, euler(2000));
    // At order 1, I + S − 200·ln S is constant, and I peaks where S = 200.
    assertThat(run.peak("I").value())
        .isCloseTo(800 - 200 * Math.log(990 / 200.0), withinPercentage(0.2));
    assertThat(run.at("S", run.peak("I").time())).isCloseTo(200, withinPercentage(1));
    assertThat(run.peaks("I")).hasSize(1);
    assertThat(run.warnings()).isEmpty();
    assertThat(run.table().rowCount()).isEqualTo(41);
  }

  @Test
  void agreesWithTheReferenceOnAPapersModel() {
    Trajectory run = simulate(builtIn("seir").withOrder(0.8), 300, euler(3000));
    assertThat(Reference.error(run.solution(), Reference.rows("seir", 0.8))).isLessThan(0.01);
  }

  @Test
  void passesOnItsWarningsAndGetsTheRuns() {
    Trajectory run = simulate(model("compartments X = 1\nX -> : 0.5"), 4, euler(7, "Few steps."));
    assertThat(run.warnings()).hasSize(2).startsWith("Few steps.");
    assertThat(run.warnings().get(1)).contains("X goes negative at t = 2 and falls to -1");
  }

  @Test
  void countsFlows() {
    Model model = model("compartments I = 100, R = 5\nI -> R : 0.1*I").withOrder(0.7);
    Problem problem = model.problem(10, model.flows());
    Solution solution = euler(1000).solve(problem, 10);
    assertThat(solution.size()).isEqualTo(3);
    assertThat(problem.name(2)).contains("count");
    assertThat(solution.at(2, 10))
        .isCloseTo(solution.at(1, 10) - 5, within(1e-10))
        .isCloseTo(
            100 * (1 - mittagLeffler(0.7, 1, -0.1 * Math.pow(10, 0.7))), withinPercentage(0.1));
  }

  @Test
  void saysWhatWentWrongByName() {
    assertThatThrownBy(
            () -> simulate(model("compartments W = 1, X = 1\nX -> : 1e4*X"), 100, euler(200)))
        .isInstanceOf(SolverException.class)
        .hasMessageContainingAll("X blows up", "step is too long");
    assertThatThrownBy(() -> simulate(model("compartments X = 1\nD X = sqrt(2 - t)"), 4, euler(4)))
        .hasMessageContainingAll("t = 3", "rate of X is not finite");
    Problem problem = Problem.of(DECAY, 1, 1, 2);
    assertThatThrownBy(() -> problem.ratesAt(1, new double[] {1, Double.NaN}))
        .hasMessageContaining("y[1] is NaN");
    assertThatThrownBy(() -> problem.ratesAt(1, new double[3]))
        .hasMessageContaining("2 equations but 3 values");
    assertThatThrownBy(() -> problem.name(2)).hasMessageContaining("no unknown number 2");
    Solver narrow = (given, end) -> Solution.of(new double[] {0, end}, new double[2][1]);
    assertThatIllegalArgumentException().isThrownBy(() -> simulate(model(SIR), 1, narrow));
  }

  @Test
  void stopsOnInterrupt() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> euler(10).solve(Problem.of(DECAY, 1, 1), 1))
          .isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }

  @Test
  void readsAllOfAProblemAndChangesNone() {
    Problem plain = Problem.of(DECAY, 1.5, 3);
    assertThat(plain.jacobian()).isEmpty();
    assertThat(plain.longestStep()).isEmpty();
    Jacobian jacobian = (t, y, matrix) -> matrix[0][0] = -1;
    Problem problem =
        plain
            .withInitialDerivatives(new double[] {4})
            .withJumpsAt(5)
            .withLongestStep(6)
            .withJacobian(jacobian);
    problem.initial()[0] = 0;
    problem.orders()[0] = 0;
    problem.jumps()[0] = 0;
    problem.initialDerivatives()[0][0] = 0;
    assertThat(problem.initial()).containsExactly(3);
    assertThat(problem.orders()).containsExactly(1.5);
    assertThat(problem.jumps()).containsExactly(5);
    assertThat(problem.initialDerivatives()[0]).containsExactly(4);
    assertThat(problem.longestStep()).hasValue(6);
    assertThat(problem.jacobian()).containsSame(jacobian);
    assertThat(problem.rates()).isSameAs(DECAY);
  }

  @Test
  void keepsItsOwnCopyOfTimesAndValues() {
    double[] times = {0, 1, 5};
    double[][] values = {{2}, {4}, {-4}};
    Solution solution = Solution.of(times, values);
    times[1] = 3;
    values[1][0] = 9;
    solution.times()[1] = 3;
    assertThat(solution.times()).containsExactly(0, 1, 5);
    assertThat(solution.steps()).isEqualTo(2);
    assertThat(solution.extremes(0)).containsExactly(-4, 4);
    assertThat(solution.at(-0.0)).containsExactly(2);
    assertThat(solution.at(2)).containsExactly(2);
    assertThatThrownBy(() -> solution.at(6)).hasMessageContaining("covers 0 to 5");
  }

  @Property(seed = "1", tries = 100)
  void followsAStraightLineOnAnyMesh(
      @ForAll @Size(min = 1, max = 20) List<@DoubleRange(min = 0.01, max = 5) Double> steps,
      @ForAll @DoubleRange(min = 0, max = 1) double share) {
    double[] times = new double[steps.size() + 1];
    Arrays.setAll(times, n -> n == 0 ? 0 : times[n - 1] + steps.get(n - 1));
    Solution solution =
        Solution.of(
            times,
            Arrays.stream(times)
                .mapToObj(t -> new double[] {7, 3 - 2 * t})
                .toArray(double[][]::new));
    double t = share * solution.end();
    assertThat(solution.at(0, t)).isEqualTo(7);
    assertThat(solution.at(1, t)).isCloseTo(3 - 2 * t, within(1e-12));
  }

  @Test
  void refusesBadTimesAndValuesByPlace() {
    double[] times = {0, 1, 2};
    double[][] values = new double[3][1];
    refused(new double[] {0}, new double[1][1], "number of times is 1");
    refused(new double[] {1, 2, 3}, values, "times[0] is 1. Start at time 0");
    refused(new double[] {0, 2, 1}, values, "times[2] is 1, and times[1] is 2");
    refused(new double[] {0, 0, 0}, values, "times[1] is 0, and times[0] is 0");
    refused(new double[] {0, Double.NaN, 1}, values, "times[1] is NaN");
    refused(new double[] {0, 1, Double.POSITIVE_INFINITY}, values, "times[2] is Infinity");
    refused(times, new double[2][3], "3 times but 2 rows");
    refused(times, new double[3][], "values[0] is empty");
    refused(times, new double[3][0], "values[0] is empty");
    refused(times, new double[][] {{1}, {1, 2}, {1}}, "values[1] has length 2");
    refused(times, new double[][] {{1}, {1}, {Double.NaN}}, "values[2][0] is NaN, at t = 2");
  }

  private static void refused(double[] times, double[][] values, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Solution.of(times, values))
        .withMessageContaining(reason);
  }
}
