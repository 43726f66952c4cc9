package org.fracepi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchIllegalArgumentException;

import java.nio.charset.Charset;
import java.time.LocalDate;
import java.util.Arrays;
import org.fracepi.data.internal.time.Timeline;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

/** Each row is a header, the cells of its time with | between rows, the first date and the days. */
class TimeInFilesTest extends ReadingTestBase {
  @ParameterizedTest
  @CsvSource(
      delimiter = '!',
      textBlock =
          """
          year,month,day ! 2021,3,30|2021,3,31|2021,4,1 ! 2021-03-30 ! 0 1 2
          Day,Month,Year ! 28,Feb,2020|1,Mar,2020 ! 2020-02-28 ! 0 2
          Year,Month,Date ! 2020,1,31|2020,2,1 ! 2020-01-31 ! 0 1
          yy,month ! 99,12|00,1 ! 1999-12-01 ! 0 31
          year,month ! 68,12|69,1 ! 1968-12-01 ! 0 31
          Year of first symptoms,week ! 2020,53|2021,1 ! 2020-12-28 ! 0 7
          Ano Notif,Mês Sintomas ! 2020,1|2020,2 ! 2020-01-01 ! 0 31
          Rok,month ! 2019,11|2019,12|2020,1|2020,2 ! 2019-11-01 ! 0 30 61 92
          yr,mo,dy ! 2020,1,31|2020,2,1 ! 2020-01-31 ! 0 1
          Zeit (Wochen) ! 0|1 ! ! 0 7
          Jahr,Monat,Tag ! 2020,12,31|2021,1,1 ! 2020-12-31 ! 0 1
          年,月,日 ! 2020,1,31|2020,2,1 ! 2020-01-31 ! 0 1
          month,day ! 2020-01,31|2020-02,1 ! 2020-01-31 ! 0 1
          year,day of year ! 2019,365|2020,1|2020,2 ! 2019-12-31 ! 0 1 2
          year,week,day ! 2020,1,6|2020,1,7|2020,2,1 ! 2020-01-04 ! 0 1 2
          year,week,time ! 1950,2,1950.0000|1950,4,1950.0385|1950,6,1950.0769 ! 1950-01-09 ! 0 14 28
          time ! 1950.0000|1950.0385|1950.0769 ! 1950-01-01 ! 0 14 28
          year ! 1950.000|1950.038|1950.077 ! 1950-01-01 ! 0 14 28
          t ! 2019.917|2020.000|2020.083|2020.167 ! 2019-12-01 ! 0 31 62 91
          date ! 2020.25|2020.5|2020.75 ! 2020-04-01 ! 0 91 183
          date ! 202052|202053|202101 ! 2020-12-21 ! 0 7 14
          date ! 201911|201912|202001 ! 2019-11-01 ! 0 30 61
          yearweek ! 202001|202002 ! 2019-12-30 ! 0 7
          YYYYMM ! 202001|202002 ! 2020-01-01 ! 0 31
          시점 ! 2019.11|2019.12|2020.01 ! 2019-11-01 ! 0 30 61
          Year ! 2000|2001|2002 ! 2000-01-01 ! 0 366 731
          Period ! 2002|2001|2000 ! 2000-01-01 ! 731 366 0
          TimeDim ! 2000|2005 ! 2000-01-01 ! 0 1827
          Time,Time Code ! 2000,YR2000|2001,YR2001 ! 2000-01-01 ! 0 366
          Financial year ! 2018/19|2019/20 ! 2018-01-01 ! 0 365
          年度 ! 平成31年|令和2年 ! 2019-01-01 ! 0 365
          week ! 2020-W52|2020-W53|2021-W01 ! 2020-12-21 ! 0 7 14
          when ! 2020W52|2020W53|2021W1 ! 2020-12-21 ! 0 7 14
          week ! 2020-W52-7|2020-W53-1 ! 2020-12-27 ! 0 1
          year_week ! 2020-01|2020-02 ! 2019-12-30 ! 0 7
          date ! 2020-12|2020-13|2020-14 ! 2020-03-16 ! 0 7 14
          Woche ! KW 52/2020|KW 1/2021 ! 2020-12-21 ! 0 14
          Meldejahr,MW ! 2020,53|2021,1 ! 2020-12-28 ! 0 7
          Saison,Kalenderwoche ! 2019/20,52|2019/20,1 ! 2019-12-23 ! 0 7
          ISO_YEAR,ISO_WEEK ! 2015,52|2015,53|2016,1 ! 2015-12-21 ! 0 7 14
          Current MMWR Year,MMWR WEEK ! 2015,52|2016,1 ! 2015-12-27 ! 0 7
          YEAR,WEEK ! 2014,52|2014,53|2015,1 ! 2014-12-21 ! 0 7 14
          YEAR,WEEK ! 2015,51|2015,52|2016,1 ! 2015-12-20 ! 0 7 14
          epiweek ! 202553|202601 ! 2025-12-28 ! 0 7
          ano,semana epidemiológica ! 2020,53|2021,1 ! 2020-12-27 ! 0 7
          ano,SE ! 2020,53|2021,1 ! 2020-12-27 ! 0 7
          Year,Week number ! 2020,Week 53|2021,Week 1 ! 2020-12-28 ! 0 7
          發病年份,發病週別 ! 2020,1|2020,2 ! 2019-12-30 ! 0 7
          週 ! 2020年第1週|2020年第2週 ! 2019-12-30 ! 0 7
          month ! Jan-2020|Feb-2020|Mar-2020 ! 2020-01-01 ! 0 31 60
          month ! Dec-19|Jan-20|Feb-20 ! 2019-12-01 ! 0 31 62
          date ! 2020-01|2020-02 ! 2020-01-01 ! 0 31
          date ! 01/2020|02/2020 ! 2020-01-01 ! 0 31
          Title ! 2020 JAN|2020 FEB ! 2020-01-01 ! 0 31
          Year,Month ! 2019,December|2020,January ! 2019-12-01 ! 0 31
          Month,Month Code ! Jan. 2020,2020/01|Feb. 2020 (provisional),2020/02 ! 2020-01-01 ! 0 31
          LAST UPDATE,TIME_PERIOD ! 02/01/24 23:00:00,2020M01|02/01/24 23:00:00,2020M02 ! 2020-01-01 ! 0 31
          DateModified,Period ! 2024-01-26,2020|2023-05-02,2021 ! 2020-01-01 ! 0 366
          year,week ! 2020,1|,2|,3 ! 2019-12-30 ! 0 7 14
          Data As Of,Year ! 2024-01-26,2020|2024-01-26,2021 ! 2020-01-01 ! 0 366
          月份 ! 2020年1月|2020年2月 ! 2020-01-01 ! 0 31
          quarter ! 2019 Q4|2020 Q1|2020 Q2 ! 2019-10-01 ! 0 92 183
          period ! Q4 2019|Q1 2020 ! 2019-10-01 ! 0 92
          year,quarter ! 2019,Q4|2020,Q1 ! 2019-10-01 ! 0 92
          year,qtr ! 2019,4|2020,1 ! 2019-10-01 ! 0 92
          quarter ! 2019.4|2020.1|2020.2 ! 2019-10-01 ! 0 92 183
          日期 ! 2020年1月31日|2020年02月01日 ! 2020-01-31 ! 0 1
          日付 ! 令和元年12月31日(火)|令和２年１月１日（水） ! 2019-12-31 ! 0 1
          公表日 ! R2.1.31|R2.2.1 ! 2020-01-31 ! 0 1
          날짜 ! 2020년 1월 31일|2020. 2. 1. ! 2020-01-31 ! 0 1
          日期 ! 109/01/31|民國109年2月1日 ! 2020-01-31 ! 0 1
          기준일 ! 20200131|20200201 ! 2020-01-31 ! 0 1
          Time (weeks) ! 1|2|3 ! ! 7 14 21
          t [h] ! 0|12 ! ! 0 0.5
          time_years ! 0|2 ! ! 0 730.5
          weeks since onset ! 0|1 ! ! 0 7
          week ! 51|52|1|2 ! ! 0 7 14 21
          week ! 2|1|53|52 ! ! 21 14 7 0
          month ! Nov|Dec|Jan ! ! 0 30.4375 60.875
          day ! 30|31|1|2 ! ! 0 1 2 3
          week ! 2020-01-06 to 2020-01-12|2020-01-13 – 2020-01-19 ! 2020-01-06 ! 0 7
          day ! Day 1|Day 3 ! ! 1 3
          day ! 2000|2001 ! ! 2000 2001
          year,day ! 2019,40|2020,41 ! ! 40 41
          year,week ! 2019,8|2020,9 ! ! 56 63
          """)
  void timeIsRead(String header, String cells, LocalDate first, String days) {
    Table table = read(file(header, cells));
    double[] expected = Arrays.stream(days.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertThat(Cases.days(table)).containsExactly(expected);
    assertThat(Timeline.of(table).hasDates()).isEqualTo(first != null);
    if (first != null) {
      assertThat(Cases.days(table, first.toString())).containsExactly(expected);
    }
    assertThat(Cases.days(Cases.sumByDate(table, "cases"))).containsExactlyInAnyOrder(expected);
  }

  @Test
  void theAdviceOnAnUnclearTimeWorks() {
    String packed = file("date", "202003|202004");
    assertAdvice(packed, NONE.timeIn("weeks"), 0, 7);
    assertAdvice(packed, NONE.timeIn("months"), 0, 31);
    String weeks = file("year,week", "2014,50|2015,3");
    assertAdvice(weeks, NONE.isoWeeks(), 0, 35);
    assertAdvice(weeks, NONE.mmwrWeeks(), 0, 42);
    assertAdvice(file("month,day", "2,28|3,1"), NONE.startingIn(2020), 0, 2);
    assertAdvice(file("date", "30 Dec|31 Dec|1 Jan"), NONE.startingIn(2020), 0, 1, 2);
    assertAdvice(file("日期", "1月31日|2月1日"), NONE.startingIn(2020), 0, 1);
    assertAdvice(file("step", "3|5"), NONE.time("step").timeIn("days"), 3, 5);
    assertAdvice(
        file("year,t", "2018,1|2018,27|2019,53|2020,105"), NONE.timeIn("weeks"), 7, 189, 371, 735);
    assertAdvice(file("year,uge", "2020,1|2020,2"), NONE.time("year", "uge").timeIn("weeks"), 0, 7);
    String mixed = file("Title", "2019|2020|2020 Q1|2020 Q2|2020 JAN|2020 FEB");
    assertAdvice(mixed, NONE.timeIn("years"), 0, 365);
    assertAdvice(mixed, NONE.timeIn("quarters"), 0, 91);
    assertAdvice(mixed, NONE.timeIn("months"), 0, 31);
  }

  @Test
  void theAdviceInANoteWorks() {
    assertNote(file("t", "2000|2001"), NONE.timeIn("days"), 2000, 2001);
    assertNote(file("week", "52|1"), NONE.startingIn(2020), 0, 14);
    assertNote(file("year,week", "2020,1|2020,2"), NONE.mmwrWeeks(), 0, 7);
    assertNote(
        file("onset,report", "2020-03-01,2020-03-04|2020-03-02,2020-03-09"),
        NONE.time("report"),
        0,
        5);
    assertNote("0 8\n1 12\n", NONE.timeIn("weeks"), 0, 7);
  }

  @Test
  void aTimeWithoutAUnitServesOnlyAModelInDays() {
    String text = file("t", "0|1");
    Timeline.of(read(text)).requireUnit("days");
    assertThatThrownBy(() -> Timeline.of(read(text)).requireUnit("years"))
        .hasMessageContaining(NONE.timeIn("years").toString());
    Timeline time = Timeline.of(read(text, NONE.timeIn("years")));
    time.requireUnit("years");
    assertThat(time.days()).containsExactly(0, 365.25);
  }

  @Test
  void yearsMayHaveTwoDigitsOrALongerHeading() {
    assertThat(Cases.days(CaseFiles.read(sample("two-digit-years.csv"), NONE)))
        .startsWith(0, 84, 168, 252, 336);
    assertThat(notes()).contains("51 is taken as 1951");
    double[] months = Cases.days(CaseFiles.read(sample("year-heading.csv"), NONE), "2011-01-01");
    assertThat(months).hasSize(24).startsWith(0, 31).endsWith(700);
  }

  @Test
  void missingCountsDoNotHideTheHeader() {
    assertThat(Cases.counts(CaseFiles.read(sample("leading-missing.csv"), NONE), "value"))
        .containsExactly(Double.NaN, Double.NaN, 4, 9, 15, 11);
    assertThat(CaseFiles.read(sample("all-missing.csv"), NONE).rowCount()).isEqualTo(6);
    assertThat(notes()).contains("value is empty");
  }

  @Test
  void aUnitMayStandBelowTheName() {
    assertThat(Cases.days(read("time,cases\n(weeks),(people)\n0,5\n1,6\n"))).containsExactly(0, 7);
  }

  @Test
  void theWholeFileSettlesTheTimeOfAnyPartOfIt() {
    Table weeks = read(file("date", "202053|202101|202102"));
    assertThat(Cases.days(Cases.between(weeks, 7, 14))).containsExactly(0, 7);
    Table days = read(file("t", "0|2000|2001"));
    assertThat(Cases.days(Cases.between(days, 2000, 2001))).containsExactly(2000, 2001);
  }

  @Test
  void aChosenColumnOutranksOneNamedDate() {
    String text = file("date,onset,n", "2020-03-04,2020-03-01,1|2020-03-09,2020-03-02,3");
    assertThat(Cases.days(read(text, NONE.time("onset")))).containsExactly(0, 1);
    assertThat(Cases.days(read(text, NONE.time("n").timeIn("weeks")))).containsExactly(7, 21);
  }

  @Test
  void aTimeThatDoesNotExistIsNamed() {
    assertThatThrownBy(() -> Cases.days(read(file("year,week", "2019,52|2019,53"))))
        .hasMessageContainingAll("Row 2", "2019 has no such");
    assertThatThrownBy(() -> Cases.days(read(file("year,month,day", "2019,2,28|2019,2,29"))))
        .hasMessageContainingAll("Row 2", "no such day");
    String unknown = file("year,week", "2019,1|2019,Unk|2019,2");
    assertThatThrownBy(() -> Cases.days(read(unknown))).hasMessageContaining("missing(\"Unk\")");
    Table table = read(unknown, NONE.missing("Unk"));
    assertThatThrownBy(() -> Cases.days(table))
        .hasMessageContaining("table.where(table.column(\"date\").isNotMissing())");
    assertThat(Cases.days(table.where(table.column("date").isNotMissing()))).containsExactly(0, 7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cases per week", "Age (years)", "weekly", "day of week", "time (min)"})
  void otherNamesAreNoTime(String name) {
    assertThatThrownBy(() -> Cases.days(read(file(name, "1|2")))).hasMessageContaining("no dates");
  }

  @ParameterizedTest
  @CsvSource({"GBK,日期,确诊,年月日", "Shift_JIS,日付,陽性者数,年月日", "EUC-KR,날짜,확진자,년월일", "Big5,日期,確診,年月日"})
  void eastAsianEncodingsShowInTheirDates(
      String encoding, String date, String cases, String marks) {
    String day = "2020" + marks.charAt(0) + "1" + marks.charAt(1) + "%s" + marks.charAt(2) + ",5\n";
    String text = date + "," + cases + "\n" + day.formatted(20) + day.formatted(22);
    Table table = read(text.getBytes(Charset.forName(encoding)), NONE);
    assertThat(table.columnNames()).containsExactly(date, cases);
    assertThat(Cases.days(table, "2020-01-20")).containsExactly(0, 2);
  }

  private void assertAdvice(String text, ReadOptions advice, double... days) {
    assertThat(catchIllegalArgumentException(() -> Cases.days(read(text))))
        .hasMessageContaining(advice.toString());
    assertThat(Cases.days(read(text, advice))).containsExactly(days);
  }

  private void assertNote(String text, ReadOptions advice, double... days) {
    Cases.days(read(text));
    assertThat(notes()).contains(advice.toString());
    assertThat(Cases.days(read(text, advice))).containsExactly(days);
  }

  private static String file(String header, String cells) {
    return header + ",cases\n" + cells.replace("|", ",5\n") + ",5\n";
  }
}
