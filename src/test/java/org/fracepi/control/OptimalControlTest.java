package org.fracepi.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.optimalControl;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.expression.Printer;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptimalControlTest {
  private static final Model TOWN =
      model(
          "compartments S = 990, I = 10, R = 0; parameters u = 0, v = 0\n"
              + "S -> I : 4e-4*S*I; I -> R : (0.1 + v)*I; S -> R : u*S");

  private static ControlProblem vaccination(Model model) {
    return optimalControl(model, 60).varying("u", 0, 0.08).minimising("I + 20000*u^2");
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, 0.192909298, -0.153031",
    "0.8, 1, 0.167076839, -0.169716",
    "0.8, 1000, 0.167076839, -0.169716",
    "0.8, Infinity, 0.167076839, -0.169716"
  })
  void theRegulator(double order, double bound, double cost, double control) {
    Model model = model("compartments y = 1; parameters u = 0; D y = u - y").withOrder(order);
    OptimalControl best =
        optimalControl(model, 1).varying("u", -bound, bound).minimising("(y^2 + u^2)/2").run();
    assertThat(best.cost()).isCloseTo(cost, withinPercentage(1e-3));
    assertThat(best.at("u", 0.5)).isCloseTo(control, within(3e-4));
    assertThat(best.converged()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "1, 3729.968, 9617.552, 0.06034, 0.02498",
    "0.8, 6402.282, 13820.650, 0.07487, 0.04805"
  })
  void vaccination(double order, double cost, double without, double day10, double day20) {
    OptimalControl best = vaccination(TOWN.withOrder(order)).run();
    assertThat(best.cost()).isCloseTo(cost, withinPercentage(1e-3));
    assertThat(best.costWithoutControl()).isCloseTo(without, withinPercentage(1e-3));
    assertThat(new double[] {best.at("u", 2), best.at("u", 10), best.at("u", 20), best.at("u", 60)})
        .containsExactly(new double[] {0.08, day10, day20, 0}, within(3e-3 * 0.08));
    assertThat(best.converged()).isTrue();
    assertThat(best.toString()).contains("The optimum is local");
    double constant = best.bestConstant("u");
    for (double factor : new double[] {0.99, 1.01}) {
      assertThat(vaccination(best.model()).costOf(t -> factor * constant))
          .isGreaterThan(best.costOfBestConstant());
    }
    assertThat(best.at("cumulative S -> I", 30) + best.at("cumulative S -> R", 30))
        .isCloseTo(990 - best.at("S", 30), within(1e-4));
  }

  /** With D y = u and L = c·u − y, acting at t pays while (T − t)^α / Γ(α + 1) exceeds c. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 0.7, 0.4})
  void aLinearCostGivesItsSwitchingTime(double order) {
    Model model = model("compartments y = 0; parameters u = 0; D y = u").withOrder(order);
    OptimalControl best = optimalControl(model, 2).varying("u", 0, 1).minimising("0.8*u - y").run();
    double last = 2 - Math.pow(0.8 * Gamma.gamma(order + 1), 1 / order);
    double gained =
        (Math.pow(2, order + 1) - Math.pow(2 - last, order + 1)) / Gamma.gamma(order + 2);
    assertThat(best.switchingTimes("u")).containsExactly(new double[] {last}, within(1e-4));
    assertThat(best.cost()).isCloseTo(0.8 * last - gained, withinPercentage(1e-3));
    assertThat(best.converged()).isTrue();
  }

  @Test
  void aPriceThatSwingsGivesSeveralSwitches() {
    Model model = model("compartments y = 0; parameters u = 0; D y = u");
    OptimalControl best = optimalControl(model, 10).varying("u", 0, 1).minimising("u*cos(t)").run();
    assertThat(best.switchingTimes("u"))
        .containsExactly(
            new double[] {Math.PI / 2, 3 * Math.PI / 2, 5 * Math.PI / 2}, within(1e-3));
  }

  @Test
  void memoryBlursASwitchWhoseTimeIsStillThatOfTheBestJump() {
    ControlProblem problem = vaccination(TOWN.withOrder(0.8)).minimising("I + 1000*u");
    OptimalControl best = problem.run();
    double time = best.switchingTimes("u")[0];
    DoubleUnaryOperator jumpingAt = day -> problem.costOf(t -> t < day ? 0.08 : 0);
    assertThat(jumpingAt.applyAsDouble(time))
        .isGreaterThan(best.cost())
        .isLessThan(jumpingAt.applyAsDouble(time - 0.2))
        .isLessThan(jumpingAt.applyAsDouble(time + 0.2));
    assertThat(best.toString()).contains("brief singular arc");
  }

  /** The best is to drive y to 0 at full speed and hold it there, with u between its bounds. */
  @Test
  void aSingularArcIsNotPassedOffAsSwitches() {
    Model model = model("compartments y = 1; parameters u = 0; D y = u");
    OptimalControl best = optimalControl(model, 2).varying("u", -1, 1).minimising("y^2").run();
    assertThat(best.cost()).isCloseTo(1.0 / 3, withinPercentage(0.01));
    assertThatThrownBy(() -> best.switchingTimes("u")).hasMessageContaining("singular arc");
  }

  /** With L = u² − y and D y = g(t)·u, the best u is g(t)·(T − t)/2, jump and all. */
  @Test
  void theControlJumpsWithTheRatesAndComputedParametersFollowIt() {
    Model model =
        model("compartments y = 0; parameters u = 0, push = 2*u; D y = push*(1 + step(t - 1.3))/2");
    OptimalControl best = optimalControl(model, 3).varying("u", 0, 5).minimising("u^2 - y").run();
    assertThat(best.at("u", 1.29)).isCloseTo(1.71 / 2, within(3e-3));
    assertThat(best.at("push", 1.31)).isCloseTo(2 * 1.69, within(6e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e9", "1e15", "1e9*t", "1e5*(S + I + R)"})
  void aFixedCostLeavesTheScheduleAsItIs(String fixed) {
    OptimalControl best = vaccination(TOWN).minimising(fixed + " + I + 20000*u^2").run();
    assertThat(vaccination(TOWN).costOf(best.curve("u")))
        .isCloseTo(3729.968, withinPercentage(1e-3));
    assertThat(best.at("u", 10)).isCloseTo(0.06034, within(3e-3 * 0.08));
    assertThat(best.converged()).isTrue();
  }

  @Test
  void aLongRunCostsWhatItsEpidemicDoes() {
    OptimalControl best =
        optimalControl(TOWN, 60000).varying("u", 0, 0.08).minimising("I + 20000*u^2").run();
    assertThat(best.cost()).isCloseTo(3863.67, withinPercentage(1e-3));
    assertThat(best.converged()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"I - u", "1e9 + I - u", "I - log(1 + u)", "I", "u*cos(t/5)"})
  void aCostThatKeepsFallingHasNoMinimum(String cost) {
    assertThatThrownBy(
            optimalControl(TOWN, 60).varying("u", 0, Double.POSITIVE_INFINITY).minimising(cost)
                ::run)
        .isInstanceOf(NoAnswerException.class)
        .hasMessageContainingAll("No minimum exists", "Give u an upper bound");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"(u - 1e6)^2 | u | 0", "y | -min(u, 1)*y | 0.9999546", "1 + u | u | 10"})
  void aFarOrLevelMinimumIsStillOne(String cost, String rate, double least) {
    OptimalControl best =
        optimalControl(model("compartments y = 1; parameters u = 0; D y = " + rate), 10)
            .varying("u", 0, Double.POSITIVE_INFINITY)
            .minimising(cost)
            .run();
    assertThat(best.cost()).isCloseTo(least, within(1e-6));
    assertThat(best.converged()).isTrue();
  }

  @Test
  void aSuddenDoseIsNotCalledAMinimum() {
    OptimalControl best =
        optimalControl(TOWN, 60)
            .varying("u", 0, Double.POSITIVE_INFINITY)
            .minimising("I + 1000*u")
            .run();
    assertThat(best.converged()).isFalse();
    assertThat(best.toString()).contains("sudden dose");
  }

  /** The least cost is from a forward-backward sweep with Runge and Kutta's method. */
  @Test
  void aCostInABriefWindowIsSeen() {
    OptimalControl best =
        optimalControl(TOWN, 365)
            .varying("u", 0, 0.08)
            .minimising("1000*I*step(t - 60)*step(61 - t) + 20000*u^2")
            .run();
    assertThat(best.costWithoutControl()).isCloseTo(16354.79, within(0.01));
    assertThat(best.cost()).isCloseTo(5663.057, withinPercentage(1e-3));
    assertThat(best.converged()).isTrue();
  }

  /** With y = u·t, the window is passed in 0.01/u. The adjoint cannot tell that haste pays. */
  @Test
  void aJumpInTheStateIsCostedButNotCalledOptimal() {
    ControlProblem problem =
        optimalControl(model("compartments y = 0; parameters u = 1; D y = u"), 100)
            .varying("u", 1, 2)
            .minimising("1e6*step(y - 30)*step(30.01 - y) + u^2");
    assertThat(problem.costOf(t -> 1.25)).isCloseTo(8000 + 156.25, withinPercentage(1e-5));
    OptimalControl best = problem.steps(2).run();
    assertThat(best.converged()).isFalse();
    assertThat(best.toString()).contains("jump in step(y - 30)");
  }

  /** The regulator's y stays above 0, and that of most trials does not. */
  @Test
  void aCornerInTheStateIsNoObstacle() {
    Model model = model("compartments y = 1; parameters u = 0; D y = -u");
    OptimalControl best =
        optimalControl(model, 5).varying("u", 0, 9).minimising("max(0, y)^2 + u^2").run();
    assertThat(best.cost()).isCloseTo(Math.tanh(5), withinPercentage(1e-3));
    assertThat(best.converged()).isTrue();
  }

  @Test
  void theTestOfOptimalityMeasuresWhatAScheduleLoses() {
    Model model = model("compartments y = 0; parameters u = 0; D y = u");
    var integral =
        new CostIntegral(new ControlledModel(model, List.of("u")), model.formula("u^2 - y"), 1, 3);
    Range bounds = new Range(0, 5);
    // The best constant is 3/4 and the best schedule (3 − t)/2, which costs 9/16 less.
    Trial level = Trial.of(integral, List.of(Spline.constant(bounds, 3, 0.75)));
    var test =
        new Optimality(
            integral.new Marginal(level.schedules(), level.run()),
            List.of(bounds),
            level.schedules());
    assertThat(test.shortfall(0)).isCloseTo(9.0 / 16, within(1e-7));
    integral.confirm(level, 1);
    assertThatThrownBy(() -> integral.confirm(new Trial(level.schedules(), level.run(), -1.68), 1))
        .hasMessageContaining("-1.6875 in a more accurate run");
  }

  @Property(tries = 10, seed = "1")
  void theGradientAgreesWithDifferences(
      @ForAll @DoubleRange(min = 0.4, max = 1) double order,
      @ForAll @DoubleRange(min = 0.4, max = 1) double orderOfI,
      @ForAll long seed) {
    Model model = TOWN.withOrder(order).withOrder("I", orderOfI);
    var integral =
        new CostIntegral(
            new ControlledModel(model, List.of("u", "v")),
            model.formula("I*(1 + v) + 9000*u^2 + t*v"),
            1,
            40);
    Random random = new Random(seed);
    Spline shape = Spline.level(new Range(0, 1), 40, 0, 2, new double[0]);
    double[] values = random.doubles(16, 0.01, 0.09).toArray();
    double[] direction = random.doubles(16, 0, 1).toArray();
    DoubleFunction<List<Schedule>> along =
        step -> {
          double[] moved = new double[16];
          Arrays.setAll(moved, j -> values[j] + step * direction[j]);
          return List.of(
              shape.with(Arrays.copyOf(moved, 8)), shape.with(Arrays.copyOfRange(moved, 8, 16)));
        };
    DoubleUnaryOperator cost = step -> integral.total(integral.run(along.apply(step)));
    double[] gradient =
        integral.new Marginal(along.apply(0), integral.run(along.apply(0))).gradient();
    assertThat(Numbers.dot(gradient, direction))
        .isCloseTo(
            (cost.applyAsDouble(1e-4) - cost.applyAsDouble(-1e-4)) / 2e-4,
            within(1e-3 * cost.applyAsDouble(0)));
  }

  @Property(tries = 4, seed = "2")
  void noRandomScheduleDoesBetter(
      @ForAll @DoubleRange(min = 0.6, max = 1) double order, @ForAll long seed) {
    ControlProblem problem =
        vaccination(TOWN.withOrder(order))
            .varying("v", 0, 0.1)
            .minimising("I + 20000*u^2 + 9000*v^2");
    OptimalControl best = problem.run();
    Random random = new Random(seed);
    for (double size : new double[] {0.002, 0.01, 0.05, 0.2}) {
      assertThat(
              problem.costOf(
                  shaken(best.curve("u"), size, 0.08, random),
                  shaken(best.curve("v"), size, 0.1, random)))
          .isGreaterThan(best.cost());
    }
  }

  private static DoubleUnaryOperator shaken(
      DoubleUnaryOperator best, double size, double high, Random random) {
    double pace = random.nextDouble(0.5);
    double phase = random.nextDouble(7);
    return t ->
        Math.max(0, Math.min(high, best.applyAsDouble(t) + size * Math.sin(pace * t + phase)));
  }

  @Test
  void theConditionsAreThoseOfTheTextbook() {
    Conditions conditions = vaccination(TOWN).run().conditions().orElseThrow();
    assertThat(Printer.text(conditions.minimisers().get("u")).replace("adjoint ", "p"))
        .isEqualTo("-(pR - pS)*S/40000");
    assertThat(Printer.text(conditions.adjoints().get("S")).replace("adjoint ", "p"))
        .isEqualTo("0.0004*(pI - pS)*I + u*(pR - pS)");
  }

  @Test
  void aSearchThatIsCutShortSaysSo() {
    OptimalControl rough =
        optimalControl(builtIn("seqir"), 200)
            .varying("k1", 0, 1)
            .minimising("I + 2e6*k1^2")
            .steps(1)
            .run();
    assertThat(rough.converged()).isFalse();
    assertThat(rough.toString()).contains("has not converged", "steps(4)");
  }

  @Test
  void badInputIsNamed() {
    ControlProblem empty = optimalControl(TOWN, 60);
    assertThatThrownBy(() -> empty.varying("S", 0, 1)).hasMessageContaining("not a parameter");
    assertThatThrownBy(() -> empty.varying("u", 1, 0)).hasMessageContaining("are 1 and 0");
    assertThatThrownBy(empty::run).hasMessageContaining("varying(");
    assertThatThrownBy(() -> empty.varying("u", 0, 1).run()).hasMessageContaining("minimising(");
    assertThatThrownBy(() -> empty.minimising("cumulative S -> I"))
        .hasMessageContaining("final state");
    assertThatThrownBy(() -> vaccination(TOWN).costOf(t -> 1))
        .hasMessageContaining("outside its bounds");
    assertThatThrownBy(
            () -> vaccination(model("compartments I = 1; parameters u = 0; D I = -I")).run())
        .hasMessageContaining("none of the model's rates");
    assertThatThrownBy(
            () -> vaccination(model("compartments I = 1 + u; parameters u = 0; D I = -u*I")).run())
        .hasMessageContaining("initial value of I");
  }

  @Test
  void stopsOnInterrupt() {
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> vaccination(TOWN).run()).isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }
}
