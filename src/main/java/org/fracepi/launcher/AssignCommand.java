package org.fracepi.launcher;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** Writes the course, or a lecturer's own notebooks, without the worked answers. */
@CommandLine.Command(
    name = "assign",
    description = "Write the students' edition: the notebooks with hints, and no worked answers.")
final class AssignCommand implements Callable<Integer> {
  @ParentCommand private @Nullable Launcher launcher;

  @Option(
      names = "--notebooks",
      paramLabel = "DIR",
      description = "Hand out the notebooks in this folder in place of the course.")
  private @Nullable Path own;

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
    Path named = own == null && launcher != null ? launcher.notebooks : own;
    Course course = named == null ? Course.find() : Course.in(named);
    if (Files.exists(out)
        && (Files.isSameFile(out, course.folder()) || Files.isSameFile(out, course.root()))) {
      throw new SetupException(
          out.toAbsolutePath().normalize()
              + " holds the notebooks with their answers. Give --out a new folder.");
    }
    Map<String, byte[]> files = new TreeMap<>();
    StringBuilder text = new StringBuilder();
    int answers = 0;
    for (Path file : named == null ? course.indexed() : course.notebooks()) {
      Notebook notebook = new Notebook(file);
      if (notebook.isForMarking()) {
        System.out.println(
            "Note: "
                + file
                + " is an assignment for nbgrader. Release it with 'nbgrader generate_assignment',"
                + " which removes its solutions and hidden tests.");
        continue;
      }
      answers += notebook.removeAnswers();
      if (notebook.hasSolvedExercise()) {
        System.out.println(
            "Note: " + file + " was saved with an exercise solved, and students will see that.");
      }
      files.put(file.getFileName().toString(), notebook.tidied().getBytes(StandardCharsets.UTF_8));
      text.append(notebook.sources()).append('\n');
    }
    List<String> notebooks = List.copyOf(files.keySet());
    if (notebooks.isEmpty()) {
      throw new SetupException("No notebook in " + course.folder() + " is left to hand out.");
    }
    Attachments attachments = new Attachments(course.folder(), out);
    files.putAll(attachments.namedIn(text.toString()));
    new Edition(files).writeTo(out, ".assigned");

    System.out.println("Handed out: " + String.join(", ", files.keySet()));
    list(
        named == null
            ? "Left out, as no part of the course that its index links to: "
            : "Left out: ",
        attachments.otherThan(files.keySet()));
    list(
        "Note: these were in that folder before, and are still there: ",
        new Attachments(out, out.resolve("docs")).otherThan(files.keySet()));
    for (String name : notebooks) {
      if (Files.readString(out.resolve(name)).contains(Notebook.ANSWER)) {
        System.out.println("Note: " + out.resolve(name) + " was there before, and has answers.");
      }
    }
    System.out.printf(
        "The students' edition is in %s: %s without %s, and the manual.%n"
            + "Open it with the option --notebooks.%n",
        out.toAbsolutePath().normalize(),
        notebooks.size() == 1 ? "1 notebook" : notebooks.size() + " notebooks",
        (notebooks.size() == 1 ? "its " : "their ")
            + answers
            + (answers == 1 ? " answer" : " answers"));
    return 0;
  }

  private static void list(String heading, List<String> names) {
    if (!names.isEmpty()) {
      System.out.println(names.stream().collect(Collectors.joining(", ", heading, "")));
    }
  }
}
