package org.fracepi.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * One side of a profile likelihood: an unknown is moved away from its estimate, and all others are
 * fitted again at each stop.
 *
 * <p>The root of the rise in −2 log L is nearly linear in the distance, so secant steps find the
 * end of the 95% interval in a few descents, to 0.1% of its distance from the estimate.
 */
final class Profile {
  /** A stop that lies this far below the estimate has found a better one. */
  static final double BETTER = 0.01;

  private static final int MOST_STOPS = 40;

  /** Descent steps for one side. A well-posed fit takes a few dozen. */
  private static final int MOST_STEPS = 250;

  private static final int STOPS_DRAWN = 8;
  private static final double ACCURACY = 1e-3;

  /** The points visited, the estimate included. */
  final List<Trial> stops = new ArrayList<>();

  /** The end of the interval. It is the bound, which may be infinite, if the data allow that. */
  double end;

  /** The end of the estimate's own valley. */
  final double firstEnd;

  /** Whether the descent at the end came to rest. If not, the interval may be too narrow. */
  boolean settled;

  private final Objective objective;
  private final Trial best;
  private final Curvature curvature;
  private final List<Scale> scales;
  private final int index;
  private final int side;

  private final boolean stopsAtDip;
  private final double limit;
  private final double room;
  private final Budget budget = new Budget(MOST_STEPS);

  /** The side is −1 for lower values and 1 for higher. */
  Profile(
      Objective objective,
      Trial best,
      Curvature curvature,
      int index,
      int side,
      boolean stopsAtDip) {
    this.objective = objective;
    this.best = best;
    this.curvature = curvature;
    this.index = index;
    this.side = side;
    this.stopsAtDip = stopsAtDip;
    scales = objective.scalesAt(best.values);
    stops.add(best);
    Scale scale = scales.get(index);
    limit = side < 0 ? scale.low() : scale.high();
    room = Math.abs(scale.place(limit) - place(best, index));
    // Along an exactly flat valley a descent that lags would end the interval too soon.
    if (curvature.tangled.contains(index)) {
      endAt(limit, true);
    } else {
      walkFrom(best);
    }
    firstEnd = end;
    draw();
  }

  /** Whether it has found a better point than the estimate. */
  boolean dips() {
    return Trial.best(stops).misfit < best.misfit - BETTER;
  }

  /** Walks on from the farthest of some points that fit, if that lies beyond the end. */
  boolean widen(List<Trial> fitting) {
    Trial farthest = farthest(fitting);
    double reached = Math.abs(scales.get(index).place(end) - place(best, index));
    if (!isBeyond(farthest) || distance(farthest) <= (1 + 5 * ACCURACY) * reached) {
      return false;
    }
    stops.removeIf(stop -> distance(stop) >= distance(farthest));
    Trial start = Descent.from(objective, farthest.values, index, Precision.PROFILE, budget);
    stops.add(start);
    walkFrom(start);
    draw();
    return true;
  }

  /** Moves the end out to any of some points that fit, without walking on. */
  void cover(List<Trial> fitting) {
    Trial farthest = farthest(fitting);
    if (isBeyond(farthest)) {
      double reached = Math.abs(scales.get(index).place(end) - place(best, index));
      endAt(farthest.values[index], settled && distance(farthest) <= (1 + 20 * ACCURACY) * reached);
    }
  }

  private Trial farthest(List<Trial> points) {
    return points.stream()
        .max(Comparator.comparingDouble(p -> side * p.values[index]))
        .orElse(best);
  }

  private boolean isBeyond(Trial point) {
    return side * (point.values[index] - end) > 0;
  }

  private void walkFrom(Trial start) {
    Trial last = distance(start) >= room ? start : walk(start);
    endAt(last.values[index], last.settled);
  }

  private void endAt(double value, boolean atRest) {
    Unknown unknown = objective.unknowns.get(index);
    boolean open = side * (value - limit) >= 0;
    end = !open ? value : side < 0 ? unknown.bounds.low() : unknown.bounds.high();
    settled = open || atRest;
  }

  /** Adds stops for a picture of the order's profile, to twice the distance of the end. */
  private void draw() {
    double reach = Math.min(room, 2 * Math.abs(scales.get(index).place(end) - place(best, index)));
    var forDrawing = new Budget(MOST_STEPS / 2);
    for (int k = 1; k <= STOPS_DRAWN && index == objective.order && reach > 0; k++) {
      if (forDrawing.left() > 0 && !(stopsAtDip && dips())) {
        visit(reach * k / STOPS_DRAWN, forDrawing);
      }
    }
  }

  private Trial walk(Trial start) {
    double target = Math.sqrt(curvature.threshold);
    double error = Math.sqrt(curvature.covariance[index][index]);
    double stride = error > 0 ? Math.min(0.5, target * error) : 0.5;
    double next = Math.min(room, distance(start) + stride);
    Trial inside = start;
    Trial outside = best;
    boolean bracketed = false;
    for (int k = 0; k < MOST_STOPS && budget.left() > 0 && !(stopsAtDip && dips()); k++) {
      Trial stop = visit(next, budget);
      double height = height(stop);
      if (Math.abs(height - target) < ACCURACY * target || (height < target && next >= room)) {
        return stop;
      }
      inside = height < target ? stop : inside;
      outside = height < target ? outside : stop;
      bracketed |= height >= target;
      if (!bracketed) {
        next = Math.min(room, Math.min(next * Math.min(3, 1.02 * target / height), next + 2));
        continue;
      }
      double width = distance(outside) - distance(inside);
      if (width < ACCURACY * distance(outside)) {
        // A jump here is a descent that lost its valley, or values that the model refuses.
        Trial again = visit(distance(outside) + width, budget);
        if (height(again) >= target) {
          return outside.isFeasible() ? outside : inside;
        }
        inside = again;
        bracketed = false;
        next = Math.min(room, 1.2 * distance(again));
        continue;
      }
      double share = (target - height(inside)) / (height(outside) - height(inside));
      boolean slow = !outside.isFeasible() || (k > 4 && k % 2 == 1);
      next = distance(inside) + width * (slow ? 0.5 : Math.max(0.02, Math.min(0.98, share)));
    }
    Trial last = bracketed && outside.isFeasible() ? outside : inside;
    return new Trial(last.values, last.fitted, last.levels, last.misfit, false);
  }

  /** Fits the others at a distance, starting from the trend of the stops before it. */
  private Trial visit(double distance, Budget steps) {
    List<Trial> before =
        stops.stream()
            .filter(stop -> distance(stop) < distance || stop.equals(best))
            .sorted(Comparator.comparingDouble(stop -> -distance(stop)))
            .toList();
    Trial last = before.get(0);
    Trial earlier =
        before.stream()
            .filter(stop -> distance(last) - distance(stop) > 0.1 * (distance - distance(last)))
            .findFirst()
            .orElse(last);
    double span = distance(last) - distance(earlier);
    double[] along = curvature.covariance[index];
    double[] trend = new double[scales.size()];
    for (int j = 0; j < trend.length; j++) {
      double slope =
          span > 0
              ? (place(last, j) - place(earlier, j)) / span
              : along[index] > 0 ? side * along[j] / along[index] : 0;
      trend[j] = scales.get(j).value(place(last, j) + slope * (distance - distance(last)));
    }
    Scale scale = scales.get(index);
    // The nudge makes up for rounding, so that a walk to the bound ends on it.
    trend[index] = scale.value(place(best, index) + side * (distance + 1e-13));
    double[] plain = last.with(index, trend[index]);
    boolean trendIsBetter =
        objective.at(trend, Precision.PROFILE).misfit
            <= objective.at(plain, Precision.PROFILE).misfit;
    Trial stop =
        Descent.from(objective, trendIsBetter ? trend : plain, index, Precision.PROFILE, steps);
    if (stop.isFeasible()) {
      stops.add(stop);
    }
    return stop;
  }

  private double height(Trial stop) {
    return Math.sqrt(Math.max(0, stop.misfit - best.misfit));
  }

  private double distance(Trial stop) {
    return Math.abs(place(stop, index) - place(best, index));
  }

  private double place(Trial stop, int j) {
    return scales.get(j).place(stop.values[j]);
  }
}
