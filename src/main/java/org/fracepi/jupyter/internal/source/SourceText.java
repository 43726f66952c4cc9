package org.fracepi.jupyter.internal.source;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells code from strings and comments, in text that may be unfinished or may not parse. */
public final class SourceText {
  private static final Pattern BITS =
      Pattern.compile(
          "\\b0[xXbB]|<<|>>>|>>=? *\\d|(?<!&)&(?!&)|M(AX|IN)_VALUE|(?i:hash(?!Map|Set)|seed"
              + " *(\\*|[-+]=))|\\* *(?i:seed)");

  private SourceText() {}

  /** Returns whether code has the signs of a hash or a generator, which overflow on purpose. */
  public static boolean worksOnBits(String source) {
    return BITS.matcher(code(source)).find();
  }

  /** Returns text of the same length, with blanks for comments and for what is between quotes. */
  public static String code(String source) {
    char[] code = source.toCharArray();
    int at = 0;
    while (at < source.length()) {
      String opening = openingAt(source, at);
      if (opening.isEmpty()) {
        at++;
        continue;
      }
      boolean comment = opening.startsWith("/");
      boolean oneLine = opening.length() == 1 || opening.equals("//");
      String closing = opening.equals("//") ? "\n" : comment ? "*/" : opening;
      int end = at + opening.length();
      while (end < code.length
          && !source.startsWith(closing, end)
          && !(oneLine && code[end] == '\n')) {
        end += !comment && code[end] == '\\' ? 2 : 1;
      }
      int after = source.startsWith(closing, end) ? end + closing.length() : end;
      for (int k = comment ? at : at + opening.length();
          k < Math.min(comment ? after : end, code.length);
          k++) {
        code[k] = code[k] == '\n' ? '\n' : ' ';
      }
      at = after;
    }
    return new String(code);
  }

  /** Returns the place of the innermost bracket that is still open at the end of code, or -1. */
  public static int openBracket(String code) {
    int depth = 0;
    for (int at = code.length() - 1; at >= 0; at--) {
      depth += code.charAt(at) == ')' ? 1 : code.charAt(at) == '(' ? -1 : 0;
      if (depth < 0) {
        return at;
      }
    }
    return -1;
  }

  /** Returns where the name that ends at a place begins. */
  public static int startOfName(String code, int end) {
    int start = end;
    while (start > 0 && Character.isJavaIdentifierPart(code.charAt(start - 1))) {
      start--;
    }
    return start;
  }

  /** Returns where a chain such as {@code r0(m).value}, which ends at a place, begins. */
  public static int startOfChain(String code, int end) {
    int start = startOfName(code, end);
    while (true) {
      String before = code.substring(0, start).stripTrailing();
      if (!before.endsWith(".")) {
        return start;
      }
      int link = before.substring(0, before.length() - 1).stripTrailing().length();
      if (link > 0 && code.charAt(link - 1) == ')') {
        link = Math.max(0, openBracket(code.substring(0, link - 1)));
      }
      start = startOfName(code, link);
    }
  }

  /** Returns the words of a text. */
  public static Set<String> words(String text) {
    return new HashSet<>(Arrays.asList(text.split("\\P{javaJavaIdentifierPart}+", -1)));
  }

  private static String openingAt(String source, int at) {
    for (String opening : List.of("\"\"\"", "\"", "'", "//", "/*")) {
      if (source.startsWith(opening, at)) {
        return opening;
      }
    }
    return "";
  }
}
