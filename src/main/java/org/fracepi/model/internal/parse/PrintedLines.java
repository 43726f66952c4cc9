package org.fracepi.model.internal.parse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.expression.Token;
import org.fracepi.expression.Token.Kind;
import org.fracepi.expression.Tokens;
import org.fracepi.expression.internal.notation.Lexer;
import org.fracepi.expression.internal.notation.NameReader;
import org.fracepi.support.Suggestions;

/**
 * Turns the lines of a paper into statements: it joins what runs over several lines, parts what
 * shares one, and gives each its keyword. A typed statement passes through as it is.
 */
final class PrintedLines {
  /** A PDF gives each of the scripts around an operator a line of its own. */
  private static final int MOST_LINES_ON_LEFT = 5;

  private static final Pattern REMARK =
      Pattern.compile(
          "(t|\\S+ \\( 0 \\)) [>≥] 0|0 < \\S+ [<≤] 1|t ∈ [\\[(] 0 , \\S+ [\\])]|\\S+ ∈ \\( 0 , 1"
              + " [\\])]");

  private static final Pattern INDEXED = Pattern.compile("(.+)_([a-z])");

  /** The derivative that each printed equation has, by the token of its compartment. */
  final Map<Token, LeftSide> derivatives = new HashMap<>();

  /** The compartments that a typed statement declares, by their keys. */
  final Set<String> typedCompartments = new HashSet<>();

  /** Whether no line needed turning into a statement. */
  boolean isAllTyped = true;

  private record Line(Token before, List<Token> tokens, Token end) {}

  private final List<Line> lines = new ArrayList<>();
  private final List<Line> fragments = new ArrayList<>();

  /** The letters that typed compartments have for an index. They are indices in a subscript too. */
  private final Set<String> indexLetters = new HashSet<>();

  private final Map<String, Integer> mentions = new HashMap<>();

  List<Token> rewrite(List<Token> typed) {
    int start = 0;
    for (int i = 0; i < typed.size(); i++) {
      Token token = typed.get(i);
      if (token.kind() == Kind.NAME) {
        mentions.merge(NameReader.key(token.text()), 1, Integer::sum);
      } else if (token.endsLine()) {
        if (i > start) {
          take(
              new Line(
                  typed.get(Math.max(0, start - 1)),
                  new ArrayList<>(typed.subList(start, i)),
                  token));
        }
        start = i + 1;
      }
    }
    joinFragments();
    for (Line line : lines) {
      for (int i = 1; line.tokens.get(0).is("compartments") && i < line.tokens.size(); i++) {
        if (i == 1 || line.tokens.get(i - 1).is(",")) {
          typedCompartments.add(NameReader.key(line.tokens.get(i).text()));
        } else if (line.tokens.get(i).is("]") && line.tokens.get(i - 2).is("[")) {
          indexLetters.add(line.tokens.get(i - 1).text());
        }
      }
    }
    List<Token> result = new ArrayList<>();
    for (Line line : lines) {
      List<Token> tokens = withoutPunctuation(line.tokens);
      boolean asTyped = isTyped(tokens);
      isAllTyped &= asTyped || isTypedEquation(tokens);
      for (List<Token> clause : asTyped ? List.of(tokens) : clauses(tokens)) {
        result.addAll(asTyped ? clause : statement(clause));
        Token last = clause.get(clause.size() - 1);
        int end = last.equals(last(tokens)) ? line.end.start() : last.end();
        result.add(new Token(Kind.LINE_END, "", last.source(), end, end));
      }
    }
    result.add(typed.get(typed.size() - 1));
    return result;
  }

  private void take(Line line) {
    List<Token> tokens = line.tokens;
    Line above = lines.isEmpty() ? line : lines.get(lines.size() - 1);
    if (above.end.equals(line.before)
        && isKeyword(above.tokens.get(0))
        && last(above.tokens).is(",")
        && equalsAt(tokens) == afterName(tokens, 0)) {
      append(line);
      return;
    }
    if (!isTyped(tokens)
        && tokens.get(0).isAny("where", "with", "and")
        && (tokens.size() == 1 || tokens.get(1).kind() == Kind.NAME)) {
      tokens.remove(0);
    }
    if (tokens.isEmpty() || (tokens.size() == 1 && tokens.get(0).isAny(".", ","))) {
      return;
    }
    if (!isTyped(tokens)
        && equalsAt(tokens) < 0
        && tokens.stream().takeWhile(token -> !token.is(",")).noneMatch(PrintedLines::isRelation)) {
      fragments.add(line);
      return;
    }
    for (int count = isTyped(tokens) ? 0 : linesOnLeft(tokens); count > 0; count--) {
      tokens.addAll(0, fragments.remove(fragments.size() - 1).tokens);
    }
    joinFragments();
    lines.add(line);
  }

  /** How many of the lines above an equation belong to its left side. */
  private int linesOnLeft(List<Token> tokens) {
    int equals = equalsAt(tokens);
    if (equals < 0 || fragments.isEmpty() || isTypedEquation(tokens)) {
      return 0;
    }
    Token sign = tokens.get(equals);
    boolean whole =
        tokens.subList(0, equals).stream().anyMatch(token -> token.is("^"))
            && LeftSide.read(tokens.get(0), sign).isPresent();
    for (int count = whole ? 0 : Math.min(MOST_LINES_ON_LEFT, fragments.size());
        count > 0;
        count--) {
      if (LeftSide.read(fragments.get(fragments.size() - count).tokens.get(0), sign).isPresent()) {
        return count;
      }
    }
    return equals == 0 ? 1 : 0;
  }

  private void joinFragments() {
    for (Line line : fragments) {
      Token first = line.tokens.get(0);
      List<Token> above = lines.isEmpty() ? List.of(first) : lines.get(lines.size() - 1).tokens;
      boolean unfinished =
          last(above).isAny("+", "-", "*", "/", "^", "=", ":", "(", "[")
              || first.isAny(")", "]", "^");
      boolean afterEquation =
          !isKeyword(above.get(0))
              && above.stream().anyMatch(token -> token.isAny("=", ":"))
              && Lexer.endsOperand(last(above));
      boolean misspelt =
          first.text().length() > 3
              && Suggestions.nearest(first.text(), ModelParser.KEYWORDS).isPresent();
      if (lines.isEmpty() || !(unfinished || (afterEquation && !misspelt && !first.is("D")))) {
        lines.add(line);
      } else if (unfinished
          || (line.before.is(Lexer.IN_DISPLAY)
              && lines.get(lines.size() - 1).end.is(Lexer.IN_DISPLAY))) {
        append(line);
      } else {
        throw first.error(
            "this line could be a factor of the line above, or a denominator whose bar was lost in"
                + " copying. Join the two with * or /, and put brackets around a sum, as in (a +"
                + " b)/(c + d).");
      }
    }
    fragments.clear();
  }

  private void append(Line line) {
    Line above = lines.remove(lines.size() - 1);
    above.tokens.addAll(line.tokens);
    lines.add(new Line(above.before, above.tokens, line.end));
  }

  /** Parts a line at each comma that has a relation on both sides. */
  private static List<List<Token>> clauses(List<Token> tokens) {
    List<List<Token>> clauses = new ArrayList<>();
    int start = 0;
    int comma = -1;
    int depth = 0;
    boolean related = false;
    for (int i = 0; i < tokens.size(); i++) {
      Token token = tokens.get(i);
      depth += token.nesting();
      if (token.is(",") && depth == 0 && related) {
        // The comma in a PDF's Dα0,t parts nothing.
        comma =
            comma >= 0
                    && tokens.get(i + 1).is("t")
                    && !isRelation(tokens.get(Math.min(i + 2, tokens.size() - 1)))
                ? comma
                : i;
      } else if (isRelation(token)) {
        if (comma >= 0) {
          clauses.add(tokens.subList(start, comma));
          start = comma + 1;
          comma = -1;
        }
        related = true;
      }
    }
    clauses.add(tokens.subList(start, tokens.size()));
    return clauses;
  }

  private List<Token> statement(List<Token> clause) {
    if (clause.size() < 9
        && REMARK
            .matcher(clause.stream().map(Token::text).collect(Collectors.joining(" ")))
            .matches()) {
      return List.of();
    }
    int equals = equalsAt(clause);
    if (equals <= 0 || isTypedEquation(clause)) {
      return clause;
    }
    Token first = clause.get(0);
    List<Token> left = clause.subList(0, equals);
    Optional<LeftSide> derivative = LeftSide.read(first, clause.get(equals));
    if (derivative.isPresent()) {
      return equation(derivative.get(), left, clause.subList(equals, clause.size()));
    }
    if (first.kind() == Kind.NAME && afterName(clause, 0) == equals) {
      return declaration(clause, equals);
    }
    if (left.stream().anyMatch(token -> token.isAny("^", "'", "\\frac", "\\dot"))) {
      throw first.error(
          "the left side is not one derivative of one compartment. Write it like D^\\alpha S,"
              + " \\frac{dS}{dt} or S', and move any factor to the right side.");
    }
    return clause;
  }

  private List<Token> equation(LeftSide derivative, List<Token> left, List<Token> right) {
    String key = NameReader.key(derivative.compartment());
    Token name =
        left.stream()
            .filter(
                token -> token.kind() == Kind.NAME && NameReader.key(token.text()).endsWith(key))
            .reduce((earlier, later) -> later)
            .orElse(derivative.place())
            .as(Kind.NAME, derivative.compartment());
    derivatives.put(name, derivative);
    List<Token> statement = new ArrayList<>(List.of(left.get(0).as(Kind.NAME, "D"), name));
    int open = left.size() - 1;
    while (derivative.indexed() && open > 0 && !left.get(open).is("[")) {
      open--;
    }
    for (int i = open; derivative.indexed() && i < left.size() && !last(statement).is("]"); i++) {
      statement.add(left.get(i));
    }
    statement.addAll(right);
    return statement;
  }

  /** S(0) = … is a compartment, a name with a number is a parameter, and any other is a let. */
  private List<Token> declaration(List<Token> clause, int equals) {
    Token name = clause.get(0);
    Token time = clause.get(equals - 1).is(")") ? clause.get(equals - 2) : clause.get(equals);
    if (!time.isAny("=", "t", "0")) {
      throw time.error(
          "a definition takes no argument but t. Write %s = …, in the model's own names, and use it without brackets."
              .formatted(name.text()));
    }
    int size = clause.size();
    boolean bounded = time.is("0") && last(clause).is("0") && clause.get(size - 2).isAny(">", "≥");
    List<Token> value = clause.subList(equals + 1, bounded ? size - 2 : size);
    if (time.is("0")
        && typedCompartments.contains(NameReader.key(name.text()))
        && value.size() == 1
        && mentions.getOrDefault(NameReader.key(value.get(0).text()), 0) == 1) {
      // S(0) = S_0 only gives a name, which nothing uses, to a value that is declared.
      return List.of();
    }
    boolean number =
        time.is("=")
            && value.stream().noneMatch(token -> token.kind() == Kind.NAME && !token.is("in"));
    List<Token> statement = new ArrayList<>(clause.subList(0, equals + 1));
    statement.add(
        0, name.as(Kind.NAME, time.is("0") ? "compartments" : number ? "parameters" : "let"));
    statement.addAll(value);
    Matcher lowered = INDEXED.matcher(name.text());
    if (lowered.matches() && indexLetters.contains(lowered.group(2)) && !clause.get(1).is("[")) {
      statement.set(1, name.as(Kind.NAME, lowered.group(1)));
      statement.addAll(
          2,
          List.of(
              name.as(Kind.SIGN, "["),
              name.as(Kind.NAME, lowered.group(2)),
              name.as(Kind.SIGN, "]")));
    }
    return statement;
  }

  private static List<Token> withoutPunctuation(List<Token> tokens) {
    int end = tokens.size();
    while (end > 1 && tokens.get(end - 1).isAny(",", ".")) {
      end--;
    }
    return tokens.subList(0, end);
  }

  private static boolean isTyped(List<Token> tokens) {
    return isKeyword(tokens.get(0)) || tokens.stream().anyMatch(token -> token.is("->"));
  }

  private static boolean isTypedEquation(List<Token> tokens) {
    boolean plain =
        tokens.get(0).typed().equals("D")
            && tokens.size() > 1
            && tokens.get(1).kind() == Kind.NAME
            && afterName(tokens, 1) == equalsAt(tokens);
    return plain || DeclarationScanner.startsLeibniz(Tokens.of(tokens), 0);
  }

  private static int afterName(List<Token> tokens, int name) {
    return DeclarationScanner.afterName(Tokens.of(tokens), name);
  }

  private static boolean isKeyword(Token token) {
    return token.kind() == Kind.NAME && ModelParser.KEYWORDS.contains(token.text());
  }

  private static boolean isRelation(Token token) {
    return token.isAny("=", "<", ">", "≤", "≥", "∈");
  }

  private static int equalsAt(List<Token> tokens) {
    return IntStream.range(0, tokens.size())
        .filter(i -> tokens.get(i).is("="))
        .findFirst()
        .orElse(-1);
  }

  private static Token last(List<Token> tokens) {
    return tokens.get(tokens.size() - 1);
  }
}
