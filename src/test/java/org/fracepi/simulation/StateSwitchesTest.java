package org.fracepi.simulation;

import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.model;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.expression.Expr;
import org.fracepi.model.Model;
import org.fracepi.solver.Collocation;
import org.fracepi.solver.Solution;
import org.fracepi.solver.SolverException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A switch that the state sets off is met as one in time is. */
class StateSwitchesTest {
  private static final String TOWN =
      """
      compartments S = 990, I = 10, R = 0, V = 0; infected I
      S -> I : 4e-4*S*I; I -> R : 0.1*I
      """;

  private static final String[] DERIVATIVES = {"caputo", "caputo-fabrizio", "atangana-baleanu"};

  private static final GaussIntegratorFactory GAUSS = new GaussIntegratorFactory();

  private static Trajectory run(String text, double end) {
    return new Trajectory(model(text), end);
  }

  static Stream<Arguments> integrals() {
    return Stream.of(
        Arguments.of("step(x - 30)*step(31 - x)", 1),
        Arguments.of("step(x - 30)*step(30.00001 - x)", 1e-5),
        Arguments.of("step(x - 30) + step(30 - x)", 100),
        Arguments.of("step(-(x - 30)*(x - 30.001))", 0.001),
        Arguments.of("step(-x^2 + 60.01*x - 900.3)", 0.01),
        Arguments.of("step(-(x - 30)*(x - 30.1)*(x - 30.2)*(x - 30.4))", 0.3),
        Arguments.of("step(0.001 - abs(x - 77.7))", 0.002),
        Arguments.of("step(exp(-((x - 43.1)/1e-3)^2) - exp(-1))", 0.002),
        Arguments.of("step(cos(2*pi*x) - 0.9999)", 100 * Math.acos(0.9999) / PI),
        Arguments.of("step(x + t - 60)*step(60.2 - x - t)", 0.1),
        Arguments.of("step(x*step(t - 50) - 20)", 50),
        Arguments.of("step(min(x, 40) - 40)", 60),
        Arguments.of("step(floor(x) - 3)*step(3 - floor(x))", 1),
        Arguments.of("step(0.01 - mod(x, 7))", 0.15),
        Arguments.of("mod(floor(-x), 2)", 50),
        Arguments.of("mod(x, 4)", 200),
        Arguments.of("max(0, 1000 - 1e6*abs(x - 77.7))", 1),
        Arguments.of("max(0, min(x - 30, 30.2 - x))", 0.01),
        Arguments.of("sqrt(max(0, x - 91))", 18),
        Arguments.of("step(x(t - 5) - 30)*step(31 - x(t - 5))", 1),
        Arguments.of("step(x(t - 5) - 30)*step(35.5 - x)", 0.5),
        Arguments.of("step(-x) + step(x)", 100));
  }

  @ParameterizedTest
  @MethodSource("integrals")
  void aRateIsIntegratedWithAllItsWindows(String rate, double integral) {
    Trajectory run = run("compartments x = 0, y = 0; D x = 1; D y = " + rate, 100);
    assertThat(run.at("y", 100)).isCloseTo(integral, withinPercentage(1e-5));
  }

  @ParameterizedTest
  @MethodSource("integrals")
  void aFormulaIsSmoothBetweenItsSwitchesAlongARun(String formula, double integral) {
    Model model = model("compartments x = 0; D x = 1; let f = " + formula);
    Solution run = new Trajectory(model, 100).solution();
    List<Expr> formulas = List.of(model.formula("f"));
    DoubleFunction<double[]> along = model.along(formulas, run::at);
    double[] times = model.switchTimes(formulas, run);
    double sum = 0;
    for (int k = 0; k <= times.length; k++) {
      double from = k == 0 ? 0 : times[k - 1];
      double to = k == times.length ? 100 : times[k];
      if (to > from + 1e-12) {
        sum += GAUSS.legendre(60, from, to).integrate(t -> along.apply(t)[0]);
      }
    }
    assertThat(sum).isCloseTo(integral, withinPercentage(1e-3));
  }

  /** The right values are from SciPy, restarted at each crossing. */
  @ParameterizedTest
  @CsvSource({
    "0.5*S*step(R - 100)*step(105 - R), 365, 64.9511553",
    "0.05*S*step(R - 100), 60, 201.080034",
    "0.05*S*step(R - 100), 100, 204.41483",
    "0.05*S*step(R - 100), 200, 204.925288",
    "0.5*S*step(I - 405.9), 365, 6.66638094"
  })
  void aCampaignStartsWhenTheStateSaysSo(String rate, double end, double vaccinated) {
    Trajectory run = run(TOWN + "S -> V : " + rate, end);
    assertThat(run.at("V", end)).isCloseTo(vaccinated, withinPercentage(1e-4));
    assertThat(run.warnings()).isEmpty();
  }

  /** What a rate of 1 that began a time ago has added. */
  private static DoubleUnaryOperator response(String derivative, double order) {
    double power = derivative.equals("caputo-fabrizio") ? 1 : order;
    double instant = derivative.equals("caputo") ? 0 : 1 - order;
    return since ->
        since < 0 ? 0 : instant + (1 - instant) * Math.pow(since, power) / Gamma.gamma(1 + power);
  }

  /** The time at which a response reaches a value. */
  private static double timeOf(String derivative, double order, double value) {
    double power = derivative.equals("caputo-fabrizio") ? 1 : order;
    double first = response(derivative, order).applyAsDouble(0);
    return Math.pow((value - first) / (1 - first) * Gamma.gamma(1 + power), 1 / power);
  }

  private static String header(String derivative, double order) {
    String normalised = derivative.equals("caputo") ? "" : ", normalisation 1";
    return "order %s; derivative %s%s\n".formatted(order, derivative, normalised);
  }

  @Property(seed = "1", tries = 60)
  void aWindowIsRememberedUnderEveryDerivative(
      @ForAll @IntRange(min = 0, max = 2) int kind,
      @ForAll @DoubleRange(min = 0.15, max = 0.99) double order,
      @ForAll @DoubleRange(min = 2, max = 40) double opens,
      @ForAll @DoubleRange(min = -3, max = 0) double logWidth,
      @ForAll @IntRange(min = 0, max = 3) int delay) {
    DoubleUnaryOperator response = response(DERIVATIVES[kind], order);
    double closes = opens + Math.pow(10, logWidth);
    Trajectory run =
        run(
            header(DERIVATIVES[kind], order)
                + "compartments x = 0, y = 0; D x = 1; let z = x(t - %s); D y = step(z - %s)*step(%s - z)"
                    .formatted(
                        delay, response.applyAsDouble(opens), response.applyAsDouble(closes)),
            60);
    for (double t : new double[] {1, (opens + closes) / 2 + delay, closes + delay + 1, 60}) {
      double exact =
          response.applyAsDouble(t - opens - delay) - response.applyAsDouble(t - closes - delay);
      assertThat(run.at("y", t)).isCloseTo(exact, within(2e-6 * run.peak("y").value()));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "caputo, 0.1",
    "caputo, 0.5",
    "caputo-fabrizio, 0.3",
    "caputo-fabrizio, 0.8",
    "atangana-baleanu, 0.3",
    "atangana-baleanu, 0.8"
  })
  void aCompartmentMaySwitchItsOwnRate(String derivative, double order) {
    double crossing = timeOf(derivative, order, 2);
    Trajectory run =
        run(header(derivative, order) + "compartments y = 0; D y = 1 + step(y - 2)", 3 * crossing);
    DoubleUnaryOperator response = response(derivative, order);
    for (double t : new double[] {0.99 * crossing, 1.01 * crossing, 3 * crossing}) {
      assertThat(run.at("y", t))
          .isCloseTo(
              response.applyAsDouble(t) + response.applyAsDouble(t - crossing), within(1e-7));
    }
  }

  @Test
  void aJumpOfTheStateSetsOffFurtherSwitches() {
    Trajectory run =
        run(
            header("caputo-fabrizio", 0.5)
                + "compartments y = 0; D y = 1 + step(y - 0.2) + step(y - 3) + step(y - 3.4)",
            5);
    // It jumps to 1 at the start, and from 3 to 4 at t = 2.
    assertThat(run.at("y", 1)).isCloseTo(2, within(1e-9));
    assertThat(run.at("y", 5)).isCloseTo(10, within(1e-8));
  }

  @Test
  void aCornerIsNoJump() {
    String text = TOWN + "I -> V : 0.5*max(0, I - 50); order 0.8; derivative caputo-fabrizio";
    assertThat(run(text, 200).warnings()).singleElement().asString().contains("jumps at t = 0");
  }

  @ParameterizedTest
  @CsvSource({
    "caputo-fabrizio, 0.5824167664764165, 214.40319145180717, 215.43912823489774, 1e-10",
    "atangana-baleanu, 0.9275369588498682, 30.37192834811922, 30.556150214309856, 1e-6"
  })
  void anEmptyCompartmentFillsFromACorner(
      String derivative, double order, double low, double high, double tolerance) {
    Model model =
        model(
            TOWN
                + "R -> S : 0.02*R; -> V : max(0, I - %s)*max(0, %s - I); order %s; derivative %s"
                    .formatted(low, high, order, derivative));
    assertThat(new Trajectory(model, 100, new Collocation(tolerance)).at("V", 100))
        .isCloseTo(new Trajectory(model, 100).at("V", 100), withinPercentage(1e-3));
  }

  @Test
  void eachGroupHasItsOwnSwitch() {
    Trajectory run =
        run(
            """
            groups 4
            compartments x[a] = 0, y[a] = 0; parameters v[a] = [1, 2, 2, 4]
            D x[a] = v[a]; D y[a] = step(x[a] - 30)*step(31 - x[a])
            """,
            100);
    assertThat(run.solution().at(100))
        .containsExactly(new double[] {100, 200, 200, 400, 1, 0.5, 0.5, 0.25}, within(1e-9));
  }

  @Test
  void aDelayedThermostatSwingsForEver() {
    Trajectory run = run("compartments y = 1; D y = 1 - 2*step(y(t - 1) - 2)", 402.5);
    assertThat(run.at("y", 402.5)).isCloseTo(2.5, within(1e-7));
  }

  @Test
  void whatASwitchEmptiesStaysEmpty() {
    Trajectory run = run("compartments I = 10; D I = 0.3*I - 5*step(I)", 365);
    assertThat(run.at("I", 3)).isCloseTo((50 - 20 * Math.exp(0.9)) / 3, within(1e-7));
    assertThat(run.at("I", 365)).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"step(S + I + R + V - 1000)", "1 + abs(S + I + R + V - 1000)"})
  void roundingSetsOffNoSwitch(String rate) {
    Trajectory run = run(TOWN + "compartments y = 0; -> y : " + rate, 365);
    assertThat(run.at("y", 365)).isCloseTo(365, within(1e-7));
    assertThat(run.solution().restarts()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"caputo, 1", "caputo, 0.6", "caputo-fabrizio, 0.6", "atangana-baleanu, 0.6"})
  void aSwitchThatSlidesIsRefusedWhereItBegins(String derivative, double order) {
    String text = header(derivative, order) + "compartments y = 0; D y = 1 - 2*step(y - 2)";
    assertThatThrownBy(() -> run(text, 50))
        .hasMessageContaining("step(y - 2) goes back and forth")
        .isInstanceOfSatisfying(
            SolverException.class,
            refusal ->
                assertThat(refusal.time()).isCloseTo(timeOf(derivative, order, 2), within(1e-6)));
  }

  @Test
  void aTestWithoutAValueEndsTheRun() {
    assertThatThrownBy(
            () -> run("compartments x = 4, y = 0; D x = -1; D y = step(sqrt(x) - 1)", 10))
        .hasMessageContaining("step(sqrt(x) - 1) has no value");
  }
}
