package org.fracepi.control;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.fracepi.solver.Solution;
import org.fracepi.support.NoAnswerException;

/** Some schedules, with their run and its cost. */
record Trial(List<Schedule> schedules, Solution run, double cost) {
  /** The cost wobbles by this share as the solver's steps shift; the gradient sees finer. */
  private static final double NOISE = 2e-8;

  static Trial of(CostIntegral integral, List<Schedule> schedules) {
    Solution run = integral.run(schedules);
    return new Trial(schedules, run, integral.total(run));
  }

  /** Empty where the run blows up, which makes it a bad point and no more. */
  static Optional<Trial> ifSolvable(CostIntegral integral, List<Schedule> schedules) {
    try {
      return Optional.of(of(integral, schedules));
    } catch (NoAnswerException unsolvable) {
      return Optional.empty();
    }
  }

  /** The schedules, with one replaced. */
  List<Schedule> replacing(int control, Schedule other) {
    List<Schedule> all = new ArrayList<>(schedules);
    all.set(control, other);
    return all;
  }

  /** A difference of costs below this means nothing. */
  double noise() {
    return NOISE * Math.abs(cost);
  }
}
