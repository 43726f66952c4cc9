package org.fracepi.fit;

import org.fracepi.support.Numbers;

/** A 95% confidence interval. An end is infinite where the data set no limit. */
public record Interval(double low, double high) {
  /** Returns whether a value lies in it. */
  public boolean contains(double value) {
    return low <= value && value <= high;
  }

  /** Four digits, or as many more as tell the ends apart. */
  @Override
  public String toString() {
    double narrowness = Math.log10(Numbers.largest(low, high) / (high - low));
    int digits = narrowness > 2 ? (int) Math.min(12, Math.ceil(narrowness) + 2) : 4;
    return Numbers.format(low, digits) + " to " + Numbers.format(high, digits);
  }
}
