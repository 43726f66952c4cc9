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
    double total = run.at(bound.total(), run.end());
    double most = at(run.end());
    return "%s At t = %s it is %s, and the bound is %s.%s"
        .formatted(
            bound,
            Numbers.format(run.end()),
            Numbers.format(total, 7),
            Numbers.format(most, 7),
            total > most + 1e-4 * Math.abs(most)
                ? " The run breaks the bound, so it is inexact or has a negative compartment."
                : "");
  }
}
