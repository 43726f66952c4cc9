package org.fracepi.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.simulate;

import org.junit.jupiter.api.Test;

class StoredTextTest {
  @Test
  void whatCouldBeAPastedPowerOfTenKeepsItsPlainMeaningAndWarns() {
    Model stored = model("compartments y = 2 × 104; parameters k = 10−4; dy/dt = -k*y");
    assertThat(stored.value("y")).isEqualTo(208);
    assertThat(stored.value("k")).isEqualTo(6);
    assertThat(simulate(stored, 1).warnings())
        .singleElement()
        .asString()
        .startsWith("At line 1, column")
        .contains("power of 10", "plain arithmetic");
  }
}
