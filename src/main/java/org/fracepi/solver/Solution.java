package org.fracepi.solver;

import java.util.Arrays;
import java.util.List;
import org.fracepi.support.Numbers;

/** A solved problem, which can be read at any time from 0 to its end. Immutable. */
public abstract sealed class Solution permits JoinedSolution, PiecewiseSolution, TabulatedSolution {
  private final int size;
  private final double end;

  Solution(int size, double end) {
    this.size = size;
    this.end = end;
  }

  /**
   * Returns the solution that joins the given values by straight lines, and ends at the last time.
   * The arrays are copied.
   *
   * @param times two or more rising times, of which the first is 0
   * @param values a row for each time: {@code values[n][i]} is unknown i at {@code times[n]}
   * @param warnings the method's doubts about its result, which a run passes on to its reader
   * @throws IllegalArgumentException if the times do not start at 0 and rise, the rows are not one
   *     for each time and equally long, or a number is not finite
   */
  public static Solution of(double[] times, double[][] values, String... warnings) {
    return TabulatedSolution.checked(times, values, List.of(warnings));
  }

  /**
   * Returns the value of one unknown, counted from 0, at time t.
   *
   * @throws IllegalArgumentException if there is no such unknown, or t is outside the run
   */
  public final double at(int index, double t) {
    Problem.requireUnknown(index, size);
    return value(index, inside(t));
  }

  /**
   * Returns the values of all unknowns at time t, in a new array.
   *
   * @throws IllegalArgumentException if t is outside the run
   */
  public final double[] at(double t) {
    double time = inside(t);
    double[] state = new double[size];
    Arrays.setAll(state, i -> value(i, time));
    return state;
  }

  /** Returns the number of unknowns. */
  public final int size() {
    return size;
  }

  /** Returns the last time. */
  public final double end() {
    return end;
  }

  /** Returns the number of steps taken. */
  public abstract int steps();

  /** Returns the rising times at which the method computed values, 0 and the end included. */
  public abstract double[] times();

  /**
   * Returns the lowest and then the highest value that the method computed for one unknown.
   *
   * @throws IllegalArgumentException if there is no such unknown
   */
  public abstract double[] extremes(int index);

  /** Returns the doubts that the method has about its own result; usually none. */
  public abstract List<String> warnings();

  /**
   * Returns the rising times at which the method began afresh, after a switch or a delay's echo.
   *
   * @hidden
   */
  public double[] restarts() {
    return new double[0];
  }

  /**
   * Returns this solution and then one whose times are counted from this one's end.
   *
   * @hidden
   */
  public final Solution followedBy(Solution next, double end) {
    return new JoinedSolution(this, next, end);
  }

  /**
   * Returns the largest difference from a more accurate solution, as a share of that unknown's
   * peak.
   *
   * @hidden
   */
  public final double errorAgainst(Solution finer) {
    return GlobalError.of(this, finer);
  }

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
