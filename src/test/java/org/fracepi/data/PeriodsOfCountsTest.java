package org.fracepi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.fracepi.FracEpi.fit;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.readCases;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fracepi.fit.Fit;
import org.fracepi.model.Model;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

/** A count is fitted over its own period, however the file names that. */
class PeriodsOfCountsTest extends ReadingTestBase {
  private static final Model DECAY =
      model("compartments I = 5000, R = 0; parameters g = 0.01; I -> R : g*I");

  /** A Monday that starts a year. The American weeks start a day earlier. */
  private static final LocalDate FIRST = LocalDate.of(2024, 1, 1);

  private static final int ROWS = 8;

  /** A header, the cells as a pattern for the period's first day or its last, and its length. */
  private record Layout(
      String header, String pattern, boolean byLastDay, java.time.Period length, LocalDate first) {
    Layout(String header, String pattern, boolean byLastDay, String length) {
      this(
          header,
          pattern,
          byLastDay,
          java.time.Period.parse(length),
          header.startsWith("MMWR") ? FIRST.minusDays(1) : FIRST);
    }

    LocalDate start(int row) {
      return first.plus(length.multipliedBy(row));
    }

    String cells(int row) {
      LocalDate last = start(row + 1).minusDays(1);
      return DateTimeFormatter.ofPattern(pattern, Locale.UK)
          .format(byLastDay ? last : start(row))
          .replace("…", " to " + last);
    }
  }

  private static final List<Layout> LAYOUTS =
      List.of(
          new Layout("date", "yyyy-MM-dd", false, "P1D"),
          new Layout("year,month,day", "yyyy,M,d", false, "P1D"),
          new Layout("year,day of year", "yyyy,D", false, "P1D"),
          new Layout("day", "D", false, "P1D"),
          new Layout("Year,Week", "YYYY,w", false, "P1W"),
          new Layout("yy,week", "YY,w", false, "P1W"),
          new Layout("date", "YYYY-'W'ww", false, "P1W"),
          new Layout("yearweek", "YYYYww", false, "P1W"),
          new Layout("week", "w", false, "P1W"),
          new Layout("week", "yyyy-MM-dd", false, "P1W"),
          new Layout("week_start", "yyyy-MM-dd", false, "P1W"),
          new Layout("Week ending", "d MMM yyyy", true, "P1W"),
          new Layout("week,date", "w,yyyy-MM-dd", true, "P1W"),
          new Layout("period", "yyyy-MM-dd…", false, "P1W"),
          new Layout("MMWR year,MMWR week", "YYYY,w", true, "P1W"),
          new Layout("MMWR week,date", "w,yyyy-MM-dd", true, "P1W"),
          new Layout("start", "yyyy-MM-dd", false, "P2W"),
          new Layout("month", "MMM-yyyy", false, "P1M"),
          new Layout("year,month", "yyyy,M", false, "P1M"),
          new Layout("date", "yyyy-MM-dd", false, "P1M"),
          new Layout("date", "yyyy-MM-dd", true, "P1M"),
          new Layout("quarter", "yyyy 'Q'Q", false, "P3M"),
          new Layout("date", "yyyy-MM-dd", true, "P3M"),
          new Layout("Year", "yyyy", false, "P1Y"),
          new Layout("date", "yyyy-MM-dd", true, "P1Y"));

  @Property(tries = 2, seed = "22")
  void everyLayoutGivesBackTheSameParameters(@ForAll long seed) throws IOException {
    var random = new Random(seed);
    Path file = Files.createTempFile("periods", ".csv");
    try {
      for (Layout layout : LAYOUTS) {
        double rate = (0.5 + random.nextDouble()) / day(layout, ROWS);
        double size = 1000 + 9000 * random.nextDouble();
        for (int absent : new int[] {-1, 1 + random.nextInt(ROWS - 2)}) {
          IntToDoubleFunction left = row -> size * Math.exp(-rate * day(layout, row));
          Files.writeString(
              file,
              IntStream.range(0, ROWS)
                  .filter(row -> row != absent)
                  .mapToObj(
                      row ->
                          layout.cells(row)
                              + ","
                              + (left.applyAsDouble(row) - left.applyAsDouble(row + 1)))
                  .collect(Collectors.joining("\n", layout.header + ",n\n", "")));
          Table table = absent < 0 ? readCases(file) : Cases.sumByDate(readCases(file), "n");
          Fit fit =
              fit(DECAY.with("g", 2 * rate))
                  .to("new I -> R", table, "n")
                  .dayZero(layout.first.toString())
                  .estimating("g", "I")
                  .starts(1)
                  .run();
          assertThat(new double[] {fit.estimate("g") / rate, fit.estimate("I") / size})
              .as("%s without row %s", layout, absent)
              .containsExactly(new double[] {1, 1}, within(1e-5));
        }
      }
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void weeklyCountsOfAnOrdinaryEpidemicShowNoMemory() {
    Model sir =
        model(
            "compartments S = N - I, I = 20, R = 0; infected I; parameters N = 50000, beta = 0.35,"
                + " gamma = 0.25; S -> I : beta*S*I/N; I -> R : gamma*I");
    Table weeks = readCases(sample("weeks-exact.csv"));
    Fit free =
        fit(sir)
            .to("new S -> I", weeks, "Cases")
            .poisson()
            .starts(1)
            .estimating("beta", "gamma", "order")
            .run();
    assertThat(free.estimate("order")).isCloseTo(1, within(0.002));
    assertThat(free.estimate("R0")).isCloseTo(1.5, within(0.005));
    assertThat(free.winner()).isEqualTo("order 1");
    assertThat(free.toString()).contains("The first covers 2024-01-01 to 2024-01-07");

    Fit gap =
        fit(sir.with("gamma", 0.2))
            .to("new S -> I", weeks.dropRows(7), "date", "Cases")
            .poisson()
            .starts(1)
            .estimating("beta", "I")
            .holdingOut(7)
            .run();
    assertThat(gap.estimate("beta")).isCloseTo(0.3, within(2e-4));
    assertThat(gap.estimate("I")).isCloseTo(20, within(0.1));
    assertThat(gap.toString()).contains("Absent rows are gaps");
    assertThat(gap.predict("new S -> I", weeks.last(1))[0]).isCloseTo(2501, within(3.0));
    Table ahead = gap.forecast(14).table();
    assertThat(ahead.dateColumn("date").asList())
        .containsExactly(FIRST.plusWeeks(11), FIRST.plusWeeks(12));
    assertThat(ahead.doubleColumn("forecast").get(0)).isCloseTo(2501, within(3.0));
  }

  @Test
  void aBareDateEndsItsPeriodUnlessAnOptionSaysOtherwise() {
    String weekly = "date,n\n2024-01-08,7\n2024-01-15,7\n2024-01-29,7\n";
    assertThat(line("new -> X", read(weekly)).toString())
        .contains("2024-01-01 to 2024-01-07", NONE.covers("week starting").toString());
    assertThat(line("new -> X", read(weekly, NONE.covers("week starting"))).toString())
        .contains("2024-01-08 to 2024-01-14");
    assertThat(fitted(line("new -> X", read(weekly, NONE.covers("since the row before")))))
        .containsExactly(new double[] {14 / 3.0, 14 / 3.0, 28 / 3.0}, within(1e-5));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> NONE.covers("weekly"))
        .withMessageContaining("week starting");
  }

  @Test
  void aChoiceOfRowsKeepsTheirPeriod() {
    // 4 January 2026 starts MMWR week 1, and ends ISO week 1.
    Table american = read("YEAR,WEEK,n\n2025,52,7\n2025,53,7\n2026,1,7\n2026,2,7\n");
    assertThat(line("new -> X", american.last(2)).toString()).contains("2026-01-04 to 2026-01-10");
    Table iso = read("year,week,n\n2024,2,7\n2024,3,7\n2024,4,7\n");
    assertThat(line("new -> X", iso.dropRows(1)).toString()).contains("2024-01-08 to 2024-01-14");
  }

  @Test
  void irregularReportsAndRisesCountSinceTheRowBefore() {
    Table reports = read("date,n\n2024-01-03,2\n2024-01-06,3\n2024-01-11,5\n2024-01-12,1\n");
    assertThat(fitted(line("new -> X", reports)))
        .containsExactly(new double[] {2, 3, 5, 1}, within(1e-5));
    Table totals = read("year,week,n\n2024,1,7\n2024,2,14\n2024,4,28\n");
    assertThat(fitted(line("cumulative -> X", totals)))
        .containsExactly(new double[] {7, 14, 28}, within(1e-5));
    assertThat(fitted(line("new -> X", Cases.daily(totals, "n"))))
        .containsExactly(new double[] {7, 14}, within(1e-5));
  }

  private static Fit line(String quantity, Table table) {
    return fit(model("compartments X = 0; parameters a = 2; -> X : a"))
        .to(quantity, table, "n")
        .dayZero("2024-01-01")
        .estimating("a")
        .starts(1)
        .run();
  }

  private static double[] fitted(Fit fit) {
    return fit.residuals().doubleColumn("fitted").asDoubleArray();
  }

  private static double day(Layout layout, int row) {
    return (double) ChronoUnit.DAYS.between(layout.first, layout.start(row));
  }
}
