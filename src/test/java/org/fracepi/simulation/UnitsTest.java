package org.fracepi.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.simulate;
import static org.fracepi.FracEpi.sweep;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A run in any unit of time, and the limits of its table. */
class UnitsTest {
  private static Model sir(String unit, double days) {
    return model(
        "time %s; compartments S = 990, I = 10; parameters k = %s^order\n".formatted(unit, days)
            + "S -> I : k*0.0003*S*I; I -> : k*0.1*I");
  }

  @ParameterizedTest
  @CsvSource({"hours, 0.041666666666666664, hour", "weeks, 7, week", "years, 365.25, year"})
  void dailyCountsAndPeaksDoNotDependOnTheUnit(String unit, double days, String one) {
    for (double order : new double[] {1, 0.8}) {
      Trajectory usual = simulate(sir("days", 1).withOrder(order), 100);
      Trajectory other = simulate(sir(unit, days).withOrder(order), 100 / days);
      for (double day : new double[] {1, 30, 100}) {
        assertThat(other.at("daily S -> I", day / days))
            .isCloseTo(usual.at("daily S -> I", day), within(1e-5));
      }
      assertThat(other.peak("daily S -> I").time() * days)
          .isCloseTo(usual.peak("daily S -> I").time(), within(1e-2));
    }
    assertThat(sweep(sir(unit, days), 100 / days, "order", 1).peaks("I").columnNames())
        .contains(one + " of peak");
  }

  @Property(seed = "1", tries = 30)
  void rescalingTimeChangesNothing(
      @ForAll @DoubleRange(min = -6, max = 6) double logScale,
      @ForAll @DoubleRange(min = 0.3, max = 1) double order) {
    double scale = Math.pow(10, logScale);
    assertThat(simulate(sir("days", scale).withOrder(order), 100 / scale).at("I", 40 / scale))
        .isCloseTo(simulate(sir("days", 1).withOrder(order), 100).at("I", 40), within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({
    "days, 300, 301",
    "days, 5, 51",
    "days, 2e5, 200001",
    "days, 4e6, 400001",
    "hours, 48, 49",
    "years, 50, 501",
    "years, 200, 201"
  })
  void aTableHasRowsThatSuitTheUnit(String unit, double end, int rows) {
    assertThat(simulate(sir(unit, 1), end).table().rowCount()).isEqualTo(rows);
  }

  @Test
  void aTableIsLimitedByItsCells() {
    String names =
        IntStream.range(0, 100).mapToObj(i -> "X" + i + " = 1").collect(Collectors.joining(", "));
    Trajectory run = simulate(model("compartments " + names + "; X0 -> X1 : X0"), 19);
    assertThatThrownBy(() -> run.table(1e-5))
        .hasMessageContainingAll("1900001 rows of 101 columns", "longer interval");
  }
}
