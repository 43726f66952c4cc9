package org.fracepi.support.internal.text;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What holds for the text of any cell. */
public final class CellText {
  /** Starts a fraction that a workbook stored as a number, so its decimal mark is not in doubt. */
  public static final char STORED_NUMBER = '\uE000';

  private static final int MOST_QUOTED = 60;
  private static final Set<String> MISSING =
      Set.of(
          "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "nd", "n.d.", "missing", "-",
          "--", "–", "—", ".", "..", "...", "…", ":", "?");

  // Eurostat flags its colon, and British statistics write [x] or [c].
  private static final Pattern FLAGGED_MISSING = Pattern.compile(": ?@?[a-zA-Z]{1,3}|\\[[xzcuw]]");
  private static final Pattern TOTAL =
      Pattern.compile(
          "(?iu)(grand |sub-?)?(totals?|totale|totaal|totaux|sum|summe|gesamt|insgesamt|итого|всего"
              + "|[合总總小]?[计計]|[総总總][数數]|総計|[합총소]?계)( \\d{4}| general| ?\\(.*\\))?[:*]?");
  private static final Pattern ACCENT = Pattern.compile("\\p{InCombiningDiacriticalMarks}");
  private static final int MOST_ADVISED = 20;

  private CellText() {}

  /** Returns whether the cell is empty, or a usual mark for no value, such as NA. */
  public static boolean isMissing(String cell) {
    return cell.isEmpty()
        || (cell.length() < 8
            && !Character.isDigit(cell.charAt(0))
            && (MISSING.contains(cell.toLowerCase(Locale.ROOT))
                || FLAGGED_MISSING.matcher(cell).matches()));
  }

  /** Returns whether the cell labels a row of totals. */
  public static boolean isTotal(String cell) {
    // The first letter rules out most cells, at a fraction of the cost.
    return !cell.isEmpty()
        && (cell.charAt(0) > 'z' || "gistGIST".indexOf(cell.charAt(0)) >= 0)
        && TOTAL.matcher(cell).matches();
  }

  /** Returns the text as a Java string, for advice that is to be copied. */
  public static String literal(String text) {
    return '"' + shown(text).replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }

  /** Returns advice on cells that do not fit their column, without a full stop. */
  public static String missingAdvice(Collection<String> cells) {
    return cells.stream()
        .distinct()
        .limit(MOST_ADVISED)
        .map(CellText::literal)
        .collect(
            Collectors.joining(
                ", ", "Correct it, or read it as missing with readOptions().missing(", ")"));
  }

  /** Returns whether the cell has the shape of a number or of a date. */
  public static boolean isNumberOrDate(String cell) {
    return NumberText.isNumber(cell) || DateText.parse(cell) != null;
  }

  /** Returns the cell as its author saw it. */
  public static String shown(String cell) {
    return !cell.isEmpty() && cell.charAt(0) == STORED_NUMBER ? cell.substring(1) : cell;
  }

  /** Returns the cell for a message. */
  public static String quoted(String cell) {
    String text = shown(cell);
    return "'" + (text.length() > MOST_QUOTED ? text.substring(0, MOST_QUOTED) + "…" : text) + "'";
  }

  /** Returns the cell without spaces of any kind, or byte-order marks, at either end. */
  public static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isBlank(cell.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  /** Returns a name without case, accents or odd spaces, for comparing. */
  public static String folded(String name) {
    return ACCENT
        .matcher(Normalizer.normalize(trim(name), Normalizer.Form.NFKD))
        .replaceAll("")
        .replace('’', '\'')
        .toLowerCase(Locale.ROOT);
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
  }
}
