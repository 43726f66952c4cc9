package org.fracepi.expression.internal.notation;

import java.util.regex.Pattern;

/** The patterns of LaTeX source. Each repetition is bounded, so that no text makes one slow. */
public final class Latex {
  /** Braces and their content, three levels deep. */
  public static final String GROUP =
      "\\{(?:[^{}]{1,200}+|\\{(?:[^{}]{1,80}+|\\{[^{}]{0,80}+\\}){0,9}+\\}){0,12}+\\}";

  /** A command that changes only the look of what follows. */
  public static final String FONT =
      "\\\\(?:math(?:rm|cal|it|bf|sf|bb|scr|frak|tt|op|normal)|text(?:rm|it|bf|sf|normal|up)?"
          + "|operatorname|boldsymbol|bm|pmb|[mh]box|rm|it|bf|cal|sf|lefteqn|ensuremath)(?![A-Za-z])";

  static final String SIZE = "\\\\(?:left|right|middle|[bB]igg?[lrm]?)(?![A-Za-z])\\h*+";

  /** Spacing, alignment, labels and the sizes of brackets. */
  public static final String LAYOUT =
      "[&~]|\\\\[,;:!> ()]|"
          + SIZE
          + "\\.?|\\\\(?:label|tag|[hv]space|[hv]?phantom|noalign|color)\\*?\\h*+"
          + GROUP
          + "|\\\\(?:m?kern|hskip)\\h*+-?[\\d.]++\\h*+[a-z]{2}|\\\\eqno[^\\n"
          + "$\\\\]*+"
          + "|\\\\(?:q?quad|(?:display|text|script|scriptscript)style|nonumber|notag|(?:no)?limits|hfill?"
          + "|(?:en|thin|med|thick)space|(?:small|med|big)skip|allowbreak|small|footnotesize)(?![A-Za-z])";

  /** What a subscript or a superscript takes. */
  static final String ARGUMENT =
      "(?:" + GROUP + "|" + FONT + "\\h*+" + GROUP + "|\\\\[A-Za-z]++|[\\p{L}\\d*])";

  static final Pattern ACCENTED =
      Pattern.compile(
          "\\\\(?:wide)?(bar|hat|tilde|overline)(?![A-Za-z])\\h*+(\\{\\h*+(?:\\\\[A-Za-z]++|\\p{L})\\h*+\\}|\\\\[A-Za-z]++|\\p{L})");

  private static final Pattern NAME =
      Pattern.compile("\\\\[A-Za-z]++|(?:\\\\[A-Za-z]++|\\p{L}++)_" + ARGUMENT);
  private static final Pattern NO_PART_OF_NAME =
      Pattern.compile(
          "\\^\\h*+" + ARGUMENT + "|" + FONT + "|" + LAYOUT + "|\\\\(?:var(?=[A-Z]))?|[{}\\s]");

  private Latex() {}

  /** Whether a text is one name in LaTeX, and nothing else. */
  public static boolean isName(String text) {
    return (text.contains("\\") || text.contains("{")) && NAME.matcher(text).matches();
  }

  /** A name without its markup: \beta_{1} is beta1, and \bar{S}_h is S_bar_h. */
  public static String unmarked(String name) {
    if (!hasMarkup(name)) {
      return name;
    }
    return NO_PART_OF_NAME
        .matcher(ACCENTED.matcher(name).replaceAll("$2_$1"))
        .replaceAll("")
        .replace("-", "minus")
        .replace("+", "plus")
        .replace("*", "star")
        .replaceAll("[^\\p{L}\\p{M}\\d₀-₉]", "_")
        .replaceFirst("^([^_]+)_(\\d+)$", "$1$2");
  }

  private static boolean hasMarkup(String name) {
    return name.chars().anyMatch(c -> "\\{}^ *".indexOf(c) >= 0);
  }
}
