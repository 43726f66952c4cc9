package org.fracepi.expression.internal.notation;

import java.util.Set;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Printer;
import org.fracepi.expression.SyntaxException;
import org.fracepi.expression.Token;
import org.fracepi.expression.Token.Kind;
import org.fracepi.expression.Tokens;

/** Tells where factors side by side are a product, and refuses them where readers would differ. */
public final class Products {
  private final Tokens tokens;
  private final Set<String> declared;

  public Products(Tokens tokens, Set<String> declared) {
    this.tokens = tokens;
    this.declared = declared;
  }

  /** Whether another factor follows one, with no sign between. */
  public boolean continues(Expr last) {
    Token next = tokens.peek();
    boolean nextDeclaration = next.is("in") || tokens.peek(1).is("=");
    if (!next.isAny("(", "[", "\\frac", "\\sum")
        && next.kind() != Kind.NUMBER
        && (next.kind() != Kind.NAME || nextDeclaration)) {
      return false;
    }
    if (next.kind() == Kind.NUMBER || last instanceof Expr.Listed || !tokens.impliesProducts()) {
      throw next.error(
          "an operator is missing before "
              + next.shown()
              + (next.kind() == Kind.NUMBER && tokens.impliesProducts()
                  ? ". Write * for a product, ^ for a power, or no space before a subscript."
                  : ". Write a product with *, as in beta*S*I."));
    }
    Token before = tokens.peek(-1);
    String number = before.kind() == Kind.NUMBER ? before.text() : "";
    if (number.matches(".*[eE][-+].*") && declared.contains(number.replaceAll("[^eE]", ""))) {
      throw twoWays(before, number + "*…", number.replaceFirst("([eE])([-+])", "*$1 $2 ") + "*…");
    }
    if (next.nesting() > 0 && !(last instanceof Expr.Num)) {
      boolean named = !before.isAny(")", "]");
      if (hasTime(false) || (named && holdsOneValue())) {
        boolean name = before.kind() == Kind.NAME;
        throw (name ? before : next)
            .error(
                (name ? before.shown() + " is not a function, and its" : "this")
                    + " bracket could hold an argument or a factor. Write * before a factor. Define"
                    + " what changes with let, as in: let beta = 0.3*exp(-t/50), and then write"
                    + " beta or beta(t).");
      }
    }
    return true;
  }

  /** Refuses the two factors if the first is a divisor, or the second may be a lowered exponent. */
  public void requireOneReading(
      Token place, Expr first, Expr second, boolean divisor, boolean order) {
    if (divisor) {
      String left = bracketed(first);
      throw twoWays(
          place,
          "…/(" + left + "*" + bracketed(second) + ")",
          "(…/" + left + ")*" + bracketed(second));
    }
    if (order && !place.typed().startsWith("\\") && !(first instanceof Expr.Num)) {
      throw twoWays(
          place, bracketed(first) + "^" + place.text(), bracketed(first) + "*" + place.text());
    }
  }

  /** Refuses the like of e^kt and e^-k t, given the exponent's first token. */
  public void requireWholeExponent(Token caret, Token first, Expr exponent) {
    Token last = tokens.peek(-1);
    Token next = tokens.peek();
    boolean follows =
        (next.kind() == Kind.NAME && !next.is("in") && !tokens.peek(1).is("="))
            || next.isAny("(", "[");
    boolean inOneRun =
        last.kind() == Kind.NAME
            && next.kind() == Kind.NAME
            && last.end() == next.start()
            && (!tokens.isLatex() || next.is("t"));
    if (follows
        && caret.end() > caret.start()
        && tokens.impliesProducts()
        && (first.is("-") || inOneRun)) {
      String rest = next.kind() == Kind.NAME ? next.text() : "(…)";
      throw twoWays(
          next,
          "…^(" + Printer.text(exponent) + "*" + rest + ")",
          "…^(" + Printer.text(exponent) + ")*" + rest);
    }
  }

  /** Whether the bracket that comes next has t as a term, or else anywhere outside a function. */
  public boolean hasTime(boolean anywhere) {
    int depth = 0;
    int hidden = Integer.MAX_VALUE;
    for (int i = 0; i == 0 || (depth > 0 && !tokens.peek(i).endsLine()); i++) {
      Token token = tokens.peek(i);
      Token before = tokens.peek(i - 1);
      if (i > 0
          && token.nesting() > 0
          && (before.kind() == Kind.NAME
              || before.is("^")
              || tokens.peek(i - 2).is("^")
              || before.is("}")
              || !anywhere)) {
        hidden = Math.min(hidden, depth);
      }
      depth += token.nesting();
      hidden = depth <= hidden ? Integer.MAX_VALUE : hidden;
      boolean term =
          before.isAny("(", "[", "+", "-") && tokens.peek(i + 1).isAny(")", "]", "+", "-");
      if (token.is("t") && hidden == Integer.MAX_VALUE && (anywhere || term)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the bracket that comes next holds just a number, a name, or a name at a time. */
  private boolean holdsOneValue() {
    return Lexer.endsOperand(tokens.peek(1))
        && (tokens.peek(2).nesting() < 0
            || (tokens.peek(2).is("(")
                && tokens.peek(3).is("t")
                && tokens.peek(4).is(")")
                && tokens.peek(5).nesting() < 0));
  }

  public static SyntaxException twoWays(Token place, String one, String other) {
    return place.error(
        "this could mean " + one + " or " + other + ". Write the one that you mean.");
  }

  private static String bracketed(Expr factor) {
    String text = Printer.text(factor);
    return factor instanceof Expr.Sum || factor.is(Operator.NEGATE) || factor.is(Operator.DIVIDE)
        ? "(" + text + ")"
        : text;
  }
}
