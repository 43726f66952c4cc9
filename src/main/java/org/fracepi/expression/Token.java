package org.fracepi.expression;

import java.util.Arrays;

/** A word, number, sign or quoted text, and where it stands in the source. */
public record Token(Kind kind, String text, String source, int start, int end) {
  /** What a token is. */
  public enum Kind {
    NAME,
    NUMBER,
    SIGN,
    QUOTED,
    LINE_END,
    END
  }

  /** Returns whether this is the given sign or word. */
  public boolean is(String wanted) {
    return kind != Kind.QUOTED && text.equals(wanted);
  }

  /**
   * Returns whether this is one of the given signs or words.
   *
   * @hidden
   */
  public boolean isAny(String... wanted) {
    return kind != Kind.QUOTED && Arrays.asList(wanted).contains(text);
  }

  /**
   * Returns 1 for an opening bracket, −1 for a closing one, and otherwise 0.
   *
   * @hidden
   */
  public int nesting() {
    return kind != Kind.SIGN ? 0 : "([{".contains(text) ? 1 : ")]}".contains(text) ? -1 : 0;
  }

  /**
   * Returns what was typed here.
   *
   * @hidden
   */
  public String typed() {
    return source.substring(start, end);
  }

  /**
   * Returns another token in the same place.
   *
   * @hidden
   */
  public Token as(Kind otherKind, String otherText) {
    return new Token(otherKind, otherText, source, start, end);
  }

  /** Returns whether nothing follows on the line. */
  public boolean endsLine() {
    return kind == Kind.LINE_END || kind == Kind.END;
  }

  /** Returns what was typed here, quoted for a message. */
  public String shown() {
    return endsLine()
        ? "the end of the line"
        : "'" + source.substring(start, Math.min(end, start + 40)) + "'";
  }

  /** Returns the line number, from 1. */
  public int line() {
    return 1 + (int) source.chars().limit(start).filter(c -> c == '\n').count();
  }

  /** Returns the exception to throw for a mistake at this place. */
  public SyntaxException error(String message) {
    int lineStart = source.lastIndexOf('\n', start - 1) + 1;
    int lineEnd = source.indexOf('\n', start);
    int from = Math.max(lineStart, start - 70);
    int to = Math.min(lineEnd < 0 ? source.length() : lineEnd, start + 40);
    String excerpt = source.substring(from, to).replaceAll("\\p{Cntrl}", " ");
    return new SyntaxException(
        line(),
        start - lineStart + 1,
        message + "\n    " + excerpt + "\n    " + " ".repeat(start - from) + "^");
  }

  @Override
  public String toString() {
    return shown();
  }
}
