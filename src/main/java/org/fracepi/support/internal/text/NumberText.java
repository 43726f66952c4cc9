package org.fracepi.support.internal.text;

import java.text.Normalizer;
import java.util.regex.Pattern;

/** Reads a number under a given decimal mark, checking that thousands are grouped properly. */
public final class NumberText {
  private static final String GROUP_MARKS = ".,'’ \u00A0\u202F\u2009";
  private static final Pattern EXPONENT = Pattern.compile("[eE][-+]?\\d{1,3}");
  // Footnote marks, intervals, and the letters of Eurostat. Those do not include k or m, which
  // would scale it.
  private static final Pattern FLAG =
      Pattern.compile(
          " ?(\\*{1,3}|[†‡§]|\\[(note \\d+|[a-z]|[\\d .,]+[-–][\\d .,]+)]|\\([a-z]\\))|"
              + " [bcdefnprsuz]{1,3}");
  private static final int EXACT_DIGITS = 15;

  private NumberText() {}

  /** Returns whether the cell is a number under either decimal mark. */
  public static boolean isNumber(String cell) {
    return !Double.isNaN(parse(cell, '.')) || !Double.isNaN(parse(cell, ','));
  }

  /** Returns whether a number has a mark after it, as in "12 p" or "12*". */
  public static boolean isFlagged(String number) {
    char last = number.charAt(number.length() - 1);
    return !Character.isDigit(last) && last != '.' && last != ',';
  }

  /** Returns the finite value, or NaN if the cell is not a number when written with this mark. */
  public static double parse(String cell, char decimalMark) {
    if (cell.isEmpty()) {
      return Double.NaN;
    }
    char first = cell.charAt(0);
    if (first == CellText.STORED_NUMBER) {
      return parse(cell.substring(1), '.');
    }
    if (first >= '０' && first <= '９') {
      return parse(Normalizer.normalize(cell, Normalizer.Form.NFKC), decimalMark);
    }
    boolean negative = first == '-' || first == '−' || first == '–';
    int start = negative || first == '+' ? 1 : 0;
    int end = digitsEnd(cell, start);
    int digits = end - start;
    boolean grouped = false;
    if (digits >= 1 && digits <= 3 && cell.charAt(start) != '0') {
      int groupsEnd = groupsEnd(cell, end, decimalMark);
      grouped = groupsEnd > end;
      end = groupsEnd;
    }
    int decimals = 0;
    if (end < cell.length() && cell.charAt(end) == decimalMark) {
      decimals = digitsEnd(cell, end + 1) - end - 1;
      end += decimals + 1;
    }
    String exponent = cell.substring(end);
    if (digits > 0 && !exponent.isEmpty() && isFlagged(cell) && FLAG.matcher(exponent).matches()) {
      exponent = "";
    }
    if (digits + decimals == 0
        || (!exponent.isEmpty() && (grouped || !EXPONENT.matcher(exponent).matches()))) {
      return Double.NaN;
    }
    double size = size(cell, start, end, decimals, exponent);
    return Double.isInfinite(size) ? Double.NaN : negative ? 0 - size : size;
  }

  private static double size(String cell, int start, int end, int decimals, String exponent) {
    if (exponent.isEmpty() && end - start <= EXACT_DIGITS) {
      long whole = 0;
      for (int i = start; i < end; i++) {
        int digit = Character.digit(cell.charAt(i), 10);
        whole = digit < 0 ? whole : 10 * whole + digit;
      }
      // Both operands are exact, so the quotient is correctly rounded.
      return decimals == 0 ? (double) whole : (double) whole / Math.pow(10, decimals);
    }
    var plain = new StringBuilder();
    for (int i = start; i < end; i++) {
      if (Character.isDigit(cell.charAt(i))) {
        plain.append(Character.digit(cell.charAt(i), 10));
      }
    }
    return Double.parseDouble(plain.insert(plain.length() - decimals, '.') + exponent);
  }

  /** Passes groups of three digits. India's pairs may stand before the last of them. */
  private static int groupsEnd(String cell, int from, char decimalMark) {
    char mark = from < cell.length() ? cell.charAt(from) : decimalMark;
    if (mark == decimalMark || GROUP_MARKS.indexOf(mark) < 0) {
      return from;
    }
    int end = from;
    int at = from;
    while (at < cell.length() && cell.charAt(at) == mark) {
      int length = digitsEnd(cell, at + 1) - at - 1;
      at += length + 1;
      if (length == 3) {
        end = at;
      } else if (length != 2 || mark != ',' || end > from) {
        break;
      }
    }
    return end;
  }

  private static int digitsEnd(String cell, int from) {
    int end = from;
    while (end < cell.length() && Character.isDigit(cell.charAt(end))) {
      end++;
    }
    return end;
  }
}
