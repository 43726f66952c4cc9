package org.fracepi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The guards that keep the other tests from waiting for ever. */
class LabTest {
  @Test
  void aPortIsHandedOutOnceAndCanBeBound() throws IOException {
    List<Integer> ports = new ArrayList<>();
    for (int k = 0; k < 500; k++) {
      ports.add(Lab.freePort());
    }
    assertThat(ports).doesNotHaveDuplicates();
    try (var socket = new ServerSocket(ports.get(0), 1, InetAddress.getLoopbackAddress())) {
      assertThat(socket.isBound()).isTrue();
    }
  }

  @Test
  void aProgramThatOverrunsIsKilled() {
    assertThatThrownBy(() -> Lab.run(Lab.command("sleep", "987"), Duration.ofMillis(50)))
        .hasMessageContaining("[sleep, 987] did not end");
    assertThat(ProcessHandle.current().children())
        .noneMatch(child -> child.info().commandLine().orElse("").endsWith("sleep 987"));
  }
}
