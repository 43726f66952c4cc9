package org.fracepi.solver.internal.collocation;

import java.util.NavigableSet;
import java.util.OptionalDouble;
import java.util.TreeSet;

/**
 * The solver's time, as an unevaluated sum of two doubles, and the jumps that lie ahead. After a
 * jump at a low order the first steps are far shorter than the spacing of doubles near it.
 */
final class Clock {
  /** Sums of delays that differ by less than this share differ only by rounding. */
  static final double SAME_STOP = 1e-14;

  private final double end;
  private final NavigableSet<Double> stops = new TreeSet<>();
  private double time;
  private double rest;
  private double lastStop;
  private double nextStop;
  private double earliest;
  private double latest;

  Clock(double end, double[] jumps) {
    this.end = end;
    stops.add(end);
    for (double jump : jumps) {
      if (jump > 0 && jump < end) {
        stops.add(jump);
      }
    }
    aim();
  }

  double end() {
    return end;
  }

  double lastStop() {
    return lastStop;
  }

  double nextStop() {
    return nextStop;
  }

  /** The time from the last stop to the next, less a share of the next. */
  double spanLess(double share) {
    return Math.max(0, (nextStop - lastStop) - share * nextStop);
  }

  double time() {
    return time;
  }

  double rest() {
    return rest;
  }

  boolean finished() {
    return lastStop == end;
  }

  boolean nextStopIsEnd() {
    return nextStop == end;
  }

  double untilStop() {
    return (nextStop - time) - rest;
  }

  double sinceStop() {
    return (time - lastStop) + rest;
  }

  /** The time at which to read the rates: never on a jump, so always on this side of it. */
  double after(double offset) {
    double t = time + (rest + offset);
    return t < earliest ? earliest : t > latest ? latest : t;
  }

  /** Adds a jump that was found ahead, and says whether it is new. */
  boolean addStop(double jump) {
    if (jump <= lastStop || jump >= nextStop) {
      return false;
    }
    stops.add(jump);
    aim();
    return true;
  }

  /** Adds a stop, or finds one that is as good, and returns it; empty if it is not ahead. */
  OptionalDouble schedule(double stop) {
    Double near = stops.ceiling(stop * (1 - SAME_STOP));
    if (near == null || stop <= lastStop * (1 + SAME_STOP)) {
      return OptionalDouble.empty();
    }
    if (near <= stop * (1 + SAME_STOP)) {
      return OptionalDouble.of(near);
    }
    stops.add(stop);
    aim();
    return OptionalDouble.of(stop);
  }

  void advance(double step) {
    double added = step + rest;
    double sum = time + added;
    double taken = sum - time;
    double lost = (step - (added - (added - step))) + (rest - (added - step));
    rest = (time - (sum - taken)) + (added - taken) + lost;
    time = sum;
  }

  /** Makes the present a stop, moved up to a double, or up to a stop that is as good. */
  void stopHere() {
    double here = rest > 0 ? Math.nextUp(time) : time;
    if (here < nextStop * (1 - SAME_STOP) && !addStop(here)) {
      rest = 0;
    } else {
      landOnStop();
    }
  }

  void landOnStop() {
    time = nextStop;
    rest = 0;
    lastStop = nextStop;
    stops.remove(nextStop);
    if (!stops.isEmpty()) {
      aim();
    }
  }

  private void aim() {
    nextStop = stops.first();
    earliest = Math.nextUp(lastStop);
    latest = Math.nextDown(nextStop);
  }
}
