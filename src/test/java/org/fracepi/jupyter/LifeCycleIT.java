package org.fracepi.jupyter;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Map;
import org.fracepi.Kernel;
import org.fracepi.Lab;
import org.fracepi.SharedKernel;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How a kernel fails to start, and what the shared one keeps from test to test. */
class LifeCycleIT {
  /** Iopub is bound last, when the other channels' threads would keep the process alive. */
  @Test
  void aKernelWhosePortIsTakenExitsWithTheReason(@TempDir Path folder) throws IOException {
    Map<String, Integer> ports = Kernel.freePorts();
    try (var held =
        new ServerSocket(ports.get("iopub_port"), 1, InetAddress.getByName("127.0.0.1"))) {
      Lab.Outcome outcome = Lab.run(Kernel.command(ports, folder.resolve("connection.json")));
      assertThat(outcome.status()).isEqualTo(1);
      assertThat(outcome.output())
          .contains("cannot listen on 127.0.0.1", " " + held.getLocalPort(), "already in use")
          .doesNotContain("\tat ");
    }
  }

  @Test
  void whileNbgraderMarksWarningsAreOutputAndAssertionsFail() throws IOException {
    try (Kernel marked =
        new Kernel(start -> start.environment().put("NBGRADER_EXECUTION", "autograde"))) {
      Kernel.Reply reply = marked.execute("double rate = 1/7; assert rate > 0 : \"no rate\";");
      assertThat(reply.printed("stderr")).isEmpty();
      assertThat(reply.printed("stdout")).startsWith("Warning: 1/7 is 0");
      assertThat(reply.error()).isEqualTo("AssertionError: no rate");
    }
  }

  @Test
  void theSharedKernelForgetsAllThatCellsDeclaredAndWrote() throws IOException {
    Kernel used = SharedKernel.clean();
    String cell =
        """
        import java.util.zip.CRC32;
        record Town(int size) {}
        var town = new Town(2);
        int twice() { return 2 * town.size(); }
        double sqrt(double x) { return -1; }
        Files.writeString(Files.createDirectory(Path.of("a")).resolve("b"), "c");
        """;
    assertThat(used.execute(cell).error()).isEmpty();
    assertThat(used.execute("%%model decay\ncompartments X = 1\nX -> : X").error()).isEmpty();

    Kernel clean = SharedKernel.clean();
    assertThat(clean).isSameAs(used);
    for (String gone : new String[] {"new CRC32()", "new Town(1)", "town", "twice()", "decay"}) {
      assertThat(clean.execute(gone).error()).as(gone).contains("cannot find symbol");
    }
    assertThat(clean.execute("sqrt(4) + new File(\".\").list().length").text()).isEqualTo("2.0");
    assertThat(clean.execute("var town = \"new\"; town.length()").text()).isEqualTo("3");
  }

  @Test
  void ourImportsGiveWayToAUsersOwnAndTheNextTestHasThemAgain() throws IOException {
    Kernel own = SharedKernel.clean();
    assertThat(own.execute("record Flow(int size) {}\nnew Flow(2).size()").text()).isEqualTo("2");
    assertThat(own.execute("import static java.lang.StrictMath.*;\nsqrt(4)").text())
        .isEqualTo("2.0");
    assertThat(SharedKernel.clean().execute("Flow.class.getName() + sqrt(4)").text())
        .contains("org.fracepi.model.Flow2.0");
  }
}
