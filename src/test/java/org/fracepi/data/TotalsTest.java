package org.fracepi.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class TotalsTest extends ReadingTestBase {
  @Test
  void totalsOfAreasAndOfAgesAreCountedOnce() {
    assertThat(sums(CaseFiles.read(sample("nested-totals.csv"), NONE), "cases"))
        .containsExactly(10, 20, 30);
    assertThat(notes()).contains("area=Ruritania", "age=00+").doesNotContain("twice");
  }

  @Test
  void aMissingTermIsNamedWithAWayOut() {
    Table table = CaseFiles.read(sample("dash-in-sum.csv"), NONE);
    assertThat(sums(table, "value")).containsExactly(Double.NaN, 259, Double.NaN);
    assertThat(notes())
        .contains("2 of the 3 dates", "'Alder' on 2021-01-01", "missingAsZero(table, \"value\")");
    assertThat(sums(Cases.missingAsZero(table, "value"), "value")).containsExactly(200, 259, 110);
  }

  @ParameterizedTest
  @CsvSource({"12,3,true", "12,3,false", "200,6,true", "20,1,false"})
  void levelsInOneColumnAreCountedOnce(int countries, int continents, boolean world) {
    int[][] counts = new int[countries + continents + 1][20];
    var random = new Random(countries);
    for (int c = 0; c < countries; c++) {
      for (int day = 0; day < 20; day++) {
        counts[c][day] = random.nextInt(500);
        counts[countries + c % continents][day] += counts[c][day];
        counts[countries + continents][day] += counts[c][day];
      }
    }
    Table table = table(Arrays.copyOf(counts, counts.length - (world ? 0 : 1)));
    assertThat(sums(table, "n"))
        .containsExactly(Arrays.stream(counts[counts.length - 1]).asDoubleStream().toArray());
    assertThat(notes()).contains("place=p");
  }

  @ParameterizedTest
  @CsvSource({"3,3,3", "5,4,40", "60,10,2", "40,30,100"})
  void regionsThatAreNoTotalsAreAllAdded(int regions, int days, int most) {
    var random = new Random(1);
    for (int trial = 0; trial < 10; trial++) {
      int[][] counts =
          Stream.generate(() -> random.ints(days, 0, most).toArray())
              .limit(regions)
              .toArray(int[][]::new);
      assertThat(Arrays.stream(sums(table(counts), "n")).sum())
          .isEqualTo(Stream.of(counts).flatMapToInt(IntStream::of).sum());
    }
  }

  @Test
  void aTotalWithinOneCountryIsFound() {
    Table table =
        read(
            "land,part,2019,2020\n"
                + "A,,3100,7200\n"
                + "A,x,1000,3000\n"
                + "A,y,2100,4200\n"
                + "B,,500,900\n"
                + "C,z,70,10\n");
    assertThat(sums(table, "value")).containsExactly(3670, 8110);
  }

  @Test
  void aNearTotalIsNamed() {
    sums(read("land,2019,2020\nMaailma,3010,7005\nA,1000,3000\nB,2000,4000\n"), "value");
    assertThat(notes()).contains("twice", "land=Maailma");
  }

  private static double[] sums(Table table, String column) {
    return Cases.counts(Cases.sumByDate(table, column), column);
  }

  private static Table table(int[][] counts) {
    int days = counts[0].length;
    int size = counts.length * days;
    return Table.create(
        IntColumn.create("day", IntStream.range(0, size).map(row -> row % days)),
        StringColumn.create("place", IntStream.range(0, size).mapToObj(row -> "p" + row / days)),
        IntColumn.create("n", Stream.of(counts).flatMapToInt(IntStream::of)));
  }
}
