package org.fracepi.model.internal.time;

import java.util.ArrayList;
import java.util.List;
import org.fracepi.solver.Jumps;

/**
 * Finds every time at which a signal changes its sign, or its whole part. A stretch is halved until
 * its bounds rule a change out or show the signal monotone, so no change is missed, however brief.
 * Each is then located to the last bit, by about 60 evaluations.
 */
final class Crossings {
  /** What locating a change counts for, beside halving a stretch. */
  private static final int COST = 5;

  private final Signal signal;
  private final boolean wholeNumbers;
  private final WorkBudget budget;
  private final List<Double> found = new ArrayList<>();

  Crossings(Signal signal, boolean wholeNumbers, WorkBudget budget) {
    this.signal = signal;
    this.wholeNumbers = wholeNumbers;
    this.budget = budget;
  }

  List<Double> found() {
    return found;
  }

  /** Searches a stretch in which the signal has no jump, until the budget stalls. */
  void search(double from, double to) {
    budget.spend(1, from);
    Signal.Stretch stretch = signal.over(from, to);
    if (budget.stalled() || level(stretch.values().low()) == level(stretch.values().high())) {
      return;
    }
    double middle = (from + to) / 2;
    if (stretch.isMonotone() || middle <= from || middle >= to) {
      locate(from, to);
      return;
    }
    double value = signal.at(middle);
    double reach = stretch.reach(to - from);
    if (level(value - reach) != level(value + reach)) {
      search(from, middle);
      search(middle, to);
    }
  }

  private void locate(double from, double to) {
    double first = level(signal.at(from));
    double last = level(signal.at(to));
    for (long k = 0; k < Math.abs(last - first) && !budget.stalled(); k++) {
      double threshold = last > first ? first + k + 1 : first - k;
      double time = Jumps.locate(t -> signal.at(t) >= threshold, from, to);
      found.add(time);
      budget.spend(COST, time);
    }
  }

  private double level(double value) {
    return wholeNumbers || Double.isNaN(value) ? Math.floor(value) : value >= 0 ? 0 : -1;
  }
}
