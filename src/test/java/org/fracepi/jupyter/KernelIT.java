package org.fracepi.jupyter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.Map;
import org.fracepi.Kernel;
import org.fracepi.SharedKernel;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KernelIT {
  private static Kernel kernel;

  @BeforeAll
  static void start() throws IOException {
    kernel = SharedKernel.clean();
  }

  @Test
  void theMagicDefinesAModelAndResultsDisplay() {
    JsonObject shown =
        kernel
            .execute(
                "%%model decay\ncompartments X = 1 \"\\u0022); %x\"\nparameters β = 0.5\nX → : β·X")
            .data();
    assertThat(shown.get("text/latex").getAsString()).contains("-\\beta\\,X");
    assertThat(shown.get("text/html").getAsString()).contains("<table", "%x");
    assertThat(
            Double.parseDouble(
                kernel.execute("var run = simulate(decay, 2);\nrun.at(\"X\", 2)").text()))
        .isCloseTo(Math.exp(-1), within(1e-8));
    assertThat(kernel.execute("run").data().keySet()).contains("image/png");
    assertThat(kernel.execute("run.table()").data().get("text/html").getAsString())
        .contains("0.3678794");
    assertThat(
            kernel
                .execute(
                    "org.knowm.xchart.QuickChart.getChart(\"a\", \"x\", \"y\", \"s\", new double[]"
                        + " {1, 2}, new double[] {2, 3})")
                .data()
                .keySet())
        .contains("image/png");
  }

  @Test
  void rerunningAnEditedCellLeavesOtherVariablesAlone() {
    kernel.execute(
        "var first = builtIn(\"sir\");\n"
            + "var rate = first.value(\"beta\");\n"
            + "var second = first.with(\"beta\", 2);");
    kernel.execute("var first = builtIn(\"seir\");");
    kernel.execute("%%model first\ncompartments X = 1\nX -> : X");
    assertThat(kernel.execute("rate + second.value(\"beta\")").text()).isEqualTo("2.3");
  }

  @Test
  void completesTheApi() {
    assertThat(
            kernel
                .finish(kernel.send("complete_request", Map.of("code", "simul", "cursor_pos", 5)))
                .content()
                .toString())
        .contains("simulate(");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "builtIn(\"sir\").with(\"bta\", 1) | Did you mean 'beta'?",
        "%%model m~compartments S = 1~S -> : mu*S | line 3, column 8",
        "%%model 1x~order 1 | Java variable name",
        "int zero = 0; 1/zero | ArithmeticException: / by zero",
        "int f() { return f(); }~f() | StackOverflowError",
        "simulat(3) | cannot find symbol 'simulat': did you mean simulate?",
        "new org.knowm.xchart.XYChart(0, 0) | Width",
        "new Object() { public String toString() { throw new Error(\"no text\"); } } | no text"
      })
  void aMistakeIsAShortMessageAndTheKernelLivesOn(String cell, String message) {
    Kernel.Reply reply = kernel.execute(cell.replace('~', '\n'));
    assertThat(reply.error())
        .contains(message)
        .doesNotContain("\tat ", "org.dflib")
        .hasSizeLessThan(500);
    assertThat(reply.content().toString()).contains("\"error\"").doesNotContain("org.dflib");
    assertThat(kernel.execute("1 + 1").text()).isEqualTo("2");
  }

  @Test
  void longWorkShowsProgressAndAnInterruptStopsItsThreads() {
    String request =
        kernel.begin(
            "sweep(builtIn(\"seqir\"), 300, adamsBashforthMoulton(3e-4), \"order\", 0.9, 0.8, 0.7,"
                + " 0.6)");
    assertThat(kernel.await(message -> message.type().equals("display_data")).content().toString())
        .contains("<progress");
    kernel.interrupt();
    assertThat(kernel.finish(request).error()).isEqualTo("Interrupted.");
    assertThat(
            kernel
                .execute(
                    """
                    var workers = Thread.getAllStackTraces().keySet().stream().filter(thread -> thread.getName().equals("fracepi-worker")).toList();
                    for (var worker : workers) { worker.join(3000); }
                    workers.stream().anyMatch(Thread::isAlive)\
                    """)
                .text())
        .isEqualTo("false");
  }
}
