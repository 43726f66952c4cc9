package org.fracepi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.fracepi.model.Model;
import org.fracepi.support.Resources;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the course, with its worked answers, through the launcher and the real kernel. */
class NotebooksIT {
  private static final Path COPIES = Lab.ROOT.resolve("target/course");
  private static final Pattern CHECK = Pattern.compile("(?m)^check\\(\"([^\"]+)\"");

  @BeforeAll
  @Timeout(900)
  static void runEverything() throws IOException {
    List<Object> arguments =
        new ArrayList<>(List.of("run", "--save", "--out", COPIES.resolve("html")));
    for (Path notebook : chosen()) {
      JsonObject json = JsonParser.parseString(Files.readString(notebook)).getAsJsonObject();
      for (String answer : Lab.answers(notebook)) {
        json.getAsJsonArray("cells").add(Lab.codeCell(withMistakes(answer)));
      }
      arguments.add(
          Files.writeString(
              Files.createDirectories(COPIES).resolve(notebook.getFileName()), json.toString()));
    }
    Lab.run(Lab.shortLived(Lab.jar(arguments.toArray()))).succeeded();
  }

  /** The system property "notebooks" narrows the course to the names that match it. */
  private static List<Path> chosen() throws IOException {
    Pattern wanted = Pattern.compile(System.getProperty("notebooks", ""));
    return Lab.course().stream()
        .filter(file -> wanted.matcher(file.getFileName().toString()).find())
        .toList();
  }

  static List<String> names() throws IOException {
    return chosen().stream().map(notebook -> notebook.getFileName().toString()).toList();
  }

  static List<String> lessons() throws IOException {
    return names().stream().filter(name -> !name.matches("(index|glossary).*")).toList();
  }

  static List<String> papers() throws IOException {
    List<String> papers = new ArrayList<>();
    for (Path notebook : Lab.course()) {
      if (Files.readString(notebook).contains("## What the paper found")) {
        papers.add(notebook.getFileName().toString().replace(".ipynb", ""));
      }
    }
    return papers;
  }

  private static Path committed(String name) {
    return Lab.ROOT.resolve("notebooks").resolve(name);
  }

  /** A worked answer's code, which also tries each mistake in the exercise's key. */
  private static String withMistakes(String answer) {
    String code = String.join("\n", Lab.examples(answer));
    Matcher check = CHECK.matcher(code);
    if (!check.find()) {
      return code;
    }
    return code.substring(0, check.start())
        + mistakes(check.group(1)).stream()
            .map(
                mistake ->
                    "System.out.println(check(\"%s\", %s));\n"
                        .formatted(check.group(1), mistake[1]))
            .collect(Collectors.joining())
        + code.substring(check.start());
  }

  /** Each as its value, its code and its advice. */
  private static List<String[]> mistakes(String exercise) {
    return Resources.text("notebooks/exercises/" + exercise.replaceFirst("\\..*", "") + ".txt")
        .lines()
        .dropWhile(line -> !line.startsWith(exercise + ":"))
        .skip(1)
        .takeWhile(line -> line.startsWith(" "))
        .map(line -> line.strip().split(" \\| ", 3))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("names")
  void theProseAgreesWithFreshAndWithStoredOutputs(String name) throws IOException {
    for (Path notebook : List.of(COPIES.resolve(name), committed(name))) {
      List<String> outputs = new ArrayList<>(List.of("", ""));
      List<String> unsupported = new ArrayList<>();
      for (JsonObject cell : Lab.cells(notebook)) {
        String source = Lab.text(cell.get("source"));
        if (cell.has("outputs")) {
          outputs.add(Prose.output(cell));
        } else if (!source.contains("<summary>Answer")) {
          unsupported.addAll(
              Prose.unsupported(
                  source, String.join("\n", outputs.subList(outputs.size() - 2, outputs.size()))));
        }
      }
      assertThat(unsupported).as(notebook.toString()).isEmpty();
    }
  }

  @ParameterizedTest
  @MethodSource("lessons")
  void theWorkedAnswersAreRight(String name) throws IOException {
    List<String> answers = Lab.answers(committed(name));
    List<JsonObject> cells = Lab.cells(COPIES.resolve(name));
    assertThat(answers).hasSizeGreaterThan(1).allMatch(answer -> !Prose.quoted(answer).isEmpty());
    List<String> wrong = new ArrayList<>();
    for (int k = 0; k < answers.size(); k++) {
      String output = Prose.output(cells.get(cells.size() - answers.size() + k));
      Prose.unsupported(answers.get(k), output)
          .forEach(number -> wrong.add(number + " is not in: " + output));
      Matcher check = CHECK.matcher(answers.get(k));
      assertThat(check.find()).as(answers.get(k)).isTrue();
      assertThat(output).as(check.group(1)).contains("Right: ");
      assertThat(mistakes(check.group(1)))
          .isNotEmpty()
          .allSatisfy(mistake -> assertThat(output).contains(mistake[2]));
    }
    assertThat(wrong).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("names")
  void warnsOnlyOnPurposeInFreshAndInStoredOutputs(String name) throws IOException {
    for (Path notebook : List.of(COPIES.resolve(name), committed(name))) {
      assertThat(
              Lab.cells(notebook).stream()
                  .flatMap(cell -> Lab.objects(cell.get("outputs")).stream())
                  .filter(output -> Lab.text(output.get("name")).equals("stderr"))
                  .flatMap(output -> Lab.text(output.get("text")).lines()))
          .as(notebook.toString())
          .allMatch(line -> Lab.warnsOnPurpose(notebook, line));
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void isStoredReadyToRead(String name) throws IOException {
    List<JsonObject> cells = Lab.cells(committed(name));
    assertThat(Files.size(committed(name))).isLessThanOrEqualTo(2_000_000);
    assertThat(Files.readString(committed(name)))
        .doesNotContain(Lab.ROOT.toString(), "/tmp/", "iopub", "widget-view");
    for (int k = 0; k < cells.size(); k++) {
      assertThat(cells.get(k).has("outputs") && cells.get(k).get("execution_count").isJsonNull())
          .as("cell %d was not run", k)
          .isFalse();
      if (cells.get(k).toString().contains("image/png")) {
        assertThat(cells.get(k + 1).has("outputs"))
            .as("the picture of cell %d is not followed by prose", k)
            .isFalse();
      }
    }
  }

  @ParameterizedTest
  @MethodSource("lessons")
  void hasTheFormOfALesson(String name) throws IOException {
    List<JsonObject> cells = Lab.cells(committed(name));
    List<String> sources = cells.stream().map(cell -> Lab.text(cell.get("source"))).toList();
    assertThat(sources.get(0)).contains("What you will learn");
    assertThat(String.join("\n", sources))
        .containsSubsequence("## Summary", "(index.ipynb)", "## Exercises");
    assertThat(Files.readString(committed("index.ipynb"))).contains("](" + name + ")");
    for (int k = 0; k < cells.size(); k++) {
      if (sources.get(k).startsWith("#")) {
        assertThat(cells.get(k).get("metadata").toString())
            .as(sources.get(k))
            .contains("slide_type");
      }
      if (sources.get(k).startsWith("### Exercise")) {
        assertThat(Prose.output(cells.get(k + 1))).startsWith("No answer yet.");
        assertThat(sources.get(k + 2)).startsWith("<details><summary>Hint");
        assertThat(sources.get(k + 3)).startsWith("<details><summary>Answer");
      }
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void linksLeadSomewhere(String name) throws IOException {
    assertThat(
            Pattern.compile("]\\(([\\w./]+\\.(ipynb|md))")
                .matcher(Files.readString(committed(name)))
                .results()
                .map(link -> committed(link.group(1))))
        .isNotEmpty()
        .allMatch(Files::exists);
  }

  @Test
  void aPrintedLineStaysWholeInTheHandout() throws IOException {
    assumeThat(names()).contains("02_testing.ipynb");
    assertThat(Files.readString(COPIES.resolve("html/02_testing.html")))
        .contains("73.334% alone, 70.668% with doubled testing");
  }

  @ParameterizedTest
  @MethodSource("papers")
  void everyClaimHasItsValueAndVerdict(String name) throws IOException {
    assumeThat(names()).contains(name + ".ipynb");
    JsonObject cell =
        Lab.cells(COPIES.resolve(name + ".ipynb")).stream()
            .filter(each -> Lab.text(each.get("source")).contains("claims()"))
            .findFirst()
            .orElseThrow();
    List<String[]> rows = Prose.output(cell).lines().map(line -> line.split(" \\| ")).toList();
    List<String[]> expected =
        Resources.text("/reference/claims.txt")
            .lines()
            .filter(line -> line.startsWith(name))
            .map(line -> line.split(" \\| "))
            .toList();
    assertThat(rows).hasSameSizeAs(expected);
    for (int k = 0; k < rows.size(); k++) {
      String[] row = rows.get(k);
      assertThat(List.of(row[0], row[3])).containsExactly(expected.get(k)[1], expected.get(k)[3]);
      if (expected.get(k)[2].startsWith("= ")) {
        Model paper = FracEpi.builtIn(name.substring(3).replace("quarantine", "seqir"));
        double value = paper.compile(List.of(paper.formula(row[2]))).at(0, paper.initialState())[0];
        row[2] = "= " + value;
        expected.get(k)[2] = expected.get(k)[2].substring(2);
      }
      assertThat(
              row[2].equals(expected.get(k)[2])
                  || (!row[1].equals("true")
                      && Prose.unsupported("**" + expected.get(k)[2] + "**", row[2]).isEmpty()))
          .as(String.join(" | ", row))
          .isTrue();
    }
  }
}
