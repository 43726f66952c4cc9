package org.fracepi.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.fracepi.FracEpi.model;

import java.util.Map;
import org.fracepi.model.Model;
import org.fracepi.view.internal.Groups;
import org.junit.jupiter.api.Test;

class FreeIndexTest {
  private final Model ages =
      model(
          "groups child, adult; compartments S[a] = 9, I[a] = 1; parameters C[a, b] = 1\n"
              + "S[a] -> I[a] : S[a]*sum(b, C[a, b]*I[b])");

  @Test
  void aFreeIndexIsWrittenOutAndOthersAreLeft() {
    assertThat(Groups.each(ages, "new S[k] -> I[k]"))
        .isEqualTo(
            Map.of("child", "new S[child] -> I[child]", "adult", "new S[adult] -> I[adult]"));
    assertThat(Groups.each(ages, "[I[a + 1] - I[a]]/sum(b, C[a, b])"))
        .isEqualTo(Map.of("child", "[I[adult] - I[child]]/sum(b, C[child, b])"));
    assertThat(Groups.each(ages, "I[child] + sum(b, I[b])")).isEmpty();
    assertThatThrownBy(() -> Groups.each(ages, "C[a, b]")).hasMessageContaining("a and b");
  }
}
