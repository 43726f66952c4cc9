package org.fracepi.jupyter.internal.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Guesses for text that does not parse: the habits of Python, R and print, and missing signs. */
final class SyntaxGuesses {
  static final String NO_POWER = "Java has no sign for a power";
  static final String DOUBLE_QUOTES = "text goes in straight double quotes";

  private static final Pattern SINGLE_QUOTED = Pattern.compile("'( {2,}|)'");
  private static final Pattern LIST = Pattern.compile("[=(,:]\\s*(\\[[^\\[\\]]+])");
  private static final String PRINTED_SIGNS = "−–×·÷\u00a0";
  private static final String TYPED_SIGNS = "--**/ ";

  private SyntaxGuesses() {}

  static List<Guess> of(String text, SnippetTree snippet, Workspace workspace) {
    SnippetTree.Failure error = snippet.errors().get(0);
    if (!error.key().matches("(expected|illegal|unclosed|not\\.stmt|premature|empty\\.char).*")) {
      return List.of();
    }
    if (error.key().matches("illegal\\.(unicode\\.)?esc.*")) {
      return backslashes(text, error.at()).stream().toList();
    }
    String code = SourceText.code(text);
    String first = code.substring(0, Math.min(code.length(), snippet.source.length()));
    return Stream.of(
            comment(first),
            quotes(text, first),
            signs(text, first),
            power(text, first, workspace),
            list(text, first),
            spareBracket(first))
        .flatMap(Optional::stream)
        .findFirst()
        .map(List::of)
        .orElseGet(
            () ->
                missingSign(
                    code, Math.max(0, Math.min(error.at(), first.stripTrailing().length()))));
  }

  /** A sentence for when no guess compiles: where the first error is, without those it causes. */
  static Optional<String> advice(SnippetTree snippet) {
    SnippetTree.Failure error = snippet.errors().get(0);
    if (error.at() < 0 || error.at() >= snippet.source.length()) {
      return Optional.empty();
    }
    String before = snippet.source.substring(0, error.at());
    String rest = snippet.source.substring(error.at()).split("\n", 2)[0].strip();
    String line = snippet.source.substring(before.lastIndexOf('\n') + 1).split("\n", 2)[0].strip();
    if (error.key().startsWith("unclosed.str")) {
      return Optional.of("A text has no closing \" on its line: " + rest);
    }
    if (SourceText.code(line).matches(".*\\bf\".*")) {
      return Optional.of(
          "Java puts values into a text with printf, as in: printf(\"day %.1f%n\", 2.5);");
    }
    return Optional.of(
        "Java cannot read this line %s (%s): %s"
            .formatted(
                rest.isEmpty() ? "at its end" : "from \"" + rest + "\" on",
                error.message().lines().findFirst().orElse(""),
                line));
  }

  private static Optional<Guess> backslashes(String text, int at) {
    int start = text.lastIndexOf('"', at);
    int end = text.indexOf('"', at);
    if (start < 0 || end < 0) {
      return Optional.empty();
    }
    String quoted = text.substring(start, end);
    boolean isPath = quoted.matches("\"([A-Za-z]:|\\.+)\\\\.*|.*\\.[a-zA-Z]{3,4}");
    return Optional.of(
        new Guess(
            "a \\ in a text changes the letter after it",
            new Edit(start, end, quoted.replaceAll("\\\\{1,2}", isPath ? "/" : "\\\\\\\\"))));
  }

  private static Optional<Guess> spareBracket(String code) {
    for (int at = 0, depth = 0; at < code.length(); at++) {
      depth +=
          "({[".indexOf(code.charAt(at)) >= 0 ? 1 : ")}]".indexOf(code.charAt(at)) >= 0 ? -1 : 0;
      if (depth < 0) {
        return Optional.of(new Guess("one bracket too many is closed", new Edit(at, at + 1, "")));
      }
    }
    return Optional.empty();
  }

  private static Optional<Guess> comment(String code) {
    int at = code.indexOf('#');
    return at < 0
        ? Optional.empty()
        : Optional.of(new Guess("a comment in Java starts with //", new Edit(at, at + 1, "//")));
  }

  private static Optional<Guess> quotes(String text, String code) {
    char[] changed = text.toCharArray();
    for (Matcher quoted = SINGLE_QUOTED.matcher(code); quoted.find(); ) {
      if (text.charAt(quoted.start() + 1) != '\\') {
        changed[quoted.start()] = '"';
        changed[quoted.end() - 1] = '"';
      }
    }
    for (int at = 0; at < code.length(); at++) {
      changed[at] = "“”„‘’".indexOf(code.charAt(at)) >= 0 ? '"' : changed[at];
    }
    return rewritten(DOUBLE_QUOTES, text, changed);
  }

  private static Optional<Guess> signs(String text, String code) {
    char[] changed = text.toCharArray();
    for (int at = 0; at < code.length(); at++) {
      int sign = PRINTED_SIGNS.indexOf(code.charAt(at));
      changed[at] = sign < 0 ? changed[at] : TYPED_SIGNS.charAt(sign);
    }
    return rewritten("Java knows only the keyboard's signs", text, changed);
  }

  private static Optional<Guess> rewritten(String reason, String text, char[] changed) {
    return Optional.of(new String(changed))
        .filter(other -> !other.equals(text))
        .map(other -> new Guess(reason, new Edit(0, text.length(), other)));
  }

  /** With ^ for each **, the parser finds the base and the exponent at the same places. */
  private static Optional<Guess> power(String text, String code, Workspace workspace) {
    if (!code.contains("**")) {
      return Optional.empty();
    }
    StringBuilder parsable = new StringBuilder(text);
    for (int at = code.indexOf("**"); at >= 0; at = code.indexOf("**", at + 2)) {
      parsable.replace(at, at + 2, "^ ");
    }
    SnippetTree snippet = SnippetTree.parse(workspace, workspace.firstSnippet(parsable.toString()));
    return snippet.paths().stream()
        .flatMap(path -> Power.at(snippet, path).stream())
        .map(Power::edit)
        .findFirst()
        .map(
            edit ->
                new Guess(
                    NO_POWER,
                    new Edit(edit.start(), edit.end(), edit.replacement().replace("^ ", "**"))));
  }

  private static Optional<Guess> list(String text, String code) {
    Matcher list = LIST.matcher(code);
    if (!list.find()) {
      return Optional.empty();
    }
    String type = list.group(1).contains("\"") ? "String" : "double";
    String entries = text.substring(list.start(1) + 1, list.end(1) - 1);
    return Optional.of(
        new Guess(
            "a list in Java is an array",
            new Edit(list.start(1), list.end(1), "new " + type + "[] {" + entries + "}")));
  }

  private static List<Guess> missingSign(String code, int at) {
    String before = code.substring(0, at);
    String after = code.substring(at);
    boolean endsLine = after.matches("(?s)[ \t\r]*(\n.*)?");
    boolean inBrackets = SourceText.openBracket(before) >= 0;
    if (SourceText.openBracket(code) >= 0 && (endsLine || after.startsWith(";"))) {
      return List.of(new Guess("a bracket is not closed", Edit.insert(at, ")")));
    }
    List<Guess> guesses = new ArrayList<>();
    if (before.matches("(?s).*[\\w)]") && after.matches("(?s) *[\\pL(].*")) {
      int spaces = after.length() - after.stripLeading().length();
      guesses.add(new Guess("a product needs its *", new Edit(at, at + spaces, "*")));
    }
    if (inBrackets && !(before.matches("(?s).*\\bf") && after.startsWith("\""))) {
      guesses.add(new Guess("arguments have commas between them", Edit.insert(at, ",")));
    } else if (endsLine || after.matches("(?s) *}.*")) {
      guesses.add(new Guess("a statement ends with a semicolon", Edit.insert(at, ";")));
    }
    if (code.replace("{", "").length() < code.replace("}", "").length()) {
      guesses.add(
          new Guess("a brace is not closed", Edit.insert(code.stripTrailing().length(), " }")));
    }
    return guesses;
  }
}
