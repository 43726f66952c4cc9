package org.fracepi.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.adamsBashforthMoulton;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.collocation;
import static org.fracepi.FracEpi.mittagLeffler;
import static org.fracepi.Reference.error;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.Reference;
import org.fracepi.solver.internal.IntegralForm;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The Caputo-Fabrizio, Atangana-Baleanu and fractal-fractional derivatives. */
class DerivativesTest {
  private static final double[] TOLERANCES = {1e-4, 1e-6, 1e-8, 1e-10};
  private static final String CF = "caputo-fabrizio";
  private static final String AB = "atangana-baleanu";

  private static double normalisation(String derivative, double order) {
    return derivative.equals(CF) ? 1 : 1 - order + order / Gamma.gamma(order);
  }

  static Problem with(String derivative, Problem problem) {
    return switch (derivative) {
      case CF -> problem.with(IntegralForm.caputoFabrizio(order -> normalisation(CF, order)));
      case AB -> problem.with(IntegralForm.atanganaBaleanu(order -> normalisation(AB, order)));
      case "caputo" -> problem;
      default -> problem.with(IntegralForm.fractal(0.9));
    };
  }

  /** The solution of D y = −rate·y from 1. */
  private static double relaxed(String derivative, double order, double rate, double t) {
    double c = (1 - order) / normalisation(derivative, order);
    double slowed = order / normalisation(derivative, order) * rate / (1 + c * rate);
    double power = derivative.equals(CF) ? 1 : order;
    return mittagLeffler(power, 1, -slowed * Math.pow(t, power)) / (1 + c * rate);
  }

  private static Problem decay(double order, double rate) {
    return Problem.of((t, y, out) -> out[0] = -rate * y[0], order, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "caputo-fabrizio, 0.9", "caputo-fabrizio, 0.7", "caputo-fabrizio, 0.5",
    "atangana-baleanu, 0.9", "atangana-baleanu, 0.7", "atangana-baleanu, 0.5",
    "fractal-fractional, 0.9", "fractal-fractional, 0.7"
  })
  void staysWithinTenTolerancesOfTheReference(String derivative, double order) {
    Problem problem = with(derivative, builtIn("seir").withOrder(order).problem(300));
    for (double tolerance = 1e-4; tolerance > 0.5e-10; tolerance /= 10) {
      Solution run = collocation(tolerance).solve(problem, 300);
      assertThat(error(run, Reference.rowsOfSeir(derivative, order))).isLessThan(10 * tolerance);
    }
  }

  @Property(seed = "1", tries = 60)
  void matchesTheClosedFormAtAnyStiffness(
      @ForAll boolean exponential,
      @ForAll @DoubleRange(min = 0.1, max = 1) double order,
      @ForAll @DoubleRange(min = -2, max = 4) double logRate,
      @ForAll @IntRange(min = -10, max = -4) int logTolerance) {
    String derivative = exponential ? CF : AB;
    double rate = Math.pow(10, logRate);
    double tolerance = Math.pow(10, logTolerance);
    Solution run = collocation(tolerance).solve(with(derivative, decay(order, rate)), 50);
    assertThat(error(run, t -> relaxed(derivative, order, rate, t))).isLessThan(10 * tolerance);
  }

  @ParameterizedTest
  @CsvSource({"0.9, 0.9", "0.5, 0.8", "0.6, 0.5", "1, 0.5", "0.3, 0.999", "0.8, 1.5"})
  void fractalDecayMatchesItsSeries(double order, double dimension) {
    double power = order + dimension - 1;
    DoubleUnaryOperator series =
        t -> {
          double sum = 0;
          double term = 1;
          for (int k = 0; Math.abs(term) > 1e-17; k++) {
            sum += term;
            double x = k * power + dimension;
            term *=
                -0.4
                    * dimension
                    * Math.pow(t, power)
                    * Math.exp(Gamma.logGamma(x) - Gamma.logGamma(x + order));
          }
          return sum;
        };
    Rates moving =
        (t, y, rate) -> {
          rate[0] = -0.4 * y[0];
          rate[1] = 0.4 * y[0];
        };
    for (double tolerance : TOLERANCES) {
      Solution run =
          collocation(tolerance)
              .solve(Problem.of(moving, order, 1, 0).with(IntegralForm.fractal(dimension)), 4);
      assertThat(error(run, series, t -> 1 - series.applyAsDouble(t))).isLessThan(10 * tolerance);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {CF, AB})
  void aJumpInARateMovesTheSolutionAndIsReported(String derivative) {
    Problem found =
        with(derivative, Problem.of((t, y, out) -> out[0] = -2 * y[0] + (t > 3.3 ? 6 : 0), 0.7, 1));
    DoubleUnaryOperator exact =
        t ->
            relaxed(derivative, 0.7, 2, t)
                + (t < 3.3 ? 0 : 3 * (1 - relaxed(derivative, 0.7, 2, t - 3.3)));
    for (Problem problem : List.of(found, found.withJumpsAt(3.3))) {
      for (double tolerance : TOLERANCES) {
        Solution run = collocation(tolerance).solve(problem, 10);
        assertThat(error(run, exact)).isLessThan(10 * tolerance);
        assertThat(run.warnings()).hasSize(2);
        assertThat(run.warnings().get(1)).contains("t = 3.3");
      }
    }
  }

  @Test
  void theJumpAtTheStartIsReportedWithItsSize() {
    assertThat(collocation(1e-8).solve(with(CF, decay(0.5, 2)), 1).warnings())
        .singleElement()
        .asString()
        .contains("jumps at t = 0", "y[0] by -0.5 to 0.5", "Caputo-Fabrizio");
    assertThat(collocation(1e-8).solve(with(CF, decay(0.5, 0)), 1).warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {CF, AB})
  void eachEquationHasItsOwnOrder(String derivative) {
    Rates apart =
        (t, y, rate) -> {
          rate[0] = -300 * y[0];
          rate[1] = -0.5 * y[1];
        };
    Solution run =
        collocation(1e-8)
            .solve(with(derivative, Problem.of(apart, 1, 1, 1).withOrders(0.6, 0.9)), 20);
    assertThat(
            error(
                run, t -> relaxed(derivative, 0.6, 300, t), t -> relaxed(derivative, 0.9, 0.5, t)))
        .isLessThan(1e-7);
  }

  @ParameterizedTest
  @ValueSource(strings = {CF, AB})
  void orderOneIsTheOrdinaryModelAndItsLimit(String derivative) {
    for (double gap : new double[] {0, 1e-12, 1e-7}) {
      Problem problem = with(derivative, builtIn("seir").withOrder(1 - gap).problem(300));
      Solution run = collocation(1e-10).solve(problem, 300);
      assertThat(error(run, Reference.rows("seir", 1))).isLessThan(1e-9 + 30 * gap);
      assertThat(run.warnings()).hasSize(gap == 0 ? 0 : 1);
    }
  }

  @Test
  void aFastOutbreakFollowsItsOwnRoot() {
    // y = y0 + y(1 − y)·4/2 has a root near 1/2, and a negative one near y0.
    Problem logistic = Problem.of((t, y, rate) -> rate[0] = 4 * y[0] * (1 - y[0]), 0.5, 1e-8);
    assertThat(collocation(1e-8).solve(with(CF, logistic), 1).at(0, 0))
        .isCloseTo((1 + Math.sqrt(1 + 8e-8)) / 4, within(1e-12));
  }

  @Test
  void refusesWhereThereIsNoSolution() {
    Rates twins =
        (t, y, rate) -> {
          rate[0] = 3 * y[0];
          rate[1] = 3 * y[1];
        };
    Rates square = (t, y, rate) -> rate[0] = y[0] * y[0];
    for (Problem problem : List.of(decay(0.5, -3), Problem.of(twins, 0.5, 1, 2))) {
      assertThatThrownBy(() -> collocation(1e-8).solve(with(CF, problem), 1))
          .hasMessageContainingAll("t = 0:", "no well-defined solution", "lost at c = 0.333");
    }
    assertThatThrownBy(() -> collocation(1e-8).solve(with(CF, Problem.of(square, 0.5, 1)), 1))
        .hasMessageContaining("lost at c = 0.25");
    // From 0.18 it jumps to 0.2, and (1 − y)·y′ = y²/2 reaches the fold y = 1 at 8 − 2·ln 5.
    assertThatThrownBy(() -> collocation(1e-8).solve(with(CF, Problem.of(square, 0.5, 0.18)), 9))
        .hasMessageContainingAll("t = 4.7811", "no well-defined solution");
    assertThatThrownBy(
            () -> collocation(1e-8).solve(decay(0.4, 1).with(IntegralForm.fractal(0.6)), 1))
        .hasMessageContaining("add up to 1 or less");
  }

  @Test
  void solversForCaputoAloneRefuse() {
    Solver own =
        (problem, end) ->
            Solution.of(
                new double[] {0, end},
                new double[][] {problem.initial(), problem.ratesAt(0, problem.initial())});
    Problem delayed = decay(0.5, 1).withLags(List.of(new Problem.Lag(0, 1, t -> 1)));
    for (Solver solver : List.of(own, adamsBashforthMoulton(0.1))) {
      assertThatThrownBy(() -> solver.solve(with(AB, decay(0.5, 1)), 1))
          .hasMessageContaining("Atangana-Baleanu");
      assertThatThrownBy(() -> solver.solve(delayed, 1)).hasMessageContaining("a delay");
    }
  }
}
