package org.fracepi.jupyter;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import org.fracepi.FracEpi;
import org.fracepi.SharedKernel;
import org.fracepi.help.Help;
import org.fracepi.jupyter.internal.source.Workspace;
import org.junit.jupiter.api.Test;

/**
 * Each example of {@code help} must work alone. It is made of the manual's statements, which {@code
 * DocsIT} runs, so compiling it alone shows that, unless it holds something that only a run tests.
 */
class HelpExamplesIT {
  private static final List<String> EXAMPLES =
      Workspace.commandsOf(FracEpi.class).stream()
          .flatMap(command -> Help.on(command).examples().stream())
          .distinct()
          .toList();

  @Test
  void everyExampleCompilesWithoutTheOthers() throws IOException {
    List<String> plain = EXAMPLES.stream().filter(example -> !declaresMethod(example)).toList();
    assertThat(plain).hasSizeGreaterThan(20);
    String blocks = plain.stream().map(HelpExamplesIT::inBlock).collect(Collectors.joining("\n"));
    assertThat(SharedKernel.clean().execute("if (false) {\n" + blocks + "\n}").error()).isEmpty();
  }

  @Test
  void thoseThatTheManualsOwnRunDoesNotVouchForRunAlone() throws IOException {
    List<String> doubtful = EXAMPLES.stream().filter(HelpExamplesIT::needsARun).toList();
    assertThat(doubtful).isNotEmpty();
    for (String example : doubtful) {
      assertThat(SharedKernel.clean().execute(example).error()).as(example).isEmpty();
    }
  }

  /** A model's text is quoted anew for help, and a file may lack the statement that writes it. */
  private static boolean needsARun(String example) {
    return declaresMethod(example)
        || example.endsWith("\"\"\");")
        || example.matches("(?s).*\"[\\w/ -]+\\.[a-z]+\".*");
  }

  private static boolean declaresMethod(String example) {
    return example.matches("(?sm).*^(import |\\w\\S* \\w+\\().*");
  }

  private static String inBlock(String example) {
    return "{\n" + example + "\n;}";
  }
}
