package org.fracepi.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.predict;
import static org.fracepi.FracEpi.simulate;
import static org.fracepi.fit.Examples.DECAY;
import static org.fracepi.fit.Examples.LINE;
import static org.fracepi.fit.Examples.days;
import static org.fracepi.fit.Examples.school;

import java.time.LocalDate;
import java.util.Arrays;
import org.apache.commons.math3.special.Gamma;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DateTimeColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

class SeriesTest {
  private static final double MISSING = Double.NaN;

  @Test
  void cumulativeCountIsTheFractionalIntegral() {
    assertThat(predict(LINE.withOrder(0.6), "cumulative -> X", 9)[0])
        .isCloseTo(Math.pow(9, 0.6) / Gamma.gamma(1.6), within(1e-8));
    Model sir = builtIn("sir").withOrder(0.7);
    double lost = 990 - simulate(sir, 80).at("S", 80);
    assertThat(predict(sir, "cumulative S → I", 80)[0]).isCloseTo(lost, within(1e-4));
    assertThat(predict(sir, "10 + cumulative beta*S*I/N", 80)[0])
        .isCloseTo(10 + lost, within(1e-4));
  }

  @Test
  void withUnequalOrdersACountBalancesTheCompartmentItEnters() {
    Model model = DECAY.withOrder("R", 0.6);
    assertThat(predict(model, "cumulative I -> R", 20)[0])
        .isCloseTo(predict(model, "R", 20)[0], within(1e-7));
  }

  @Test
  void newCasesCoverThePeriodSinceTheRowBefore() {
    assertThat(predict(LINE, "new -> X", 14, 21, 28))
        .containsExactly(new double[] {7, 7, 7}, within(1e-8));
    assertThat(predict(LINE, "new -> X", 2, 3, 8))
        .containsExactly(new double[] {2, 1, 5}, within(1e-8));
    assertThat(predict(LINE, "daily -> X", 2, 3, 8))
        .containsExactly(new double[] {1, 1, 1}, within(1e-8));
    assertThat(predict(LINE, "new -> X", 0, 1, 2)[0]).isNaN();
    assertThat(predict(LINE, "new -> X", 30, 31, 35)[0]).isNaN();
  }

  @Test
  void aMissingCountIsLeftOutButStillEndsAPeriod() {
    double[] counts = {99, 4, MISSING, 4, 4, 4, 4, 4};
    double[] times = {0, 1, 2, 3, 4, 5, 6, 7};
    Fit fit = fit(LINE).to("new -> X", times, counts).estimating("a").poisson().run();
    assertThat(fit.estimate("a")).isCloseTo(4, within(1e-5));
    assertThat(fit.residuals().doubleColumn("t").asDoubleArray()).containsExactly(1, 3, 4, 5, 6, 7);
    assertThat(fit.toString()).contains("missing: 1 of 8", "first count");
  }

  @Test
  void severalKindsOfSeriesFitTogether() {
    Model sir = builtIn("sir");
    Model truth = sir.with("beta", 0.6).with("gamma", 0.2).withOrder(0.85);
    Fit fit =
        fit(sir)
            .to("new S -> I", days(20), predict(truth, "new S -> I", days(20)))
            .to("I + R/2", days(9), predict(truth, "I + R/2", days(9)))
            .estimating("beta", "gamma", "order")
            .starts(2)
            .run();
    assertThat(fit.estimate("order")).isCloseTo(0.85, within(1e-6));
  }

  @Test
  void datesCountFromTheEarliestUnlessTold() {
    Table table = dated();
    Fitting line = fit(LINE).estimating("X", "a");
    Fit fit = line.to("X", table, "cases").run();
    assertThat(fit.estimate("X")).isCloseTo(20, within(1e-5));
    assertThat(fit.estimate("a")).isCloseTo(2, within(1e-6));
    assertThat(line.to("X", table, "date", "cases").dayZero("2020-02-25").run().estimate("X"))
        .isCloseTo(16, within(1e-5));
    Fit two = line.to("X", table.last(2), "cases").to("X", table.first(2), "cases").run();
    assertThat(two.sumOfSquares()).isLessThan(1e-8);
    assertThat(two.notes()).contains("t = 0 is 2020-02-27.");
  }

  @Test
  void hoursCountOnlyWhereRowsShareADate() {
    var noon = LocalDate.of(2020, 3, 1).atTime(12, 0);
    var values = IntColumn.create("cases", 1, 2, 3);
    var daily = DateTimeColumn.create("at", noon, noon.plusHours(23), noon.plusHours(50));
    var hourly = DateTimeColumn.create("at", noon, noon.plusHours(6), noon.plusHours(12));
    Fitting line = fit(LINE).estimating("a");
    assertThat(line.to("X", daily, values).run().estimate("a")).isCloseTo(1, within(1e-6));
    assertThat(line.to("X", hourly, values).run().estimate("a")).isCloseTo(4, within(1e-6));
  }

  @Test
  void badInputIsNamed() {
    Fitting line = fit(LINE).estimating("a");
    refuses(() -> line.run(), "no data");
    refuses(() -> fit(LINE).to("X", days(3), days(3)).run(), "no unknowns");
    refuses(() -> line.to("X", days(3), days(4)), "3 times and 4 values");
    refuses(() -> line.to("X", new double[] {MISSING}, days(1)), "time in row 1");
    refuses(() -> line.to("X", days(1), new double[] {MISSING}).run(), "no usable value");
    refuses(() -> line.to("X", days(1), days(1)).run(), "too few points");
    refuses(() -> line.to("cumulative X", days(3), days(3)), "through a flow");
    refuses(() -> line.to("new -> X", new double[] {1, 1}, days(2)).run(), "each once");
    refuses(() -> line.to("X", days(2), new double[] {1, -2}).poisson().run(), "-2 at t = 2");
    refuses(() -> line.to("X", dated(), "date", "case"), "Did you mean 'cases'");
    refuses(() -> line.to("X", dated(), "cases", "date"), "does not hold numbers");
    refuses(() -> line.to("X", dated(), "cases").dayZero("2020-03-01").run(), "t = -3");
    refuses(() -> line.dayZero("1 March"), "not a date");

    refuses(() -> school().estimating("bta"), "Did you mean 'beta'");
    refuses(() -> school().estimating("N"), "is a let");
    refuses(() -> school().within("order", 0.5, 2), "(0, 1]");
    refuses(() -> school().within("beta", 2, 1), "lower first");
    refuses(() -> school().within("I", 0, 5).run(), "not estimated");
    refuses(() -> school().starts(0), "starts is 0");
    Fit fit = school().run();
    refuses(() -> fit.estimate("order"), "not estimated");
    refuses(fit::profile, "order was fixed");
  }

  private static Table dated() {
    int[] days = {0, 1, 2, 5, 9};
    var first = LocalDate.of(2020, 2, 27);
    var cases = IntColumn.create("cases", Arrays.stream(days).map(day -> 20 + 2 * day));
    cases.setMissing(2);
    return Table.create(
        DateColumn.create("date", Arrays.stream(days).mapToObj(first::plusDays)), cases);
  }

  private static void refuses(ThrowingCallable call, String words) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(words);
  }
}
