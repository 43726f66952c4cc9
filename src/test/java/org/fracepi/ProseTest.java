package org.fracepi;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The checks on the notebooks' and the manual's numbers must themselves be able to fail. */
class ProseTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1       | 1.0              | true
          1       | 0.99999999       | true
          1       | 0.6              | false
          1       | 1.4              | false
          1       | 1.001            | false
          0.2     | 0.24             | false
          0       | R0 = 2.4         | false
          1       | k1 and Q1        | false
          2.43    | R0 = 2.432945    | true
          2.44    | R0 = 2.432945    | false
          2.43    | -2.432945        | false
          −0.50   | -0.5004          | true
          651,289 | peak 651288.7    | true
          1.96e-8 | 1.955402962E-8   | true
          """)
  void aBoldNumberIsTheRoundingOfAnOutput(String bold, String output, boolean supported) {
    assertThat(Prose.unsupported("**" + bold + "**", output).isEmpty()).isEqualTo(supported);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          499                  | 499.0            | true
          499                  | 498.0            | false
          5, -1, NaN: and more | [5.0, -1.0, NaN] | true
          5, -1, NaN           | [5.0, -1.0, 0.0] | false
          1, 2                 | [2.0, 1.0]       | false
          1, 2                 | [1.0, 2.0, 3.0]  | false
          0.9681 to 1          | 0.96812 to 1     | true
          false                | true             | false
          [date, value]        | [date, cases]    | false
          """)
  void aCommentStatesTheWholeResult(String comment, String output, boolean agrees) {
    assertThat(ExampleStep.split("x;   // " + comment).get(0).agreesWith(output)).isEqualTo(agrees);
  }

  @Test
  void anExampleIsCutAtEachStatedResult() {
    assertThat(ExampleStep.split("a();   // a remark\nvar x = b()\n    .c();   // 2\nd(x);"))
        .containsExactly(
            new ExampleStep("a();   // a remark\nvar x = b()\n    .c();\nshown(x)", "2"),
            new ExampleStep("d(x);\n", ""));
  }
}
