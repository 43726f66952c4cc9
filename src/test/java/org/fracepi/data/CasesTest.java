package org.fracepi.data;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class CasesTest extends ReadingTestBase {
  private static final String WIDE =
      """
      State,Country,3/13/20,3/14/20,3/15/20
      ,France,1,2,4
      Réunion,France,10,,30
      ,Georgia,0,1,1
      Georgia,US,5,6,7
      ,"Korea, South",7,8,9
      """;

  @Test
  void regionsAreFoundByName() {
    Table all = read(WIDE);
    assertThat(Cases.counts(Cases.region(all, "reunion"), "value")).containsExactly(10, NaN, 30);
    assertThat(Cases.counts(Cases.region(all, "France", ""), "value")).containsExactly(1, 2, 4);
    assertThat(Cases.counts(Cases.region(all, "State=Georgia"), "value")).containsExactly(5, 6, 7);
    assertThatThrownBy(() -> Cases.region(all, "Georgia"))
        .hasMessageContaining("\"Country=Georgia\"");
    assertThatThrownBy(() -> Cases.region(all, "Frnace"))
        .hasMessageContaining("Did you mean 'France'?");
    assertThatThrownBy(() -> Cases.region(all, "South Korea"))
        .hasMessageContaining("'Korea, South'?");
    assertThat(contents(all)).isEqualTo(contents(read(WIDE)));
  }

  @Test
  void severalSeriesMustBeSummedFirst() {
    Table france = Cases.region(read(WIDE), "France");
    assertThatThrownBy(() -> Cases.daily(france, "value"))
        .hasMessageContainingAll("2020-03-13", "sumByDate");
    assertThatThrownBy(() -> Cases.days(france)).hasMessageContaining("sumByDate");
    assertThat(contents(Cases.sumByDate(france, "value")))
        .isEqualTo(
            "date LOCAL_DATE [2020-03-13, 2020-03-14, 2020-03-15]\nvalue INTEGER [11, null, 34]");
  }

  @Test
  void windowsIncludeBothEnds() {
    Table korea = Cases.region(read(WIDE), "Korea, South");
    Table late = Cases.between(korea, "2020-03-14", "2020-03-15");
    assertThat(Cases.counts(late, "value")).containsExactly(8, 9);
    assertThat(Cases.days(late)).containsExactly(0, 1);
    assertThat(Cases.days(late, "2020-02-28")).containsExactly(15, 16);
    assertThat(contents(Cases.between(korea, 1, 2))).isEqualTo(contents(late));
    assertThatThrownBy(() -> Cases.between(korea, "2021-01-01", "2021-02-01"))
        .hasMessageContaining("runs from 2020-03-13 to 2020-03-15");
    assertThatThrownBy(() -> Cases.between(korea, 2, 1)).hasMessageContaining("earlier end first");
    assertThatThrownBy(() -> Cases.between(korea, "1/3/20", "x")).hasMessageContaining("'1/3/20'");
  }

  @Test
  void dayNumbersStandInForDates() {
    Table table = read("cases,Day\n5,3\n6,4.5\n9,7\n");
    assertThat(Cases.days(Cases.between(table, 4, 7))).containsExactly(4.5, 7);
    assertThatThrownBy(() -> Cases.days(table, "2020-01-01")).hasMessageContaining("day numbers");
    assertThatThrownBy(() -> Cases.days(read("week,cases\n1,2\n")))
        .hasMessageContaining("no dates");
    assertThatThrownBy(() -> Cases.days(read("day,cases\n1,2\n,3\n")))
        .hasMessageContaining("empty in row 2");
    assertThatThrownBy(() -> Cases.counts(table, "case"))
        .hasMessageContaining("Did you mean 'cases'?");
  }

  @Test
  void dailyCountsKeepFallsAndGaps() {
    Table totals = read("day,cases\n7,20\n0,10\n1,15\n2,13\n3,\n4,12\n");
    Table daily = Cases.daily(totals, "cases");
    assertThat(Cases.days(daily)).containsExactly(0, 1, 2, 3, 4, 7);
    assertThat(Cases.counts(daily, "cases")).containsExactly(NaN, 5, -2, NaN, NaN, 8);
    assertThat(notes()).contains("day 2 (by 2), day 4 (by 1)", "day 7 follows day 4");
    assertThat(totals.intColumn("cases").get(0)).isEqualTo(20);
  }

  @Test
  void cumulativeUndoesDaily() {
    Table fromZero = read("day,cases\n0,0\n1,2000000000\n2,4000000000\n");
    assertThat(contents(Cases.cumulative(Cases.daily(fromZero, "cases"), "cases")))
        .isEqualTo(contents(fromZero));
    Table daily = Cases.daily(read("day,cases\n0,10\n1,15\n2,18\n"), "cases");
    assertThat(Cases.counts(Cases.cumulative(daily, "cases", 10), "cases"))
        .containsExactly(NaN, 15, 18);
    assertThat(notes()).isEmpty();
  }

  @Test
  void aMissingCountLeavesLaterTotalsUnknown() {
    Table totals = Cases.cumulative(read("day,cases\n0,3\n1,-1\n2,\n3,4\n"), "cases");
    assertThat(Cases.counts(totals, "cases")).containsExactly(3, 2, NaN, NaN);
    assertThat(notes()).contains("missing on day 2", "negative: day 1");
  }
}
