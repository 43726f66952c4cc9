package org.fracepi.expression.internal.notation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.fracepi.expression.ExprParser;
import org.fracepi.expression.Token;

/**
 * The open braces of a text. Those around an argument group it. LaTeX prints no others, so they are
 * left out; in text that is not LaTeX they are brackets.
 */
final class Braces {
  enum Role {
    NUMERATOR,
    ARGUMENT,
    UNSEEN,
    BRACKET
  }

  private record Open(Role role, Token place) {}

  private record Pair(Token open, Token close) {}

  private final List<Open> open = new ArrayList<>();
  private final List<Pair> unseen = new ArrayList<>();
  private int arguments;

  void open(Role role, Token place) {
    if (open.size() > 2 * ExprParser.MOST_NESTING) {
      throw ExprParser.tooDeep(place);
    }
    open.add(new Open(role, place));
    arguments += isArgument(role) ? 1 : 0;
  }

  Role close(Token place) {
    if (open.isEmpty()) {
      throw place.error("unexpected '}'. Remove it, or add the matching '{'.");
    }
    Open last = open.remove(open.size() - 1);
    arguments -= isArgument(last.role) ? 1 : 0;
    if (last.role == Role.UNSEEN) {
      unseen.add(new Pair(last.place, place));
    }
    return last.role;
  }

  boolean inArgument() {
    return arguments > 0;
  }

  /** Closes so many unseen braces, if that many are innermost, as before the _ of {S}_h. */
  boolean closeUnseen(int count) {
    if (count > open.size()) {
      return false;
    }
    List<Open> innermost = open.subList(open.size() - count, open.size());
    if (innermost.stream().anyMatch(each -> each.role != Role.UNSEEN)) {
      return false;
    }
    innermost.clear();
    return true;
  }

  void requireClosed() {
    if (!open.isEmpty()) {
      throw open.get(open.size() - 1).place.error("this '{' is not closed. Add the missing '}'.");
    }
  }

  /** Refuses the like of {a + b}c, which prints as a + bc. */
  void requireNoHiddenSum(List<Token> tokens) {
    for (Pair pair : unseen) {
      int from = indexAfter(tokens, pair.open);
      int to = indexAfter(tokens, pair.close);
      if (to - from < 3) {
        continue;
      }
      Token before = tokens.get(Math.max(0, from - 1));
      Token after = tokens.get(to);
      boolean tight =
          (from > 0
                  && !isSign(tokens.get(from))
                  && (Lexer.endsOperand(before) || before.isAny("*", "/", "-")))
              || (!isSign(tokens.get(to - 1))
                  && (after.kind() == Token.Kind.NAME
                      || after.isAny("*", "/", "^", "(", "[", "\\frac")));
      if (tight && isSum(tokens.subList(from, to))) {
        throw pair.open.error(
            "LaTeX does not print these braces, so {a + b}c could mean a + bc or (a + b)c. Remove"
                + " them, or use round brackets.");
      }
    }
  }

  private static boolean isSum(List<Token> tokens) {
    int depth = 0;
    boolean found = false;
    for (Token token : tokens.subList(1, tokens.size() - 1)) {
      if (token.endsLine() || token.is("=")) {
        return false;
      }
      depth += token.nesting();
      found |= depth + tokens.get(0).nesting() == 0 && isSign(token);
    }
    return found;
  }

  private static int indexAfter(List<Token> tokens, Token place) {
    int found = Collections.binarySearch(tokens, place, Comparator.comparingInt(Token::start));
    return found < 0 ? -found - 1 : found;
  }

  private static boolean isSign(Token token) {
    return token.isAny("+", "-");
  }

  private static boolean isArgument(Role role) {
    return role == Role.NUMERATOR || role == Role.ARGUMENT;
  }
}
