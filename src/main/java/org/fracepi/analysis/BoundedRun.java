package org.fracepi.analysis;

import org.fracepi.simulation.Trajectory;
import org.fracepi.support.Numbers;

/** A run together with the bound on its total. */
public record BoundedRun(Trajectory run, PopulationBound bound) {
  /** The bound at a time. */
  public double at(double t) {
    return bound.at(t);
  }

  /** The bound for all time. */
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
