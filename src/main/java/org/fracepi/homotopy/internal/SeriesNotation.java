package org.fracepi.homotopy.internal;

import org.fracepi.expression.Printer;
import org.fracepi.support.Numbers;

/** The ways to write a series in t^α, term by term. */
public enum SeriesNotation {
  /** Such as "282 + 61.97944 t^0.9 + 116.724 t^1.8". */
  TEXT(" t", " t^%s", ""),
  /** For the right side of a line in an aligned environment. */
  LATEX("\\,t", "\\,t^{%s}", " \\\\ &\\quad");

  public static final int DIGITS = 7;
  private static final int POWERS_IN_A_LINE = 5;

  private final String firstPower;
  private final String otherPower;
  private final String lineBreak;

  SeriesNotation(String firstPower, String otherPower, String lineBreak) {
    this.firstPower = firstPower;
    this.otherPower = otherPower;
    this.lineBreak = lineBreak;
  }

  /** Returns the sum of each coefficient k times t^(k·order), without the terms that are 0. */
  public String write(double[] coefficients, double order) {
    StringBuilder sum = new StringBuilder();
    int written = 0;
    for (int k = 0; k < coefficients.length; k++) {
      double value = coefficients[k];
      if (value != 0) {
        String power = Numbers.format(k * order, DIGITS);
        sum.append(written > 0 && written % POWERS_IN_A_LINE == 0 ? lineBreak : "")
            .append(written == 0 ? (value < 0 ? "-" : "") : (value < 0 ? " - " : " + "))
            .append(number(Math.abs(value)))
            .append(k == 0 ? "" : power.equals("1") ? firstPower : otherPower.formatted(power));
        written++;
      }
    }
    return written == 0 ? "0" : sum.toString();
  }

  private String number(double value) {
    return this == LATEX ? Printer.latex(value, DIGITS) : Numbers.format(value, DIGITS);
  }
}
