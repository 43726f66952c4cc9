package org.fracepi.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.fracepi.Kernel;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the code cells and worked answers of each released notebook in today's kernel. */
class ReleasedNotebooksIT {
  static List<Path> notebooks() throws IOException {
    return Released.files(".cells");
  }

  @ParameterizedTest
  @MethodSource("notebooks")
  void runsWithNoErrorOrWarning(Path notebook, @TempDir Path folder) throws IOException {
    try (Kernel kernel = new Kernel(builder -> builder.directory(folder.toFile()))) {
      for (String cell : Files.readString(notebook).split("\n----\n")) {
        Kernel.Reply reply = kernel.execute(cell);
        assertThat(reply.error()).as(cell).isEmpty();
        assertThat(reply.all("stream"))
            .as(cell)
            .noneMatch(stream -> stream.get("name").getAsString().equals("stderr"));
      }
    }
  }
}
