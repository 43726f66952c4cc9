package org.fracepi.expression.internal.notation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.fracepi.expression.ExprParser;
import org.fracepi.expression.Names;
import org.fracepi.expression.SyntaxException;
import org.fracepi.expression.Token;
import org.fracepi.expression.Token.Kind;
import org.fracepi.expression.internal.notation.Braces.Role;
import org.jspecify.annotations.Nullable;

/**
 * Splits a text into tokens that keep their places in it. Layout is left out, and names and signs
 * get their plain forms. What it does not know becomes a sign, for {@link Signs} to refuse.
 */
public final class Lexer {
  /** The text of a line end inside a LaTeX display, where it never stands for a fraction's bar. */
  public static final String IN_DISPLAY = "\\\\";

  private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
  private static final Pattern NUMBER =
      Pattern.compile(
          "(?:\\d+(?:\\\\,\\d{3}(?!\\d)){0,5}(?:\\.(?!\\.)\\d*)?|\\.\\d+)(?:[eE][-+−–]?\\d+)?");
  private static final Pattern NAME =
      Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\d_₀-₉]*+(?:\\\\_[\\p{L}\\d]*+){0,9}");
  private static final Pattern QUOTED = Pattern.compile("[\"“„]([^\"“”\\n]*)[\"”“]");
  private static final Pattern ARROW = Pattern.compile("[-−–]{1,2}>|[→⟶]");
  private static final Pattern IGNORED =
      Pattern.compile(
          "[\\h\\f\\x{FEFF}\\x{200B}\\x{2061}\\x{2062}⎧-⎭]+|(?:#|//|%%model\\b)[^\\n]*");
  private static final Pattern MARKUP =
      Pattern.compile(QUOTED + "|(?:#|//)[^\\n]*+|(?<markup>[\\\\$]|[_^]\\{)");
  private static final Pattern LAYOUT =
      Pattern.compile(
          "(?:"
              + Latex.SIZE
              + ")?\\\\(?:\\{|lbrace)(?=[\\s{]*+\\\\begin)|\\$|"
              + Latex.LAYOUT
              + "|"
              + Latex.FONT);
  private static final Pattern BREAK =
      Pattern.compile(
          "(?<begin>\\\\begin\\h*+(?:\\{(?:array|alignat|alignedat|IEEEeqnarray)\\*?\\}(?:\\[[tbc]\\])?\\s*+"
              + Latex.GROUP
              + "|\\{[A-Za-z]++\\*?\\}(?:\\[[tbc]\\])?)|\\\\\\[)|(?<end>\\\\end\\h*+\\{[A-Za-z]++\\*?\\}|\\\\\\])|\\$\\$"
              + "|\\\\\\\\\\*?(?:\\h*+\\[-?[\\d.]++\\h*+[a-z]{2}\\])?|\\\\(?:cr|newline|forall)(?![A-Za-z])"
              + "|\\\\(?:short)?intertext"
              + Latex.GROUP
              + "|"
              + Latex.FONT
              + "\\h*+\\{[\\h~]*+(?:where|with|and|for(?: all)?)[\\h~]*+\\}");
  private static final Pattern BAR =
      Pattern.compile("(" + Latex.SIZE + ")?(?:\\||\\\\([lr]?)(vert|floor)(?![A-Za-z]))");
  private static final Pattern CURLY = Pattern.compile("\\\\(?:(\\{|lbrace)|\\}|rbrace)");
  private static final Pattern COMMAND = Pattern.compile("\\\\([A-Za-z]++|.)?");
  private static final Pattern SUM =
      Pattern.compile("\\\\sum(?:\\\\limits)?(?:\\h*+[_^]\\h*+" + Latex.ARGUMENT + "){1,2}");
  private static final Pattern SUBSCRIPT =
      Pattern.compile(
          "(?<closed>[\\h}]*+)(?<power>\\^\\h*+"
              + Latex.ARGUMENT
              + "\\h*+)?_\\h*+"
              + Latex.ARGUMENT);
  private static final Pattern EQUATION_NUMBER =
      Pattern.compile(
          "\\([1-9]\\d{0,2}(?:\\.\\d{1,2}){0,2}([a-z])?\\)(?=[\\h,.]*+(?:\\n"
              + "|\\z|\\$|\\\\\\\\|\\\\end|\\\\\\]))");
  private static final Pattern PERCENTAGE = Pattern.compile("%\\h*+(?:[,;\\d]|(?<bare>\\n|\\z))");
  private static final Pattern SYSTEM_BRACE = Pattern.compile("\\{[^{}=]{0,80}+=");
  private static final Pattern LOST_POWER =
      Pattern.compile("[×·⋅]\\h*+10(?:[−–-]\\d|[1-9](?![\\d.]))|(?<![\\d.^])10−\\d");

  private final String source;
  private final boolean latex;
  private final boolean numbered;
  private final List<Token> tokens = new ArrayList<>();
  private final Braces braces = new Braces();
  private final Matcher matcher;
  private @Nullable SyntaxException doubt;
  private int scanned;
  private int openSquares;
  private int openCurlies;
  private int openBars;
  private int displays;
  private boolean inDollars;
  private int afterNumerator = -1;

  /** A lexer of a text, in which a line may end in an equation's number if it is numbered. */
  public Lexer(String text, boolean numbered) {
    source =
        (text.startsWith("\uFEFF") ? text.substring(1) : text)
            .replace("\r\n", "\n")
            .replace('\r', '\n');
    this.numbered = numbered;
    matcher = MARKUP.matcher(source).useTransparentBounds(true);
    boolean found = false;
    while (!found && matcher.find()) {
      found = matcher.group("markup") != null;
    }
    latex = found;
  }

  /** Whether the text has LaTeX in it, outside its comments and descriptions. */
  public boolean isLatex() {
    return latex;
  }

  public List<Token> tokens() {
    while (scanned < source.length()) {
      scan();
    }
    add(Kind.END, "", scanned);
    braces.requireClosed();
    braces.requireNoHiddenSum(tokens);
    return tokens;
  }

  public static boolean endsOperand(Token token) {
    return token.kind() == Kind.NAME || token.kind() == Kind.NUMBER || token.nesting() < 0;
  }

  private void scan() {
    char c = source.charAt(scanned);
    if (c == '\n' || c == ';') {
      endLine(scanned + 1, c == '\n' && (displays > 0 || inDollars));
      // A matrix may have a line for each row.
      if (c == '\n' && openSquares > 0 && last(1).endsLine() && last(2).isAny(",", "[")) {
        tokens.remove(tokens.size() - 1);
      }
    } else if (c == ',' || c == '[' || c == ']') {
      squareOrComma(c);
    } else if (sees(IGNORED)) {
      scanned = matcher.end();
    } else if (c == '{' || c == '}') {
      brace(c == '{');
    } else if ("\\$&~|".indexOf(c) >= 0) {
      markup();
    } else if (c == '%' && startsComment()) {
      int end = source.indexOf('\n', scanned);
      scanned = end < 0 ? source.length() : end;
    } else if (c == '(' && isEquationNumber()) {
      scanned = matcher.end();
    } else if (sees(NAME)) {
      name(matcher.end());
    } else if (source.startsWith("..", scanned) || source.startsWith(":=", scanned)) {
      add(Kind.SIGN, c == '.' ? ".." : "=", scanned + 2);
    } else if (sees(NUMBER)) {
      number(matcher.end());
    } else if (sees(ARROW)) {
      add(Kind.SIGN, "->", matcher.end());
    } else if (sees(QUOTED)) {
      add(Kind.QUOTED, matcher.group(1), matcher.end());
    } else if (SUPERSCRIPTS.indexOf(c) >= 0) {
      superscript();
    } else {
      sign(scanned + Character.charCount(source.codePointAt(scanned)));
    }
  }

  private void endLine(int end, boolean inDisplay) {
    if (braces.inArgument()) {
      scanned = end;
    } else {
      add(Kind.LINE_END, inDisplay ? IN_DISPLAY : "", end);
    }
  }

  private void squareOrComma(char c) {
    if (c == '[' && last(1).typed().equals("\\sqrt")) {
      throw last(1).error("write a root as a power, such as x^{1/3}.");
    }
    openSquares += c == '[' ? 1 : c == ']' ? -1 : 0;
    while (c == ']' && tokens.size() > 1 && last(1).endsLine()) {
      tokens.remove(tokens.size() - 1);
    }
    add(Kind.SIGN, String.valueOf(c), scanned + 1);
  }

  private void markup() {
    if (sees(BREAK)) {
      displays =
          Math.max(
              0,
              displays
                  + (matcher.group("begin") != null ? 1 : matcher.group("end") != null ? -1 : 0));
      inDollars ^= matcher.group().equals("$$");
      endLine(matcher.end(), displays > 0 || inDollars || matcher.group().startsWith("\\\\"));
    } else if (sees(BAR)) {
      bar();
    } else if (sees(LAYOUT)) {
      scanned = matcher.end();
    } else if (sees(CURLY)) {
      boolean opens = matcher.group(1) != null;
      if (!opens && openCurlies == 0 && last(1).endsLine()) {
        scanned = matcher.end();
      } else {
        openCurlies += opens ? 1 : -1;
        add(Kind.SIGN, opens ? "(" : ")", matcher.end());
      }
    } else if (sees(SUM)) {
      add(Kind.SIGN, "\\sum", matcher.end());
    } else if (sees(Latex.ACCENTED)) {
      name(matcher.end());
    } else if (sees(COMMAND)) {
      String word = Latex.unmarked(matcher.group());
      if (Names.isLetter(word)
          || word.equals("ell")
          || (ExprParser.isFunction(word) && !word.equals("sum"))) {
        name(matcher.end());
      } else {
        sign(matcher.end());
      }
    }
  }

  /** An absolute value or a floor becomes a call. A plain bar closes one after an operand. */
  private void bar() {
    String marks = matcher.group();
    boolean opens =
        marks.matches("\\\\(left|[bB]igg?l|l).*")
            || (!marks.matches("\\\\(right|[bB]igg?r|r).*")
                && !marks.endsWith("rfloor")
                && !(openBars > 0 && endsOperand(last(1))));
    openBars += opens ? 1 : -1;
    if (opens) {
      tokens.add(token(Kind.NAME, marks.endsWith("floor") ? "floor" : "abs", matcher.end()));
    }
    add(Kind.SIGN, opens ? "(" : ")", matcher.end());
  }

  private void brace(boolean opens) {
    Token place = token(Kind.SIGN, "", scanned + 1);
    if (opens && !latex && last(1).endsLine() && sees(SYSTEM_BRACE)) {
      scanned++;
      return;
    }
    Role role = opens ? role() : braces.close(place);
    if (opens) {
      braces.open(role, place);
    }
    if (role == Role.UNSEEN) {
      scanned++;
      return;
    }
    add(Kind.SIGN, role == Role.BRACKET ? (opens ? "(" : ")") : place.typed(), scanned + 1);
    afterNumerator = !opens && role == Role.NUMERATOR ? tokens.size() : afterNumerator;
  }

  private Role role() {
    Token before = last(1);
    if (before.is("\\frac")) {
      return Role.NUMERATOR;
    }
    boolean afterFunction =
        before.kind() == Kind.NAME
            && before.typed().startsWith("\\")
            && ExprParser.isFunction(before.text())
            && !Names.isLetter(before.text());
    if (before.isAny("^", "_") || afterFunction || awaitsDenominator()) {
      return Role.ARGUMENT;
    }
    return latex ? Role.UNSEEN : Role.BRACKET;
  }

  private boolean awaitsDenominator() {
    return afterNumerator == tokens.size() || (last(2).is("\\frac") && endsOperand(last(1)));
  }

  /** In 5% and t % 7 the sign is no comment, and what follows must not be lost. */
  private boolean startsComment() {
    Token before = last(1);
    if (before.endsLine()) {
      return true;
    }
    boolean afterNumber = before.kind() == Kind.NUMBER;
    return latex
        && !(afterNumber && before.end() == scanned)
        && !(endsOperand(before)
            && sees(PERCENTAGE)
            && (afterNumber || matcher.group("bare") == null));
  }

  private boolean isEquationNumber() {
    if (!numbered || !sees(EQUATION_NUMBER)) {
      return false;
    }
    Token before = last(1);
    if (before.endsLine()) {
      int back = 2;
      while (back < 9 && last(back).kind() == Kind.LINE_END) {
        back++;
      }
      return !last(back).isAny("+", "-", "*", "/", "^", "=");
    }
    // A number with a letter could be a product, unless it is set well apart.
    boolean apart = scanned - before.end() > (matcher.group(1) == null ? 0 : 2);
    boolean takesIt =
        before.text().matches("order|in|dimension|normali[sz]ation")
            || (ExprParser.isFunction(before.text())
                && before.typed().matches("\\\\?[A-Za-z]+")
                && !before.typed().equals("\\gamma"));
    return before.isAny(",", ".") || (endsOperand(before) && apart && !takesIt);
  }

  /** Reads a name with its subscript, which may come after an exponent, as in \mu^{\alpha}_h. */
  private void name(int headEnd) {
    int start = scanned;
    int end = latex && source.charAt(headEnd - 1) == '_' ? headEnd - 1 : headEnd;
    if (end == start) {
      sign(start + 1);
      return;
    }
    int powerStart = end;
    int powerEnd = end;
    if (latex && matcher.usePattern(SUBSCRIPT).region(end, source.length()).lookingAt()) {
      String power = matcher.group("power");
      boolean typedPower =
          power != null && power.matches("\\^\\h*\\p{L}\\h*") && source.charAt(start) != '\\';
      int closed = (int) matcher.group("closed").chars().filter(c -> c == '}').count();
      if (!typedPower && braces.closeUnseen(closed)) {
        end = matcher.end();
        powerStart = power == null ? end : matcher.start("power");
        powerEnd = power == null ? end : matcher.end("power");
      }
    }
    add(Kind.NAME, Names.plain(Latex.unmarked(source.substring(start, end))), end);
    scanExponent(powerStart, powerEnd);
  }

  private void scanExponent(int from, int to) {
    if (from < to) {
      Lexer inner = new Lexer(source.substring(from, to), false);
      try {
        List<Token> all = inner.tokens();
        for (Token each : all.subList(0, all.size() - 1)) {
          tokens.add(
              new Token(each.kind(), each.text(), source, from + each.start(), from + each.end()));
        }
      } catch (SyntaxException e) {
        throw last(1).error("this exponent cannot be read. Write it after the subscript.");
      }
    }
  }

  private void number(int end) {
    // In \frac12 each digit is an argument.
    boolean oneDigit =
        (last(1).is("\\frac") || awaitsDenominator()) && source.charAt(scanned) != '.';
    String typed = source.substring(scanned, oneDigit ? scanned + 1 : end);
    if (typed.equals("10")) {
      requireWholePower();
    }
    add(
        Kind.NUMBER,
        typed.replace('−', '-').replace('–', '-').replace("\\,", ""),
        scanned + typed.length());
  }

  private void requireWholePower() {
    if (doubt == null && sees(LOST_POWER)) {
      doubt =
          token(Kind.SIGN, "", matcher.end())
              .error(
                  "a PDF drops the raising of an exponent, so this could be a power of 10 or mean"
                      + " what it says. Write 10^4 or 10^-4 for a power, and otherwise use * and"
                      + " spaces, as in 2*10 - 4.");
      if (latex || !numbered) {
        throw doubt;
      }
    }
  }

  /** Returns the first place in a model's text that plain arithmetic and a PDF read differently. */
  public Optional<SyntaxException> doubt() {
    return Optional.ofNullable(doubt);
  }

  private void superscript() {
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

  private void sign(int end) {
    String plain = Signs.plain(source.substring(scanned, end));
    if (plain.equals("*")) {
      requireWholePower();
    } else if (plain.equals("=") && braces.inArgument()) {
      braces.requireClosed();
    }
    Token sign = token(Kind.SIGN, plain, end);
    if (sign.isAny("+", "-", "*", "/") && last(1).kind() == Kind.LINE_END) {
      // No statement starts with an operator, so such a line continues the one before.
      boolean inDisplay = last(1).is(IN_DISPLAY);
      while (last(1).kind() == Kind.LINE_END) {
        tokens.remove(tokens.size() - 1);
      }
      if (inDisplay && sign.is("-") && last(1).is("-")) {
        throw sign.error(
            "the line above ends in a minus too, so this could be one minus repeated or two. Remove"
                + " one, or write +.");
      }
      if (sign.is("*") && last(1).is("*")) {
        tokens.remove(tokens.size() - 1);
      }
    }
    add(Kind.SIGN, plain, end);
  }

  /** A token from the end; before the text's start, its end. */
  private Token last(int back) {
    return tokens.size() >= back
        ? tokens.get(tokens.size() - back)
        : new Token(Kind.END, "", source, 0, 0);
  }

  private boolean sees(Pattern pattern) {
    return matcher.usePattern(pattern).region(scanned, source.length()).lookingAt();
  }

  private Token token(Kind kind, String text, int end) {
    return new Token(kind, text, source, scanned, end);
  }

  private void add(Kind kind, String text, int end) {
    tokens.add(token(kind, text, end));
    scanned = end;
  }
}
