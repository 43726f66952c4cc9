package org.fracepi.expression;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.support.Suggestions;

/**
 * Reads the brackets after an array's name, as in C[a, b], S[a + 1] or S[elder], and knows which
 * indices have a meaning at the place that is being read.
 *
 * @hidden
 */
public final class IndexParser {
  private static final Pattern LIMITS = Pattern.compile("_([A-Za-z])(?:=1\\^(\\w+))?");

  private final Tokens tokens;
  private final Scope scope;
  private final List<String> bound = new ArrayList<>();

  IndexParser(Tokens tokens, Scope scope) {
    this.tokens = tokens;
    this.scope = scope;
  }

  /** Starts a statement or a formula, in which only these indices have a meaning so far. */
  public void bind(List<String> indices) {
    bound.clear();
    bound.addAll(indices);
  }

  /**
   * Reads the brackets after a name on the left of a statement, whose indices then have a meaning
   * on its right. Returns the name with them, in the stored spelling.
   *
   * @param shifts whether an index may be shifted, as in a + 1
   * @throws SyntaxException if they do not fit the name, or name an unknown group
   */
  public String target(Token name, boolean shifts) {
    return read(name, true, shifts);
  }

  /**
   * Writes a text with a free index, such as "S[a] -> I[a]", out for each group, by the group's
   * name. A group is left out where a shifted index would pass the first or the last. A text with
   * no free index gives nothing.
   *
   * @throws IllegalArgumentException if it has several
   */
  public static Map<String, String> inEachGroup(
      String text, List<String> groups, Predicate<String> isArray) {
    Map<String, String> each = new LinkedHashMap<>();
    List<Use> uses = groups.isEmpty() ? List.of() : freeUses(new Tokens(text), groups, isArray);
    List<String> free = uses.stream().map(use -> use.index.text()).distinct().toList();
    if (free.size() > 1) {
      throw new IllegalArgumentException(
          "'%s' has the free indices %s, and a chart can run over one. Name a group for the others, or sum over them."
              .formatted(text, String.join(" and ", free)));
    }
    for (int k = 0; k < groups.size() && !free.isEmpty(); k++) {
      int own = k;
      if (uses.stream().allMatch(use -> own + use.shift >= 0 && own + use.shift < groups.size())) {
        StringBuilder written = new StringBuilder(uses.get(0).index.source());
        for (int u = uses.size() - 1; u >= 0; u--) {
          Use use = uses.get(u);
          written.replace(use.index.start(), use.last.end(), groups.get(k + use.shift));
        }
        each.put(groups.get(k), written.toString());
      }
    }
    return each;
  }

  private record Use(Token index, int shift, Token last) {}

  private static List<Use> freeUses(Tokens tokens, List<String> groups, Predicate<String> isArray) {
    List<Use> uses = new ArrayList<>();
    Set<String> taken = new HashSet<>(groups);
    boolean inEntry = false;
    while (tokens.peek().kind() != Token.Kind.END) {
      Token before = tokens.peek(-1);
      Token token = tokens.next();
      if (token.is("[") || token.is("]")) {
        inEntry = token.is("[") && isArray.test(before.text());
      } else if (before.is("(") && tokens.peek(-3).is("sum")) {
        taken.add(token.text());
      } else if (inEntry && token.text().matches("\\p{L}") && !taken.contains(token.text())) {
        boolean shifted = (tokens.peek().text() + tokens.peek(1).text()).matches("[-+]\\d{1,4}");
        int shift = shifted ? Integer.parseInt(tokens.next().text() + tokens.next().text()) : 0;
        uses.add(new Use(token, shift, tokens.peek(-1)));
      }
    }
    return uses;
  }

  /** Reads the brackets after a name in a formula. Where no index is in use, it may have none. */
  String use(Token name) {
    boolean mayBeFactor = scope.rank(name.text()) == 0 && scope.groups().isEmpty();
    if (mayBeFactor || (!tokens.peek().is("[") && bound.isEmpty())) {
      return name.text();
    }
    return read(name, false, true);
  }

  List<String> bound() {
    return bound;
  }

  /** The index under a LaTeX Σ, which must run over all the groups. */
  Token letterOfSum(Token sum) {
    String limits = sum.typed().replaceAll("\\\\sum|\\\\limits|[{}\\s]", "");
    Matcher parts = LIMITS.matcher(limits);
    if (!parts.matches()
        || (parts.group(2) != null && !scope.groups().isEmpty() && !isLast(parts.group(2)))) {
      throw sum.error("a sum runs over all the groups. Write it like this: \\sum_{j} C_{ij} I_j");
    }
    return sum.as(Token.Kind.NAME, parts.group(1));
  }

  private boolean isLast(String limit) {
    return limit.equals(String.valueOf(scope.groups().size()))
        || (limit.matches("[A-Za-z]") && !scope.names().contains(limit) && !bound.contains(limit));
  }

  /** Gives the index of a sum its meaning, until {@link #leave}. */
  void enter(Token index) {
    if (scope.groups().isEmpty()) {
      throw index.error("a sum runs over groups, and there are none. " + declareGroups());
    }
    if (bound.contains(index.text()) || scope.groups().contains(index.text())) {
      throw index.error(
          index.shown() + " already stands for a group here. Give the sum another letter.");
    }
    bound.add(index.text());
  }

  void leave() {
    bound.remove(bound.size() - 1);
  }

  private String read(Token name, boolean binds, boolean shifts) {
    int rank = scope.rank(name.text());
    Token open = tokens.peek();
    if (rank == 0) {
      if (open.is("[")) {
        throw open.error(
            name.shown()
                + " is declared without an index. Write it alone, or %s*[…] for a product."
                    .formatted(name.text()));
      }
      return name.text();
    }
    String example = name.text() + (rank == 1 ? "[a]" : "[a, b]");
    if (!tokens.take("[")) {
      throw name.error(
          name.shown()
              + " has a value for each group. Write "
              + example
              + (binds || rank > 1
                  ? "."
                  : " for one group's, or sum(b, %s[b]) for the total.".formatted(name.text())));
    }
    if (scope.groups().isEmpty()) {
      throw open.error(name.shown() + " has an index, and there are no groups. " + declareGroups());
    }
    List<String> subscripts = new ArrayList<>();
    do {
      subscripts.add(subscript(binds, shifts));
    } while (tokens.take(","));
    tokens.expect("]", example);
    if (subscripts.size() != rank) {
      throw open.error(
          "%s has %s here, and is declared with %s. Write it like this: %s"
              .formatted(name.shown(), indices(subscripts.size()), indices(rank), example));
    }
    return Names.entry(name.text(), subscripts);
  }

  private String subscript(boolean binds, boolean shifts) {
    Token token = tokens.next();
    String text = token.text();
    if (token.kind() != Token.Kind.QUOTED && scope.groups().contains(text)) {
      return text;
    }
    // Only a single letter can be an index, so that a misspelt group is never taken for one.
    boolean isIndex =
        token.kind() == Token.Kind.NAME && (text.length() == 1 || bound.contains(text));
    if (!isIndex) {
      throw token.error(
          "unknown group "
              + token.shown()
              + ". "
              + Suggestions.forName(text, scope.groups())
              + " An index is a single letter, such as a.");
    }
    if (!bound.contains(text)) {
      if (!binds) {
        throw token.error(
            "the index %s has no value here. Use %s, or put the term inside sum(%s, …)."
                .formatted(
                    token.shown(),
                    bound.isEmpty() ? "a group's name" : String.join(" or ", bound),
                    text));
      }
      bound.add(text);
    }
    if (!tokens.peek().is("+") && !tokens.peek().is("-")) {
      return text;
    }
    Token sign = tokens.next();
    Token shift = tokens.next();
    if (!shifts) {
      throw sign.error("an index cannot be shifted here. Write " + text + " alone.");
    }
    if (shift.kind() != Token.Kind.NUMBER || !shift.text().matches("\\d{1,4}")) {
      throw shift.error("an index is shifted by a whole number, as in " + text + " + 1.");
    }
    return text + " " + sign.text() + " " + shift.text();
  }

  private static String indices(int count) {
    return count + (count == 1 ? " index" : " indices");
  }

  private static String declareGroups() {
    return "Declare them, as in: groups child, adult, elder";
  }
}
