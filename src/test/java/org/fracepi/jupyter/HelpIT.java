package org.fracepi.jupyter;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.Map;
import org.fracepi.Kernel;
import org.fracepi.SharedKernel;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In a cell, § marks the cursor. */
class HelpIT {
  private static Kernel kernel;

  @BeforeAll
  static void start() throws IOException {
    kernel = SharedKernel.withSir();
    kernel.execute("var outbreak = simulate(builtIn(\"seir\"), 9);");
  }

  private static JsonObject ask(String type, String cell) {
    return kernel
        .ask(
            type,
            Map.of(
                "code",
                cell.replace("§", ""),
                "cursor_pos",
                cell.codePointCount(0, cell.indexOf('§')),
                "detail_level",
                0))
        .content();
  }

  @ParameterizedTest
  @ValueSource(strings = {"simulate?", "?simulate", "help(simulate)", "help(\"simulate\")"})
  void aCellCanAsk(String cell) {
    JsonObject shown = kernel.execute(cell).data();
    assertThat(shown.get("text/plain").getAsString()).contains("simulate(m, ", "A run", "Example:");
    assertThat(shown.get("text/markdown").getAsString()).contains("```java");
  }

  @Test
  void soCanItAboutOtherThings() {
    assertThat(kernel.execute("m.scaled?").text()).contains("m.scaled(name, factor)");
    assertThat(kernel.execute("outbreak?").text()).contains("Trajectory", "peak");
    assertThat(kernel.execute("sqrt?").text()).contains("Math.sqrt(double");
    assertThat(kernel.execute("simlate?").error()).contains("Did you mean 'simulate'?");
    assertThat(kernel.execute("var topic = \"prcc\";\nhelp(topic)").text()).contains("prcc(m");
    assertThat(kernel.execute("help(topic)").text()).contains("prcc(m");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          simulate(§ | A run from
          plot(simulate(m, 3§00)) | A run from
          "😀"; sim§ulate(m, 9) | A run from
          outbreak.peak("I (§") | The highest point
          r0(m).threshold(§) | R0 = 1
          List.of(§ | List
          """)
  void shiftTabExplainsTheCall(String cell, String expected) {
    assertThat(ask("inspect_request", cell).getAsJsonObject("data").get("text/plain").getAsString())
        .contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          m.with("be§ | ["beta"] | 8
          plot(outbreak, "S + E§") | ["E"] | 20
          builtIn("bats-§") | ["bats-hosts"] | 9
          help("prc§ | ["prcc"] | 6
          """)
  void tabCompletesNamesInQuotes(String cell, String matches, int start) {
    JsonObject reply = ask("complete_request", cell);
    assertThat(reply.get("matches").toString()).isEqualTo(matches);
    assertThat(reply.get("cursor_start").getAsInt()).isEqualTo(start);
  }
}
