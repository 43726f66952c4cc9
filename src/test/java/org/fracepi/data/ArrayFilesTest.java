package org.fracepi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.readCases;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fracepi.model.Model;
import org.fracepi.support.internal.text.table.ArrayLayout;
import org.fracepi.support.internal.text.table.Cell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Matrices and populations, from a file and from the table that readCases makes of it. A slash ends
 * a row.
 */
class ArrayFilesTest extends ReadingTestBase {
  private static final Model AGES = ages("child, adult, elder");
  private static final double[][] CONTACTS = {{8, 6, 1}, {2, 7, 1}, {1, 3, 2}};

  @ParameterizedTest
  @CsvSource({
    "heading-only-order.csv,",
    "labels-only-order.csv,",
    "rows-oldest-first.csv,' as child'",
    "near-names.csv,' as adult'",
    "matrix-lower-limits.csv,' as elder'",
    "matrix-long.csv,participant",
    "matrix.xlsx,X1"
  })
  void aSampleIsTheMatrix(String name, String note) {
    assertThat(AGES.with("C", sample(name).toString()).matrix("C")).isDeepEqualTo(CONTACTS);
    assertThat(notes()).matches(text -> note == null ? text.isEmpty() : text.contains(note));
    assertThat(AGES.with("C", readCases(sample(name))).matrix("C")).isDeepEqualTo(CONTACTS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "8,6,1/2,7,1/1,3,2",
        "0,18,65/8,6,1/2,7,1/1,3,2",
        "X1,X2,X3,state/8,6,1,checked/2,7,1,checked/1,3,2,checked",
        "0,8,6,1/18,2,7,1/65,1,3,2",
        ",0,1,2/0,8,6,1/1,2,7,1/2,1,3,2",
        ",65,18,0/65,2,3,1/18,1,7,2/0,1,6,8",
        "age;0;18;65+/0;8;6;1/18;2;7;1/65+;1;3;2",
        "\"\",\"adult\",\"child\",\"elder\"/\"1\",7,2,1/\"2\",6,8,1/\"3\",3,1,2",
        "\"X0.17\" \"X18.64\" \"X65.\"/\"[0,18)\" 8 6 1/\"[18,65)\" 2 7 1/\"65+\" 1 3 2",
        ",V1,V2,V3/elder,2,1,3/child,1,8,6/adult,1,2,7",
        ",Kinder,Erwachsene,Senioren/Senioren,1,3,2/Kinder,8,6,1/Erwachsene,2,7,1",
        "Contacts in 2020,,,,/,,,,/,under 18,18 to 64,over 65,Total/under 18,8,6,1,15/18 to"
            + " 64,2,7,1,10/over 65,1,3,2,6/Total,11,16,4,31/Source: a survey",
        ",contact,participant,mean/1,0,0,8/2,18,0,6/3,65,0,1/4,0,18,2/5,18,18,7/6,65,18,1/7,0,65,1/8,18,65,3/9,65,65,2"
      })
  void aLayoutIsTheMatrix(String rows) throws IOException {
    assertThat(AGES.with("C", file(rows)).matrix("C")).isDeepEqualTo(CONTACTS);
    assertThat(AGES.with("C", readCases(file(rows))).matrix("C")).isDeepEqualTo(CONTACTS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2000/6000/1500",
        "2000,6000,1500",
        "0,18,65/2000,6000,1500",
        "age,population,year/0,2000,2020/18,6000,2020/65,1500,2020",
        "country,elder,child,adult,Total/Ruritania,1500,2000,6000,9500",
        "age,2020/65+,1500/18-64,6000/0-17,2000",
        "age,people/All ages,9500/0-17,2000/18-64,6000/65+,1500",
        "age,people/0-17,2000/18-64,6000/65+,1500/Yhteensä,9500",
        "\"\",\"lower.age.limit\",\"population\"/\"1\",0,2000/\"2\",18,6000/\"3\",65,1500",
        "country,group,share,N/A,seniors,0.2,1500/A,children,0.2,2000/A,adults,0.6,6000"
      })
  void aLayoutIsThePopulation(String rows) throws IOException {
    assertThat(AGES.with("N", file(rows)).vector("N")).containsExactly(2000, 6000, 1500);
  }

  @Test
  void agesFollowGroupsThatRunFromOldToYoung() throws IOException {
    assertThat(ages("elder, adult, child").with("N", file("0-17,1/18-64,2/65+,3")).vector("N"))
        .containsExactly(3, 2, 1);
  }

  @Test
  void thePopulationsAreReadOrQuestioned() {
    assertThat(AGES.with("N", sample("population-lower-limits.csv")).vector("N"))
        .containsExactly(2000, 6000, 2000);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AGES.with("N", sample("population-total.csv")))
        .withMessageContainingAll("2 rows", "'Total' as a total");
    Path grouped = sample("population-grouped.csv");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AGES.with("N", grouped))
        .withMessageContainingAll("ambiguous", "decimalPoint() for 21400");
    assertThat(AGES.with("N", readCases(grouped, NONE.decimalPoint())).vector("N"))
        .containsExactly(21_400, 60_250, 18_300);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "C @ 8,6,1/2,7/1,3,2 @ is not a number",
        "C @ 8,6,1/2,NA,1/1,3,2 @ 'NA' at line 2, column 2",
        "C @ 8,6,1,4/2,7,1,4/1,3,2,4 @ 4 columns",
        "C @ 8,6,1/2,7,1/1,3,2/4,4,4 @ 4 rows",
        "C @ child,8,6,1/child,2,7,1/elder,1,3,2 @ repeated",
        "C @ X3,X2,X1/1,6,8/1,7,2/2,3,1 @ out of order",
        "N @ age,people/child,NA/adult,2/elder,3 @ 'NA' at line 2",
        "N @ child,1/adult,2/cat,3 @ 'cat'",
        "N @ 0-17,2000/18+,8000/Yhteensä,10000 @ as a total",
        "N @ age,men,women/0,1,2/18,3,4/65,5,6 @ 2 columns"
      })
  void aFaultIsNamed(String array, String rows, String words) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AGES.with(array, file(rows)))
        .withMessageContainingAll("array.csv", words);
  }

  @Property(tries = 300, seed = "22")
  void anyCellsAreReadOrRefusedInWords(@ForAll long seed) {
    var random = new Random(seed);
    String[] texts = {
      "", "", "0", "1", "2", "18", "65", "0.5", "child", "adult", "elder", "Total", "NA", "65+"
    };
    int width = 1 + random.nextInt(5);
    List<List<Cell>> rows =
        Stream.generate(
                () ->
                    Stream.generate(() -> Cell.of(texts[random.nextInt(texts.length)], "a cell"))
                        .limit(random.nextInt(5) == 0 ? random.nextInt(5) : width)
                        .toList())
            .limit(random.nextInt(6))
            .toList();
    for (boolean matrix : new boolean[] {false, true}) {
      try {
        var layout = new ArrayLayout("C", AGES.groups(), rows, note -> {});
        assertThat(matrix ? layout.matrix() : layout.vector()).hasSize(matrix ? 9 : 3);
      } catch (IllegalArgumentException refusal) {
        assertThat(refusal).hasMessageEndingWith(".");
      }
    }
  }

  private Path file(String rows) throws IOException {
    return Files.writeString(folder.resolve("array.csv"), rows.replace("/", "\r\n"));
  }

  private static Model ages(String groups) {
    return model(
        "groups "
            + groups
            + "; parameters N[a] = 1, C[a, b] = 1; compartments I[a] = 1; I[a] -> : I[a]");
  }
}
