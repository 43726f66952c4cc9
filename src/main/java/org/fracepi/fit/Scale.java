package org.fracepi.fit;

/**
 * The coordinate in which one unknown is searched, where a step of 1 is a large change. It is an
 * inverse hyperbolic sine: a logarithm for large values, which can still reach and pass 0.
 */
record Scale(boolean isOrder, double linearBelow, double low, double high) {
  private static final double STEPS_PER_ORDER = 5;

  double place(double value) {
    if (isOrder) {
      return STEPS_PER_ORDER * value;
    }
    double x = Math.abs(value / linearBelow);
    return Math.copySign(Math.log1p(x + x * x / (1 + Math.hypot(1, x))), value);
  }

  /** The value at a place; exactly the bound at or beyond one. */
  double value(double place) {
    if (place <= place(low)) {
      return low;
    }
    if (place >= place(high)) {
      return high;
    }
    double value = isOrder ? place / STEPS_PER_ORDER : linearBelow * Math.sinh(place);
    return Math.max(low, Math.min(high, value));
  }

  double inside(double place) {
    return Math.max(place(low), Math.min(place(high), place));
  }
}
