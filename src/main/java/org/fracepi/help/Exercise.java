package org.fracepi.help;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.support.Resources;

/**
 * An exercise's entry in the key, {@code exercises/N.txt} for notebook N. A line {@code 1.2: 0.48 ±
 * 0.005} gives the answer. Each indented line below it is a usual mistake: its value, the code that
 * makes it (which the tests run), and what to tell the student, with {@code " | "} between them.
 */
record Exercise(String number, double right, double tolerance, List<Mistake> mistakes) {
  record Mistake(double value, String advice) {}

  private static final Pattern ANSWER = Pattern.compile("(\\S+): (\\S+) ± (\\S+)");

  static Exercise numbered(String number) {
    String path = "exercises/" + number.replaceFirst("\\..*", "") + ".txt";
    boolean hasKey =
        number.matches("\\w+\\.\\d+") && Exercise.class.getResource("/org/fracepi/" + path) != null;
    List<Exercise> all = hasKey ? parse(Resources.text(path)) : List.of();
    return all.stream()
        .filter(exercise -> exercise.number.equals(number))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "There is no exercise '%s'. %s"
                        .formatted(
                            number,
                            hasKey
                                ? "That notebook has "
                                    + String.join(", ", all.stream().map(Exercise::number).toList())
                                    + "."
                                : "Give the number in its heading, such as \"1.2\".")));
  }

  /**
   * Whether a value is as near to a target, in proportion, as an answer must be to the right one.
   */
  boolean isNear(double value, double target) {
    double scale = right == 0 || target == 0 ? 1 : Math.abs(target / right);
    return Math.abs(value - target) <= tolerance * scale;
  }

  private static List<Exercise> parse(String key) {
    List<Exercise> all = new ArrayList<>();
    for (String line : key.lines().filter(line -> !line.isBlank()).toList()) {
      Matcher answer = ANSWER.matcher(line);
      if (answer.matches()) {
        all.add(
            new Exercise(
                answer.group(1),
                Double.parseDouble(answer.group(2)),
                Double.parseDouble(answer.group(3)),
                new ArrayList<>()));
      } else {
        String[] parts = line.strip().split(" \\| ", 3);
        all.get(all.size() - 1).mistakes.add(new Mistake(Double.parseDouble(parts[0]), parts[2]));
      }
    }
    return all;
  }
}
