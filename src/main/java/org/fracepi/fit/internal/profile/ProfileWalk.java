package org.fracepi.fit.internal.profile;

import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Trial;
import org.fracepi.fit.internal.search.StepBudget;

/**
 * One side of a profile likelihood: a value is moved away from its estimate, and the unknowns are
 * fitted again at each stop, until −2 log L has risen by the threshold.
 *
 * <p><b>Method.</b> The root of that rise is nearly linear in the distance, so secant steps bracket
 * the end and close in on it. A subclass says how a stop is made.
 *
 * <p><b>Accuracy.</b> 0.1% of the end's distance from the estimate.
 *
 * <p><b>Cost.</b> A few descents, and at most 40.
 */
abstract class ProfileWalk {
  static final double ACCURACY = 1e-3;

  private static final int MOST_STOPS = 40;

  final Objective objective;
  final Trial best;

  /** −1 for lower values and 1 for higher. */
  final int side;

  /** The height at which the interval ends. */
  final double target;

  final StepBudget budget;

  ProfileWalk(Objective objective, Trial best, double threshold, int side, int steps) {
    this.objective = objective;
    this.best = best;
    this.side = side;
    target = Math.sqrt(threshold);
    budget = new StepBudget(steps);
  }

  /** The best fit with the value moved by about some distance, on its scale. */
  abstract Trial visit(double aim);

  /** Whether there is no use in going on from a stop that fits. */
  abstract boolean isLast(Trial stop, double aim);

  /**
   * The stop at the end of the interval, at most {@code room} away; not settled if none was found.
   */
  Trial walk(Trial start, double from, double stride, double room) {
    Trial inside = start;
    Trial outside = start;
    double near = from;
    double far = Double.POSITIVE_INFINITY;
    double aim = Math.min(room, from + stride);
    for (int k = 0; k < MOST_STOPS && budget.left() > 0; k++) {
      Trial stop = visit(aim);
      double height = height(stop);
      if (isAtEnd(stop) || (height < target && (aim >= room || isLast(stop, aim)))) {
        return stop;
      }
      if (height < target) {
        inside = stop;
        near = aim;
      } else {
        outside = stop;
        far = aim;
      }
      if (Double.isInfinite(far)) {
        aim = Math.min(room, Math.min(aim * Math.min(3, 1.02 * target / height), aim + 2));
      } else if (far - near < ACCURACY * far) {
        // A jump here is a descent that lost its valley, or values that the model refuses.
        near = 2 * far - near;
        Trial again = visit(near);
        if (height(again) >= target) {
          return outside.isFeasible() ? outside : inside;
        }
        inside = again;
        far = Double.POSITIVE_INFINITY;
        aim = Math.min(room, 1.2 * near);
      } else {
        double share = (target - height(inside)) / (height(outside) - height(inside));
        boolean slow = !outside.isFeasible() || (k > 4 && k % 2 == 1);
        aim = near + (far - near) * (slow ? 0.5 : Math.max(0.02, Math.min(0.98, share)));
      }
    }
    return (Double.isFinite(far) && outside.isFeasible() ? outside : inside).settled(false);
  }

  boolean isAtEnd(Trial stop) {
    return Math.abs(height(stop) - target) < ACCURACY * target;
  }

  double height(Trial stop) {
    return Math.sqrt(Math.max(0, stop.misfit - best.misfit));
  }
}
