package org.fracepi.calculus;

import java.util.function.DoubleUnaryOperator;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/** The user's function on [0, t), read by fractions of t and checked at each call. */
final class SampledFunction {
  private final DoubleUnaryOperator function;
  private final double time;
  private final double latest;
  private double largestChange;

  SampledFunction(DoubleUnaryOperator function, double time) {
    this.function = function;
    this.time = time;
    latest = call(Math.nextDown(time));
  }

  /** The value just before t, so that a jump at t itself is not yet felt. */
  double latest() {
    return latest;
  }

  /** The farthest that any value read so far lies from the latest. */
  double largestChange() {
    return largestChange;
  }

  double at(double fraction) {
    double value = call(Math.min(fraction * time, Math.nextDown(time)));
    largestChange = Math.max(largestChange, Math.abs(value - latest));
    return value;
  }

  private double call(double when) {
    double value = function.applyAsDouble(when);
    if (!Double.isFinite(value)) {
      throw new NoAnswerException(
          "The function gives "
              + value
              + " at time "
              + Numbers.format(when)
              + ". It must give a finite number from time 0 to "
              + Numbers.format(time)
              + ".");
    }
    return value;
  }
}
