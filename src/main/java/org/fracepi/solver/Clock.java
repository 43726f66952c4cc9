package org.fracepi.solver;

import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * The solver's time, as an unevaluated sum of two doubles, and the jumps that lie ahead. After a
 * jump at a low order the first steps are far shorter than the spacing of doubles near it.
 */
final class Clock {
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

  void advance(double step) {
    double added = step + rest;
    double sum = time + added;
    double taken = sum - time;
    double lost = (step - (added - (added - step))) + (rest - (added - step));
    rest = (time - (sum - taken)) + (added - taken) + lost;
    time = sum;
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
