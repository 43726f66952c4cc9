package org.fracepi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each page's Java examples, in order, in the real kernel, and checks their results. */
class DocsIT {
  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(Lab.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of("README.md", "CONTRIBUTING.md").map(Lab.ROOT::resolve),
              files.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void examplesRunAndLinksLeadSomewhere(Path page) throws IOException {
    String text = Files.readString(page);
    assertThat(
            Pattern.compile("]\\((?!https?:|#)([^)#\\s]+)[)#]")
                .matcher(text)
                .results()
                .map(link -> page.resolveSibling(link.group(1))))
        .allMatch(Files::exists);
    if (Lab.examples(text).isEmpty()) {
      return;
    }
    Kernel kernel = SharedKernel.clean();
    kernel.execute(ExampleStep.SHOWN);
    for (String example : Lab.examples(text)) {
      if (example.contains("class Example")) {
        runProgram(kernel, example);
      } else {
        runCell(kernel, example);
      }
    }
  }

  private static void runCell(Kernel kernel, String example) {
    for (ExampleStep step : ExampleStep.split(example)) {
      Kernel.Reply reply = kernel.execute(step.code());
      assertThat(reply.error()).as(step.code()).isEmpty();
      if (!step.stated().isEmpty()) {
        assertThat(step.agreesWith(reply.text()))
            .as("%s gives %s, not %s", step.code(), reply.text(), step.stated())
            .isTrue();
      }
    }
  }

  /** In a program, each comment is a line that it prints, or its start and "…". */
  private static void runProgram(Kernel kernel, String example) {
    Kernel.Reply reply = kernel.execute(example + "Example.main(new String[0]);");
    assertThat(reply.error()).as(example).isEmpty();
    List<String> printed =
        reply.all("stream").stream()
            .map(stream -> Lab.text(stream.get("text")))
            .collect(Collectors.joining())
            .lines()
            .toList();
    for (MatchResult comment :
        Pattern.compile("(?m) // (.*?)(…?)$").matcher(example).results().toList()) {
      String stated = comment.group(1);
      assertThat(printed)
          .as(stated)
          .anyMatch(
              line -> comment.group(2).isEmpty() ? line.equals(stated) : line.startsWith(stated));
    }
  }
}
