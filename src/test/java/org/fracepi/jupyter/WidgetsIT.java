package org.fracepi.jupyter;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.fracepi.Kernel;
import org.fracepi.Sliders;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WidgetsIT {
  @TempDir static Path folder;
  private static Kernel kernel;

  @BeforeAll
  static void start() throws IOException {
    kernel = new Kernel(start -> start.directory(folder.toFile()));
  }

  @AfterAll
  static void stop() throws IOException {
    kernel.close();
  }

  private static long heapAfterCollection() {
    return Long.parseLong(
        kernel
            .execute(
                "System.gc(); Runtime.getRuntime().totalMemory() -"
                    + " Runtime.getRuntime().freeMemory()")
            .text());
  }

  @Test
  void aSliderMovesTheNumbersThePictureAndTheModel() throws IOException {
    Sliders sliders = new Sliders(kernel, "var live = explore(builtIn(\"sir\")); live");
    sliders.move("β", 0.5);
    assertThat(sliders.nextText()).contains("R₀ = 5.");
    assertThat(ImageIO.read(new ByteArrayInputStream(sliders.nextPicture())).getWidth())
        .isEqualTo(1560);
    assertThat(kernel.execute("live.model().value(\"beta\")").text()).isEqualTo("0.5");
    sliders.send("Reset", Map.of("method", "custom", "content", Map.of("event", "click")));
    assertThat(sliders.nextText()).contains("R₀ = 3.");
  }

  @Test
  void theLastValueWinsAStaleSolveStopsAndAnErrorPasses() {
    Sliders sliders =
        new Sliders(
            kernel,
            """
            var stopped = new CountDownLatch(1);
            explore(now -> {
              double x = now.number("x");
              try { while (x > 0 && x < 9) { simulate(builtIn("sir"), 100); } } catch (CancellationException e) { stopped.countDown(); throw e; }
              if (x == 10) { throw new StackOverflowError("too deep"); }
              return x;
            }, slider("x", 0, 0, 10))\
            """);
    IntStream.rangeClosed(1, 9).forEach(x -> sliders.move("x", x));
    assertThat(sliders.nextText()).isEqualTo("<pre>9.0</pre>");
    assertThat(kernel.execute("stopped.await(10, TimeUnit.SECONDS)").text()).isEqualTo("true");
    sliders.move("x", 10);
    assertThat(sliders.nextText()).contains("Error", "too deep");
    sliders.move("x", 0);
    assertThat(sliders.nextText()).isEqualTo("<pre>0.0</pre>");
  }

  @Test
  void runningTheCellAgainClosesItsWidgetsAndTheStillComesAlong() {
    String cell = "explore(builtIn(\"seir\"))";
    Sliders first = new Sliders(kernel, cell);
    Kernel.Reply again = kernel.execute(cell);
    assertThat(again.all("comm_close"))
        .extracting(close -> close.get("comm_id"))
        .containsExactlyInAnyOrderElementsOf(
            first.opened.stream().map(open -> open.get("comm_id")).toList());
    assertThat(again.data().get("text/html").getAsString()).contains("<img");
  }

  @Test
  void aFrontEndThatListsTheCommsIsGivenTheSavedStill() throws IOException {
    Files.writeString(
        folder.resolve("saved.ipynb"),
        "{cells: [{outputs: [{data: {'text/html': '<img>', '%s': {model_id: 'fracepi-1'}}}]}]}"
            .formatted(Dashboards.WIDGET_VIEW));
    JsonObject listed =
        kernel.ask("comm_info_request", Map.of("target_name", "jupyter.widget")).content();
    assertThat(listed.get("status").getAsString()).isEqualTo("ok");
    assertThat(listed.getAsJsonObject("comms").keySet()).contains("fracepi-1", "fracepi-1-still");

    String request =
        kernel.send(
            "comm_msg",
            Map.of("comm_id", "fracepi-1-still", "data", Map.of("method", "request_state")));
    assertThat(
            kernel
                .await(
                    message ->
                        message.parent().equals(request) && message.type().equals("comm_msg"))
                .content()
                .toString())
        .contains("<img>");
  }

  @Test
  void twoThousandMovesLeaveTheHeapFlat() {
    Sliders sliders = new Sliders(kernel, "explore(builtIn(\"seqir\"), \"k1\")");
    long[] heap = new long[2];
    for (int round = 0; round < 2; round++) {
      for (int move = 0; move < (round == 0 ? 100 : 2000); move++) {
        sliders.move("order", 0.4 + move % 500 / 1000.0);
      }
      heap[round] = heapAfterCollection();
    }
    assertThat(heap[1] - heap[0]).isLessThan(8 << 20);
  }
}
