package org.fracepi.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.support.Parallel;
import org.jspecify.annotations.Nullable;

/** All the numerical work of a fit: the best point, its rival at order 1, and the profiles. */
final class Optimum {
  private static final int MOST_RESTARTS = 3;

  /** A profile that dips this far below the estimate has found a better one. */
  private static final double BETTER = 0.01;

  final Objective objective;
  final Trial best;
  final Curvature curvature;

  /** The best point at order 1, if the order is estimated. */
  final @Nullable Trial ordinary;

  /** Where the starts ended. */
  final List<Trial> ends;

  final boolean converged;

  /** The lower and the upper side for each unknown in turn. */
  private final List<Profile> profiles;

  Optimum(Objective objective, int starts, long seed) {
    this.objective = objective;
    int order = objective.order;
    Trial atOne =
        order == Objective.NONE ? null : new Search(objective, true, starts, seed, List.of()).best;
    List<double[]> known =
        atOne == null ? List.of() : List.of(atOne.with(order, objective.unknowns.get(order).high));
    var search = new Search(objective, false, starts, seed, known);
    ends = search.ends;
    Trial point = search.best;
    if (atOne != null) {
      Trial nearby = Descent.from(objective, point.with(order, 1), order, Precision.FINE);
      atOne = nearby.misfit < atOne.misfit - Search.TIE ? nearby : atOne;
      // Where memory gains nothing, the estimate is the bound itself and not 0.9999999.
      if (objective.unknowns.get(order).high == 1 && atOne.misfit <= point.misfit + Search.TIE) {
        point = Descent.from(objective, atOne.values, Objective.NONE, Precision.FINE);
        point = atOne.misfit <= point.misfit + Search.TIE ? atOne : point;
      }
    }
    Curvature shape = new Curvature(objective, point);
    List<Profile> sides = profiles(point, shape);
    for (int k = 0; k < MOST_RESTARTS && point.settled && dips(sides, point); k++) {
      point = Descent.from(objective, lowest(sides).values, Objective.NONE, Precision.FINE);
      shape = new Curvature(objective, point);
      sides = profiles(point, shape);
    }
    best = point;
    curvature = shape;
    profiles = sides;
    converged = point.settled && !dips(sides, point);
    ordinary = atOne != null && point.values[order] == 1 ? point : atOne;
  }

  Profile lower(int index) {
    return profiles.get(2 * index);
  }

  Profile upper(int index) {
    return profiles.get(2 * index + 1);
  }

  /** The stops of the order's profile, by rising order. */
  List<Trial> orderProfile() {
    int order = objective.order;
    List<Trial> all = new ArrayList<>(lower(order).stops);
    all.addAll(upper(order).stops);
    all.sort(Comparator.comparingDouble(stop -> stop.values[order]));
    return IntStream.range(0, all.size())
        .filter(k -> k == 0 || all.get(k).values[order] > all.get(k - 1).values[order] + 1e-11)
        .mapToObj(all::get)
        .toList();
  }

  private List<Profile> profiles(Trial point, Curvature shape) {
    return Parallel.map(
        "Finding the intervals",
        2 * point.values.length,
        k -> new Profile(objective, point, shape, k / 2, k % 2 == 0 ? -1 : 1));
  }

  private static boolean dips(List<Profile> sides, Trial point) {
    return lowest(sides).misfit < point.misfit - BETTER;
  }

  private static Trial lowest(List<Profile> sides) {
    return sides.stream()
        .flatMap(side -> side.stops.stream())
        .min(Comparator.comparingDouble(stop -> stop.misfit))
        .orElseThrow();
  }
}
