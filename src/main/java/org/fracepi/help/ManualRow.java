package org.fracepi.help;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A table row of the manual: what to type, and what that gives. Both are Markdown. A paragraph that
 * shows code is a row with nothing to type.
 */
record ManualRow(String section, String typed, String meaning) {
  private static final Pattern ROW = Pattern.compile("\\| (.*?) \\| (.*) \\|");
  private static final Pattern CODE = Pattern.compile("`([^`]+)`");
  private static final Pattern CALL = Pattern.compile("\\b([a-z]\\w*)\\(");
  private static final Pattern ARGUMENTS = Pattern.compile("\\((?:[^()]|\\([^()]*\\))*+\\)");
  private static final Pattern KEYWORD = Pattern.compile("`([a-z]+) ");

  static Optional<ManualRow> parse(String section, String line) {
    if (!line.contains("`")) {
      return Optional.empty();
    }
    Matcher row = ROW.matcher(line.strip());
    return Optional.of(
        row.matches()
            ? new ManualRow(section, row.group(1), row.group(2).replace("\\|", "|"))
            : new ManualRow(section, "", line.strip().replaceFirst("^- ", "")));
  }

  /** The row, told apart from a Java call of the same name. */
  ManualRow inModelText() {
    return new ManualRow(section, "In a model's text, " + typed, meaning);
  }

  String asListItem() {
    return "- " + (typed.isEmpty() ? "" : typed + ": ") + meaning + "\n";
  }

  /** The calls that the row is about. In {@code r0(m).route(name)} that is route alone. */
  List<String> subjects() {
    return calls(ARGUMENTS.matcher(typed).replaceAll("()").replaceAll("\\w+\\(\\)\\.", ""));
  }

  /** Whether the row is about the call, or names it among the methods of its result. */
  boolean describes(String name) {
    return subjects().contains(name)
        || (!typed.isEmpty()
            && (meaning.contains("`" + name + "(") || meaning.contains("`." + name + "(")));
  }

  /** Whether either cell shows a call of the name. */
  boolean mentions(String name) {
    return calls(typed + meaning).contains(name);
  }

  /** Whether the row shows a statement of the model language that starts with the word. */
  boolean states(String keyword) {
    return keywords().contains(keyword);
  }

  List<String> keywords() {
    return KEYWORD.matcher(typed).results().map(word -> word.group(1)).limit(1).toList();
  }

  private static List<String> calls(String cell) {
    return CODE.matcher(cell)
        .results()
        .flatMap(code -> CALL.matcher(code.group(1)).results())
        .map(call -> call.group(1))
        .distinct()
        .toList();
  }
}
