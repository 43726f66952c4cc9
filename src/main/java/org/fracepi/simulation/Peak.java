package org.fracepi.simulation;

import org.fracepi.support.Numbers;

/** A maximum of a quantity along a run. If it is {@code atEnd}, a longer run may go higher. */
public record Peak(String of, double value, double time, boolean atEnd) {
  @Override
  public String toString() {
    String height = Numbers.format(value);
    String when = "t = " + Numbers.format(time, 4);
    if (atEnd) {
      return of + " is highest at the end of the run, with " + height + " at " + when;
    }
    return time == 0
        ? of + " is highest at the start, with " + height
        : of + " peaks at " + height + " at " + when;
  }
}
