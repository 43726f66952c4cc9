package org.fracepi.homotopy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.apache.commons.math3.special.Gamma;
import org.fracepi.model.BuiltIns;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.Table;

/** Against Iqbal et al., doi 10.32604/cmes.2021.015375. */
class OhamPaperTest {
  private static final Model RESERVOIR = BuiltIns.get("reservoir");

  @ParameterizedTest
  @CsvFileSource(resources = "/reference/oham-printed.csv", numLinesToSkip = 1)
  void reproducesTables2To13(
      String name, double order, double c1, double c2, double first, double second) {
    Oham series = Oham.of(RESERVOIR.withOrder(order), 2, 1);
    boolean printsTheSeriesOfE = name.equals("I") && order < 0.85;
    double[] coefficients =
        printsTheSeriesOfE
            ? series.withConstants(c1, c2).coefficients("E")
            : series.coefficients(name);
    assertThat(coefficients[1]).isCloseTo(first, withinPercentage(1e-6));
    assertThat(coefficients[2]).isCloseTo(second, withinPercentage(1e-6));
    if (!printsTheSeriesOfE) {
      assertThat(series.constants(name)).containsExactly(new double[] {c1, c2}, within(1e-8));
    }
    assertThat(series.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "0.6, -0.991585425412, -0.1394609641",
    "0.7, -0.986895436164, -0.1082829494",
    "0.8, -0.984220254042, -0.0838786090"
  })
  void correctsTheThreeMisprintedRows(double order, double c1, double c2) {
    assertThat(Oham.of(RESERVOIR.withOrder(order), 2, 1).constants("I"))
        .containsExactly(new double[] {c1, c2}, within(1e-8));
  }

  @Test
  void theTermsAreThoseOfEquation48() {
    double c1 = -0.7;
    double c2 = 0.2;
    OhamSteps steps = Oham.of(RESERVOIR.withOrder(0.8), 2, 1).withConstants(c1, c2).steps("R");
    double first = -198.69662 / Gamma.gamma(1.8);
    double second = -34.261698271281816 / Gamma.gamma(2.6);
    assertThat(steps.coefficients(0)).containsExactly(0);
    assertThat(steps.coefficients(1)).containsExactly(new double[] {0, c1 * first}, within(1e-9));
    assertThat(steps.coefficients(2))
        .containsExactly(
            new double[] {0, (c1 + c1 * c1 + c2) * first, c1 * c1 * second}, within(1e-9));
  }

  @Test
  void aTableHasARowForEachOrder() {
    Table table = Oham.of(RESERVOIR, 2, 1).atOrders(0.6, 0.7, 0.8, 0.9, 1).table("M");
    assertThat(table.columnNames())
        .containsExactly("order", "C1", "C2", "start", "t^α", "t^2α", "residual");
    assertThat(table.doubleColumn("order").asDoubleArray()).containsExactly(0.6, 0.7, 0.8, 0.9, 1);
    assertThat(table.doubleColumn("C1").get(1)).isCloseTo(-1.0320151933588906, within(1e-8));
    assertThat(table.doubleColumn("t^2α").get(3)).isCloseTo(3.1053928848902546, within(1e-8));
  }
}
