package org.fracepi.expression.internal.interval;

/** All numbers between two ends, which may be infinite. */
public record Interval(double low, double high) {
  /** What is known of a value that nothing bounds. */
  public static final Interval ANY =
      new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  /** From 0 up, as a compartment or the time is. */
  public static final Interval NOT_NEGATIVE = new Interval(0, Double.POSITIVE_INFINITY);

  /** Whether it holds one number only. */
  public boolean isPoint() {
    return low == high;
  }

  /** Whether both ends are finite. */
  public boolean isFinite() {
    return Double.isFinite(high - low);
  }
}
