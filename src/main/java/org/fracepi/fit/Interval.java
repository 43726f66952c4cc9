package org.fracepi.fit;

import java.util.Objects;
import org.fracepi.support.Numbers;

/**
 * A 95% confidence interval. An end is infinite where the data set no limit.
 *
 * @param reason why that is so, where a formula's divisor may be 0; otherwise empty
 */
public record Interval(double low, double high, String reason) {
  /** Makes one from its ends. */
  public Interval(double low, double high) {
    this(low, high, "");
  }

  /** Returns whether a value lies in it. */
  public boolean contains(double value) {
    return low <= value && value <= high;
  }

  /** The ends alone decide. */
  @Override
  public boolean equals(Object other) {
    return other instanceof Interval that
        && Double.compare(low, that.low) == 0
        && Double.compare(high, that.high) == 0;
  }

  @Override
  public int hashCode() {
    return Objects.hash(low, high);
  }

  /** Four digits, or as many more as tell the ends apart. */
  @Override
  public String toString() {
    double narrowness = Math.log10(Numbers.largest(low, high) / (high - low));
    int digits = narrowness > 2 ? (int) Math.min(12, Math.ceil(narrowness) + 2) : 4;
    String ends = Numbers.format(low, digits) + " to " + Numbers.format(high, digits);
    return reason.isEmpty() ? ends : ends + " (" + reason + ")";
  }
}
