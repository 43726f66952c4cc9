package org.fracepi.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fracepi.Lab;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The steps of docs/teaching.md, with the real nbgrader. */
@Timeout(900)
@NeedsUnix
@Tag("thorough")
class MarkingIT {
  private static final String NOTEBOOK = "outbreak/outbreak.ipynb";

  @TempDir Path folder;

  @Test
  void theExampleIsReleasedAndThreeReturnedNotebooksAreMarked() throws IOException {
    Path example = Lab.ROOT.resolve("examples/marking");
    Files.createDirectory(course());
    Lab.run(
            Lab.command(
                "cp",
                "-R",
                example.resolve("source"),
                example.resolve("nbgrader_config.py"),
                course()))
        .succeeded();
    Fixtures.borrowPackages(folder.resolve("home/venv"));
    // The shared kernel saves registering another.
    Path kernel = folder.resolve("home/venv/share/jupyter/kernels/fracepi");
    Disk.delete(kernel);
    Files.createSymbolicLink(kernel, Lab.kernelFolder());

    assertThat(nbgrader("generate_assignment", "outbreak"))
        .contains("Installing nbgrader")
        .doesNotContain("Registering");
    assertThat(Files.readString(course().resolve("release").resolve(NOTEBOOK)))
        .contains("// YOUR CODE HERE")
        .doesNotContain("expect(", "gamma + q", "0.2 / 0.5", "(0.25)");
    assertThat(course().resolve("release/outbreak/exercises/A.txt")).exists();

    String loop = "while (mittagLeffler(0.5, 1, -sqrt(day)) >= level) ";
    // This right answer makes the kernel warn while a test's cell runs.
    String warns =
        "simulate(builtIn(\"sir\").withOrder(0.9).withDerivative(\"caputo-fabrizio\"), 1); "
            + loop
            + "day++;";
    handIn("right", "share = 0.6;", warns, "formula = \"1/(q/beta + gamma/beta)\";");
    handIn("wrong", "share = 0.4;", "day = 1;", "formula = \"beta/gamma - q\";");
    // This one never ends and ignores an interrupt, but leaves the processor to other tests.
    String loops = loop + "java.util.concurrent.locks.LockSupport.parkNanos(10_000_000);";
    handIn("loops", "share = 0.6;", loops, "formula = \"beta/(q + gamma)\";");
    assertThat(nbgrader("autograde", "outbreak", "--Execute.timeout=30"))
        .doesNotContain("Installing");
    assertThat(Files.readString(course().resolve("autograded/right").resolve(NOTEBOOK)))
        .contains("Warning: ");

    nbgrader("export");
    List<List<String>> table =
        Files.readAllLines(course().resolve("grades.csv")).stream()
            .map(line -> List.of(line.split(",")))
            .toList();
    assertThat(table.stream().skip(1))
        .map(
            row ->
                Stream.of("student_id", "score", "max_score")
                    .map(column -> row.get(table.get(0).indexOf(column)))
                    .toList())
        .containsExactlyInAnyOrder(
            List.of("right", "6.0", "6.0"),
            List.of("wrong", "0.0", "6.0"),
            List.of("loops", "3.0", "6.0"));
  }

  private void handIn(String student, String share, String day, String formula) throws IOException {
    Map<String, String> answers = Map.of("share", share, "day", day, "formula", formula);
    JsonObject notebook =
        JsonParser.parseString(Files.readString(course().resolve("release").resolve(NOTEBOOK)))
            .getAsJsonObject();
    for (JsonObject cell : Lab.objects(notebook.get("cells"))) {
      String answer = answers.get(cell.get("id").getAsString());
      if (answer != null) {
        cell.addProperty(
            "source", Lab.text(cell.get("source")).replace("// YOUR CODE HERE", answer));
      }
    }
    Disk.write(
        course().resolve("submitted").resolve(student).resolve(NOTEBOOK), notebook.toString());
  }

  private String nbgrader(String... arguments) {
    ProcessBuilder command = Fixtures.in(course(), Lab.shortLived(Lab.jar("nbgrader")));
    command.command().addAll(List.of(arguments));
    return Lab.run(Fixtures.with(command, "FRACEPI_HOME", folder.resolve("home")))
        .succeeded()
        .output();
  }

  private Path course() {
    return folder.resolve(Fixtures.awkward("course"));
  }
}
