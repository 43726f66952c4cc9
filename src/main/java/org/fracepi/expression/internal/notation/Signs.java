package org.fracepi.expression.internal.notation;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.fracepi.expression.Token;

/** The plain form of each sign, and what to say of one that the language does not use. */
public final class Signs {
  private static final Set<String> USED =
      Set.of("+ - * / ^ ( ) [ ] { } = : , .. -> \\frac \\sum".split(" "));
  private static final Map<String, String> PLAIN =
      table(
          "- − – ‐ ‑ ‒ －",
          "* × · ⋅ ∗ ∙ \\cdot \\times \\ast \\cdotp",
          "/ ÷ ∕ ⁄ \\div",
          "= ≔ ≡ ＝ \\coloneqq \\equiv \\triangleq",
          "-> \\to \\rightarrow \\longrightarrow",
          "≥ ⩾ \\ge \\geq \\geqslant",
          "≤ ⩽ \\le \\leq \\leqslant",
          "> \\gt",
          "< \\lt",
          "∈ \\in",
          "' ′ ’ \\prime",
          "[ \\lbrack",
          "] \\rbrack",
          "\\frac \\dfrac \\tfrac \\cfrac \\nicefrac",
          "% \\%");

  private Signs() {}

  static String plain(String typed) {
    return PLAIN.getOrDefault(typed, typed);
  }

  /** Refuses a sign that the language does not use. */
  public static void requireUsed(Token sign) {
    if (sign.kind() != Token.Kind.SIGN || USED.contains(sign.text())) {
      return;
    }
    String unexpected = "unexpected " + sign.shown() + ". ";
    throw sign.error(
        switch (sign.text()) {
          case "\"", "“", "„" ->
              "this description has no closing quote. End it with \" on the same line.";
          case "'", "\\dot" ->
              unexpected
                  + "A derivative stands alone on the left, as in S' = …, and a description in"
                  + " double quotes.";
          case "<", ">", "≤", "≥" ->
              unexpected + "Write a flow with ->, and a condition such as t > 30 as step(t - 30).";
          case "∈" -> unexpected + "Write a range like this: beta = 0.5 in 0.1 .. 1";
          case "%" -> "unexpected '%'. Write 5% as 0.05, and start a comment with #.";
          case "?" -> unexpected + "Put a value in its place.";
          case "." ->
              unexpected + "Write a product with *, and a number such as 0.5 without spaces.";
          case "_" -> unexpected + "A subscript belongs to a name, as in S_h or S_{h}.";
          case "\b" ->
              "Java has read \\b as a control character. Double each backslash in a string, or use"
                  + " a %%model cell.";
          case "\uFFFD" -> "the PDF has lost a character here. Type the one that the paper prints.";
          default ->
              sign.text().startsWith("\\")
                  ? "the command "
                      + sign.shown()
                      + " has no meaning in a model. If the paper defines it, write what it stands"
                      + " for."
                  : "unexpected character "
                      + sign.shown()
                      + ". Remove it, or start a comment with #.";
        });
  }

  private static Map<String, String> table(String... rows) {
    Map<String, String> plain = new HashMap<>();
    for (String row : rows) {
      String[] spellings = row.split(" ", -1);
      for (String spelling : spellings) {
        plain.put(spelling, spellings[0]);
      }
    }
    return plain;
  }
}
