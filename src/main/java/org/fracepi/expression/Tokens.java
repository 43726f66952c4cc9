package org.fracepi.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.fracepi.expression.Token.Kind;
import org.fracepi.expression.internal.notation.Lexer;
import org.fracepi.expression.internal.notation.Signs;

/**
 * A model's text as tokens, read one by one. Signs pasted from a paper become their plain forms.
 */
public final class Tokens {
  private final List<Token> tokens;
  private final boolean latex;
  private final boolean impliesProducts;
  private int position;

  /**
   * Splits the text.
   *
   * @throws SyntaxException at a character that the language does not use, or an unclosed quote
   */
  public Tokens(String text) {
    Lexer lexer = new Lexer(text, false);
    tokens = lexer.tokens();
    tokens.forEach(Signs::requireUsed);
    latex = lexer.isLatex();
    // A quantity such as "SI" is more likely a slip than a product.
    impliesProducts = latex || text.codePoints().anyMatch(c -> c > 127 && Character.isLetter(c));
  }

  private Tokens(List<Token> tokens, boolean latex) {
    this.tokens = tokens;
    this.latex = latex;
    impliesProducts = true;
  }

  /**
   * Returns a reader of some tokens.
   *
   * @hidden
   */
  public static Tokens of(List<Token> tokens) {
    return new Tokens(tokens, false);
  }

  /**
   * Returns the tokens of a model's text, given a way to turn its lines into statements.
   *
   * @hidden
   */
  public static Tokens ofModel(Lexer lexer, UnaryOperator<List<Token>> statements) {
    List<Token> tokens = statements.apply(lexer.tokens());
    tokens.forEach(Signs::requireUsed);
    return new Tokens(tokens, lexer.isLatex());
  }

  /**
   * Returns a reader of the tokens that are still unread, which reading these does not change.
   *
   * @hidden
   */
  public Tokens copy() {
    return new Tokens(new ArrayList<>(tokens.subList(position, tokens.size())), latex);
  }

  /**
   * Returns whether the text has LaTeX in it.
   *
   * @hidden
   */
  public boolean isLatex() {
    return latex;
  }

  /**
   * Returns whether factors side by side are a product.
   *
   * @hidden
   */
  public boolean impliesProducts() {
    return impliesProducts;
  }

  /**
   * Puts other tokens in place of the next one.
   *
   * @hidden
   */
  public void replaceNext(List<Token> others) {
    int more = others.size() - 1;
    if (position <= more) {
      tokens.remove(position);
      tokens.addAll(position, others);
      return;
    }
    // They take the room of tokens that were read, so that a long text is not moved each time.
    tokens.set(position - more - 1, tokens.get(position - 1));
    position -= more;
    for (int k = 0; k <= more; k++) {
      tokens.set(position + k, others.get(k));
    }
  }

  /** Returns the next token, left unread. */
  public Token peek() {
    return peek(0);
  }

  /** Returns a token further ahead, or behind if the count is negative. */
  public Token peek(int ahead) {
    return tokens.get(Math.max(0, Math.min(tokens.size() - 1, position + ahead)));
  }

  /** Reads the next token, and returns it. */
  public Token next() {
    Token token = peek();
    position++;
    return token;
  }

  /** Reads the given sign or word if it comes next, and returns whether it did. */
  public boolean take(String wanted) {
    boolean found = peek().is(wanted);
    position += found ? 1 : 0;
    return found;
  }

  /**
   * Reads the given sign.
   *
   * @throws SyntaxException with the example of the right form, if something else comes next
   */
  public void expect(String wanted, String example) {
    if (!take(wanted)) {
      throw peek()
          .error(
              "expected '"
                  + wanted
                  + "' but found "
                  + peek().shown()
                  + ". Write it like this: "
                  + example);
    }
  }

  /**
   * Reads a name, and returns it.
   *
   * @throws SyntaxException with the example of the right form, if something else comes next
   */
  public Token name(String example) {
    if (peek().kind() != Kind.NAME) {
      boolean decimalComma = peek().kind() == Kind.NUMBER && peek(-1).is(",");
      throw peek()
          .error(
              "expected a name but found "
                  + peek().shown()
                  + ". "
                  + (decimalComma
                      ? "Write numbers with a decimal point and no commas, such as 0.5 or 1000."
                      : "Write it like this: " + example));
    }
    return next();
  }
}
