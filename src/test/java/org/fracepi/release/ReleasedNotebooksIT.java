package org.fracepi.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.fracepi.Kernel;
import org.fracepi.Lab;
import org.fracepi.SharedKernel;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the code cells and worked answers of each released notebook in today's kernel. */
class ReleasedNotebooksIT {
  /** Each code once. {@code NotebooksIT} runs today's course, and allows no more than this test. */
  static List<Path> notebooks() throws IOException {
    Set<List<String>> covered = new HashSet<>();
    for (Path notebook : Lab.course()) {
      covered.add(todaysCode(notebook));
    }
    List<Path> others = new ArrayList<>();
    for (Path record : Released.files(".cells")) {
      if (covered.add(releasedCode(record))) {
        others.add(record);
      }
    }
    return others;
  }

  @ParameterizedTest
  @MethodSource("notebooks")
  void runsWithNoErrorOrWarning(Path notebook) throws IOException {
    Kernel kernel = SharedKernel.clean();
    for (String cell : releasedCode(notebook)) {
      Kernel.Reply reply = kernel.execute(cell);
      assertThat(reply.error()).as(cell).isEmpty();
      assertThat(reply.printed("stderr").lines())
          .as(cell)
          .allMatch(line -> Lab.warnsOnPurpose(notebook, line));
    }
  }

  private static List<String> releasedCode(Path record) throws IOException {
    return Stream.of(Files.readString(record).split("\n----\n")).map(String::strip).toList();
  }

  private static List<String> todaysCode(Path notebook) throws IOException {
    return Stream.concat(
            Lab.cells(notebook).stream()
                .filter(cell -> cell.has("outputs"))
                .map(cell -> Lab.text(cell.get("source"))),
            Lab.answers(notebook).stream().map(answer -> String.join("\n", Lab.examples(answer))))
        .map(String::strip)
        .toList();
  }
}
