package org.fracepi.data;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import org.fracepi.support.internal.text.table.TableFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

class CaseFilesTest extends ReadingTestBase {
  private static final String CLEAN = "date,cases,rate\n2020-03-12,987,1.5\n2020-03-13,1234,2.25\n";
  private static final String EXPECTED =
      "date LOCAL_DATE [2020-03-12, 2020-03-13]\n"
          + "cases INTEGER [987, 1234]\n"
          + "rate DOUBLE [1.5, 2.25]";

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "date;cases;rate\r\n12.03.2020;987;1,5\r\n13.03.2020;1.234;2,25",
        "date\tcases\trate\r3/12/20\t987\t1.5\r3/13/20\t1,234\t2.25\r",
        "date cases rate\n2020-03-12 18:00 987 1,5\r\n2020-03-13 6:00 PM 1234 2,25\n",
        "Cases in Italy, by day\n\n date cases rate\n 12 Mar 2020  987 1.5\n 13 Mar 2020 1234 2.25",
        "Daily report\n"
            + "Exported 2020-05-01\n"
            + "date cases rate\n"
            + "2020-03-12 987 1.5\n"
            + "2020-03-13 1234 2.25",
        "date          cases  rate\n12 Mar 2020     987  1.5\n13 Mar 2020   1 234  2.25\n",
        "# date cases rate\n2020-03-12 987 1.5\n# a \"remark\n2020-03-13 1234 2.25\n",
        "sep=|\ndate|cases|rate\n20200312|987|1.5\n20200313|1'234|2.25\n",
        "date, cases, rate,\n"
            + "\"March 12, 2020\", 987.0, 1.5,\n\n"
            + ",,,\n"
            + "\"March 13, 2020\", \"1,234\", 2.25,\n",
        "date,cases,rate\n43902,9.87E+2,\"1,5\"\n43903,1234,\"2,25\"\n",
        "Source,WHO,\nUpdated,2020-05-01,\n,,\n" + CLEAN,
        "Cases; by day; Italy\nPopulation,60000000\n" + CLEAN,
        "Period,2020-03-12,2020-03-13\n\n" + CLEAN,
        "date,cases,rate\n"
            + ",(people),(%)\n"
            + "2020-03-12T23:00:00-05:00,987,1.5\n"
            + "2020-03-13T00:00Z,1234,2.25",
        "date,cases,rate\n2020/3/12,987,1.5\ndate,cases,rate\n2020/3/13,1234,2.25\n",
        "date;cases;rate\n12 März 2020;987;1,5\n13-mar-20;1\u00A0234;2,25\n",
        CLEAN + "Total,2221,3.75\nSource: a ministry, 2020\n"
      })
  void aFileAsPeopleSaveItGivesTheCleanTable(String text) {
    assertThat(contents(read(text))).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "windows-1252,false"
  })
  void encodingsAreRecognised(String charset, boolean mark) {
    String text =
        (mark ? "\uFEFF" : "") + "day,region\n" + "1,Lima\n".repeat(1000) + "2,Côte d’Ivoire\n";
    Table table = read(text.getBytes(Charset.forName(charset)), NONE);
    assertThat(table.columnNames()).containsExactly("day", "region");
    assertThat(table.getString(1000, 1)).isEqualTo("Côte d’Ivoire");
    assertThat(notes().contains("Windows-1252")).isEqualTo(charset.equals("windows-1252"));
  }

  @Test
  void optionsNameTheEncodingHeaderAndSeparator() {
    byte[] bytes = "x\nрегион:1:2\nОмск:5:6\n".getBytes(Charset.forName("windows-1251"));
    ReadOptions options = NONE.encoding("windows-1251").headerRow(2).separator(':');
    assertThat(contents(read(bytes, options)))
        .isEqualTo("регион STRING [Омск]\n1 INTEGER [5]\n2 INTEGER [6]");
    assertThat(options)
        .hasToString("readOptions().encoding(\"windows-1251\").headerRow(2).separator(':')");
    assertThat(NONE).hasToString("readOptions()");
  }

  @Test
  void aCleanFileNeedsNoNoteAndLeftOutNumbersGetOne() {
    read("Cases by day\n" + CLEAN);
    assertThat(notes()).isEmpty();
    read("Population,5\n" + CLEAN + "Total,2221,\n");
    assertThat(notes()).contains("row 1 ('Population')", "row 5 ('Total')");
    read(CLEAN + "2020-03-14,1,234,\n");
    assertThat(notes()).contains("Row 4 has more cells");
  }

  @Test
  void missingCellsStayMissing() {
    Table table =
        read(
            "day,land,cases\n0,NA,\n1,NA,n/a\n2,NA,-\n3,NA\n4,NA,-99\n5,ZA,0\n",
            NONE.missing("-99"));
    assertThat(Cases.counts(table, "cases")).containsExactly(NaN, NaN, NaN, NaN, NaN, 0);
    assertThat(table.stringColumn("land").asList()).containsOnly("NA", "ZA");
    assertThat(notes()).contains("Row 5 has fewer cells");
  }

  @Test
  void leadingRowsWithoutCountsAreKept() {
    assertThat(Cases.counts(read("date,cases\n2020-03-01,\n2020-03-02\n2020-03-03,4\n"), "cases"))
        .containsExactly(NaN, NaN, 4);
    assertThat(Cases.counts(read("land,1/22/20,1/23/20\nA,NA,NA\nB,1,2\nC,,\n"), "value"))
        .containsExactly(NaN, NaN, 1, 2, NaN, NaN);
  }

  @Test
  void ambiguousDatesNameTheirOptions() {
    String text = "date,cases\n01/02/2020,1\n01/03/2020,2\n";
    assertRefused(
        text, "row 2, column 1 (date)", "dayFirst() for 2020-02-01", "monthFirst() for 2020-01-02");
    assertThat(read(text, NONE.dayFirst()).dateColumn(0).get(1)).isEqualTo("2020-03-01");
    assertThat(read(text, NONE.monthFirst()).dateColumn(0).get(1)).isEqualTo("2020-01-03");
    String years = "date,cases\n20-03-14,1\n20-03-15,2\n";
    assertRefused(years, "yearFirst() for 2020-03-14");
    assertThat(read(years, NONE.yearFirst()).dateColumn(0).get(1)).isEqualTo("2020-03-15");
    assertThat(read("date,n\n14/03/20,1\n15/03/20,2\n").dateColumn(0).get(1))
        .isEqualTo("2020-03-15");
  }

  @Test
  void ambiguousNumbersNameTheirOptions() {
    String text = "day;cases\n0;888\n1;1.128\n";
    assertRefused(
        text, "row 3, column 2 (cases)", "decimalPoint() for 1.128", "decimalComma() for 1128");
    assertThat(Cases.counts(read(text, NONE.decimalComma()), "cases")).containsExactly(888, 1128);
    assertThat(Cases.counts(read(text, NONE.decimalPoint()), "cases")).containsExactly(888, 1.128);
    assertRefused("day,Lat,cases\n0,45.5,888\n1,45.5,1.128\n", "ambiguous");
    assertRefused("day;cases\n0;5\n1;888\n" + "2;1.128\n".repeat(5) + "3;1.28\n", "ambiguous");
  }

  @Test
  void aMarkTakenFromOtherColumnsIsReported() {
    assertThat(Cases.counts(read("rate;cases\n0,5;1.128\n"), "cases")).containsExactly(1128);
    assertThat(notes()).contains("read as 1128", "decimalPoint()");
  }

  @Test
  void theLastRowCanSettleAWholeColumn() {
    Table table =
        read("date;cases\n" + "01/02/2020;1.234\n".repeat(5000) + "13/02/2020;1.234.567\n");
    assertThat(table.dateColumn(0).get(0)).isEqualTo("2020-02-01");
    assertThat(table.intColumn(1).get(0)).isEqualTo(1234);
  }

  @Test
  void aBadCellIsReportedWithItsRowAndColumn() {
    assertRefused(
        "Title\n\nday,cases\n1,5\n2,6\n3,12o\n", "cases.csv", "'12o' in row 6, column 2 (cases)");
    assertRefused(CLEAN + "2020-02-30,1,1\n", "'2020-02-30' in row 4, column 1 (date)");
    assertRefused(CLEAN + "soon,1,1\n", "'soon' in row 4, column 1 (date)");
    assertRefused(CLEAN + "soon,many,\n2020-03-15,1,1\n", "'soon' in row 4");
    assertRefused("day,n\n1,1\n2,1\n3,1e999\n", "'1e999' in row 4");
    assertRefused("day;rate\n1;1.5\n2;1.5\n3;2,5\n", "'2,5' in row 4, column 2 (rate)");
    assertRefused(CLEAN + "2020-03-14,1,234,1.5\n", "row 4, column 4", "quotes");
    assertRefused(CLEAN + "2020-03-14,\"1,1\n2020-03-15,1,1\n", "Row 4 opens a quote");
    assertRefused("date,n\n13/03/2020,1\n14/03/2020,1\n03/15/2020,1\n", "'03/15/2020' in row 4");
    assertRefused("date,n\nsoon,1\nlater,1\n", "'soon' in row 2");
    assertRefused("date,n\nfirst,many\n2020-03-02,5\n2020-03-03,6\n", "'first' in row 2");
    assertRefused("day a b\n0 1 2\n1 3\n", "Row 3", "NA");
    assertRefused("land,1/22/20,1/23/20\nA,1,2\nB,3,x\n", "'x' in row 3, column 3 (1/23/20)");
    assertRefused("land,1/22/20,1/2x/20,1/24/20\nA,1,2,3\n", "'1/2x/20' in row 1, column 3");
    assertRefused("land,1/22/20,1/22/20\nA,1,2\n", "repeats a date");
  }

  @Test
  void textColumnsKeepTheirCells() {
    Table table =
        read("day,code,note\n0,01001,\"two\nlines, \"\"quoted\"\"\"\n1,85+,\n", NONE.text("code"));
    assertThat(table.stringColumn("code").asList()).containsExactly("01001", "85+");
    assertThat(table.getString(0, "note")).isEqualTo("two\nlines, \"quoted\"");
  }

  @Test
  void oneColumnPerDateBecomesOneRowPerDate() {
    assertThat(
            contents(
                read(
                    "Report\n"
                        + "Country,Lat,1/23/20,1/22/20\n"
                        + ",,-,-\n"
                        + "\"Korea, South\",36.125,2,1\n"
                        + "Italy,41.872,,3\n")))
        .isEqualTo(
            """
            Country STRING [Korea, South, Korea, South, Italy, Italy]
            Lat DOUBLE [36.125, 36.125, 41.872, 41.872]
            date LOCAL_DATE [2020-01-22, 2020-01-23, 2020-01-22, 2020-01-23]
            value INTEGER [1, 2, 3, null]\
            """);
  }

  @Test
  void twoDatesInARowDoNotMakeAHeader() {
    Table table = read("from,to,cases\n2020-03-01,2020-03-07,\n2020-03-08,2020-03-14,5\n");
    assertThat(table.columnNames()).containsExactly("from", "to", "cases");
    assertThat(table.rowCount()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cases.xlsx", "cases-1904.xlsx"})
  void workbooksAreRead(String name) throws Exception {
    Path book = Path.of(getClass().getResource("/data/" + name).toURI());
    assertThat(contents(CaseFiles.read(book, NONE)))
        .isEqualTo(
            """
            date LOCAL_DATE [2020-03-01, 2020-03-02, 2020-03-03]
            region STRING [São Paulo, São Paulo, São Paulo]
            cases INTEGER [987, null, 12345]
            rate DOUBLE [1.234, 2.125, 3.001]\
            """);
    assertThat(notes()).contains("sheet(\"Wide\")");
    assertThat(Cases.counts(CaseFiles.read(book, NONE.sheet("wide")), "value"))
        .containsExactly(1, NaN, 4, 5);
    assertThatThrownBy(() -> CaseFiles.read(book, NONE.sheet("Error")))
        .hasMessageContaining("'#DIV/0!' in row 3, column 2");
    assertThat(Cases.counts(CaseFiles.read(book, NONE.sheet("Formula")), "cases"))
        .containsExactly(1, NaN, 3);
    assertThatThrownBy(() -> CaseFiles.read(book, NONE.sheet("Wid")))
        .hasMessageContaining("Did you mean 'Wide'?");
    assertThatThrownBy(() -> read(Arrays.copyOf(Files.readAllBytes(book), 900), NONE))
        .hasMessageContaining("damaged");
  }

  @Test
  void whatIsNoTableIsRefused() {
    assertRefused("", "empty");
    assertRefused("date,cases\n", "No table");
    assertRefused("Dear all,\nthe file follows soon.\nYours\n", "No table");
    assertRefused("<!DOCTYPE html><html>", "web page");
    assertRefused("[{\"day\": 1}]", "JSON");
    assertThatThrownBy(() -> CaseFiles.read(folder, NONE)).hasMessageContaining("folder");
    assertThatThrownBy(() -> CaseFiles.read(folder + "/none.csv", NONE))
        .hasMessageContaining("no file");
  }

  @Test
  void aFileOverTheLimitIsRefusedUnread() throws IOException {
    Path file = folder.resolve("large.csv");
    try (var sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(TableFile.MOST_BYTES + 1L);
    }
    assertThatThrownBy(() -> CaseFiles.read(file, NONE)).hasMessageContaining("limit is 256 MB");
  }

  @Test
  void anInterruptStopsReading() throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), CLEAN);
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> CaseFiles.read(file, NONE))
          .isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }
}
