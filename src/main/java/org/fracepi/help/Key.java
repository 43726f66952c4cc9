package org.fracepi.help;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.help.Exercise.Mistake;
import org.fracepi.help.Exercise.NamedModel;
import org.fracepi.model.BuiltIns;
import org.fracepi.support.Resources;
import org.fracepi.support.UserFiles;

/**
 * Reads {@code exercises/A.txt}, the key to the exercises A.1, A.2 and so on. The manual's page on
 * the kernel gives the format.
 */
final class Key {
  private static final int MOST_BYTES = 1 << 20;
  private static final Pattern NUMBER = Pattern.compile("([\\p{L}\\d_-]+)\\.[\\p{L}\\d_.]+");
  private static final Pattern ANSWER =
      Pattern.compile("(\\S+?)\\s*:\\s*(.+?)(?:\\s*(?:±|\\+/-|\\s\\+-\\s)\\s*(.*))?");
  private static final Pattern MODEL = Pattern.compile("model\\s+(\\S+)");

  private final List<Exercise> exercises = new ArrayList<>();
  private final String file;
  private final List<String> lines;
  private int linesRead;
  private Optional<NamedModel> setOn = Optional.empty();

  private Key(String file, String text) {
    this.file = file;
    lines = text.lines().toList();
  }

  /** Looks in the folder's own key, and then in the course's. */
  static Exercise find(String number, Path folder) {
    Matcher parts = NUMBER.matcher(number);
    if (!parts.matches()) {
      throw missing(number, "Give the number in its heading, such as \"1.2\".");
    }
    String name = "exercises/" + parts.group(1) + ".txt";
    Path own = folder.resolve(name);
    List<Exercise> all = new ArrayList<>();
    if (Files.exists(own)) {
      all.addAll(new Key(name, UserFiles.decode(UserFiles.read(own, MOST_BYTES))).read());
    }
    if (Key.class.getResource("/org/fracepi/notebooks/" + name) != null) {
      all.addAll(new Key(name, Resources.text("notebooks/" + name)).read());
    }
    List<String> numbers = all.stream().map(Exercise::number).toList();
    if (numbers.contains(number)) {
      return all.get(numbers.indexOf(number));
    }
    throw missing(
        number,
        all.isEmpty()
            ? "Give the number in its heading, such as \"1.2\". If you did, its key is missing"
                + " from "
                + own.toAbsolutePath()
                + "."
            : "That notebook has " + String.join(", ", inOrder(numbers)) + ".");
  }

  private static List<String> inOrder(List<String> numbers) {
    return numbers.stream()
        .distinct()
        .sorted(Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  private static IllegalArgumentException missing(String number, String advice) {
    return new IllegalArgumentException("There is no exercise '" + number + "'. " + advice);
  }

  private List<Exercise> read() {
    try {
      while (linesRead < lines.size()) {
        String line = nextLine().replaceFirst("#.*", "").strip();
        Matcher model = MODEL.matcher(line);
        if (model.matches()) {
          setOn = Optional.of(readModel(model.group(1)));
        } else if (!line.isEmpty()) {
          exercises.add(readExercise(line));
        }
      }
      return exercises;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "The key %s has a fault in line %d. %s".formatted(file, linesRead, e.getMessage()), e);
    }
  }

  private NamedModel readModel(String name) {
    StringBuilder text = new StringBuilder();
    while (blockGoesOn()) {
      text.append(nextLine()).append('\n');
    }
    return new NamedModel(
        name, text.toString().isBlank() ? BuiltIns.get(name).toString() : text.toString());
  }

  private Exercise readExercise(String line) {
    Matcher answer = ANSWER.matcher(line);
    require(
        answer.matches() && NUMBER.matcher(answer.group(1)).matches(),
        "Write an answer as A.1: 0.48 ± 0.005 or A.2: beta/gamma, and indent its mistakes.");
    String number = answer.group(1);
    require(
        exercises.stream().noneMatch(each -> each.number().equals(number)),
        number + " has an answer already. Keep one.");
    TypedFormula right = TypedFormula.read(answer.group(2));
    double tolerance = answer.group(3) == null ? 0 : TypedFormula.read(answer.group(3)).value();
    require(
        answer.group(3) == null || (right.isNumber() && tolerance >= 0),
        "A tolerance is a number of 0 or more, and only a number can have one.");
    List<Mistake> mistakes = new ArrayList<>();
    while (blockGoesOn()) {
      String mistake = nextLine();
      if (!mistake.isEmpty() && !mistake.startsWith("#")) {
        String[] parts = mistake.split("\\s*\\|\\s*", 3);
        require(parts.length > 1, "Write a mistake as its value, then | and the advice.");
        mistakes.add(new Mistake(TypedFormula.read(parts[0]), parts[parts.length - 1]));
      }
    }
    return new Exercise(number, right, tolerance, mistakes, setOn);
  }

  private boolean blockGoesOn() {
    return linesRead < lines.size() && lines.get(linesRead).matches("|[\\h#].*");
  }

  private String nextLine() {
    return lines.get(linesRead++).strip();
  }

  private static void require(boolean holds, String advice) {
    if (!holds) {
      throw new IllegalArgumentException(advice);
    }
  }
}
