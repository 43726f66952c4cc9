package org.fracepi.jupyter;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import java.util.stream.IntStream;
import org.fracepi.Kernel;
import org.fracepi.SharedKernel;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StopIT {
  private static Kernel kernel;

  @BeforeAll
  static void start() throws IOException {
    kernel = SharedKernel.withSir();
    kernel.execute("long slow(int n) { k++; return n < 2 ? n : slow(n - 1) + slow(n - 2); }");
  }

  /** The loop must count in k. */
  static void anEndlessLoopEnds(Kernel kernel, String loop) {
    kernel.execute("long k = 0;");
    String request = kernel.begin("{ print(\"go\"); " + loop + " }");
    kernel.await(message -> message.type().equals("stream"));
    java.util.concurrent.locks.LockSupport.parkNanos(200_000_000);
    String queued = kernel.begin("k = -1;");
    kernel.interrupt();

    assertThat(kernel.finish(request).error()).isEqualTo("Interrupted.");
    assertThat(status(kernel.finish(queued))).isEqualTo("aborted");
    Kernel.Reply after = kernel.execute("long before = k; Thread.sleep(100); k > 0 && k == before");
    assertThat(after.text()).isEqualTo("true");
    assertThat(after.all("stream")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "while (true) { k++; }",
        "while (true) { print(k++); }",
        "do { try { k++; Thread.sleep(5); } catch (Throwable swallowed) { k++; } } while (true);",
        "slow(99);",
        "java.util.stream.LongStream.range(0, Long.MAX_VALUE).parallel().forEach(each -> k++);",
        "var other = new Thread(() -> { for (;;) { k++; } }); other.start(); other.join();",
        "display(new Object() { public String toString() { while (true) { k++; } } });"
      })
  void aUsersOwnWorkEndsAndVariablesSurvive(String loop) {
    anEndlessLoopEnds(kernel, loop);
  }

  @Test
  void aFailedCellAbortsTheQueuedOnesButNoOtherRequest() {
    String failing = kernel.begin("m = m.with(\"betta\", 0.9);");
    String queued = kernel.begin("r0(m)");
    String info = kernel.send("kernel_info_request", Map.of());

    assertThat(status(kernel.finish(failing))).isEqualTo("error");
    Kernel.Reply aborted = kernel.finish(queued);
    assertThat(status(aborted)).isEqualTo("aborted");
    assertThat(aborted.published()).allMatch(message -> message.type().equals("status"));
    assertThat(status(kernel.finish(info))).isEqualTo("ok");
    assertThat(kernel.execute("m.value(\"beta\")").text()).isEqualTo("0.3");
  }

  @Test
  void withoutStopOnErrorTheQueueRuns() {
    String failing = kernel.send("execute_request", Map.of("code", "1/0", "stop_on_error", false));
    String queued = kernel.begin("1 + 1");
    assertThat(kernel.finish(failing).error()).contains("by zero");
    assertThat(kernel.finish(queued).text()).isEqualTo("2");
  }

  @Test
  void manyPrintsAllArriveInOrder() {
    assertThat(kernel.execute("for (int n = 0; n < 5000; n++) print(n);").printed("stdout").lines())
        .isEqualTo(IntStream.range(0, 5000).mapToObj(String::valueOf).toList());
  }

  private static String status(Kernel.Reply reply) {
    return reply.content().get("status").getAsString();
  }
}
