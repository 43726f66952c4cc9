package org.fracepi.solver;

import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;

/**
 * Finds the time, to the last bit, at which something changes abruptly.
 *
 * @hidden
 */
public final class Jumps {
  private Jumps() {}

  /** Returns the time between two others at which a condition, different at the two, changes. */
  public static double locate(DoublePredicate condition, double from, double to) {
    boolean before = condition.test(from);
    double low = from;
    double high = to;
    for (double middle = (low + high) / 2;
        middle > low && middle < high;
        middle = (low + high) / 2) {
      if (condition.test(middle) == before) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return rounder(low, high);
  }

  /** The time of a jump in one rate, with the state held still; empty if the rate is continuous. */
  public static OptionalDouble search(
      Rates rates, double[] state, int index, double from, double to) {
    double[] rate = new double[state.length];
    DoubleUnaryOperator at =
        t -> {
          rates.evaluate(t, state, rate);
          return rate[index];
        };
    double low = from;
    double high = to;
    double atLow = at.applyAsDouble(low);
    double atHigh = at.applyAsDouble(high);
    double whole = Math.abs(atHigh - atLow);
    // Follow the half that changes more. A continuous rate soon has no change left to follow.
    for (int halvings = 0;
        halvings < 120 && Math.abs(atHigh - atLow) > 1e-4 * whole + 1e-12 * Math.abs(atLow);
        halvings++) {
      double middle = (low + high) / 2;
      if (middle <= low || middle >= high) {
        return OptionalDouble.of(rounder(low, high));
      }
      double atMiddle = at.applyAsDouble(middle);
      if (Math.abs(atMiddle - atLow) >= Math.abs(atHigh - atMiddle)) {
        high = middle;
        atHigh = atMiddle;
      } else {
        low = middle;
        atLow = atMiddle;
      }
    }
    return OptionalDouble.empty();
  }

  /** Of two neighbouring doubles, the one that a person would have typed. */
  private static double rounder(double low, double high) {
    return Double.toString(low).length() < Double.toString(high).length() ? low : high;
  }
}
