package org.fracepi.fit.internal.likelihood;

/**
 * The coordinate in which one unknown is searched, where a step of 1 is a large change. It is an
 * inverse hyperbolic sine: a logarithm for large values, which can still reach and pass 0.
 *
 * @param evenStep if above 0, the scale is even instead, with steps of this size
 */
public record Scale(double evenStep, double linearBelow, double low, double high) {
  public double place(double value) {
    if (evenStep > 0) {
      return value / evenStep;
    }
    double x = Math.abs(value / linearBelow);
    return Math.copySign(Math.log1p(x + x * x / (1 + Math.hypot(1, x))), value);
  }

  /** The value at a place; exactly the bound at or beyond one. */
  public double value(double place) {
    if (place <= place(low)) {
      return low;
    }
    if (place >= place(high)) {
      return high;
    }
    double value = evenStep > 0 ? place * evenStep : linearBelow * Math.sinh(place);
    return Math.max(low, Math.min(high, value));
  }

  public double inside(double place) {
    return Math.max(place(low), Math.min(place(high), place));
  }
}
