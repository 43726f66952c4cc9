package org.fracepi.course;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A new "because" or "Try" in a notebook fails here until a test runs it. */
class ExplanationsTest {
  private final List<String> paragraphs = Course.paragraphs();
  private final List<String> tested =
      Stream.of(BasicsTest.class, PapersTest.class, ExtensionsTest.class, CausesTest.class)
          .flatMap(type -> Stream.of(type.getDeclaredMethods()))
          .map(method -> method.getAnnotation(Says.class))
          .filter(Objects::nonNull)
          .flatMap(says -> Stream.of(says.value()))
          .toList();

  @Test
  void everyBecauseAndEveryTryIsRun() {
    assertThat(paragraphs)
        .filteredOn(text -> text.contains("because") || text.contains("**Try"))
        .isNotEmpty()
        .filteredOn(text -> tested.stream().noneMatch(text::contains))
        .isEmpty();
  }

  @Test
  void theCourseStillSaysWhatIsTested() {
    assertThat(tested)
        .filteredOn(words -> paragraphs.stream().noneMatch(text -> text.contains(words)))
        .isEmpty();
  }
}
