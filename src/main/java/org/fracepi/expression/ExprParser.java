package org.fracepi.expression;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.fracepi.expression.Token.Kind;
import org.fracepi.support.Suggestions;

/** Reads one formula. As in print, −x^2 is −(x^2) and a^b^c is a^(b^c). */
public final class ExprParser {
  /** How deeply brackets, powers and signs may nest. */
  public static final int MOST_NESTING = 250;

  private static final Map<String, Operator> FUNCTIONS =
      EnumSet.range(Operator.EXP, Operator.STEP).stream()
          .collect(
              Collectors.toMap(
                  Operator::functionName, function -> function, (a, b) -> a, TreeMap::new));

  private final Tokens tokens;
  private final Set<String> declared;
  private final Set<String> compartments;
  private int depth;

  /** A parser that knows the declared names, which win over t, order and pi. */
  public ExprParser(Tokens tokens, Set<String> declared) {
    this(tokens, declared, Set.of());
  }

  /**
   * A parser that also knows which of the declared names are compartments.
   *
   * @hidden
   */
  public ExprParser(Tokens tokens, Set<String> declared, Set<String> compartments) {
    this.compartments = compartments;
    this.tokens = tokens;
    this.declared = declared;
  }

  /**
   * Returns the formula in a text that holds one and nothing else.
   *
   * @throws SyntaxException if the text is anything else, or uses an unknown name
   */
  public static Expr parse(String text, Set<String> declared) {
    Tokens tokens = new Tokens(text.strip());
    Expr formula = new ExprParser(tokens, declared).formula();
    if (tokens.peek().kind() != Kind.END) {
      throw tokens
          .peek()
          .error("unexpected " + tokens.peek().shown() + ". Give one formula, such as S + I.");
    }
    return formula;
  }

  /**
   * Reads as much as makes a formula, and returns it.
   *
   * @throws SyntaxException if no formula comes next, or it uses an unknown name
   */
  public Expr formula() {
    List<Expr> terms = new ArrayList<>(List.of(term()));
    while (tokens.peek().is("+") || tokens.peek().is("-")) {
      terms.add(tokens.next().is("+") ? term() : Expr.call(Operator.NEGATE, term()));
    }
    return Expr.sum(terms);
  }

  private Expr term() {
    boolean negative = tokens.take("-");
    List<Expr> above = new ArrayList<>(List.of(factor()));
    List<Expr> below = new ArrayList<>();
    while (tokens.peek().is("*") || tokens.peek().is("/")) {
      (tokens.next().is("*") ? above : below).add(factor());
    }
    Token next = tokens.peek();
    boolean nextDeclaration = next.is("in") || tokens.peek(1).is("=");
    if (next.is("(")
        || next.kind() == Kind.NUMBER
        || (next.kind() == Kind.NAME && !nextDeclaration)) {
      throw next.error(
          "an operator is missing before "
              + next.shown()
              + ". Write a product with *, as in beta*S*I.");
    }
    Expr term =
        below.isEmpty()
            ? Expr.product(above)
            : Expr.call(Operator.DIVIDE, Expr.product(above), Expr.product(below));
    return negative ? Expr.call(Operator.NEGATE, term) : term;
  }

  private Expr factor() {
    if (depth++ > MOST_NESTING) {
      throw tokens
          .peek()
          .error(
              "the nesting is deeper than the limit of "
                  + MOST_NESTING
                  + " levels. Name the inner parts with let.");
    }
    Expr factor;
    if (tokens.take("-")) {
      factor = Expr.call(Operator.NEGATE, factor());
    } else if (tokens.take("+")) {
      factor = factor();
    } else {
      Expr base = atom();
      factor = tokens.take("^") ? Expr.call(Operator.POWER, base, factor()) : base;
    }
    depth--;
    return factor;
  }

  private Expr atom() {
    Token token = tokens.next();
    if (token.kind() == Kind.NUMBER) {
      double value = Double.parseDouble(token.text());
      if (Double.isInfinite(value)) {
        throw token.error("the number " + token.shown() + " is too large. Keep it below 1e308.");
      }
      return new Expr.Num(value);
    }
    if (token.kind() == Kind.NAME) {
      return tokens.peek().is("(") ? call(token) : name(token);
    }
    if (token.is("(")) {
      Expr inner = formula();
      close(token);
      return inner;
    }
    boolean doubleStar = token.is("*") && tokens.peek(-2).is("*");
    throw token.error(
        "expected a number, a name or '(' but found "
            + token.shown()
            + ". "
            + (doubleStar
                ? "Write a power with ^."
                : "Complete the formula, or remove the sign before this place."));
  }

  private Expr name(Token token) {
    String name = token.text();
    if (declared.contains(name)) {
      return new Expr.Sym(name);
    }
    return switch (name) {
      case "t" -> new Expr.Sym(Expr.TIME);
      case "order" -> new Expr.Sym(Expr.ORDER);
      case "pi" -> new Expr.Num(Math.PI);
      default -> throw token.error("unknown name " + token.shown() + ". " + advice(name));
    };
  }

  private String advice(String name) {
    if (FUNCTIONS.containsKey(name)) {
      return "It is a function: write " + name + "(…).";
    }
    if (name.equals("NaN") || name.equals("Infinity")) {
      return "Give a finite number.";
    }
    if (name.equals("N") && !compartments.isEmpty()) {
      return "If it is the whole population, add the line: let N = "
          + String.join(" + ", compartments.stream().limit(20).toList())
          + (compartments.size() > 20 ? " + …" : "");
    }
    for (int cut = 1; cut < Math.min(name.length(), 40); cut++) {
      String rest = name.substring(cut).replaceFirst("^_", "");
      if (declared.contains(name.substring(0, cut)) && declared.contains(rest)) {
        return "Did you mean '" + name.substring(0, cut) + "*" + rest + "'?";
      }
    }
    return Suggestions.nearest(name, declared)
        .map(near -> "Did you mean '" + near + "'?")
        .orElse(
            "Declare it, as in: parameters "
                + name
                + " = 0.1. Known names: "
                + Suggestions.list(declared)
                + ".");
  }

  private Expr call(Token name) {
    Operator function = FUNCTIONS.get(name.text());
    if (function == null) {
      throw name.error(
          name.shown()
              + " is not a function. "
              + (declared.contains(name.text())
                  ? "Write " + name.text() + " alone, or " + name.text() + "*(…) for a product."
                  : Suggestions.forName(name.is("ln") ? "log" : name.text(), FUNCTIONS.keySet())));
    }
    Token open = tokens.next();
    List<Expr> operands = new ArrayList<>();
    do {
      operands.add(formula());
    } while (tokens.take(","));
    close(open);
    boolean several = function == Operator.MIN || function == Operator.MAX;
    if (several == (operands.size() == 1)) {
      throw name.error(
          name.text()
              + " has "
              + operands.size()
              + " argument(s) here. Give it "
              + (several ? "two or more." : "one."));
    }
    return new Expr.Call(function, List.copyOf(operands));
  }

  private void close(Token open) {
    if (!tokens.take(")")) {
      throw open.error(
          "this '(' is not closed before " + tokens.peek().shown() + ". Add the missing ')'.");
    }
  }
}
