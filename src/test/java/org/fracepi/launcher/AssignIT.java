package org.fracepi.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.fracepi.Lab;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AssignIT {
  @TempDir Path folder;

  @Test
  void withoutAFolderTheCourseAloneIsHandedOut() throws IOException {
    Path course = Files.createDirectory(folder.resolve("fracepi-notebooks"));
    for (String scratch : List.of("Untitled.ipynb", "01_seir-Copy1.ipynb", "05_notes.ipynb")) {
      Lab.notebook(course.resolve(scratch), "// private");
    }
    Path jar = Files.copy(Lab.JAR, folder.resolve("fracepi.jar"));
    assertThat(
            Lab.run(Fixtures.in(folder, Lab.command(Lab.JAVA, "-jar", jar, "assign")))
                .succeeded()
                .output())
        .containsPattern("Left out.*: 01_seir-Copy1.ipynb, 05_notes.ipynb, Untitled.ipynb");
    assertThat(files(folder.resolve("students")))
        .containsExactlyElementsOf(files(Lab.ROOT.resolve("notebooks")));
    for (Path notebook : Lab.course()) {
      assertThat(Lab.answers(folder.resolve("students").resolve(notebook.getFileName()))).isEmpty();
    }
  }

  @Test
  void herNotebooksTakeWhatTheyNameAndNothingSecret() throws IOException {
    Path mine = Files.createDirectory(folder.resolve("mine"));
    Lab.notebook(
        mine.resolve("week.ipynb"),
        "readCases(\"data/my cases.csv\")",
        "check(\"A.1\", 0) // See marks.csv, ![](a%20b.png)");
    Files.copy(
        Lab.ROOT.resolve("examples/marking/source/outbreak/outbreak.ipynb"),
        mine.resolve("exam.ipynb"));
    byte[] notUtf8 = {(byte) 0xe9, (byte) 0xff};
    for (String name :
        List.of(
            "data/my cases.csv",
            "cases.csv",
            "marks.csv",
            "a b.png",
            "._week.ipynb",
            "exercises/A.txt",
            "exercises/B.txt",
            "solutions/week.pdf")) {
      Disk.write(mine.resolve(name), notUtf8);
    }
    Path out = mine.resolve("students");
    Lab.run(Lab.jar("assign", "--notebooks", mine, "--out", out)).succeeded();
    assertThat(Lab.run(Lab.jar("--notebooks", mine, "assign", "--out", out)).succeeded().output())
        .contains("exam.ipynb is an assignment for nbgrader", "1 notebook without")
        .containsPattern(
            "Left out: cases.csv, exam.ipynb, exercises/B.txt, marks.csv, solutions/\\R")
        .doesNotContain("before");
    assertThat(files(out))
        .containsExactly("a b.png", "data/my cases.csv", "exercises/A.txt", "week.ipynb");
    assertThat(out.resolve("data/my cases.csv")).hasBinaryContent(notUtf8);
    assertThat(Lab.run(Lab.jar("assign", "--notebooks", mine, "--out", mine)).output())
        .contains("Give --out a new folder");
  }

  private static List<String> files(Path folder) throws IOException {
    try (Stream<Path> tree = Files.walk(folder)) {
      return tree.filter(Files::isRegularFile)
          .map(file -> folder.relativize(file).toString().replace('\\', '/'))
          .filter(name -> !name.startsWith(".") && !name.startsWith("docs/"))
          .sorted()
          .toList();
    }
  }
}
