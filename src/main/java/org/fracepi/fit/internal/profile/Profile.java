package org.fracepi.fit.internal.profile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.fracepi.fit.internal.likelihood.Curvature;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Precision;
import org.fracepi.fit.internal.likelihood.Scale;
import org.fracepi.fit.internal.likelihood.Trial;
import org.fracepi.fit.internal.likelihood.Unknown;
import org.fracepi.fit.internal.search.BoundedDescent;
import org.fracepi.fit.internal.search.StepBudget;

/** One side of the profile of an unknown, which is held at each stop while the others descend. */
final class Profile extends ProfileWalk {
  /** A stop that lies this far below the estimate has found a better one. */
  static final double BETTER = 0.01;

  /** Descent steps for one side. A well-posed fit takes a few dozen. */
  private static final int MOST_STEPS = 250;

  private static final int STOPS_DRAWN = 8;

  /** The estimate is probed this many standard errors away, for a point that fits better. */
  private static final double PROBE = 0.25;

  /** The points visited, the estimate included. */
  final List<Trial> stops = new ArrayList<>();

  /** The end of the interval. It is the bound, which may be infinite, if the data allow that. */
  double end;

  /** The end of the estimate's own valley. */
  final double firstEnd;

  /** Whether the descent at the end came to rest. If not, the interval may be too narrow. */
  boolean settled;

  private final Curvature curvature;
  private final List<Scale> scales;
  private final int index;
  private final boolean stopsAtDip;
  private final double limit;
  private final double room;

  Profile(
      Objective objective,
      Trial best,
      Curvature curvature,
      int index,
      int side,
      boolean stopsAtDip) {
    super(objective, best, curvature.threshold, side, MOST_STEPS);
    this.curvature = curvature;
    this.index = index;
    this.stopsAtDip = stopsAtDip;
    scales = objective.scalesAt(best.values);
    stops.add(best);
    Scale scale = scales.get(index);
    limit = side < 0 ? scale.low() : scale.high();
    room = Math.abs(scale.place(limit) - place(best, index));
    Trial beside = trend(Math.min(room, PROBE * Math.sqrt(curvature.covariance[index][index])));
    if (beside.misfit < best.misfit - BETTER) {
      stops.add(beside);
    }
    walkFrom(best);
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

    if (!isBeyond(farthest) || distance(farthest) <= (1 + 5 * ACCURACY) * distance(end)) {
      return false;
    }
    stops.removeIf(stop -> distance(stop) >= distance(farthest));
    Trial start = BoundedDescent.from(objective, farthest.values, index, Precision.PROFILE, budget);
    stops.add(start);
    walkFrom(start);
    draw();
    return true;
  }

  /** Moves the end out to any of some points that fit, without walking on. */
  void cover(List<Trial> fitting) {
    Trial farthest = farthest(fitting);
    if (isBeyond(farthest)) {

      endAt(
          farthest.values[index],
          settled && distance(farthest) <= (1 + 20 * ACCURACY) * distance(end));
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
    double error = Math.sqrt(curvature.covariance[index][index]);
    double stride = error > 0 ? Math.min(0.5, target * error) : 0.5;
    Trial last = distance(start) >= room ? start : walk(start, distance(start), stride, room);
    // Along an exactly flat valley a descent may lag. Only another unknown's bound ends the valley.
    boolean lags =
        curvature.tangled.contains(index)
            && !(last.settled
                && curvature.tangled.stream()
                    .anyMatch(
                        j -> j != index && objective.unknowns.get(j).isOnBound(last.values[j])));
    if (lags) {
      stops.retainAll(List.of(best));
    }
    endAt(lags ? limit : last.values[index], last.settled);
  }

  private void endAt(double value, boolean atRest) {
    Unknown unknown = objective.unknowns.get(index);
    boolean open = side * (value - limit) >= 0;
    end = !open ? value : side < 0 ? unknown.bounds.low() : unknown.bounds.high();
    settled = open || atRest;
  }

  /** Adds stops for a picture of the order's profile, to twice the distance of the end. */
  private void draw() {
    double reach = Math.min(room, 2 * distance(end));
    var forDrawing = new StepBudget(MOST_STEPS / 2);
    for (int k = 1; k <= STOPS_DRAWN && index == objective.order && reach > 0; k++) {
      if (forDrawing.left() > 0 && !(stopsAtDip && dips())) {
        visit(reach * k / STOPS_DRAWN, forDrawing);
      }
    }
  }

  @Override
  boolean isLast(Trial stop, double aim) {
    return stopsAtDip && dips();
  }

  @Override
  Trial visit(double aim) {
    return visit(aim, budget);
  }

  private Trial visit(double distance, StepBudget steps) {
    Trial stop =
        BoundedDescent.from(objective, trend(distance).values, index, Precision.PROFILE, steps);
    if (stop.isFeasible()) {
      stops.add(stop);
    }
    return stop;
  }

  /** A point at a distance: by the trend of the stops before it, or beside the last of them. */
  private Trial trend(double distance) {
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
    return Trial.best(
        Stream.of(trend, last.with(index, trend[index]))
            .map(values -> objective.at(values, Precision.PROFILE))
            .toList());
  }

  private double distance(Trial stop) {
    return distance(stop.values[index]);
  }

  private double distance(double value) {
    return Math.abs(scales.get(index).place(value) - place(best, index));
  }

  private double place(Trial stop, int j) {
    return scales.get(j).place(stop.values[j]);
  }
}
