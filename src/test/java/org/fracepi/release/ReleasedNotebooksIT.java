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
  static List<Path> notebooks() throws IOException {
    return Released.files(".cells");
  }

  /**
   * The cells that no other test runs, after the declarations that they may need. {@code
   * NotebooksIT} runs today's course and allows no more than this test, which runs later releases.
   */
  private static List<String> stillToRun(Path record) throws IOException {
    String name = record.getFileName().toString();
    Path today = Lab.ROOT.resolve("notebooks").resolve(name.replace(".cells", ".ipynb"));
    Set<String> covered = new HashSet<>(Files.exists(today) ? todaysCode(today) : List.of());
    for (Path later : Released.files(name)) {
      covered.addAll(later.compareTo(record) > 0 ? releasedCode(later) : List.of());
    }
    List<String> cells = new ArrayList<>(releasedCode(record));
    if (cells.stream().anyMatch(cell -> cell.startsWith("%%") && !covered.contains(cell))) {
      return cells;
    }
    while (!cells.isEmpty() && covered.contains(cells.get(cells.size() - 1))) {
      cells.remove(cells.size() - 1);
    }
    cells.removeIf(cell -> covered.contains(cell) && !cell.matches("(?s).*[=;].*"));
    return cells;
  }

  @ParameterizedTest
  @MethodSource("notebooks")
  void runsWithNoErrorOrWarning(Path notebook) throws IOException {
    Kernel kernel = SharedKernel.clean();
    for (String cell : stillToRun(notebook)) {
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
