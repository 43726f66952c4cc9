package org.fracepi;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A piece of a manual's example, with the result that its comment states, if any. A comment states
 * a result if it opens with values, as in {@code // 1, 3, NaN} or {@code // 0.97 to 1: the
 * interval}, or with a list in brackets.
 */
record ExampleStep(String code, String stated) {
  /** The method that the steps call, to be declared in the kernel first. */
  static final String SHOWN =
      "String shown(Object x) { return x instanceof double[] a ? Arrays.toString(a) : \"\" + x; }";

  private static final String VALUE = "(?:" + Prose.NUMBER + "|true|false|NaN|Infinity)";
  private static final Pattern RESULT =
      Pattern.compile("(.*?);?\\s+// (\\[.*]|" + VALUE + "(?:(?:, | to )" + VALUE + ")*\\b).*");
  private static final Pattern DECLARATION = Pattern.compile("[\\w<>\\[\\]]+ (\\w+) = ");

  /** Cuts an example at each statement whose result is stated. */
  static List<ExampleStep> split(String example) {
    List<ExampleStep> steps = new ArrayList<>();
    StringBuilder before = new StringBuilder();
    StringBuilder statement = new StringBuilder();
    for (String line : example.lines().toList()) {
      Matcher result = RESULT.matcher(line);
      if (result.matches()) {
        String expression = (statement + result.group(1)).strip();
        Matcher declaration = DECLARATION.matcher(expression);
        if (declaration.lookingAt()) {
          before.append(expression).append(";\n");
          expression = declaration.group(1);
        }
        steps.add(new ExampleStep(before + "shown(" + expression + ")", result.group(2)));
        before.setLength(0);
        statement.setLength(0);
      } else {
        statement.append(line).append('\n');
        if (line.matches("\\S.*}\\s*(//.*)?|}|.*;\\s*(//.*)?")) {
          before.append(statement);
          statement.setLength(0);
        }
      }
    }
    String rest = before.append(statement).toString();
    if (!rest.isBlank()) {
      steps.add(new ExampleStep(rest, ""));
    }
    return steps;
  }

  /** Whether the output has the stated values, rounded as in {@link Prose}, and no others. */
  boolean agreesWith(String output) {
    if (stated.startsWith("[")) {
      return output.equals(stated);
    }
    List<String> expected = values(stated);
    List<String> found = values(output);
    return expected.size() == found.size()
        && IntStream.range(0, found.size()).allMatch(k -> agree(found.get(k), expected.get(k)));
  }

  private static boolean agree(String value, String stated) {
    return value.matches(Prose.NUMBER) && stated.matches(Prose.NUMBER)
        ? Prose.roundsTo(value, stated)
        : value.equals(stated);
  }

  private static List<String> values(String text) {
    return Pattern.compile("(?<!\\w)" + VALUE)
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .toList();
  }
}
