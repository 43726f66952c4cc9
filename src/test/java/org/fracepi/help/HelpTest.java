package org.fracepi.help;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.fracepi.FracEpi;
import org.fracepi.jupyter.internal.source.Workspace;
import org.junit.jupiter.api.Test;

class HelpTest {
  @Test
  void everyCommandIsListedAndHasItsArgumentsAndAnExample() {
    assertThat(Workspace.commandsOf(FracEpi.class))
        .allSatisfy(
            command -> {
              assertThat(Help.calls(command)).as("a table row for " + command).isNotEmpty();
              assertThat(Help.on(command).examples())
                  .as("an example of " + command)
                  .isNotEmpty()
                  .allMatch(example -> example.contains(command + "("));
              assertThat(Help.index().markdown()).contains("`" + command + "`");
            });
  }

  @Test
  void theModelLanguageIsThereToo() {
    assertThat(Help.index().toString()).contains("compartments S = ", "%%model");
    assertThat(Help.on("infected").examples().get(0)).contains("model(\"\"\"", "infected I");
    assertThat(Help.on("%%model").toString()).startsWith("# The model language");
  }

  @Test
  void aMistypedNameGetsTheNearest() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Help.on("m.scald()"))
        .withMessageContaining("'scaled'");
  }

  @Test
  void anExampleBringsWhatItNeedsAndNoMore() {
    ManualPage page =
        new ManualPage(
            "page",
            """
            # Page
            ```java
            var a = 0;
            var a = first("b;",
                1);
            var b = 2;
            save(a, "in.csv");
            ```
            ```java
            second("in.csv", "b"); // b
            ```
            """);
    assertThat(page.exampleOfCall("second"))
        .contains(
            "var a = first(\"b;\",\n"
                + "    1);\n"
                + "save(a, \"in.csv\");\n"
                + "second(\"in.csv\", \"b\"); // b");
  }
}
