package org.fracepi.view.internal.page;

import java.util.List;
import java.util.stream.Stream;

/**
 * The content of a paragraph or a cell: words and formulas, in order. Each method appends to a
 * copy.
 */
public record Text(List<Text.Span> spans) {
  public static final Text EMPTY = new Text(List.of());

  /** How a span is set. */
  public enum Style {
    PLAIN,
    BOLD,
    ITALIC,
    CODE,
    /** The content is LaTeX. */
    MATH,
    /** A new line, with no content. */
    BREAK
  }

  /** A stretch in one style. Nothing in it is escaped. */
  public record Span(Style style, String content) {}

  /** Keeps its own copy of the spans. */
  public Text {
    spans = List.copyOf(spans);
  }

  public static Text of(String words) {
    return EMPTY.plain(words);
  }

  public static Text ofMath(String latex) {
    return EMPTY.math(latex);
  }

  public static Text ofBold(String words) {
    return EMPTY.then(Style.BOLD, words);
  }

  public static Text ofItalic(String words) {
    return EMPTY.then(Style.ITALIC, words);
  }

  public static Text ofCode(String code) {
    return EMPTY.then(Style.CODE, code);
  }

  /** Each string on a line of its own. */
  public static Text lines(List<String> lines) {
    return join(EMPTY.then(Style.BREAK, ""), lines.stream().map(Text::of).toList());
  }

  public static Text join(String separator, List<Text> texts) {
    return join(of(separator), texts);
  }

  private static Text join(Text separator, List<Text> texts) {
    return texts.stream().reduce((a, b) -> a.then(separator).then(b)).orElse(EMPTY);
  }

  public Text plain(String words) {
    return words.isEmpty() ? this : then(Style.PLAIN, words);
  }

  public Text math(String latex) {
    return then(Style.MATH, latex);
  }

  public Text then(Text more) {
    return new Text(Stream.concat(spans.stream(), more.spans.stream()).toList());
  }

  private Text then(Style style, String content) {
    return then(new Text(List.of(new Span(style, content))));
  }

  public boolean isEmpty() {
    return spans.isEmpty();
  }
}
