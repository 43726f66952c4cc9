package org.fracepi.data.internal.cells;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;

/** What holds for the text of any cell. */
public final class CellText {
  /** Starts a fraction that a workbook stored as a number, so its decimal mark is not in doubt. */
  public static final char STORED_NUMBER = '\uE000';

  private static final int MOST_QUOTED = 60;
  private static final Set<String> MISSING =
      Set.of(
          "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "nd", "n.d.", "missing", "-",
          "--", "–", "—", ".", "..", "...", "…", ":", "?");

  private CellText() {}

  /** Returns whether the cell is empty, or a usual mark for no value, such as NA. */
  public static boolean isMissing(String cell) {
    return cell.isEmpty()
        || (cell.length() < 8
            && !Character.isDigit(cell.charAt(0))
            && MISSING.contains(cell.toLowerCase(Locale.ROOT)));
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
    return Normalizer.normalize(trim(name), Normalizer.Form.NFKD)
        .replaceAll("\\p{InCombiningDiacriticalMarks}", "")
        .replace('’', '\'')
        .toLowerCase(Locale.ROOT);
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
  }
}
