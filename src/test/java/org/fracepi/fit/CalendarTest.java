package org.fracepi.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.days;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.predict;
import static org.fracepi.FracEpi.readCases;
import static org.fracepi.FracEpi.readOptions;
import static org.fracepi.fit.Examples.LINE;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.fracepi.data.Cases;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

class CalendarTest {
  @TempDir Path folder;

  @Test
  void yearsAreWholeInAModelOfYears() throws IOException {
    Model decay = model("time years\ncompartments I = 800\nparameters g = 0.1\nI -> : g*I");
    Table years = table("Year,cases 2000,900 2001,856 2002,814 2003,775 2004,737 2005,701");
    Fit fit = fit(decay).to("I", years, "cases").estimating("g", "I").run();
    assertThat(fit.estimate("g")).isCloseTo(0.05, within(1e-4));
    assertThat(fit.residuals().doubleColumn("t").asDoubleArray()).containsExactly(0, 1, 2, 3, 4, 5);
    assertThat(fit.toString()).contains("t = 0 is 2000", "model's years, by the calendar");
    assertThat(fit.forecast(2).table().dateColumn("date").asList())
        .containsExactly(LocalDate.of(2006, 1, 1), LocalDate.of(2007, 1, 1));
  }

  @Test
  void weeksAreConvertedAndContinued() throws IOException {
    Table weeks = table("Time_(weeks),cases 1,15 2,29 3,43");
    Fit fit = fit(LINE).to("X", weeks, "cases").estimating("a").run();
    assertThat(fit.estimate("a")).isCloseTo(2, within(1e-6));
    assertThat(fit.toString()).contains("at 7 days a week");
    assertThat(fit.forecast(14).table().doubleColumn("week").asDoubleArray()).containsExactly(4, 5);
    assertThat(
            fit(LINE).to("X", weeks.column(0), weeks.column(1)).estimating("a").run().estimate("a"))
        .isCloseTo(2, within(1e-6));
    assertThat(fit(lineIn("weeks")).to("X", weeks, "cases").estimating("a").run().estimate("a"))
        .isCloseTo(14, within(1e-5));
  }

  @Test
  void eachMonthCountsItsOwnDays() throws IOException {
    Table months = table("month,cases Jan-2020,62 Feb-2020,58 Mar-2020,62 Apr-2020,60");
    Fit fit = fit(LINE).to("new -> X", months, "cases").estimating("a").run();
    assertThat(fit.residuals().doubleColumn("fitted").asDoubleArray())
        .containsExactly(new double[] {62, 58, 62, 60}, within(1e-4));
    Table next = fit.forecast(61).table();
    assertThat(next.dateColumn("date").asList())
        .containsExactly(LocalDate.of(2020, 5, 1), LocalDate.of(2020, 6, 1));
    assertThat(next.doubleColumn("forecast").asDoubleArray())
        .containsExactly(new double[] {62, 60}, within(1e-4));
  }

  @Test
  void aRiseAfterAGapCoversTheGap() throws IOException {
    Table totals =
        table(
            "date,total 2020-03-01,0 2020-03-02,4 2020-03-03, 2020-03-04,12 2020-03-05, 2020-03-06,"
                + " 2020-03-07,24");
    for (String quantity : new String[] {"new -> X", "daily -> X"}) {
      Fit fit = fit(LINE).to(quantity, Cases.daily(totals, "total"), "total").estimating("a").run();
      assertThat(fit.residuals().doubleColumn("fitted").asDoubleArray())
          .containsExactly(new double[] {4, 8, 12}, within(1e-4));
    }
  }

  @Test
  void theAdviceOnAnUnnamedUnitWorks() throws IOException {
    Fitting line = fit(lineIn("years")).estimating("a");
    Table bare = table("t,cases 1,3 2,5 3,7");
    assertThatThrownBy(() -> line.to("X", bare, "cases")).hasMessageContaining("timeIn(\"years\")");
    Table told = readCases(folder.resolve("cases.csv"), readOptions().timeIn("years"));
    assertThat(line.to("X", told, "cases").run().estimate("a")).isCloseTo(2, within(1e-6));
    assertThat(line.to("X", bare, "t", "cases").run().toString())
        .contains("a = 2 ", "model's years");
  }

  @Test
  void theAdviceOnANegativeCountWorks() throws IOException {
    Table counts = table("day,cases 1,3 2,-2 3,5");
    Fitting line = fit(LINE).estimating("a").poisson();
    assertThatThrownBy(line.to("new -> X", counts, "cases")::run)
        .hasMessageContaining("withoutNegatives(");
    assertThat(
            line.to("new -> X", Cases.withoutNegatives(counts, "cases"), "cases")
                .run()
                .estimate("a"))
        .isCloseTo(4, within(1e-5));
  }

  @Test
  void aLaterTableContinuesTheFit() throws IOException {
    Table early = table("date,cases 2020-03-01,1 2020-03-02,3 2020-03-03,5");
    Table later = table("date,cases 2020-03-12,0 2020-03-11,0");
    Fitting arrays = fit(LINE).to("X", days(early).clone(), Cases.counts(early, "cases"));
    for (Fitting fitting :
        List.of(fit(LINE).to("X", early, "cases"), arrays.dayZero("2020-03-01"))) {
      Fit fit = fitting.estimating("a").run();
      assertThat(fit.predict("X", later)).containsExactly(new double[] {23, 21}, within(1e-5));
      assertThat(printed(() -> predict(fit.model(), "X", 0, 1, 2))).isEmpty();
    }
    assertThat(printed(() -> predict(lineIn("weeks"), "X", 0, 1, 2))).isEmpty();
    assertThat(printed(() -> predict(lineIn("weeks"), "X", 0, 7, 14)))
        .contains("divide the days by 7");
  }

  @Test
  void aFitToArraysTakesItsDateFromTheirTableOrSaysThatItIsUnknown() throws IOException {
    Table all = table("date,cases 2020-03-01,1 2020-03-02,3 2020-03-03,5 2020-03-11,0");
    Table early = all.first(3);
    Fit fit = fit(LINE).to("X", days(early), Cases.counts(early, "cases")).estimating("a").run();
    assertThat(fit.predict("X", all)).containsExactly(new double[] {1, 3, 5, 21}, within(1e-5));
    Table later = table("date,cases 2020-03-11,1 2020-03-12,3 2020-03-13,6");
    assertThatThrownBy(() -> fit.predict("X", later))
        .hasMessageContainingAll("date of t = 0 is not known", "dayZero(");
  }

  @Test
  void aTableThatOverlapsTheFittedArraysDatesThem() throws IOException {
    Table all =
        table(
            "date,cases 2020-03-01,1 2020-03-02,3 2020-03-03,5 2020-03-04,7 2020-03-05,9"
                + " 2020-03-06,0");
    Table early = all.first(5);
    Fit fit = fit(LINE).to("X", days(early), Cases.counts(early, "cases")).estimating("a").run();
    assertThat(fit.predict("X", all.last(5)))
        .containsExactly(new double[] {3, 5, 7, 9, 11}, within(1e-5));
  }

  private static Model lineIn(String unit) {
    return model(LINE + "\ntime " + unit);
  }

  /** A space ends a row, and an underscore stands for a space. */
  private Table table(String rows) throws IOException {
    return readCases(
        Files.writeString(folder.resolve("cases.csv"), rows.replace(' ', '\n').replace('_', ' ')));
  }

  private static String printed(Runnable work) {
    PrintStream usual = System.err;
    var caught = new ByteArrayOutputStream();
    System.setErr(new PrintStream(caught, true, StandardCharsets.UTF_8));
    try {
      work.run();
    } finally {
      System.setErr(usual);
    }
    return caught.toString(StandardCharsets.UTF_8);
  }
}
