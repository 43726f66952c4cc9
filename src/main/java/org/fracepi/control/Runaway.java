package org.fracepi.control;

import java.util.Arrays;
import java.util.Optional;
import org.fracepi.control.Schedule.Knob;
import org.fracepi.model.Range;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/**
 * Finds that no minimum exists, because the cost falls for as long as a control without a bound
 * grows. It runs the model with that control ever further out, until the cost rises again.
 */
final class Runaway {
  private static final int FACTOR = 4;

  /** Out to 1e24 times as far as the search has gone. */
  private static final int MOST_RUNS = 40;

  private Runaway() {}

  /**
   * Tries each control's outermost values.
   *
   * @param atRest whether the search has come to rest, so that a cost that only levels out counts
   * @throws NoAnswerException if the cost keeps falling
   */
  static void refuse(
      CostIntegral integral, Trial start, int control, Range bounds, boolean atRest) {
    for (int side : new int[] {1, -1}) {
      if (Double.isInfinite(side > 0 ? bounds.high() : bounds.low())) {
        follow(integral, start, control, side, atRest);
      }
    }
  }

  private static void follow(
      CostIntegral integral, Trial start, int control, int side, boolean atRest) {
    Schedule schedule = start.schedules().get(control);
    Knob[] knobs = schedule.knobs();
    double[] values = Arrays.stream(knobs).mapToDouble(Knob::value).toArray();
    var seen = Arrays.stream(values).map(value -> side * value).summaryStatistics();
    double spread = seen.getMax() - seen.getMin();
    double distance = atRest ? knobs[0].reach() : 1e-3 * knobs[0].reach();
    Trial last = start;
    double[] falls = {0, 0};
    boolean falling = false;
    for (int count = 0; count < MOST_RUNS; count++, distance *= FACTOR) {
      double[] further = values.clone();
      for (int j = 0; j < further.length; j++) {
        double share = spread > 0 ? (side * values[j] - seen.getMin()) / spread : 1;
        further[j] += share > 0.01 ? side * share * distance : 0;
      }
      Optional<Trial> next =
          Trial.ifSolvable(integral, start.replacing(control, schedule.with(further)));
      if (next.isEmpty()) {
        break;
      }
      double fall = last.cost() - next.get().cost();
      if (fall < -last.noise()) {
        return;
      }
      falling = fall > last.noise();
      if (falling) {
        falls = new double[] {falls[1], fall};
        last = next.get();
      }
    }
    // Falls that do not shrink add up to no limit. One fall is no trend: min(u, 1) ends in a level.
    if (falls[0] > 0 && (atRest || (falling && falls[1] >= 0.99 * falls[0]))) {
      String name = integral.controlled.controls.get(control);
      double reached =
          Arrays.stream(last.schedules().get(control).knobs())
              .mapToDouble(knob -> side * knob.value())
              .max()
              .orElseThrow();
      throw new NoAnswerException(
          "No minimum exists: the cost keeps falling as %s %s, and is %s where %1$s reaches %s. Give %1$s %s bound, or a price such as + 100*%1$s^2 in the cost."
              .formatted(
                  name,
                  side > 0 ? "grows" : "falls",
                  Numbers.format(last.cost(), 3),
                  Numbers.format(side * reached, 3),
                  side > 0 ? "an upper" : "a lower"));
    }
  }
}
