package org.fracepi.help;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One page of the manual: its table rows, and the statements of its Java blocks. */
final class ManualPage {
  private static final Pattern MAGIC = Pattern.compile("(?s)%%model (\\w+)\n(.*)");
  private static final Pattern QUOTED =
      Pattern.compile("(?s)\"\"\".*?\"\"\"|\"(?:\\\\.|[^\"\\\\\n])*+\"|//[^\n]*");
  private static final Pattern DECLARED =
      Pattern.compile("(?:(?:class|record) |[\\w.]+(?:<[^=(]*>)?(?:\\[])* )(\\w+) ?[=({i]");
  private static final Pattern WRITTEN_FILE =
      Pattern.compile("(?s)(?:save|write\\w*)\\(.*?(\"[\\w-]+\\.\\w+\")");

  final String name;
  final String text;
  final List<ManualRow> rows = new ArrayList<>();
  private final List<String> statements = new ArrayList<>();

  ManualPage(String name, String markdown) {
    this.name = name;
    // A link to another page leads nowhere from a notebook.
    text = markdown.replace("\r", "").replaceAll("\\[([^]\n]+)]\\((?!http)[\\w./#-]+\\)", "$1");
    String[] proseAndCode = text.split("(?m)^```", -1);
    String title = text.lines().findFirst().orElse("").replaceFirst("^# ", "");
    String section = title;
    for (int k = 0; k < proseAndCode.length; k++) {
      if (k % 2 == 0) {
        for (String line : proseAndCode[k].lines().toList()) {
          if (line.startsWith("## ") && name.equals("api")) {
            section = line.substring(3);
          }
          ManualRow.parse(section, line).ifPresent(rows::add);
        }
      } else if (proseAndCode[k].startsWith("java\n")) {
        addStatements(proseAndCode[k].substring("java\n".length()));
      }
    }
  }

  /** A statement that calls the name, after the earlier statements that it needs. */
  Optional<String> exampleOfCall(String call) {
    Pattern use = Pattern.compile("(?<!\\w)" + Pattern.quote(call) + "\\(");
    return IntStream.range(0, statements.size())
        .filter(k -> use.matcher(code(statements.get(k))).find())
        .mapToObj(this::withWhatItNeeds)
        .min(Comparator.comparingLong(example -> example.lines().count()));
  }

  /** The first model whose text has a statement that starts with the keyword. */
  Optional<String> exampleOfKeyword(String keyword) {
    Pattern use = Pattern.compile("(?m)(^|[\";]) *" + Pattern.quote(keyword) + " ");
    return IntStream.range(0, statements.size())
        .filter(k -> use.matcher(statements.get(k)).find())
        .mapToObj(this::withWhatItNeeds)
        .findFirst();
  }

  private void addStatements(String block) {
    Matcher magic = MAGIC.matcher(block);
    if (magic.matches()) {
      // A magic needs a cell of its own, and an example is one cell.
      statements.add(
          "var %s = model(\"\"\"\n%s\"\"\");"
              .formatted(magic.group(1), magic.group(2).replace("\\", "\\\\").indent(4)));
      return;
    }
    String statement = "";
    for (String line : block.lines().toList()) {
      statement = (statement + "\n" + line).stripLeading();
      String code = code(statement).strip();
      if (!code.contains("\"")
          && code.replaceAll("[^({]", "").length() == code.replaceAll("[^)}]", "").length()
          && (code.endsWith(";") || code.endsWith("}"))) {
        statements.add(statement);
        statement = "";
      }
    }
    if (!code(statement).isBlank()) {
      statements.add(statement);
    }
  }

  private String withWhatItNeeds(int last) {
    SortedSet<Integer> kept = new TreeSet<>(List.of(last));
    String users = statements.get(last);
    List<String> supplied = new ArrayList<>();
    for (int k = last - 1; k >= 0; k--) {
      String statement = statements.get(k);
      Matcher declared = DECLARED.matcher(code(statement).strip());
      Matcher written = WRITTEN_FILE.matcher(statement);
      boolean declares =
          declared.lookingAt()
              && !supplied.contains(declared.group(1))
              && Pattern.compile("(?<![\\w.])" + declared.group(1) + "\\b")
                  .matcher(code(users))
                  .find();
      if (declares) {
        supplied.add(declared.group(1));
      }
      if (declares
          || statement.startsWith("import ")
          || (written.find() && users.contains(written.group(1)))) {
        kept.add(k);
        users += "\n" + statement;
      }
    }
    return kept.stream().map(statements::get).collect(Collectors.joining("\n"));
  }

  /** The statement without its strings and comments. */
  private static String code(String statement) {
    return QUOTED.matcher(statement).replaceAll(" ");
  }
}
