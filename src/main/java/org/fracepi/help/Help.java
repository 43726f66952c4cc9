package org.fracepi.help;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.support.Resources;
import org.fracepi.support.Suggestions;

/** What the manual says on a name: the calls, what they give, and examples that run as they are. */
public final class Help {
  private static final int MOST_EXAMPLES = 2;
  private static final String LANGUAGE = "language";

  /** Their tables list messages and files, not calls. */
  private static final Set<String> NOT_ABOUT_CALLS =
      Set.of("architecture", "deployment", "papers", "performance", "troubleshooting");

  private static final List<ManualPage> PAGES =
      Resources.namesBeside("docs/api.md").stream()
          .filter(file -> file.endsWith(".md"))
          .map(file -> file.substring(0, file.length() - ".md".length()))
          .filter(name -> !NOT_ABOUT_CALLS.contains(name))
          .map(name -> new ManualPage(name, Resources.text("docs/" + name + ".md")))
          .toList();

  private final String text;
  private final List<String> examples;

  private Help(String text, List<String> examples) {
    this.text = text;
    this.examples = examples;
  }

  /** Returns the list of the commands and methods, and the model language in brief. */
  public static Help index() {
    Map<String, Set<String>> sections = new LinkedHashMap<>();
    for (ManualRow row : rows(page -> !page.name.equals(LANGUAGE)).toList()) {
      for (String name : row.subjects()) {
        sections.computeIfAbsent(row.section(), unused -> new LinkedHashSet<>()).add(name);
      }
    }
    StringBuilder text =
        new StringBuilder(
            "**Commands and methods.** For one of them, run `help(\"simulate\")` or `simulate?`,"
                + " or press Shift+Tab after its bracket.\n\n");
    sections.forEach(
        (section, names) ->
            text.append("- ")
                .append(section)
                .append(": `")
                .append(String.join("`, `", names))
                .append("`\n"));
    text.append("\n**The model language.** Start a cell with `%%model name`.")
        .append(" `help(\"language\")` gives the whole page.\n\n")
        .append(
            list(rows(page -> page.name.equals(LANGUAGE)).filter(row -> !row.typed().isEmpty())));
    return new Help(text.toString(), List.of());
  }

  /**
   * Returns the help on a command, a method, a statement of the model language or a page of the
   * manual, such as "simulate", "run.peak", "infected" or "language".
   *
   * @throws IllegalArgumentException if the manual has no such name; the message offers the nearest
   */
  public static Help on(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "There is no help on '"
                        + name
                        + "'. "
                        + Suggestions.nearest(bare(name), names())
                            .map(near -> "Did you mean '" + near + "'?")
                            .orElse("help() lists what there is.")));
  }

  /**
   * Returns the help on a name, if there is any.
   *
   * @hidden
   */
  public static Optional<Help> find(String typed) {
    String name = typed.strip().startsWith("%") ? LANGUAGE : bare(typed);
    Function<ManualPage, Optional<String>> call = page -> page.exampleOfCall(name);
    return gather(typed, row -> row.describes(name), call)
        .or(() -> gather(typed, row -> row.states(name), page -> page.exampleOfKeyword(name)))
        .or(() -> gather(typed, row -> row.mentions(name), call))
        .or(
            () ->
                PAGES.stream()
                    .filter(page -> page.name.equals(name))
                    .findFirst()
                    .map(page -> new Help(page.text, List.of())))
        .or(() -> firstExample(call).map(example -> new Help("", List.of(example))));
  }

  /**
   * Returns a line of text, followed by the names among some methods that have help.
   *
   * @hidden
   */
  public static Help onMethods(String heading, Collection<String> methods) {
    String known =
        methods.stream()
            .filter(name -> rows(page -> true).anyMatch(row -> row.mentions(name)))
            .sorted()
            .collect(Collectors.joining("`, `"));
    return new Help(
        heading + (known.isEmpty() ? "" : " There is help on its methods `" + known + "`."),
        List.of());
  }

  /**
   * Returns the names that the manual's tables describe, and those of its pages.
   *
   * @hidden
   */
  public static SortedSet<String> names() {
    SortedSet<String> names = new TreeSet<>();
    PAGES.forEach(page -> names.add(page.name));
    rows(page -> true).forEach(row -> names.addAll(row.subjects()));
    names.addAll(languageWords());
    return names;
  }

  /**
   * Returns the keywords and functions of the model language.
   *
   * @hidden
   */
  public static List<String> languageWords() {
    return rows(page -> page.name.equals(LANGUAGE))
        .flatMap(row -> Stream.concat(row.keywords().stream(), row.subjects().stream()))
        .distinct()
        .toList();
  }

  /**
   * Returns the ways to call a name from Java, as the manual writes them.
   *
   * @hidden
   */
  public static List<String> calls(String name) {
    return rows(page -> !page.name.equals(LANGUAGE))
        .filter(row -> row.subjects().contains(name))
        .flatMap(row -> Stream.of(row.typed().split("`", -1)))
        .filter(code -> code.matches("(.*\\.)?" + name + "\\([^()]*\\)"))
        .distinct()
        .toList();
  }

  /** Returns the examples, each of which is a cell that needs no other. */
  public List<String> examples() {
    return examples;
  }

  /** Returns the help as Markdown. */
  public String markdown() {
    return text
        + examples.stream()
            .map(example -> "\nExample:\n\n```java\n" + example + "\n```\n")
            .collect(Collectors.joining());
  }

  @Override
  public String toString() {
    return markdown().replaceAll("(?m)^```\\w*\n|`|\\*\\*", "").strip();
  }

  private static Optional<Help> gather(
      String typed, Predicate<ManualRow> wanted, Function<ManualPage, Optional<String>> example) {
    List<ManualRow> rows =
        rows(page -> true)
            .filter(wanted)
            .sorted(
                Comparator.comparing(Help::isLanguage)
                    .thenComparingInt(row -> distance(typed, row)))
            .toList();
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    List<String> examples =
        rows.stream()
            .flatMap(row -> PAGES.stream().filter(page -> page.rows.contains(row)))
            .distinct()
            .flatMap(page -> example.apply(page).stream())
            .limit(MOST_EXAMPLES)
            .toList();
    return Optional.of(
        new Help(
            rows.stream().allMatch(Help::isLanguage)
                ? list(rows.stream())
                : list(rows.stream().map(row -> isLanguage(row) ? row.inModelText() : row)),
            examples.isEmpty() ? firstExample(example).stream().toList() : examples));
  }

  private static boolean isLanguage(ManualRow row) {
    return !row.typed().isEmpty() && rows(page -> page.name.equals(LANGUAGE)).anyMatch(row::equals);
  }

  /** Many results have a value(). What comes before the name tells which row is meant. */
  private static int distance(String typed, ManualRow row) {
    String call = typed.strip().replaceFirst("\\([^.]*$", "");
    if (row.typed().contains("`" + call + "(")) {
      return 0;
    }
    String receiver = bare(call.substring(0, Math.max(0, call.lastIndexOf('.'))));
    return row.subjects().contains(receiver) ? 1 : row.subjects().contains(bare(call)) ? 2 : 3;
  }

  private static Optional<String> firstExample(Function<ManualPage, Optional<String>> example) {
    return PAGES.stream().flatMap(page -> example.apply(page).stream()).findFirst();
  }

  private static Stream<ManualRow> rows(Predicate<ManualPage> wanted) {
    return PAGES.stream().filter(wanted).flatMap(page -> page.rows.stream());
  }

  private static String list(Stream<ManualRow> rows) {
    return rows.map(ManualRow::asListItem).distinct().collect(Collectors.joining());
  }

  /** The name without its receiver and arguments. */
  private static String bare(String typed) {
    return typed.strip().replaceAll("\\([^()]*\\)?", "").replaceFirst(".*\\.", "");
  }
}
