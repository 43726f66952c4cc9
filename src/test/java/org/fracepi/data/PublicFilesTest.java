package org.fracepi.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tech.tablesaw.api.Table;

/** Real files, which are not part of the project. Each is checked against a plain split of it. */
class PublicFilesTest extends ReadingTestBase {
  @ParameterizedTest
  @ValueSource(strings = {"italy_national_first_wave.csv", "hubei_2020_long.csv"})
  void everyCellOfALongFileIsRead(String name) throws IOException {
    Table table = CaseFiles.read(file(name), NONE);
    List<String> lines = Files.readAllLines(file(name));
    assertThat(table.columnNames()).containsExactly(lines.get(0).split(","));
    assertThat(table.rowCount()).isEqualTo(lines.size() - 1);
    for (int row = 0; row < table.rowCount(); row++) {
      String[] cells = lines.get(row + 1).split(",", -1);
      assertThat(table.dateColumn(0).get(row)).isEqualTo(cells[0].substring(0, 10));
      for (int column = 1; column < cells.length; column++) {
        assertThat(Objects.toString(table.get(row, column), "")).isEqualTo(cells[column]);
      }
    }
    assertThat(notes()).isEmpty();
  }

  @Test
  void theWideFileAgreesWithTheLongOne() {
    Table wide = CaseFiles.read(file("jhu_confirmed_wide.csv"), NONE);
    assertThat(wide.columnNames())
        .containsExactly("Province/State", "Country/Region", "Lat", "Long", "date", "value");
    assertThat(Cases.region(wide, "Korea, South").rowCount()).isEqualTo(114);
    Table hubei = Cases.between(Cases.region(wide, "Hubei"), "2020-01-22", "2020-04-29");
    assertThat(Cases.counts(hubei, "value"))
        .containsExactly(
            Cases.counts(CaseFiles.read(file("hubei_2020_long.csv"), NONE), "Confirmed"));
    Table jump = Cases.between(Cases.daily(hubei, "value"), "2020-02-13", "2020-02-13");
    assertThat(Cases.counts(jump, "value")).containsExactly(14_840);
    assertThat(notes()).isEmpty();
    Cases.daily(Cases.region(wide, "Spain"), "value");
    assertThat(notes()).contains("falls on 2020-04-24");
  }

  private static Path file(String name) {
    Path file = Path.of("..", "shared", "data", name);
    assumeTrue(Files.exists(file), file + " is absent");
    return file;
  }
}
