package org.fracepi.model.internal.time;

import org.fracepi.support.Interrupts;

/** Tells early whether a search from left to right would take too long to reach its end. */
final class WorkBudget {
  private static final double MOST_WORK = 5e6;

  /** The pace is judged over this much work. */
  private static final int WINDOW = 8192;

  private final double leastProgress;
  private double windowStart;
  private int work;
  private boolean stalled;

  WorkBudget(double from, double to) {
    leastProgress = (to - from) * WINDOW / MOST_WORK;
    windowStart = from;
  }

  /** Records work that was done at a time. */
  void spend(int amount, double t) {
    Interrupts.check();
    work += amount;
    if (work >= WINDOW) {
      stalled = stalled || t - windowStart < leastProgress;
      windowStart = t;
      work = 0;
    }
  }

  boolean stalled() {
    return stalled;
  }
}
