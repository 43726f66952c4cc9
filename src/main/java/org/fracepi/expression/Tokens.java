package org.fracepi.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.expression.Token.Kind;

/**
 * A model's text as tokens, read one by one. Signs pasted from a paper become their plain forms.
 */
public final class Tokens {
  private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
  private static final Pattern NUMBER =
      Pattern.compile("(?:\\d+(?:\\.(?!\\.)\\d*)?|\\.\\d+)(?:[eE][-+−–]?\\d+)?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\d_₀-₉]*");
  private static final Pattern QUOTED = Pattern.compile("[\"“„]([^\"“”\\n]*)[\"”“]");
  private static final Pattern ARROW = Pattern.compile("[-−–]{1,2}>|[→⟶]");
  private static final Pattern IGNORED =
      Pattern.compile("[\\h\\f\\x{FEFF}\\x{200B}]+|(?:#|//|%%model\\b)[^\\n]*");

  private final String source;
  private final List<Token> tokens = new ArrayList<>();
  private final Matcher matcher;
  private int scanned;
  private int position;
  private int openSquares;

  /**
   * Splits the text.
   *
   * @throws SyntaxException at a character that the language does not use, or an unclosed quote
   */
  public Tokens(String text) {
    source =
        (text.startsWith("\uFEFF") ? text.substring(1) : text)
            .replace("\r\n", "\n")
            .replace('\r', '\n');
    matcher = IGNORED.matcher(source);
    while (scanned < source.length()) {
      scan();
    }
    add(Kind.END, "", scanned);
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

  private void scan() {
    char c = source.charAt(scanned);
    if (c == '\n' || c == ';') {
      add(Kind.LINE_END, "", scanned + 1);
      // A matrix may have a line for each row.
      if (c == '\n' && openSquares > 0 && (isLast(2, ",") || isLast(2, "["))) {
        tokens.remove(tokens.size() - 1);
      }
    } else if (c == ',' || c == '[' || c == ']') {
      openSquares += c == '[' ? 1 : c == ']' ? -1 : 0;
      while (c == ']' && tokens.size() > 1 && tokens.get(tokens.size() - 1).endsLine()) {
        tokens.remove(tokens.size() - 1);
      }
      add(Kind.SIGN, String.valueOf(c), scanned + 1);
    } else if (sees(IGNORED)) {
      scanned = matcher.end();
    } else if (sees(NAME)) {
      add(Kind.NAME, Names.plain(matcher.group()), matcher.end());
    } else if (source.startsWith("..", scanned)) {
      add(Kind.SIGN, "..", scanned + 2);
    } else if (sees(NUMBER)) {
      add(Kind.NUMBER, matcher.group().replace('−', '-').replace('–', '-'), matcher.end());
    } else if (sees(ARROW)) {
      add(Kind.SIGN, "->", matcher.end());
    } else if (sees(QUOTED)) {
      add(Kind.QUOTED, matcher.group(1), matcher.end());
    } else if (SUPERSCRIPTS.indexOf(c) >= 0) {
      scanSuperscript();
    } else {
      scanSign(c);
    }
  }

  private void scanSuperscript() {
    add(Kind.SIGN, "^", scanned);
    if (source.charAt(scanned) == '⁻') {
      add(Kind.SIGN, "-", scanned + 1);
    }
    int end = scanned;
    StringBuilder digits = new StringBuilder();
    while (end < source.length()
        && source.charAt(end) != '⁻'
        && SUPERSCRIPTS.indexOf(source.charAt(end)) >= 0) {
      digits.append(SUPERSCRIPTS.indexOf(source.charAt(end++)));
    }
    if (end > scanned) {
      add(Kind.NUMBER, digits.toString(), end);
    }
  }

  private void scanSign(char c) {
    char plain =
        "−–‐".indexOf(c) >= 0
            ? '-'
            : "×·⋅∗∙".indexOf(c) >= 0 ? '*' : "÷∕".indexOf(c) >= 0 ? '/' : c;
    add(
        Kind.SIGN,
        String.valueOf(plain),
        scanned + Character.charCount(source.codePointAt(scanned)));
    Token sign = tokens.get(tokens.size() - 1);
    if ("+-*/^()=:".indexOf(plain) < 0) {
      throw sign.error(
          switch (c) {
            case '"', '“', '„' ->
                "this description has no closing quote. End it with \" on the same line.";
            case '\'', '′' ->
                "unexpected "
                    + sign.shown()
                    + ". Write an equation as D S = …, and a description in double quotes.";
            case '{', '}' -> "unexpected " + sign.shown() + ". Use round or square brackets.";
            case '<', '>' ->
                "unexpected "
                    + sign.shown()
                    + ". Write a flow with ->, and a condition such as t > 30 as step(t - 30).";
            case '%' -> "unexpected '%'. Write 5% as 0.05, and start a comment with #.";
            default ->
                "unexpected character " + sign.shown() + ". Remove it, or start a comment with #.";
          });
    }
    if ("+-*/".indexOf(plain) >= 0) {
      // No statement starts with an operator, so such a line continues the one before.
      while (tokens.size() > 1 && tokens.get(tokens.size() - 2).kind() == Kind.LINE_END) {
        tokens.remove(tokens.size() - 2);
      }
    }
  }

  private boolean isLast(int back, String sign) {
    return tokens.size() >= back && tokens.get(tokens.size() - back).is(sign);
  }

  private boolean sees(Pattern pattern) {
    return matcher.usePattern(pattern).region(scanned, source.length()).lookingAt();
  }

  private void add(Kind kind, String text, int end) {
    tokens.add(new Token(kind, text, source, scanned, end));
    scanned = end;
  }
}
