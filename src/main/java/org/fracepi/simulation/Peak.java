package org.fracepi.simulation;

import org.fracepi.support.Numbers;

/** A maximum of a quantity along a run. */
public record Peak(String of, double value, double time) {
  @Override
  public String toString() {
    return of + " peaks at " + Numbers.format(value) + " at t = " + Numbers.format(time, 4);
  }
}
