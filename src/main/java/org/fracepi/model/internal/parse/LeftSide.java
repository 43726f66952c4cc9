package org.fracepi.model.internal.parse;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.expression.Names;
import org.fracepi.expression.Token;
import org.fracepi.expression.internal.notation.Latex;
import org.jspecify.annotations.Nullable;

/**
 * The derivative on the left of a printed equation. Every spelling is first brought to one form, in
 * which each subscript and superscript stands between ‹ and ›.
 *
 * @param place all of it
 * @param indexed whether the compartment has indices in square brackets
 * @param superscript what names the derivative, such as "ABC"; empty if nothing does
 * @param exponents the order, and a fractal dimension; empty for dS/dt and S'
 */
record LeftSide(
    Token place, String compartment, boolean indexed, String superscript, List<Token> exponents) {
  private static final int LONGEST = 300;
  private static final Pattern LAYOUT =
      Pattern.compile("%[^\\n]*+|[$⎧-⎭\\p{Cf}]|\\\\[{}]|" + Latex.LAYOUT);
  private static final Pattern FONT = Pattern.compile(Latex.FONT + "\\s*+");
  private static final Pattern PRESCRIPT =
      Pattern.compile("\\\\prescript(" + Latex.GROUP + ")(" + Latex.GROUP + ")");
  private static final Pattern MARK =
      Pattern.compile(
          "\\^\\s*+(?:\\{\\s*+(?:\\\\prime|')\\s*+\\}|\\\\prime|')|['′’\\u0307]|\\\\dot(?![a-z])");
  private static final Pattern SCRIPT =
      Pattern.compile(
          "([_^])\\s*+("
              + Latex.GROUP
              + "|\\([^()]*+\\)|\\\\[A-Za-z]++|\\d*\\.\\d++|FF[PEM]|AB[CR]?|CF|(?<=\\^)(?:[a-z]{2,}+|[α-ω])\\d*+|[\\p{L}\\d*])|[{}]|\\\\[dt]?frac");
  private static final String FLAT = "(?:[α-ωq](?:[1-9]|[a-su-z](?= [A-Zt]))?|0\\.\\d+)";
  private static final Pattern FLAT_FRACTION =
      Pattern.compile("d ?(" + FLAT + ")([^^]*)d ?t ?\\1([^^]*)");
  private static final Pattern FLAT_D =
      Pattern.compile(
          "(?:0 ?)?([A-Za-z]{0,3}?) ?0? ?D ?(?:0?,?t ?)?("
              + FLAT
              + "(?:, ?"
              + FLAT
              + ")?) ?(?:0 ?\\+?)?,? ?(?:t(?![a-z]))?([^^]+)");
  private static final String BEFORE = "(?<before>(?:[_^]‹[^›]*+›|[A-CE-Z0 ]){0,12}?)";
  private static final Pattern FRACTION =
      Pattern.compile(
          BEFORE
              + "d(?: ?\\^‹(?<above>[^›]*)›)?(?<inside>.*?)[ /]*d ?t(?:"
              + " ?\\^‹(?<below>[^›]*)›)?(?<after>.*)");
  private static final Pattern OPERATOR =
      Pattern.compile(
          BEFORE
              + "D(?<low>(?: ?_‹[^›]*›)?) ?\\^‹(?<above>[^›]*)›(?<lower>(?:"
              + " ?_‹[^›]*›)?)(?<after>.*)");
  private static final Pattern OPERAND =
      Pattern.compile(
          " *[\\[(]? *(?<name>\\\\?\\p{L}[\\p{L}\\p{M}\\d]*+(?:"
              + " *_‹[^›]*›[\\p{L}\\d]*+){0,5})(?<index>\\[[^\\]]*\\])? *(?:\\( ?t ?\\))? *[\\])]?"
              + " *");
  private static final Pattern FROM_ZERO = Pattern.compile("(?:0|t_?0|a|\\*|\\\\ast)?\\+?,?t?");

  /** Reads the text from a token up to an equals sign. Empty if that is no derivative. */
  static Optional<LeftSide> read(Token first, Token equals) {
    if (equals.start() <= first.start() || equals.start() - first.start() > LONGEST) {
      return Optional.empty();
    }
    Token place = new Token(Token.Kind.NAME, "", first.source(), first.start(), equals.start());
    String text = Normalizer.normalize(place.typed(), Normalizer.Form.NFKD).replace('ɑ', 'α');
    text = FONT.matcher(LAYOUT.matcher(text).replaceAll(" ")).replaceAll("");
    text = PRESCRIPT.matcher(text).replaceAll("^$1_$2").replaceAll("\\\\partial|∂", "d");
    long marks = MARK.matcher(text).results().count();
    text = scripted(MARK.matcher(text).replaceAll(""));
    if (marks > 0) {
      return marks == 1 ? of(place, text, "", "") : Optional.empty();
    }
    Matcher flat = FLAT_FRACTION.matcher(text);
    if (flat.matches()) {
      text = flat.replaceFirst("d^‹$1›$2dt^‹$1›$3");
    } else if (flat.usePattern(FLAT_D).matches()) {
      text = "^‹%s›D^‹%s›%s".formatted(flat.group(1), flat.group(2), flat.group(3));
    }
    Matcher form = OPERATOR.matcher(text);
    if (form.matches()) {
      return of(
          place,
          form.group("after"),
          form.group("before") + form.group("low") + form.group("lower"),
          form.group("above"));
    }
    if (!form.usePattern(FRACTION).matches()
        || form.group("inside").isBlank() == form.group("after").isBlank()) {
      return Optional.empty();
    }
    String order = bare(form.group("above"));
    if (!order.equals(bare(form.group("below")))) {
      throw place.error(
          "the orders above and below the bar differ. Write it like this: \\frac{d^\\alpha"
              + " S}{dt^\\alpha}");
    }
    return of(
        place,
        form.group("inside") + form.group("after"),
        form.group("before"),
        form.group("above") == null ? "" : form.group("above"));
  }

  private static String scripted(String text) {
    return SCRIPT
        .matcher(text)
        .replaceAll(
            found ->
                found.group(1) == null
                    ? " "
                    : Matcher.quoteReplacement(
                        found.group(1)
                            + "‹"
                            + found.group(2).replaceFirst("(?s)^[{(](.*).$", "$1")
                            + "›"))
        .replaceAll("\\s+", " ")
        .strip();
  }

  private static Optional<LeftSide> of(
      Token place, String operand, String scripts, String exponent) {
    Matcher parts = OPERAND.matcher(operand);
    if (!parts.matches() || parts.group("name").equals("t")) {
      return Optional.empty();
    }
    String superscript = "";
    for (String script : scripts.split("[_^]‹|›", -1)) {
      String mark = bare(script);
      if (!FROM_ZERO.matcher(mark).matches()) {
        if (!superscript.isEmpty() || !mark.matches("[A-Za-z]+")) {
          throw place.error(
              "the '%s' on this derivative cannot be read. A derivative starts at time 0, as in {}^{C}_{0}D_t^{\\alpha} S."
                  .formatted(mark));
        }
        superscript = mark.toUpperCase(Locale.ROOT);
      }
    }
    List<Token> exponents = new ArrayList<>();
    for (String each : exponent.isBlank() ? new String[0] : exponent.split(",", -1)) {
      String typed = each.strip().replaceFirst("^\\{([^{}]*)\\}$", "$1").strip();
      boolean number = typed.matches("\\d*\\.?\\d+");
      if (!number && !bare(typed).matches("\\\\?\\p{L}[\\p{L}\\d]*(_[\\\\\\p{L}\\d_]+)?")) {
        throw place.error(
            "the order '%s' is not one number or one name. Give it a name under parameters."
                .formatted(typed));
      }
      exponents.add(
          number ? place.as(Token.Kind.NUMBER, typed) : place.as(Token.Kind.NAME, name(typed)));
    }
    return Optional.of(
        new LeftSide(
            place,
            name(parts.group("name")),
            parts.group("index") != null,
            superscript,
            exponents));
  }

  private static String name(String typed) {
    return Names.plain(Latex.unmarked(typed.replace('‹', '{').replace('›', '}')));
  }

  private static String bare(@Nullable String script) {
    return script == null ? "" : script.replaceAll("[{}^\\s]", "");
  }
}
