package org.fracepi.solver;

import java.util.Arrays;
import java.util.List;
import org.fracepi.support.Numbers;

/** A solved problem, which can be read at any time from 0 to its end. Immutable. */
public abstract sealed class Solution permits PiecewiseSolution, GridSolution {
  private final int size;
  private final double end;

  Solution(int size, double end) {
    this.size = size;
    this.end = end;
  }

  /** One unknown at a time. */
  public final double at(int index, double t) {
    if (index < 0 || index >= size) {
      throw new IllegalArgumentException(
          "There is no unknown number " + index + ". Count from 0 to " + (size - 1) + ".");
    }
    return value(index, inside(t));
  }

  /** All unknowns at a time. */
  public final double[] at(double t) {
    double time = inside(t);
    double[] state = new double[size];
    Arrays.setAll(state, i -> value(i, time));
    return state;
  }

  /** The last time. */
  public final double end() {
    return end;
  }

  /** The number of steps taken. */
  public abstract int steps();

  /** The rising times at which the method computed values, 0 and the end included. */
  public abstract double[] times();

  /** The method's values of one unknown, lowest first and highest second. */
  public abstract double[] extremes(int index);

  /** Doubts that the method has about its own result. */
  public abstract List<String> warnings();

  abstract double value(int index, double t);

  private double inside(double t) {
    // A sum of steps such as 0.1 + 0.2 may pass the end by a rounding error.
    if (!(t >= 0 && t <= end * (1 + 1e-12))) {
      throw new IllegalArgumentException(
          "Time "
              + Numbers.exact(t)
              + " is outside the run, which covers 0 to "
              + Numbers.exact(end)
              + ". Choose a time inside it, or simulate for longer.");
    }
    return Math.min(t, end);
  }

  @Override
  public final String toString() {
    return "Solution on [0, "
        + Numbers.format(end)
        + "] in "
        + steps()
        + " steps, ending at "
        + Arrays.stream(at(end)).mapToObj(Numbers::format).toList();
  }
}
