package org.fracepi.help;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fracepi.FracEpi.builtIn;
import static org.fracepi.FracEpi.check;
import static org.fracepi.FracEpi.r0;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeedbackTest {
  @Test
  void anAnswerWithinTheToleranceIsRight() {
    assertThat(check("sample.1", 0.2505)).hasToString("Right: 0.2505.");
    assertThat(check("sample.2", 0).isRight()).isTrue();
    assertThat(check("sample.2", Double.POSITIVE_INFINITY).isRight()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "NaN, No answer yet",
    "0.75, the share that stays",
    "25, not a percentage",
    "-0.25, sign",
    "4, upside down",
    "0, 1.0/7",
    "0.253, close",
    "9, open the hint"
  })
  void theUsualMistakesAreRecognised(double answer, String advice) {
    assertThat(check("sample.1", answer).isRight()).isFalse();
    assertThat(check("sample.1", answer).toString()).contains(advice);
  }

  @Test
  void whatIsNoNumberOrNoExerciseIsExplained() {
    assertThat(check("sample.1", r0(builtIn("sir"))).toString()).contains(".value()");
    assertThat(check("sample.1", "0.25").toString()).contains("without quotes");
    assertThatThrownBy(() -> check("sample.3", 1)).hasMessageContaining("sample.1, sample.2");
    assertThatThrownBy(() -> check("../x", 1)).hasMessageContaining("such as \"1.2\"");
  }
}
