package org.fracepi.calculus;

/** A number of about 32 digits, held as the unrounded sum of two doubles. */
record DoubleDouble(double high, double low) {
  static final DoubleDouble TWO_PI = new DoubleDouble(2 * Math.PI, 2.4492935982947064e-16);

  static DoubleDouble of(double value) {
    return new DoubleDouble(value, 0);
  }

  private static DoubleDouble sum(double a, double b) {
    double sum = a + b;
    double share = sum - a;
    return new DoubleDouble(sum, (a - (sum - share)) + (b - share));
  }

  DoubleDouble plus(DoubleDouble other) {
    DoubleDouble leading = sum(high, other.high);
    return sum(leading.high, leading.low + (low + other.low));
  }

  DoubleDouble times(double factor) {
    return times(of(factor));
  }

  DoubleDouble times(DoubleDouble other) {
    double product = high * other.high;
    return sum(
        product, Math.fma(high, other.high, -product) + (high * other.low + low * other.high));
  }

  DoubleDouble over(double divisor) {
    double quotient = high / divisor;
    return sum(quotient, (Math.fma(-quotient, divisor, high) + low) / divisor);
  }
}
