package org.fracepi.support.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.fracepi.FracEpi.model;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An array's file is split and read by the same code as a file of counts. */
class CellTest {
  @TempDir Path folder;

  private double[] read(String lines) throws IOException {
    Path file = Files.writeString(folder.resolve("sizes.csv"), lines.replace("/", "\r\n"));
    return model("groups a, b; parameters N[g] = 1; compartments I[g] = 1; I[g] -> : I[g]")
        .with("N", file)
        .vector("N");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "1.125,2.250 @ 1.125 @ 2.25",
        "100,200 @ 100 @ 200",
        "100 200 @ 100 @ 200",
        "1,125;2,25 @ 1.125 @ 2.25",
        "1.5;2.250 @ 1.5 @ 2.25",
        "N/3/−4e-1 @ 3 @ -0.4",
        "Sizes in 2020/30,40 @ 30 @ 40",
        "a,b/3,4 @ 3 @ 4",
        "3/4 @ 3 @ 4",
        "sep=;/# sizes/b;1,5/a;2 @ 2 @ 1.5",
        "Sizes in 2020/group,N/a,3/b,4/,/ @ 3 @ 4",
        "a\t0,5/b\t1,25 @ 0.5 @ 1.25",
        "a;1 200/b;3 400 000 @ 1200 @ 3400000",
        "a,\"21,400\"/b,\"1,060,250\" @ 21400 @ 1060250"
      })
  void separatorsAndDecimalMarksAreFound(String lines, double a, double b) throws IOException {
    assertThat(read(lines)).containsExactly(a, b);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      value = {
        "a\t1,250/b\t2,500 @ could mean 1250 or 1.250",
        "a;1.5/b;2,5 @ one way",
        "1,125;2,250 @ with(name, readCases(file, options))",
        "a,1/b,2* @ is not a number",
        "a,1/b,\"2 @ opens a quote",
        "a,x/b,y @ rows of numbers"
      })
  void aDoubtIsNamed(String lines, String message) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(lines))
        .withMessageContainingAll("sizes.csv", message);
  }
}
