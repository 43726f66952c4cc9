package org.fracepi.fit;

/** The descent steps left for one job. Counting steps, not seconds, keeps results repeatable. */
final class Budget {
  private int left;

  Budget(int steps) {
    left = steps;
  }

  int left() {
    return left;
  }

  void spend(int steps) {
    left -= steps;
  }
}
