package org.fracepi.help;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.check;
import static org.fracepi.FracEpi.derive;
import static org.fracepi.FracEpi.expect;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.r0;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.fracepi.model.Model;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FeedbackTest {
  private static final String KEY =
      """
      # A lecturer's own
      A.1: 0.254 ± 0.001
        0.746 | 1 - 0.254 | That is the share that stays.

      A.2: 0 +/- 1e-6
      A.3: beta*S/(gamma + mu)  # R0
        beta*S/gamma | People die too.
      A.4: sqrt(a*b)
      A.5: 1/3
      A.6: C[old, young]*min(x, 500)
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeTheKey() throws IOException {
    Files.writeString(Files.createDirectory(folder.resolve("exercises")).resolve("A.txt"), KEY);
  }

  private Feedback own(String number, Object answer) {
    return Feedback.on(Key.find(number, folder), answer);
  }

  @Test
  void anAnswerWithinTheToleranceIsRight() {
    assertThat(own("A.1", 0.2545)).hasToString("Right: 0.2545.");
    assertThat(own("A.2", 0).isRight()).isTrue();
    assertThat(own("A.2", Double.POSITIVE_INFINITY).isRight()).isFalse();
    assertThat(own("A.5", 1.0 / 3).isRight()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "A.1, NaN, If that gives NaN",
    "A.1, 0.746, the share that stays",
    "A.1, 25.4, not a percentage",
    "A.1, -0.254, sign",
    "A.1, 3.937, upside down",
    "A.1, 0, 1.0/7",
    "A.1, 0.25, close",
    "A.1, 0.2561, open the hint",
    "A.1, 9, open the hint",
    "A.2, 5e-5, open the hint",
    "A.5, 0.333, close",
    "10.1, 0.0594, open the hint",
    "10.1, 0.8, open the hint",
    "P.2, 68.9, open the hint"
  })
  void adviceIsGivenOnlyWhereItIsTrue(String number, double answer, String advice) {
    assertThat(own(number, answer).isRight()).isFalse();
    assertThat(own(number, answer).toString()).contains(advice);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          A.3 | S/(μ/β + γ/β)                 | Right
          A.3 | beta*S/gamma                  | People die too
          A.3 | beta*N/(gamma + mu)           | without N
          A.3 | 1.0000001*beta*S/(gamma + mu) | open the hint
          A.3 | beta*S/(gamma + mu            | cannot be read
          A.3 | beta/(mu - mu)                | Not yet
          A.3 | ''                            | No answer yet
          A.4 | sqrt(a)*b^0.5                 | Right
          A.4 | sqrt(a + b)                   | Not yet
          A.6 | min(500, x)*C[old,young]      | Right
          A.6 | C[old, young]*x               | Not yet
          """)
  void aFormulaIsRightInAnyEqualForm(String number, String answer, String verdict) {
    assertThat(own(number, answer).toString()).contains(verdict);
  }

  @Test
  void whatIsNoNumberOrNoExerciseIsExplained() {
    assertThat(own("A.1", r0(builtIn("sir"))).toString()).contains(".value()");
    assertThat(own("A.1", "0.25").toString()).contains("without quotes");
    assertThat(own("A.3", 2.5).toString()).contains("in quotes");
    assertThatThrownBy(() -> own("A.7", 1)).hasMessageContaining("A.1, A.2");
    assertThatThrownBy(() -> own("B.1", 1)).hasMessageContaining("B.txt");
    assertThatThrownBy(() -> check("../x", 1)).hasMessageContaining("such as \"1.2\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "windows-1252"})
  void theFoldersKeyComesBeforeTheCourses(String encoding) throws IOException {
    Files.writeString(
        folder.resolve("exercises/1.txt"), "1.1: 7 ± 1\r\n", Charset.forName(encoding));
    assertThat(own("1.1", 7.5).isRight()).isTrue();
    assertThat(own("1.2", 95.3).isRight()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"A.2 3", "A.1: 2", "A.2: 0,5 ± 1", "A.2: a ± 1", "A.2: 1 ± -1", "  7", "model x"})
  void aFaultInAKeyIsNamedWithItsLine(String line) throws IOException {
    Files.writeString(folder.resolve("exercises/A.txt"), "A.1: 1 ± 0.1\n" + line);
    assertThatThrownBy(() -> own("A.1", 1)).hasMessageContainingAll("exercises/A.txt", "line 2");
  }

  @Test
  void aChangeOfMeaningIsNamedAndOneOfSpellingIsNot() {
    Model seir = builtIn("seir");
    assertThat(ModelChanges.between(seir, seir.with("beta2", 2e-4).with("I", 5)))
        .containsExactly("beta2 is 0.0002 instead of 0.0004", "I starts at 5 instead of 4");
    assertThat(ModelChanges.between(seir, seir.withOrder(0.8)).get(0)).contains("order 0.8");
    assertThat(ModelChanges.between(seir, model(seir + "\n R -> S : 0.02*R")))
        .containsExactly("the equation of S differs", "the equation of R differs");
    assertThat(ModelChanges.between(seir, model(seir.toString().replace("mu*R", "R*mu"))))
        .isEmpty();
  }

  @Test
  void aDerivedFormulaServesAsTheKeyAndAsTheAnswer() throws IOException {
    var susceptible = derive(builtIn("seir")).diseaseFree("S");
    expect("Lambda/mu", susceptible);
    assertThatThrownBy(() -> expect("1000", susceptible))
        .hasMessage("The answer is 1000, and should be Lambda/mu.");
    Files.writeString(folder.resolve("exercises/B.txt"), "B.1: Λ/μ");
    assertThat(own("B.1", susceptible).isRight()).isTrue();
  }

  @Test
  void expectThrowsUnlessItIsSo() {
    expect(0.485, 0.48, 0.005);
    expect("b/g - 1", "(b - g)/g");
    assertThatThrownBy(() -> expect(0.486, 0.48, 0.005))
        .isInstanceOf(AssertionError.class)
        .hasMessage("The answer is 0.486, and should be 0.48 ± 0.005.");
    assertThatThrownBy(() -> expect(Double.NaN, 0.48, 1)).hasMessageContaining("NaN");
    assertThatThrownBy(() -> expect("b/g", "g/b")).isInstanceOf(AssertionError.class);
    assertThatThrownBy(() -> expect("", "g/b")).hasMessageContaining("no answer");
    assertThatThrownBy(() -> expect(1, 1, -1)).hasMessageContaining("tolerance");
  }
}
