package org.fracepi.jupyter.internal.source;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.FracEpi;

/** Guesses for ways of writing from print and from other languages, which a pattern can find. */
final class Habits {
  private static final String ARRAY = "a list in Java is an array";
  private static final String BRACKETS = "a command has brackets round what it works on";
  private static final String ONE_NUMBER =
      "a number has a point before its decimals, and nothing between its thousands";

  /** A command's name, a space, and then something that is not a declaration's "name =". */
  private static final String NO_BRACKETS =
      Stream.concat(
              Stream.of("print", "println", "printf", "display", "sqrt", "exp", "log"),
              Workspace.commandsOf(FracEpi.class).stream())
          .collect(
              Collectors.joining("|", "\\A\\s*(", ") +(?=[\\w\"])(?!\\w+ *=)([^;\n]*[^;\\s])"));

  private static final List<Habit> HABITS =
      List.of(
          new Habit("\\A\\s*(help) +([\\w.]+)", "$1(\"$2\")", BRACKETS),
          new Habit(NO_BRACKETS, "$1($2)", BRACKETS),
          new Habit("=>|→|↦", "->", "a function's arrow is ->"),
          new Habit("(?<=[\\w)] )[xX](?= [\\w(])|(?<=[1-9])x(?=\\d)", "*", "a product needs its *"),
          new Habit(
              "(?<=check\\() *([A-Z\\d]+\\.\\d+)",
              "\"$1\"",
              "an exercise's number goes in double quotes"),
          new Habit("(?<=\") *[=:](?!=) *", ", ", "arguments have commas between them"),
          new Habit("\\A\\s*(\\w+) *<- *", "$1 = ", "a value is given with ="),
          new Habit(
              "\\A\\s*(\\w+)\\((\\w+)\\) *=(?!=) *([^;\n]*[^;\\s]);?",
              "DoubleUnaryOperator $1 = $2 -> $3;",
              "a function is written with an arrow"),
          new Habit("(?<![\\w.])([\\d.]+) ?%(?=\\s*([,;)]|\\z))", "$1e-2", "% is no percent sign"),
          new Habit(
              " *:= *|(?<=\\A\\s{0,9}(?:double|var) \\w{1,30}) *== *",
              " = ",
              "a value is given with ="),
          new Habit("\\b(double|var|int) (\\w+) (\\w+)(?= *=)", "$1 $2_$3", "a name has no spaces"),
          new Habit("\\bvar(?= \\w+;)", "double", "a variable without a value needs its type"),
          new Habit("\\bnew (double|int|String) *\\{", "new $1[] {", "an array's type ends in []"),
          new Habit("²", "^2", SyntaxGuesses.NO_POWER),
          new Habit("³", "^3", SyntaxGuesses.NO_POWER),
          new Habit("(?<=[\\w)])\\[\"( +)\"]", ".$1", "square brackets are only for arrays"),
          new Habit(
              "(\\.with\\(\" *\", *[^,()]+), *(?=\")", "$1).with(", "each value has its own with"),
          new Habit(
              "\\bprint\\((\" *\") *% *(?:\\(([^()]*)\\)(?=\\)))?",
              "printf($1, $2", "printf puts values into a text"),
          new Habit(
              "\\A\\s*(if|while) +([^(\n][^:\n]*):\\s*([^;\n]*[^;\\s]);?",
              "$1 ($2) $3;",
              "a condition stands in brackets"),
          new Habit("(?<=\\s)and(?=\\s)", "&&", "Java's \"and\" is &&"),
          new Habit("(?<=\\s)or(?=\\s)", "||", "Java's \"or\" is ||"),
          new Habit("(?<=\\bfor ?\\()(\\w+ \\w+) in ", "$1 : ", "Java's \"in\" is a colon"),
          new Habit("(?<=\\bfor ?\\()(\\w+) *: *", "var $1 : ", "a new variable starts with var"),
          new Habit(
              "(?<=\\bfor ?\\()([^,;]+),([^,;]+),(?=[^,;]+\\))",
              "$1;$2;",
              "the three parts of a loop have semicolons between them"),
          new Habit(
              "(?<=\\bfor ?\\()(\\w+ \\w+ *: *)([-\\d.]+(?:, *[-\\d.]+)+)",
              "$1new double[] {$2}",
              ARRAY),
          new Habit("(?<=[(,:] ?)\\{(?=[^{};\"]+} *[,)])", "new double[] {", ARRAY),
          new Habit("(?<=[(,:] ?)\\{(?=\"[^{};]+} *[,)])", "new String[] {", ARRAY));

  /** These may be valid Java, so they are tried last. */
  private static final List<Habit> NUMBERS =
      List.of(
          new Habit(
              Pattern.compile("(?<![\\w.])[1-9]\\d{0,2}([, ]\\d{3})+(?!\\d)"),
              typed -> typed.replaceAll("[, ]", ""),
              ONE_NUMBER),
          new Habit("(?<![\\w.])(\\d+),(\\d+)(?![\\d.])", "$1.$2", ONE_NUMBER),
          new Habit("(?<![\\w.])0+(?=\\d*[89])", "", "a whole number does not start with 0"),
          new Habit(
              "(?<![\\w.])([1-9][\\d_]{9,}+)(?![\\w.])",
              "$1.0",
              "Java's whole numbers end at about 2 billion"));

  private static final Pattern LOOP =
      Pattern.compile(
          "\\s*(for *\\(? *(\\w+) +in +(\\[.*]|(?:c|range)?\\(.*?\\)|\\d+:\\w+|\\w+) *\\)? *[:{]?)"
              + "(.*(?:\n[ \t]+.*)*)(?:\n})?");

  private record Habit(Pattern pattern, UnaryOperator<String> rewrite, String reason) {
    /** The pattern sees code without its texts, and its groups are filled from the real one. */
    Habit(String regex, String replacement, String reason) {
      this(Pattern.compile(regex), typed -> replacement, reason);
    }

    Stream<Guess> in(String text, String code) {
      return pattern
          .matcher(code)
          .results()
          .map(
              found -> {
                String replacement =
                    Pattern.compile("\\$(\\d)")
                        .matcher(rewrite.apply(found.group()))
                        .replaceAll(
                            group -> {
                              int k = Integer.parseInt(group.group(1));
                              return Matcher.quoteReplacement(
                                  found.start(k) < 0
                                      ? ""
                                      : text.substring(found.start(k), found.end(k)));
                            });
                int start =
                    found.start() + (pattern.pattern().startsWith("\\A") ? indent(code) : 0);
                return new Guess(reason, new Edit(start, found.end(), replacement));
              });
    }
  }

  private Habits() {}

  /** Takes all that is left of the cell, and the code of its first snippet. */
  static List<Guess> of(String text, String code) {
    List<Guess> guesses = new ArrayList<>(loop(text));
    HABITS.forEach(habit -> habit.in(text, code).limit(1).forEach(guesses::add));
    return guesses;
  }

  static List<Guess> ofNumbers(String text, String code) {
    return NUMBERS.stream().flatMap(habit -> habit.in(text, code).limit(3)).toList();
  }

  /** JShell would take {@code plot run} for a declaration, and lose the variable run to it. */
  static boolean lacksBrackets(String code) {
    return HABITS.get(1).pattern().matcher(code).lookingAt();
  }

  private static int indent(String code) {
    return code.length() - code.stripLeading().length();
  }

  /** A loop of Python or R, with its own body if that is Java, and otherwise with a simple one. */
  private static List<Guess> loop(String text) {
    Matcher loop = LOOP.matcher(SourceText.code(text));
    if (!loop.lookingAt()) {
      return List.of();
    }
    String name = loop.group(2);
    String values = text.substring(loop.start(3), loop.end(3));
    String head = "for (" + counting(name, values).orElse(listing(name, values)) + ") { ";
    String body =
        text.substring(loop.start(4), loop.end(4))
            .lines()
            .map(line -> line.replaceFirst("[;}\\s]+$", "").strip())
            .filter(line -> !line.isEmpty())
            .collect(Collectors.joining("; "));
    return Stream.of(body, "print(" + name + ")")
        .filter(statements -> !statements.isEmpty())
        .map(
            statements ->
                new Guess(
                    "a loop in Java has another form (to run a model for each value, sweep needs"
                        + " none)",
                    new Edit(loop.start(1), loop.end(), head + statements + "; }")))
        .toList();
  }

  private static Optional<String> counting(String name, String values) {
    Matcher range =
        Pattern.compile("range\\((?:(\\w+), *)?(\\w+)(?:, *(\\d+))?\\)|(\\d+):(\\w+)")
            .matcher(values);
    if (!range.matches()) {
      return Optional.empty();
    }
    boolean inclusive = range.group(4) != null;
    return Optional.of(
        "int %1$s = %2$s; %1$s %3$s; %1$s%4$s"
            .formatted(
                name,
                inclusive ? range.group(4) : range.group(1) == null ? "0" : range.group(1),
                inclusive ? "<= " + range.group(5) : "< " + range.group(2),
                range.group(3) == null ? "++" : " += " + range.group(3)));
  }

  private static String listing(String name, String values) {
    if (values.matches("\\w+")) {
      return "var " + name + " : " + values;
    }
    String entries = values.replaceAll("^c?[\\[(]|[])]$", "").replace('\'', '"');
    return "%1$s %2$s : new %1$s[] {%3$s}"
        .formatted(entries.contains("\"") ? "String" : "double", name, entries);
  }
}
