package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Erf;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class ScenariosTest {
  /** At order 1 its cases follow the logistic curve 1000/(1 + 99·exp(−βt)). */
  private static final Model LOGISTIC =
      Model.parse(
          """
          compartments S = 990, I = 10
          infected I
          parameters beta = 0.4
          S -> I : beta*S*I/1000
          """);

  @Test
  void dailyCasesPeakHalfADayAfterTheLogisticCurveIsSteepest() {
    double[] rates = {0.4, 0.25};
    Table table =
        new Scenarios("daily S -> I", 25)
            .with("as it is", LOGISTIC)
            .with("slowed", LOGISTIC.with("beta", rates[1]))
            .table();
    for (int row = 0; row < rates.length; row++) {
      double beta = rates[row];
      DoubleUnaryOperator cases = t -> 1000 / (1 + 99 * Math.exp(-beta * t));
      assertThat(table.doubleColumn("peak of daily S -> I").get(row))
          .isCloseTo(1000 * Math.tanh(beta / 4), withinPercentage(1e-4));
      assertThat(table.doubleColumn("day of peak").get(row))
          .isCloseTo(Math.log(99) / beta + 0.5, within(1e-4));
      assertThat(table.doubleColumn("daily S -> I on day 25").get(row))
          .isCloseTo(cases.applyAsDouble(25) - cases.applyAsDouble(24), withinPercentage(1e-4));
    }
  }

  @Test
  void countsAtOrderOneHalfFollowTheErrorFunction() {
    Model decay = Model.parse("compartments S = 100, I = 0\nS -> I : 0.3*S").withOrder(0.5);
    DoubleUnaryOperator cases = t -> 100 - 100 * Math.exp(0.09 * t) * Erf.erfc(0.3 * Math.sqrt(t));
    Table daily = new Scenarios("daily S -> I", 9).with("memory", decay).table();
    assertThat(daily.doubleColumn("day of peak").get(0)).isCloseTo(1, within(1e-6));
    assertThat(daily.doubleColumn("peak of daily S -> I").get(0))
        .isCloseTo(cases.applyAsDouble(1), withinPercentage(1e-4));
    Table total = new Scenarios("cumulative S -> I", 9).with("memory", decay).table();
    assertThat(total.doubleColumn("cumulative S -> I on day 9").get(0))
        .isCloseTo(cases.applyAsDouble(9), withinPercentage(1e-4));
  }

  @Test
  void aCountOfAFlowThatTheModelLacksIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Scenarios("daily I -> S", 25).with("as it is", LOGISTIC))
        .withMessageContainingAll("I -> S", "S -> I");
  }
}
