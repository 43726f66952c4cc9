package org.fracepi.launcher;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Writes the course without its worked answers. */
@CommandLine.Command(
    name = "assign",
    description = "Write the students' edition: the course with hints, and no worked answers.")
final class AssignCommand implements Callable<Integer> {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where it goes (default: students). A file that was changed there is kept.")
  private Path out = Path.of("students");

  /**
   * Writes the edition.
   *
   * @return 0
   * @throws IOException if a notebook cannot be read or written
   */
  @Override
  public Integer call() throws IOException {
    Course course = Course.find();
    if (Files.exists(out)
        && (Files.isSameFile(out, course.folder()) || Files.isSameFile(out, course.root()))) {
      throw new SetupException(
          out.toAbsolutePath().normalize()
              + " holds the course with its answers. Give --out a new folder.");
    }
    Map<String, byte[]> notebooks = new TreeMap<>();
    int answers = 0;
    for (Path file : course.notebooks()) {
      Notebook notebook = new Notebook(file);
      answers += notebook.removeAnswers();
      if (notebook.hasSolvedExercise()) {
        System.out.println(
            "Note: " + file + " was saved with an exercise solved, and students will see that.");
      }
      notebooks.put(
          file.getFileName().toString(), notebook.tidied().getBytes(StandardCharsets.UTF_8));
    }
    new Edition(notebooks).writeTo(out, ".assigned");
    for (String name : notebooks.keySet()) {
      if (Files.readString(out.resolve(name)).contains(Notebook.ANSWER)) {
        System.out.println("Note: " + out.resolve(name) + " was there before, and has answers.");
      }
    }
    System.out.printf(
        "The students' edition is in %s: %d notebooks without their %d answers, and the manual.%n"
            + "Open it with the option --notebooks.%n",
        out.toAbsolutePath().normalize(), notebooks.size(), answers);
    return 0;
  }
}
