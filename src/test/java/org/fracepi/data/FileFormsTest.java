package org.fracepi.data;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

/** Made-up numbers in the layouts that agencies use. */
class FileFormsTest extends ReadingTestBase {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "country,2004,2005,2006\nIslandia,5,9,14\nBorduria,1,2,3\n",
        "country 2004 2005 2006\nIslandia 5 9 14\nBorduria 1 2 3\n",
        ",2004年,2005年,2006年\nIslandia,5,9,14\nBorduria,1,2,3\n合計,6,11,17\n注：数値は速報値である\n",
        "\"District\";\"2004\";\"2005\";\"2006\"\n"
            + "\"Islandia\";5;9;14\n"
            + "\"Borduria\";1;2;3\n"
            + " Notes on the table\n"
            + " Figures may change when late reports come in\n"
            + " Up to May 2018 two were one\n"
            + " From June 2018 they are counted apart\n",
        "\"Data Source\",\"Indicators\",\n\n"
            + "\"Last Updated Date\",\"2024-06-28\",\n\n"
            + "\"Country Name\",\"Code\",\"2004\",\"2005\",\"2006\",\n"
            + "\"Islandia\",\"ISL\",\"5\",\"9\",\"14\",\n"
            + "\"Borduria\",\"BOR\",\"1\",\"2\",\"3\",\n",
        "Country Name,2004 [YR2004],2005 [YR2005],2006 [YR2006]\nIslandia,5,9,14\nBorduria,1,2,3\n"
            + ",,,\nData from database: Indicators,,,\nLast Updated: 06/28/2024,,,\n",
        "freq,geo\\TIME_PERIOD\t2004 \t2005 \t2006 \n"
            + "A,Islandia\t5 \t9 b\t14 p\n"
            + "A,Borduria\t1 \t2 e\t3 \n",
        "Table 1: Cases by area,,,\n"
            + "This sheet has one table.,,,\n"
            + "Area,2004,2005,2006 [note 1]\n"
            + "Islandia,5,9,14 [p]\n"
            + "Borduria,1,2,3\n"
            + "Total,6,11,17\n"
            + "Footnotes,,,\n"
            + "1 Figures are provisional,,,\n"
            + "2,Areas are as of 2006,,\n",
        "TIME,2004,2005,2006\n"
            + "Islandia,5 [3-7],9,14\n"
            + "Borduria,1,2,3\n"
            + "Special value\n"
            + ":,not available\n"
            + "b,break in series\n",
        ",Cases,Cases,Cases\nCountry,2006,2005,2004\nIslandia,14,9,5\nBorduria,3,2,1\n",
        "country,X2004,X2005,X2006,Total\nIslandia,5,9,14,28\nBorduria,1,2,3,6\n"
      })
  void columnsHeadedByYearsBecomeRows(String text) {
    Table table = read(text);
    assertThat(table.rowCount()).isEqualTo(6);
    assertThat(table.columnNames()).endsWith("date", "value");
    Table islandia = Cases.sumByDate(Cases.region(table, "Islandia"), "value");
    assertThat(Cases.counts(islandia, "value")).containsExactly(5, 9, 14);
    assertThat(Cases.days(islandia, "2004-01-01")).containsExactly(0, 366, 731);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "area,Dec-2019,Jan-2020,Feb-2020\nA,5,9,14\n",
        "area,Dec-19,Jan-20,Feb-20\nA,5,9,14\n",
        "area,2019M12,2020M01,2020M02\nA,5,9,14\n",
        "area,2019-12,2020-01,2020-02\nA,5,9,14\n",
        "area,201912,202001,202002\nA,5,9,14\n",
        "Year,Jan,Feb,Dec\n2019,,,5\n2020,9,14,\n",
        "Month,2019,2020\nJanuary,,9\nFebruary,,14\nDecember,5,\nTotal,5,23\n"
      })
  void columnsHeadedByMonthsBecomeRows(String text) {
    Table table = Cases.between(read(text), "2019-12-01", "2020-02-01");
    Table series = Cases.sumByDate(table, "value");
    assertThat(Cases.counts(series, "value")).containsExactly(5, 9, 14);
    assertThat(Cases.days(series)).containsExactly(0, 31, 62);
  }

  @Test
  void aGridOfWeeksAndYearsBecomesOneSeries() {
    Table table =
        Cases.between(read("week,2019,2020\n1,4,7\n52,6,8\n53,,9\n"), "2019-12-23", "2021-01-01");
    assertThat(Cases.days(Cases.sumByDate(table, "value"))).containsExactly(0, 7, 364, 371);
    assertThat(Cases.counts(Cases.sumByDate(table, "value"), "value")).containsExactly(6, 7, 8, 9);
    assertThat(read("day,W1,W2\n0,5,6\n").columnNames()).containsExactly("day", "W1", "W2");
  }

  @Test
  void aPeriodWithoutACountIsARowOfData() {
    assertThat(Cases.counts(read("month,n\nJan-2020,NA\nFeb-2020,９．５\nMar-2020,NA\n"), "n"))
        .containsExactly(NaN, 9.5, NaN);
    assertThat(Cases.days(read("area,week,n\nA,2020-W01,-\nA,2020-W02,3\n"))).containsExactly(0, 7);
  }

  @Test
  void aBlockOfDetailsAboveASeriesIsLeftOut() {
    Table table =
        read(
            "Title,Deaths\n"
                + "CDID,ABCD\n"
                + "Unit,n\n"
                + "Release date,12-01-2024\n"
                + "Next release,15 May 2024\n"
                + "Notes,\n"
                + "2018,10\n"
                + "2019,12\n"
                + "2020,15\n"
                + "2021,9\n"
                + "2022,8\n"
                + "2023,7\n");
    assertThat(Cases.days(table, "2018-01-01")).startsWith(0, 365, 730);
    assertThat(Cases.counts(table, "column 2")).containsExactly(10, 12, 15, 9, 8, 7);
  }

  @Test
  void theWeeksOfAGridMayBeNamedAboveItsYears() {
    Table table = read("Meldewoche\tMeldejahr\t\n\t2019\t2020\n01\t4\t5\n02\t6\t7\n");
    assertThat(Cases.days(table)).containsExactly(0, 364, 7, 371);
  }

  @Test
  void countsNearTwoThousandAreNoHeader() {
    assertThat(read("area,a,b\nNorth,2001,2002\nSouth,5,6\n").columnNames())
        .containsExactly("area", "a", "b");
    assertThat(read("North,2001,2002\nSouth,5,6\n", NONE.noHeader()).rowCount()).isEqualTo(2);
    assertThat(Cases.days(read("2000,2010\n2001,1900\n2002,1800\n"))).containsExactly(0, 366, 731);
  }

  @Test
  void aGivenHeaderKeepsItsYearsAsNamesUntilTheUnitIsGiven() {
    String text = "country,2004,2005\nIslandia,5,9\n";
    assertThat(Cases.counts(read(text, NONE.headerRow(1)), "2005")).containsExactly(9);
    assertThat(notes()).contains(".timeIn(\"years\")");
    assertThat(Cases.days(read(text, NONE.headerRow(1).timeIn("years")))).containsExactly(0, 366);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0\t8\n7\t12\n14\t20\n",
        "Weekly report\n\n0\t8\n7\t12\n14\t20\n",
        "# Source: clinic\n0 8\n7 12\n14 20\n",
        "0,8\n7,12\n14,20\n",
        "0, 8\n7, 12\n14, 20\n",
        "# all made up\n  0   8\n  7  12\n 14  20\n",
        "0;8,0\n7;12,0\n14;20,0\n",
        "0 8,0\n7 12,0\n14 20,0\n",
        "Cases by week in the town\n0,8\n7,12\n14,20\nSource: made up, in 2020\n",
        "2020-03-01,8\n2020-03-08,12\n2020-03-15,20\n",
        "2020-W10,8\n2020-W11,12\n2020-W12,20\n"
      })
  void aFileWithoutAHeaderKeepsEveryRow(String text) {
    Table table = read(text);
    assertThat(Cases.counts(table, "column 2")).containsExactly(8, 12, 20);
    assertThat(Cases.days(table)).containsExactly(0, 7, 14);
    assertThat(notes()).contains("no header");
  }

  @Test
  void numbersMayNameColumnsBesideTheTime() {
    assertThat(Cases.counts(read("day,0,15\n1,3,4\n2,5,6\n"), "15")).containsExactly(4, 6);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Admissions\n"
            + "District;spring;summer\n"
            + "North;4;10\n"
            + "South;6;20\n"
            + "West;1;5\n"
            + "Total;11;35\n"
            + "Source: made up\n",
        "District,spring\n"
            + "North,4\n"
            + "South,6\n"
            + "West,1\n"
            + "Grand total,11\n"
            + "1) Without day cases\n"
            + "2) As of May, 2020\n",
        "spring,District\n4,North\n6,South\n1,West\n11,Total\n",
        "day,spring\nTotal,11\n1,4\n2,6\n3,1\n",
        "year,month,spring\n2019,11,4\n2019,12,6\n2019,Total,10\n2020,1,1\n2020,Total,1\n",
        "day spring\n1 4\n2 6\n3 1\nThe last 2 days are not complete\n",
        "Notes\tYear\tspring\n"
            + "\t2018\t4\n"
            + "\t2019\t6\n"
            + "\t2020\t1\n"
            + "Total\t\t11\n"
            + "---\n"
            + "Dataset: Deaths, 1999-2020\n"
            + "1. Counts under 10 are hidden.\n"
      })
  void totalsAndFootnotesAreLeftOut(String text) {
    assertThat(Cases.counts(read(text), "spring")).containsExactly(4, 6, 1);
    assertThat(notes()).contains("Left out row");
  }

  @Test
  void aBadCellStopsOnlyTheUseOfItsColumn() {
    String text =
        "Visits\nYEAR,WEEK,CHILDREN,ALL\n2020,52,X,5\n2020,53,<5,9\n2021,1,6,14\n2021,2,4,11\n";
    Table table = read(text);
    assertThat(notes()).contains("'X' in row 3, column 3 (CHILDREN)");
    assertThat(Cases.days(table)).containsExactly(0, 7, 14, 21);
    assertThat(Cases.counts(table, "ALL")).containsExactly(5, 9, 14, 11);
    assertThat(Cases.counts(Cases.between(table, 14, 21), "CHILDREN")).containsExactly(6, 4);
    ReadOptions advice = NONE.missing("X", "<5");
    assertThatThrownBy(() -> Cases.counts(table, "CHILDREN"))
        .hasMessageContainingAll("'X'", advice.toString());
    assertThat(Cases.counts(read(text, advice), "CHILDREN")).containsExactly(NaN, NaN, 6, 4);
    assertThat(Cases.days(read("date,died,n\n2020-03-01,2020-02-30,1\n2020-03-02,2020-03-09,2\n")))
        .containsExactly(0, 1);
  }

  @Test
  void flagsDoNotHideANumberButAScaleDoes() {
    assertThat(Cases.counts(read("day,n\n1,5*\n2,6 p\n3,: c\n4,[x]\n"), "n"))
        .containsExactly(5, 6, NaN, NaN);
    assertThat(notes()).contains("'5*'");
    assertRefused("day,n\n1,5\n2,6 k\n", "'6 k'");
  }

  @Test
  void aWorkbookWithIsoDatesOpens() throws IOException {
    String rows =
        IntStream.rangeClosed(2, 3000)
            .mapToObj(
                row ->
                    "<row r=\"%1$s\"><c r=\"A%1$s\" t=\"d\"><v>2020-03-%2$s1T00:00:00.000Z</v></c><c r=\"B%1$s\"><v>1</v></c></row>"
                        .formatted(row, row % 2))
            .collect(Collectors.joining());
    String sheet =
        "<worksheet><sheetData><row r=\"1\"><c r=\"A1\" t=\"str\"><v>date</v></c><c r=\"B1\""
            + " t=\"str\"><v>n</v></c></row>"
            + rows
            + "</sheetData></worksheet>";
    var bytes = new ByteArrayOutputStream();
    try (var in = new ZipInputStream(getClass().getResourceAsStream("/data/cases.xlsx"));
        var out = new ZipOutputStream(bytes)) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        out.putNextEntry(new ZipEntry(entry.getName()));
        out.write(
            entry.getName().matches(".*/sheet\\d+.xml")
                ? sheet.getBytes(UTF_8)
                : in.readAllBytes());
      }
    }
    Table sums = Cases.sumByDate(read(bytes.toByteArray(), NONE), "n");
    assertThat(Cases.days(sums, "2020-03-01")).containsExactly(0, 10);
    assertThat(Cases.counts(sums, "n")).containsExactly(1500, 1499);
  }
}
