package org.fracepi.jupyter;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.dflib.jjava.jupyter.kernel.ReplacementOptions;
import org.dflib.jjava.jupyter.kernel.display.DisplayData;
import org.fracepi.expression.Names;
import org.fracepi.help.Help;
import org.fracepi.jupyter.internal.source.SourceText;
import org.fracepi.jupyter.internal.source.Workspace;
import org.fracepi.model.BuiltIns;
import org.fracepi.model.Model;
import org.jspecify.annotations.Nullable;

/** Answers {@code name?} and Shift+Tab from the manual, and Tab inside quotes from the models. */
final class Questions {
  private static final Pattern ASKED =
      Pattern.compile(
          "\\?{1,2}([%\\w.]+)|([%\\w][%\\w.\\s(),\"]*?)\\s*\\?{1,2};?|help\\s*\\(\\s*([A-Za-z][\\w.]*?)(?:\\(\\))?\\s*\\);?");
  private static final Pattern BUILT_IN = Pattern.compile("builtIn\\(\"([\\w-]+)\"");

  private final BaseKernel kernel;
  private final Workspace workspace;

  Questions(BaseKernel kernel, Workspace workspace) {
    this.kernel = kernel;
    this.workspace = workspace;
  }

  /** The help that a whole cell asks for, if it is a question and not Java. */
  Optional<Object> answer(String cell) {
    String text = cell.replaceAll("(?m)^\\s*//.*$", "").strip();
    if (text.matches("\\?|help;?") && !workspace.variables().contains("help")) {
      return Optional.of(Help.index());
    }
    Matcher asked = ASKED.matcher(text);
    if (text.contains("\n") || !asked.matches()) {
      return Optional.empty();
    }
    String name =
        Stream.of(1, 2, 3).map(asked::group).filter(Objects::nonNull).findFirst().orElseThrow();
    Optional<Object> value = workspace.valueOf(name);
    if (asked.group(3) != null
        && (workspace.methods().contains("help")
            || value.filter(String.class::isInstance).isPresent())) {
      return Optional.empty();
    }
    return value
        .<Object>map(held -> about(name, held))
        .or(() -> fromManual(name))
        .or(() -> Optional.ofNullable(kernel.inspect(name + "(", name.length(), false)))
        .or(() -> Optional.of(Help.on(name)));
  }

  /** What Shift+Tab shows: the help on the name at the cursor, or else on the call around it. */
  @Nullable DisplayData inspect(String cell, int cursor) {
    String code = SourceText.code(cell);
    int end = cursor;
    while (end < code.length() && Character.isJavaIdentifierPart(code.charAt(end))) {
      end++;
    }
    String word = code.substring(SourceText.startOfName(code, end), end);
    if (code.strip().startsWith("%%model")) {
      String line = cell.substring(cell.lastIndexOf('\n', end - 1) + 1).strip();
      return render(Help.find(line.split("\\s", 2)[0]).orElseGet(() -> Help.on("language")));
    }
    int open = SourceText.openBracket(code.substring(0, end));
    if (word.isEmpty() && code.startsWith(")", end - 1) && open < 0) {
      open = SourceText.openBracket(code.substring(0, end - 1));
    }
    boolean onName =
        !word.isEmpty() && (open < 0 || code.substring(end).stripLeading().startsWith("("));
    int nameEnd = onName ? end : code.substring(0, Math.max(0, open)).stripTrailing().length();
    String chain = cell.substring(SourceText.startOfChain(code, nameEnd), nameEnd);
    if (chain.isEmpty()) {
      return null;
    }
    Optional<Help> help =
        workspace
            .valueOf(chain)
            .filter(held -> !code.startsWith("(", nameEnd))
            .map(held -> about(chain, held))
            .or(() -> fromManual(chain));
    return help.isPresent()
        ? render(help.get())
        : kernel.inspect(cell.substring(0, nameEnd) + "(", nameEnd, false);
  }

  /** Whether a console should run the text now. A cell magic goes on until an empty line. */
  Map<String, String> completeness(String cell) {
    if (ASKED.matcher(cell.strip()).matches() || cell.strip().startsWith("%")) {
      boolean goesOn = cell.strip().startsWith("%%") && !cell.matches("(?s).*\n\\s*");
      return goesOn ? Map.of("status", "incomplete", "indent", "") : Map.of("status", "complete");
    }
    // JJava answers with the indentation if the text is unfinished.
    String status = kernel.isComplete(cell);
    return status.isBlank()
        ? Map.of("status", "incomplete", "indent", status)
        : Map.of("status", workspace.parses(cell) ? status : "invalid");
  }

  /** What Tab offers. */
  ReplacementOptions complete(String cell, int cursor) {
    String before = cell.substring(0, cursor);
    String code = SourceText.code(before);
    if (code.replaceAll("(?m)^#.*", "").stripLeading().matches("(?s)%%model.*\n.*")) {
      return completeInModel(cell, cursor);
    }
    boolean quoted =
        code.chars().skip(code.lastIndexOf('\n') + 1).filter(sign -> sign == '"').count() % 2 == 1;
    if (!quoted) {
      return Objects.requireNonNullElse(
          kernel.complete(cell, cursor), new ReplacementOptions(List.of(), cursor, cursor));
    }
    int open = Math.max(0, SourceText.openBracket(code));
    String callee = code.substring(SourceText.startOfName(code, open), open);
    boolean wholeText = callee.equals("builtIn") || callee.equals("help");
    int start = wholeText ? code.lastIndexOf('"') + 1 : SourceText.startOfName(before, cursor);
    Collection<String> names =
        wholeText
            ? callee.equals("help") ? Help.names() : BuiltIns.NAMES
            : namesFor(before.substring(code.lastIndexOf(';') + 1), before);
    return new ReplacementOptions(
        names.stream().filter(name -> name.startsWith(before.substring(start))).distinct().toList(),
        start,
        cursor);
  }

  /** The cell's own names, and then the words of the model language and the Greek letters. */
  private static ReplacementOptions completeInModel(String cell, int cursor) {
    int start = SourceText.startOfName(cell, cursor);
    String others =
        (cell.substring(0, start) + cell.substring(cursor).replaceFirst("^\\w+", ""))
            .replaceAll("%%model.*|\"[^\"\n]*\"|(#|//).*", "");
    Stream<String> greek =
        IntStream.rangeClosed('α', 'ω').mapToObj(letter -> Names.plain(Character.toString(letter)));
    List<String> names =
        Stream.of(SourceText.words(others).stream().sorted(), Help.languageWords().stream(), greek)
            .flatMap(words -> words)
            .filter(
                word -> word.matches("\\pL.*") && word.startsWith(cell.substring(start, cursor)))
            .distinct()
            .toList();
    return new ReplacementOptions(names, start, cursor);
  }

  /** The names in the statement's models and tables; or else in the cell's; or else in any. */
  private List<String> namesFor(String statement, String cell) {
    for (String text : List.of(statement, cell, String.join(" ", workspace.variables()))) {
      Set<String> words = SourceText.words(SourceText.code(text));
      List<String> names =
          Stream.concat(
                  workspace.variables().stream()
                      .filter(words::contains)
                      .flatMap(name -> workspace.valueOf(name).stream()),
                  BUILT_IN
                      .matcher(text)
                      .results()
                      .map(found -> found.group(1))
                      .filter(BuiltIns.NAMES::contains)
                      .map(BuiltIns::get))
              .flatMap(Questions::namesIn)
              .toList();
      if (!names.isEmpty()) {
        return names;
      }
    }
    return List.of();
  }

  private static Stream<String> namesIn(Object value) {
    if (value instanceof Model model) {
      // The text has every declared name, among them those of lets and of groups' arrays.
      return Stream.of(
              model.compartments().stream(),
              model.parameters().stream(),
              SourceText.words(model.toString()).stream().filter(model::declares).sorted(),
              Stream.of("order"))
          .flatMap(names -> names);
    }
    if (value instanceof tech.tablesaw.api.Table table) {
      return table.columnNames().stream();
    }
    boolean holdsModel =
        isOurs(value.getClass().getName())
            && Arrays.stream(value.getClass().getMethods())
                .anyMatch(
                    method -> method.getName().equals("model") && method.getParameterCount() == 0);
    return holdsModel ? namesIn(Reflection.call(value, "model")) : Stream.empty();
  }

  /** Nothing if the name is the user's own, or a method of the JDK or of another library. */
  private Optional<Help> fromManual(String chain) {
    String code = SourceText.code(chain);
    int dot = SourceText.startOfName(code, code.length()) - 1;
    if (dot < 0 || code.charAt(dot) != '.') {
      return workspace.methods().contains(chain) || Workspace.commandsOf(Math.class).contains(chain)
          ? Optional.empty()
          : Help.find(chain);
    }
    String receiver = chain.substring(0, dot);
    boolean ours =
        workspace
            .typeOf(receiver)
            .or(() -> workspace.typeOf("(" + receiver + ") null"))
            .map(Questions::isOurs)
            .orElse(true);
    return ours ? Help.find(chain) : Optional.empty();
  }

  private static boolean isOurs(String type) {
    return type.startsWith("org.fracepi.");
  }

  private static Help about(String name, Object value) {
    return Help.onMethods(
        "`" + name + "` is of the type " + value.getClass().getSimpleName() + ".",
        Arrays.stream(value.getClass().getMethods())
            .filter(method -> isOurs(method.getDeclaringClass().getName()))
            .map(java.lang.reflect.Method::getName)
            .filter(method -> !method.equals("toString"))
            .collect(Collectors.toSet()));
  }

  private DisplayData render(Help help) {
    return kernel.getRenderer().render(help);
  }
}
