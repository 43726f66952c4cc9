package org.fracepi.control;

import java.util.ArrayList;
import java.util.List;
import org.fracepi.model.Range;

/**
 * A stretch of time in which a control lies between its bounds. For a linear control that is a
 * singular arc. Memory brings brief ones, since a sharp switch gives the state a cusp.
 *
 * @param switching when a sharp switch would give the same total of control; NaN unless the stretch
 *     is a brief passage from one bound to the other
 */
record Arc(double from, double to, double switching) {
  private static final int SAMPLES = 4000;

  /** A control within this share of its range from a bound is at it. */
  private static final double NEAR = 0.02;

  /** A passage that takes more than this share of the run is no switch. */
  private static final double BRIEF = 0.15;

  static List<Arc> of(Schedule schedule, Range bounds, double end) {
    double width = bounds.high() - bounds.low();
    if (!Double.isFinite(width)) {
      return schedule.isConstant() ? List.of() : List.of(new Arc(0, end, Double.NaN));
    }
    List<Arc> arcs = new ArrayList<>();
    double step = end / SAMPLES;
    double before = Double.NaN;
    double total = 0;
    int inside = 0;
    for (int k = 0; k <= SAMPLES; k++) {
      double share =
          k == SAMPLES
              ? Double.NaN
              : (schedule.applyAsDouble((k + 0.5) * step) - bounds.low()) / width;
      if (share > NEAR && share < 1 - NEAR) {
        inside++;
        total += share * step;
        continue;
      }
      boolean crossed = Math.abs(share - before) > 0.5;
      if (inside > 0 || crossed) {
        double from = (k - inside) * step;
        double switching = before > share ? from + total : k * step - total;
        arcs.add(
            new Arc(from, k * step, crossed && inside < BRIEF * SAMPLES ? switching : Double.NaN));
      }
      before = share;
      total = 0;
      inside = 0;
    }
    return arcs;
  }

  boolean isSwitch() {
    return !Double.isNaN(switching);
  }

  boolean isLong(double end) {
    return to - from >= BRIEF * end;
  }
}
