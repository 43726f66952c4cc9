package org.fracepi.view.internal.page;

import java.text.Normalizer;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.expression.Names;
import org.fracepi.view.internal.chart.Lettering;

/** Turns text and formulas into what pdfLaTeX can set. Text stays text: it runs no command. */
final class LatexText {
  private static final Pattern NUMBER = Pattern.compile("([-+]?[\\d.]+)(?:[eE]([-+]?\\d+))?");
  private static final Pattern LIGATURE = Pattern.compile("([-<>,'`!?])(?=[-<>,'`])");

  /** Code in quotes, which stays; a number with a power of ten; a name with a subscript. */
  private static final Pattern IN_PROSE =
      Pattern.compile(
          "\"[^\"]*\"|(?<![\\p{L}\\d_.])(?:(-?\\d+(?:\\.\\d+)?)e([-+]?\\d+)(?![\\d_])"
              + "|(\\p{L}+_[\\p{L}\\d]+)(?![\\p{L}\\d_]))");

  private static final String LOWERED = "₀₁₂₃₄₅₆₇₈₉";
  private static final String RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

  /** Characters that only mathematics has, each followed by its command. */
  private static final Map<Integer, String> SYMBOLS =
      Stream.of(
              ("α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ϵ\\epsilon ζ\\zeta η\\eta θ\\theta"
                   + " ι\\iota κ\\kappa λ\\lambda μ\\mu ν\\n"
                   + "u ξ\\xi οo π\\pi ρ\\r"
                   + "ho ς\\varsigma σ\\sigma τ\\tau υ\\upsilon φ\\varphi ϕ\\phi χ\\chi ψ\\psi"
                   + " ω\\omega Γ\\Gamma Δ\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma"
                   + " Υ\\Upsilon Φ\\Phi Ψ\\Psi Ω\\Omega −- →\\to ←\\gets ↔\\leftrightarrow ≤\\le"
                   + " ≥\\ge ≠\\n"
                   + "e ≈\\approx ∞\\infty ∑\\sum ∫\\int √\\surd ∂\\partial ∈\\in ′' ✓\\checkmark"
                   + " ✔\\checkmark ✗\\times ✘\\times ⁻{}^{-} ⁺{}^{+} ᵅ{}^{\\alpha} \u2009\\,"
                   + " \u202F\\,")
                  .split(" "))
          .collect(Collectors.toMap(entry -> entry.codePointAt(0), entry -> entry.substring(1)));

  private LatexText() {}

  static String words(String text) {
    StringBuilder latex = new StringBuilder();
    Normalizer.normalize(Lettering.printable(text), Normalizer.Form.NFC)
        .codePoints()
        .forEach(letter -> latex.append(letter(letter)));
    return LIGATURE.matcher(latex).replaceAll("$1{}");
  }

  /** As {@link #words}, with the names and numbers of a sentence typeset. */
  static String prose(String text) {
    StringBuilder latex = new StringBuilder();
    Matcher found = IN_PROSE.matcher(text);
    int done = 0;
    while (found.find()) {
      String name = found.group(3);
      // A word such as new_cases is no symbol.
      if (found.group(1) != null || (name != null && Names.pretty(name).indexOf('_') == 1)) {
        latex.append(words(text.substring(done, found.start())));
        latex.append(name == null ? cell(found.group()) : "$" + formula(Names.latex(name)) + "$");
        done = found.end();
      }
    }
    return latex + words(text.substring(done));
  }

  /** As {@link #prose}, but a lone number gets a real minus sign and power of ten. */
  static String cell(String text) {
    Matcher number = NUMBER.matcher(text);
    return !number.matches()
        ? prose(text)
        : "$"
            + number.group(1)
            + (number.group(2) == null ? "" : " \\times 10^{" + number.group(2) + "}")
            + "$";
  }

  /** MathJax takes any letter in a formula, and pdfLaTeX only those of ASCII. */
  static String formula(String latex) {
    return latex
        .codePoints()
        .mapToObj(
            letter -> letter < 128 ? Character.toString(letter) : "\\text{" + letter(letter) + "}")
        .collect(Collectors.joining());
  }

  /** Lets pdfLaTeX show a letter that its fonts lack by its number, where it would stop. */
  static String fallbacks(String body) {
    return body.codePoints()
        .filter(letter -> letter > 127)
        .distinct()
        .sorted()
        .mapToObj(letter -> "\\fallback{%s}{%04X}\n".formatted(Character.toString(letter), letter))
        .collect(Collectors.joining());
  }

  private static String letter(int letter) {
    String symbol =
        LOWERED.indexOf(letter) >= 0
            ? "{}_{" + LOWERED.indexOf(letter) + "}"
            : RAISED.indexOf(letter) >= 0
                ? "{}^{" + RAISED.indexOf(letter) + "}"
                : SYMBOLS.get(letter);
    if (symbol != null) {
      return "\\ensuremath{" + symbol + "}";
    }
    return switch (letter) {
      case '\\' -> "\\textbackslash{}";
      case '^' -> "\\textasciicircum{}";
      case '~' -> "\\textasciitilde{}";
      case '#', '$', '%', '&', '_', '{', '}' -> "\\" + (char) letter;
      // After the end of a row or a line, these would be read as its option.
      case '[', '*' -> "{" + (char) letter + "}";
      default -> Character.toString(letter);
    };
  }
}
