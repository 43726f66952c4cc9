package org.fracepi.fit.internal.search;

/** The descent steps left for one job. Counting steps, not seconds, keeps results repeatable. */
public final class StepBudget {
  private int left;

  public StepBudget(int steps) {
    left = steps;
  }

  public int left() {
    return left;
  }

  void spend(int steps) {
    left -= steps;
  }
}
