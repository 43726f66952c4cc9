package org.fracepi.support;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/** Writes numbers the same way in every locale and on every JDK. */
public final class Numbers {
  private Numbers() {}

  /** Returns the value as text, to six significant digits. */
  public static String format(double value) {
    return format(value, 6);
  }

  /**
   * Returns the value as text, to some significant digits. Below 1e12 it drops no digit before the
   * point.
   */
  public static String format(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    if (value == 0) {
      return "0";
    }
    double size = Math.abs(value);
    BigDecimal exact = new BigDecimal(value);
    int kept = size < 1e12 ? Math.max(digits, exact.precision() - exact.scale()) : digits;
    BigDecimal rounded = exact.round(new MathContext(kept)).stripTrailingZeros();
    if (size >= 1e-4 && size < 1e12) {
      return rounded.toPlainString();
    }
    int exponent = rounded.precision() - rounded.scale() - 1;
    return rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** Returns the fewest digits that read back as the same number. */
  public static String exact(double value) {
    for (int digits = 15; digits < 17; digits++) {
      String text = format(value, digits);
      if (Double.parseDouble(text) == value) {
        return text;
      }
    }
    return format(value, 17);
  }

  /** Returns evenly spaced values, both ends included. */
  public static double[] spaced(double from, double to, int count) {
    double[] values = new double[count];
    Arrays.setAll(values, i -> i == count - 1 ? to : from + (to - from) * i / (count - 1));
    return values;
  }

  /**
   * Returns evenly spaced values over a range that a user gave to a name, both ends included.
   *
   * @throws IllegalArgumentException if the range is empty or not finite
   */
  public static double[] grid(String name, double from, double to, int count) {
    requireRange(name, from, to);
    return spaced(from, to, count);
  }

  /**
   * Checks a range that a user gave.
   *
   * @throws IllegalArgumentException if it is empty or not finite
   */
  public static void requireRange(String what, double from, double to) {
    if (!(from < to && Double.isFinite(to - from))) {
      throw new IllegalArgumentException(
          "The range of "
              + what
              + " is "
              + exact(from)
              + " to "
              + exact(to)
              + ". Give two finite numbers, the lower first.");
    }
  }

  /** Returns the largest absolute value, or 0 for none. */
  public static double largest(double... values) {
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** Returns the scalar product. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Returns the values at some places, in the order of the places. */
  public static double[] pick(double[] values, int[] places) {
    return Arrays.stream(places).mapToDouble(i -> values[i]).toArray();
  }

  /**
   * Returns 1 for a number that only rounding has put above it, as in a loop that adds 0.05, and
   * any other number as it is.
   *
   * @hidden
   */
  public static double roundedDownToOne(double value) {
    return value > 1 && value < 1 + 1e-13 ? 1 : value;
  }

  /**
   * Returns the value, once checked.
   *
   * @throws IllegalArgumentException if it is not a finite number above 0; the message starts with
   *     {@code what}
   */
  public static double requirePositive(String what, double value) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(
          what + " is " + exact(value) + ". Give a finite number above 0.");
    }
    return value;
  }
}
