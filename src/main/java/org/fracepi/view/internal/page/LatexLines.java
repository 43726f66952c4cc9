package org.fracepi.view.internal.page;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Breaks a formula for paper, which cannot scroll: long sums into lines, many lines into blocks.
 */
final class LatexLines {
  private static final String BEGIN = "\\begin{aligned}";
  private static final String END = "\\end{aligned}";
  private static final int LINES_IN_A_BLOCK = 22;

  /** About so many symbols fill a line. */
  private static final int SYMBOLS_IN_A_LINE = 48;

  private static final Pattern TOKEN = Pattern.compile("\\\\[a-zA-Z]+|\\\\.|.", Pattern.DOTALL);
  private static final Pattern UNSEEN =
      Pattern.compile("\\\\(left|right|frac|mathrm|operatorname|text|mathcal|[,!])|[{}_^&\\s]");

  private LatexLines() {}

  /** Formulas to display one below another. */
  static List<String> blocks(String formula) {
    boolean aligned =
        formula.startsWith(BEGIN) && formula.indexOf(END) == formula.length() - END.length();
    List<String> rows =
        aligned
            ? split(
                    formula.substring(BEGIN.length(), formula.length() - END.length()),
                    Set.of("\\\\"))
                .stream()
                .map(row -> row.replaceFirst("^\\\\\\\\(\\[\\d[^]]*])?", ""))
                .toList()
            : List.of("&" + formula);
    List<String> lines = rows.stream().flatMap(row -> broken(row).stream()).toList();
    if (!aligned && lines.size() == 1) {
      return List.of(formula);
    }
    List<String> blocks = new ArrayList<>();
    for (int k = 0; k < lines.size(); k += LINES_IN_A_BLOCK) {
      // The braces keep a line's opening bracket from being read as an option.
      blocks.add(
          lines.subList(k, Math.min(lines.size(), k + LINES_IN_A_BLOCK)).stream()
              .map(line -> "{}" + line.strip())
              .collect(Collectors.joining(" \\\\\n", BEGIN + "\n", "\n" + END)));
    }
    return blocks;
  }

  private static List<String> broken(String row) {
    List<String> lines = new ArrayList<>();
    StringBuilder line = new StringBuilder();
    int used = 0;
    for (String term : split(row, Set.of("+", "-"))) {
      int symbols = UNSEEN.matcher(term).replaceAll("").replaceAll("\\\\[a-zA-Z]+", "x").length();
      if (used > SYMBOLS_IN_A_LINE / 4 && used + symbols > SYMBOLS_IN_A_LINE) {
        lines.add(line.toString());
        line = new StringBuilder("&\\quad ");
        used = 0;
      }
      line.append(term);
      used += symbols;
    }
    lines.add(line.toString());
    return lines;
  }

  /** Splits before each of some tokens that stands outside all braces, brackets and matrices. */
  private static List<String> split(String latex, Set<String> before) {
    List<String> parts = new ArrayList<>();
    int depth = 0;
    int from = 0;
    for (Matcher token = TOKEN.matcher(latex); token.find(); ) {
      switch (token.group()) {
        case "{", "\\left", "\\begin" -> depth++;
        case "}", "\\right", "\\end" -> depth--;
        default -> {
          if (depth == 0 && before.contains(token.group())) {
            parts.add(latex.substring(from, token.start()));
            from = token.start();
          }
        }
      }
    }
    parts.add(latex.substring(from));
    return parts;
  }
}
