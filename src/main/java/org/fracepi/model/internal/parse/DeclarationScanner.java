package org.fracepi.model.internal.parse;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.fracepi.expression.NameList;
import org.fracepi.expression.Scope;
import org.fracepi.expression.SyntaxException;
import org.fracepi.expression.Token;
import org.fracepi.expression.Tokens;
import org.fracepi.support.Suggestions;

/**
 * A first look at a text for what it declares, so that a name can be used above its declaration.
 */
final class DeclarationScanner {
  static final int MOST_COMPARTMENTS = 1000;

  private static final Set<String> DECLARE_NOTHING =
      Set.of("D", "order", "infected", "time", "incidence", "history", "derivative", "groups");

  private final Tokens tokens;
  private final Set<String> names = new LinkedHashSet<>();
  private final Set<String> compartments = new LinkedHashSet<>();
  private final Set<String> lets = new HashSet<>();
  private final Map<String, Integer> ranks = new LinkedHashMap<>();
  private final Set<String> groups = new LinkedHashSet<>();

  private DeclarationScanner(Tokens tokens) {
    this.tokens = tokens;
  }

  static Scope at(Tokens tokens) {
    DeclarationScanner look = new DeclarationScanner(tokens);
    look.collect();
    return new Scope(
        look.names, look.compartments, look.lets, look.ranks, NameList.of(look.groups));
  }

  /** How far ahead the token lies that follows a name, its indices, and a (t) or (0). */
  static int afterName(Tokens tokens, int name) {
    int after = name + 1;
    if (tokens.peek(after).is("[")) {
      while (after < name + 12 && !tokens.peek(after).is("]") && !tokens.peek(after).endsLine()) {
        after++;
      }
      after++;
    }
    return tokens.peek(after).is("(") && tokens.peek(after + 2).is(")") ? after + 3 : after;
  }

  /** Whether an equation of the form dS/dt starts so far ahead. */
  static boolean startsLeibniz(Tokens tokens, int start) {
    int after = afterName(tokens, start);
    return tokens.peek(start).text().startsWith("d")
        && tokens.peek(after).is("/")
        && tokens.peek(after + 1).is("dt");
  }

  private void collect() {
    String keyword = "";
    int depth = 0;
    for (int i = 0; tokens.peek(i).kind() != Token.Kind.END; i++) {
      Token token = tokens.peek(i);
      depth += token.is("(") || token.is("[") ? 1 : token.is(")") || token.is("]") ? -1 : 0;
      depth = token.endsLine() ? 0 : depth;
      if (token.kind() != Token.Kind.NAME) {
        continue;
      }
      boolean assigned = tokens.peek(afterName(tokens, i)).is("=");
      Token before = tokens.peek(i - 1);
      if ((i == 0 || before.endsLine()) && !assigned) {
        keyword =
            startsLeibniz(tokens, i) || tokens.peek(afterName(tokens, i)).is("->")
                ? "D"
                : token.text();
        if (keyword.equals("groups")) {
          readGroups(i);
        }
      } else if (!DECLARE_NOTHING.contains(keyword)
          && (assigned
              || before.is(keyword)
              || (keyword.equals("compartments") && depth == 0 && before.is(",")))) {
        declare(keyword, i);
      }
    }
  }

  /** A misspelt keyword counts too, so that it is reported and not the names that it declares. */
  private void declare(String keyword, int at) {
    Token name = tokens.peek(at);
    if (names.add(name.text()) && tokens.peek(at + 1).is("[")) {
      long commas =
          IntStream.range(at, afterName(tokens, at)).filter(i -> tokens.peek(i).is(",")).count();
      if (commas > 1) {
        throw name.error(name.shown() + " has more than two indices. Give it one or two.");
      }
      ranks.put(name.text(), 1 + (int) commas);
    }
    if (keyword.equals("let")) {
      lets.add(name.text());
    } else if (Suggestions.nearest(keyword, List.of("compartments")).isPresent()) {
      compartments.add(name.text());
    }
    if (compartments.size() > MOST_COMPARTMENTS) {
      throw tooMany(name);
    }
  }

  static SyntaxException tooMany(Token place) {
    return place.error(
        "there are more compartments than the limit of "
            + MOST_COMPARTMENTS
            + ". Merge some of them.");
  }

  private void readGroups(int keyword) {
    if (!groups.isEmpty()) {
      throw tokens.peek(keyword).error("the groups are already given. List them all on one line.");
    }
    Token first = tokens.peek(keyword + 1);
    if (first.kind() == Token.Kind.NUMBER && tokens.peek(keyword + 2).endsLine()) {
      int count = first.text().matches("\\d{1,4}") ? Integer.parseInt(first.text()) : 0;
      if (count < 1 || count > MOST_COMPARTMENTS) {
        throw first.error(
            "the number of groups is %s. Give a whole number from 1 to %s."
                .formatted(first.text(), MOST_COMPARTMENTS));
      }
      IntStream.rangeClosed(1, count).forEach(number -> groups.add(String.valueOf(number)));
      return;
    }
    for (int i = keyword + 1; i == keyword + 1 || !tokens.peek(i - 1).endsLine(); i += 2) {
      Token name = tokens.peek(i);
      Token after = tokens.peek(i + 1);
      if (name.kind() != Token.Kind.NAME || !(after.is(",") || after.endsLine())) {
        throw (name.kind() == Token.Kind.NAME ? after : name)
            .error(
                "give the number of groups, or their names with commas between. A name starts with"
                    + " a letter, as in: groups age0_14, age15_64, age65");
      }
      if (!groups.add(name.text())) {
        throw name.error(name.shown() + " is already a group. Rename or remove one of the two.");
      }
    }
  }
}
