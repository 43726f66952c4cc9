package org.fracepi.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.model;
import static org.fracepi.fit.Examples.DECAY;
import static org.fracepi.fit.Examples.LINE;
import static org.fracepi.fit.Examples.TOWN;
import static org.fracepi.fit.Examples.days;
import static org.fracepi.fit.Examples.file;
import static org.fracepi.fit.Examples.noisy;

import java.util.Arrays;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.fracepi.calculus.MittagLeffler;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class ForecastTest {
  @Test
  void aStraightLineGetsStudentsPredictionInterval() {
    double[] values = noisy(Arrays.stream(days(12)).map(t -> 400 + 30 * t).toArray(), 4);
    var line = new SimpleRegression();
    Arrays.stream(days(12)).forEach(t -> line.addData(t, values[(int) t - 1]));
    Table rows =
        fit(LINE).to("X", days(12), values).estimating("a", "X").run().forecast(20).table();
    assertThat(rows.rowCount()).isEqualTo(20);
    for (var row : rows) {
      double t = row.getDouble("t");
      double half =
          new TDistribution(10).inverseCumulativeProbability(0.975)
              * Math.sqrt(
                  line.getMeanSquareError()
                      * (1 + 1.0 / 12 + Math.pow(t - 6.5, 2) / line.getXSumSquares()));
      assertThat(row.getDouble("forecast")).isCloseTo(line.predict(t), within(1e-4));
      assertThat(row.getDouble("low")).isCloseTo(line.predict(t) - half, within(0.15 * half));
      assertThat(row.getDouble("high")).isCloseTo(line.predict(t) + half, within(0.15 * half));
    }
  }

  @Test
  void aPoissonRateGetsTheNegativeBinomialBandAndScore() {
    double[] counts = {52, 41, 47, 55, 44};
    Fit fit =
        fit(LINE).to("new -> X", days(5), counts).estimating("a").poisson().holdingOut(1).run();
    var next = new PascalDistribution(52 + 41 + 47 + 55, 4.0 / 5);
    Table rows = fit.forecast(1).table();
    assertThat(rows.doubleColumn("low").get(0))
        .isCloseTo(next.inverseCumulativeProbability(0.025), within(1.0));
    assertThat(rows.doubleColumn("high").get(0))
        .isCloseTo(next.inverseCumulativeProbability(0.975), within(1.0));
    assertThat(rows.doubleColumn("observed").get(0)).isEqualTo(44);
    assertThat(fit.heldOut().doubleColumn("score").get(0))
        .isCloseTo(-2 * next.logProbability(44), within(0.15));
    assertThat(fit.heldOut().doubleColumn("mean error").get(0))
        .isCloseTo(195.0 / 4 - 44, within(1e-4));
  }

  @Test
  void keepsTheMemoryFromTimeZero() {
    double[] values = Arrays.stream(days(20)).map(ForecastTest::decayed).toArray();
    Table rows =
        fit(DECAY)
            .to("I", days(20), values)
            .estimating("gamma", "order")
            .starts(2)
            .run()
            .forecast(10)
            .table();
    assertThat(rows.doubleColumn("forecast").get(9)).isCloseTo(decayed(30), within(1e-4));
    assertThat(rows.doubleColumn("low").get(9)).isCloseTo(decayed(30), within(1e-3));
  }

  @Test
  void theThreeExplanationsAreScoredOnRowsThatTheyHaveNotSeen() {
    Table cases = file("contacts-fell.csv");
    Fitting setUp = fit(TOWN).estimating("beta", "gamma", "order").negativeBinomial().starts(4);
    Fit fit = setUp.to("new S -> I", cases, "cases").holdingOut(14).run();
    assertThat(fit.comparison().toString())
        .isEqualTo(setUp.to("new S -> I", cases.first(23), "cases").run().comparison().toString());
    Table scores = fit.heldOut();
    assertThat(scores.stringColumn("explanation").asList())
        .containsExactly("free order", "order 1", "order 1 with a change");
    assertThat(scores.intColumn("points").asList()).containsOnly(7);
    assertThat(fit.toString()).contains("On the 7 points held out", "after t = 46");
    assertThat(fit.forecast(28).table().doubleColumn("observed").countMissing()).isEqualTo(7);
  }

  @Test
  void theOrderAloneCanBeScored() {
    double[] values = noisy(Arrays.stream(days(30)).map(ForecastTest::decayed).toArray(), 0.5);
    Table scores =
        fit(DECAY.with("gamma", 0.3))
            .to("I", days(30), values)
            .estimating("order")
            .holdingOut(10)
            .run()
            .heldOut();
    assertThat(scores.doubleColumn("score").get(0))
        .isLessThan(scores.doubleColumn("score").get(1) - 10);
  }

  @Test
  void badInputIsNamed() {
    Fitting weekly =
        fit(model("compartments X = 1\nD X = 0"))
            .to("X", new double[] {7, 14, 21}, days(3))
            .estimating("X");
    Fit fit = weekly.run();
    assertThatThrownBy(() -> fit.forecast(4)).hasMessageContaining("4 days ends before");
    assertThatThrownBy(() -> fit.forecast(-1)).hasMessageContaining("is -1");
    assertThatThrownBy(() -> fit.forecast(1e9)).hasMessageContaining("Choose a shorter one");
    assertThatThrownBy(fit::heldOut).hasMessageContaining("holdingOut(14)");
    assertThatThrownBy(() -> weekly.holdingOut(0)).hasMessageContaining("is 0");
    assertThatThrownBy(weekly.holdingOut(15)::run).hasMessageContaining("leaves no row");
  }

  private static double decayed(double t) {
    return 100 * MittagLeffler.value(0.7, 1, -0.3 * Math.pow(t, 0.7));
  }
}
