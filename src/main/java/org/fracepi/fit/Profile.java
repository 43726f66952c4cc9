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
  private static final int MOST_STOPS = 40;
  private static final int STOPS_DRAWN = 8;
  private static final double ACCURACY = 1e-3;

  /** The points visited, the estimate included. */
  final List<Trial> stops = new ArrayList<>();

  /** The end of the interval. It is the bound, which may be infinite, if the data allow that. */
  final double end;

  /** Whether the descent at the end came to rest. If not, the interval may be too narrow. */
  final boolean settled;

  private final Objective objective;
  private final Trial best;
  private final Curvature curvature;
  private final List<Scale> scales;
  private final int index;
  private final int side;

  /** The side is −1 for lower values and 1 for higher. */
  Profile(Objective objective, Trial best, Curvature curvature, int index, int side) {
    this.objective = objective;
    this.best = best;
    this.curvature = curvature;
    this.index = index;
    this.side = side;
    scales = objective.scalesAt(best.values);
    stops.add(best);
    Unknown unknown = objective.unknowns.get(index);
    double limit = side < 0 ? unknown.low : unknown.high;
    double room = Math.abs(scales.get(index).place(limit) - place(best, index));
    // Along an exactly flat valley a descent that lags would end the interval too soon.
    Trial last = curvature.tangled.contains(index) ? best : walk(room);
    boolean open = curvature.tangled.contains(index) || last.values[index] == limit;
    double bound = side < 0 ? unknown.bounds.low() : unknown.bounds.high();
    end = open ? bound : last.values[index];
    settled = open || last.settled;
    if (unknown.isOrder) {
      double reach = open ? room : Math.min(room, 2 * distance(last));
      for (int k = 1; k <= STOPS_DRAWN && reach > 0; k++) {
        visit(reach * k / STOPS_DRAWN);
      }
    }
  }

  private Trial walk(double room) {
    double target = Math.sqrt(curvature.threshold);
    double error = Math.sqrt(curvature.covariance[index][index]);
    double next = Math.min(room, error > 0 ? Math.min(0.5, target * error) : 0.5);
    Trial inside = best;
    Trial outside = best;
    boolean bracketed = false;
    for (int k = 0; k < MOST_STOPS && room > 0; k++) {
      Trial stop = visit(next);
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
        Trial again = visit(distance(outside) + width);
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
    Trial last = bracketed ? outside : inside;
    return new Trial(last.values, last.fitted, last.levels, last.misfit, false);
  }

  /** Fits the others at a distance, starting from the trend of the stops before it. */
  private Trial visit(double distance) {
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
    Trial stop = Descent.from(objective, trendIsBetter ? trend : plain, index, Precision.PROFILE);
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
