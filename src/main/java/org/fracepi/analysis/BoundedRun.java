package org.fracepi.analysis;

import org.fracepi.simulation.Trajectory;
import org.fracepi.support.Numbers;

/** A run together with the bound on its total. */
public record BoundedRun(Trajectory run, PopulationBound bound) {
  /**
   * Returns the bound at a time.
   *
   * @throws IllegalArgumentException if the time is negative
   */
  public double at(double t) {
    return bound.at(t);
  }

  /** Returns the bound for all time, which is infinite if the total may grow for ever. */
  public double ceiling() {
    return bound.ceiling();
  }

  @Override
  public String toString() {
    return bound
        + " At t = "
        + Numbers.format(run.end())
        + " it is "
        + Numbers.format(run.at(bound.total(), run.end()), 7)
        + ", and the bound is "
        + Numbers.format(at(run.end()), 7)
        + ".";
  }
}
