package org.fracepi.view.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.expression.Names;

/**
 * Sets the LaTeX that this library writes as plain HTML, for readers that run no MathJax. It uses
 * only elements and styles that JupyterLab leaves in an untrusted notebook, which MathML is not.
 */
final class HtmlMath {
  private static final Pattern TOKEN = Pattern.compile("(?s)\\\\[a-zA-Z]+|\\\\.|.");
  private static final Set<String> ENDS = Set.of("", "}", "&", "\\\\", "\\end", "\\right");
  private static final String OPERATORS = "+−=<>≤≥≠≈×·→∈±⇒⇔";
  private static final String FRACTION =
      "display:inline-block;vertical-align:middle;text-align:center;margin:0 0.15em";
  private static final Map<String, String> SIGNS =
      Stream.of(
              ("le≤ leq≤ ge≥ geq≥ ne≠ neq≠ approx≈ times× cdot· to→ in∈ pm± Rightarrow⇒ iff⇔ infty∞"
                      + " sum∑ int∫ partial∂ ldots… dots… cdots⋯ lfloor⌊ rfloor⌋ ast* varepsilonε"
                      + " varphiφ ,\u2009 ;\u2005 quad\u2003 qquad\u2003")
                  .split(" "))
          .collect(
              Collectors.toMap(
                  entry -> "\\" + entry.substring(0, entry.length() - 1),
                  entry -> entry.substring(entry.length() - 1)));

  private final List<String> tokens;
  private int next;

  /** The command that chose the letters, such as \mathrm; empty for the usual italics. */
  private String font = "";

  private HtmlMath(String latex) {
    tokens = TOKEN.matcher(latex).results().map(MatchResult::group).toList();
  }

  static String of(String latex) {
    HtmlMath math = new HtmlMath(latex);
    StringBuilder html = new StringBuilder(math.row());
    while (!math.take().isEmpty()) {
      html.append(math.row());
    }
    return html.toString().replace("</i><i>", "");
  }

  private String peek() {
    return next < tokens.size() ? tokens.get(next) : "";
  }

  private String take() {
    String token = peek();
    next++;
    return token;
  }

  private String row() {
    StringBuilder html = new StringBuilder();
    boolean afterOperand = next > 0 && tokens.get(Math.min(next, tokens.size()) - 1).equals("&");
    while (!ENDS.contains(peek())) {
      if (peek().isBlank() && !font.equals("\\text")) {
        next++;
        continue;
      }
      String sign = sign(peek());
      boolean operator = OPERATORS.contains(sign) && !font.equals("\\text");
      boolean spaced = operator && afterOperand;
      html.append(spaced ? " " : "").append(item()).append(spaced || sign.equals(",") ? " " : "");
      afterOperand = !operator && !sign.equals("(") && !sign.equals(",");
    }
    return html.toString();
  }

  private String sign(String token) {
    return token.equals("-") && !font.equals("\\text") ? "−" : SIGNS.getOrDefault(token, token);
  }

  private String item() {
    String token = take();
    return switch (token) {
      case "{" -> {
        String group = row();
        take();
        yield group;
      }
      case "_" -> "<sub>" + argument() + "</sub>";
      case "^" -> "<sup>" + argument() + "</sup>";
      case "\\frac", "\\dfrac", "\\tfrac" ->
          styled(
              FRACTION,
              styled("display:block;border-bottom:1px solid", argument())
                  + styled("display:block", argument()));
      case "\\sqrt" -> {
        String under = argument();
        yield tall("√", under) + styled("display:inline-block;border-top:1px solid", under);
      }
      case "\\left" -> {
        String opening = argument();
        String inside = row();
        take();
        String closing = argument();
        yield tall(opening, inside) + inside + tall(closing, inside);
      }
      case "\\begin" -> table();
      case "\\mathrm", "\\mathsf", "\\operatorname", "\\text" -> argumentIn(token);
      case "\\mathbf" -> "<b>" + argumentIn(token) + "</b>";
      case "\\mathcal" -> argument();
      case "\\dot" -> argument() + "\u0307";
      case "\\bar" -> styled("text-decoration:overline", argument());
      case "\\displaystyle", "\\!", "\\big", "\\Big", "\\limits" -> "";
      default -> symbol(sign(token));
    };
  }

  /** A command that is no sign is a Greek letter, an escaped character, or a word such as max. */
  private String symbol(String token) {
    String text = token.startsWith("\\") ? Names.pretty(token.substring(1)) : token;
    boolean italic = font.isEmpty() && text.length() == 1 && Character.isLetter(text.charAt(0));
    return italic ? "<i>" + text + "</i>" : Html.escape(text);
  }

  private String argument() {
    while (peek().equals(" ")) {
      next++;
    }
    return item();
  }

  private String argumentIn(String chosen) {
    String before = font;
    font = chosen;
    String html = argument();
    font = before;
    return html;
  }

  private String table() {
    String kind = argumentIn("\\text");
    boolean matrix = kind.endsWith("matrix");
    List<String> rows = new ArrayList<>();
    String end;
    do {
      StringBuilder cells = new StringBuilder();
      int column = 0;
      do {
        String side = matrix ? "center" : column % 2 == 0 ? "right" : "left";
        String gap = matrix ? "0.5em" : column > 0 && column % 2 == 0 ? "1em" : "0.1em";
        cells.append(
            styled("display:table-cell;padding:0.2em " + gap + ";text-align:" + side, row()));
        column++;
        end = take();
      } while (end.equals("&"));
      rows.add(styled("display:table-row", cells.toString()));
    } while (end.equals("\\\\"));
    argument();
    String brackets = ";border-left:1px solid;border-right:1px solid;border-radius:0.6em";
    return styled(
        "display:inline-block;vertical-align:middle;white-space:nowrap" + (matrix ? brackets : ""),
        String.join("", rows));
  }

  /** A bracket grows if it holds a fraction. A full stop stands for none. */
  private static String tall(String bracket, String inside) {
    if (bracket.equals(".")) {
      return "";
    }
    return inside.contains(FRACTION)
        ? styled("font-size:190%;vertical-align:middle", bracket)
        : bracket;
  }

  private static String styled(String style, String html) {
    return "<span style=\"" + style + "\">" + html + "</span>";
  }
}
