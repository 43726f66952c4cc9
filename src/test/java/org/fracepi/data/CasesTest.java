package org.fracepi.data;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.fracepi.data.internal.time.Timeline;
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
    assertThatThrownBy(() -> Cases.days(read("ward,cases\n1,2\n")))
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
    assertThat(Cases.counts(daily, "cases")).containsExactly(NaN, 5, -2, NaN, -1, 8);
    assertThat(notes()).contains("day 2 (by 2), day 4 (by 1)", "day 7 follows day 4");
    assertThat(totals.intColumn("cases").get(0)).isEqualTo(20);
  }

  @Test
  void aRiseCoversTheGapBeforeIt() {
    Table totals = read("day,total\n1,0\n2,4\n3,\n4,15\n5,\n6,40\n7,52\n");
    Table daily = Cases.daily(totals, "total");
    assertThat(Cases.counts(daily, "total")).containsExactly(0, 4, NaN, 11, NaN, 25, 12);
    assertThat(notes()).contains("day 4, day 6", "since the last known total");
    assertThat(Timeline.of(Cases.between(daily, 4, 7)).covered("total"))
        .containsExactly(2, NaN, 2, 1);
    assertThat(contents(Cases.cumulative(daily, "total"))).isEqualTo(contents(totals));
  }

  @Test
  void oneCallMarksNegativeCountsAsMissing() {
    Table table = read("day,cases\n0,15\n1,-2\n2,0\n");
    assertThat(Cases.counts(Cases.withoutNegatives(table, "cases"), "cases"))
        .containsExactly(15, NaN, 0);
    assertThat(notes()).contains("sum of -2");
    assertThat(Cases.counts(table, "cases")).containsExactly(15, -2, 0);
  }

  @Test
  void aLineListIsCountedInOneCall() {
    Table list = read("id,onset\n1,2020-03-01\n2,2020-03-03\n3,2020-03-03\n4,2020-03-04\n");
    assertThatThrownBy(() -> Cases.days(list))
        .hasMessageContaining("countByDate(table)")
        .hasMessageNotContaining("sumByDate");
    assertThat(Cases.counts(Cases.countByDate(list), "cases")).containsExactly(1, 0, 2, 1);
    assertThat(Cases.days(Cases.countByDate(list))).containsExactly(0, 1, 2, 3);

    Table two =
        read("sex,onset,report\nf,2020-03-02,2020-03-05\nm,,2020-03-05\nf,2020-03-01,2020-03-07\n");
    assertThat(Cases.counts(Cases.countByDate(two, "report"), "cases")).containsExactly(2, 0, 1);
    assertThat(Cases.counts(Cases.countByDate(two, "onset"), "cases")).containsExactly(1, 1);
    assertThat(notes()).contains("no onset: 1 of 3");
  }

  @Test
  void aLineListIsCountedOnItsOwnCalendar() {
    assertThat(counted("onset\n2020-03-03\n2020-03-01\n2020-03-03\n")).containsExactly(1, 0, 2);
    assertThat(counted("id,month\n1,Jan 2020\n2,Mar 2020\n3,Mar 2020\n")).containsExactly(1, 0, 2);
    assertThat(counted("id,day\n1,0.5\n2,2\n3,2.9\n")).containsExactly(1, 0, 2);
    assertThat(counted("id,year,week\n1,2020,52\n2,2021,1\n3,2021,1\n")).containsExactly(1, 0, 2);
  }

  @Test
  void aLineListWithASpreadsheetsNumbersNamesItsOption() {
    String list = "id,onset\n1,43891\n2,43893\n";
    assertThatThrownBy(() -> Cases.countByDate(read(list), "onset"))
        .hasMessageContaining(NONE.time("onset").toString());
    assertThat(Cases.days(Cases.countByDate(read(list, NONE.time("onset"))), "2020-03-01"))
        .containsExactly(0, 1, 2);
  }

  @Test
  void wordsAmongTheDatesOfOnsetAreNamedWhenThoseAreCounted() {
    String list =
        "Report date,onset\n23/01/2020,21/01/2020\n23/01/2020,Well\n24/01/2020,20/01/2020\n";
    assertThat(counted(list)).containsExactly(2, 1);
    assertThatThrownBy(() -> Cases.countByDate(read(list), "onset"))
        .hasMessageContaining(NONE.missing("Well").toString());
    assertThat(Cases.counts(Cases.countByDate(read(list, NONE.missing("Well")), "onset"), "cases"))
        .containsExactly(1, 1);
  }

  private double[] counted(String list) {
    return Cases.counts(Cases.countByDate(read(list)), "cases");
  }

  @Test
  void aSumDoesNotCountATotalTwice() {
    Table table = read("land,2019,2020\nGesamt,3,7\nNord,1,3\nSüd,2,4\n");
    assertThat(Cases.counts(Cases.sumByDate(table, "value"), "value")).containsExactly(3, 7);
    assertThat(notes()).contains("totals already");
    assertThat(Cases.counts(Cases.sumByDate(Cases.region(table, "Gesamt"), "value"), "value"))
        .containsExactly(3, 7);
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
