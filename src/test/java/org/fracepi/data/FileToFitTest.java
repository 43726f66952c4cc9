package org.fracepi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.daily;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.model;

import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

/** Decay at a known rate, written in a file, comes back from a fit in the model's own unit. */
class FileToFitTest extends ReadingTestBase {
  private static final double RATE = 0.05;

  @Test
  void yearsReachAModelInYears() {
    Table table = rows("Year", i -> (2000 + i) + "," + left(i));
    assertThat(rate("years", "I", table)).isCloseTo(RATE, within(1e-5));
  }

  @Test
  void weeksReachAModelInDays() {
    Table table = rows("week", i -> "2020-W" + (10 + i) + "," + left(7 * i));
    assertThat(rate("days", "I", table)).isCloseTo(RATE, within(1e-5));
    Table counted = rows("Time (weeks)", i -> i + "," + left(i));
    assertThat(rate("weeks", "I", counted)).isCloseTo(RATE, within(1e-5));
  }

  @Test
  void aRiseAfterAGapIsFittedOverTheWholeGap() {
    Table totals = rows("day", i -> i + "," + (i % 3 == 2 ? "" : 900 - left(i)));
    assertThat(rate("days", "new I -> R", daily(totals, "n"))).isCloseTo(RATE, within(1e-5));
  }

  private static double left(int time) {
    return 900 * Math.exp(-RATE * time);
  }

  private Table rows(String time, IntFunction<String> row) {
    return read(
        time + ",n\n" + IntStream.range(0, 11).mapToObj(row).collect(Collectors.joining("\n")));
  }

  private static double rate(String unit, String quantity, Table table) {
    String text =
        "time " + unit + "\ncompartments I = 900, R = 0\nparameters g = 0.1\nI -> R : g*I";
    return fit(model(text)).to(quantity, table, "n").estimating("g").run().estimate("g");
  }
}
