package org.fracepi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each page's Java examples, in order, in the real kernel. */
class DocsIT {
  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(Lab.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(Lab.ROOT.resolve("README.md")),
              files.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void examplesRunAndLinksLeadSomewhere(Path page, @TempDir Path folder) throws IOException {
    String text = Files.readString(page);
    assertThat(
            Pattern.compile("]\\((?!https?:|#)([^)#]+)")
                .matcher(text)
                .results()
                .map(link -> page.resolveSibling(link.group(1))))
        .allMatch(Files::exists);
    if (Lab.examples(text).isEmpty()) {
      return;
    }
    try (Kernel kernel = new Kernel(builder -> builder.directory(folder.toFile()))) {
      for (String example : Lab.examples(text)) {
        assertThat(
                kernel
                    .execute(
                        example
                            + (example.contains("class Example")
                                ? "Example.main(new String[0]);"
                                : ""))
                    .error())
            .as(example)
            .isEmpty();
      }
    }
  }
}
