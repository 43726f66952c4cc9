package org.fracepi.jupyter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class KernelMainTest {
  private final Object fixed = new Object();

  @Test
  void theServerIsTheParentWhetherItAnnouncesItsIdOrAHandle() {
    ProcessHandle parent = ProcessHandle.current().parent().orElseThrow();
    String other = String.valueOf(parent.pid() + 4);
    assertThat(KernelMain.server(String.valueOf(parent.pid()), false)).contains(parent);
    assertThat(KernelMain.server(other, true)).contains(parent);
    assertThat(KernelMain.server(other, false)).isEmpty();
    assertThat(KernelMain.server(null, true)).isEmpty();
  }

  /** So every test that starts a kernel shows that it writes none. */
  @Test
  void aFinalFieldIsNeverWritten() {
    assertThatThrownBy(() -> Reflection.write(KernelMainTest.class, "fixed", this, fixed))
        .hasMessageContaining("fixed is final");
  }
}
