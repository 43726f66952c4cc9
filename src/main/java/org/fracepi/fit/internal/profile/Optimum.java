package org.fracepi.fit.internal.profile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.fit.Interval;
import org.fracepi.fit.internal.likelihood.Curvature;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Precision;
import org.fracepi.fit.internal.likelihood.Trial;
import org.fracepi.fit.internal.search.BoundedDescent;
import org.fracepi.fit.internal.search.Explanation;
import org.fracepi.fit.internal.search.MultiStartSearch;
import org.fracepi.support.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * The best point of a fit, the best at order 1, and the profiles.
 *
 * <p>Every piece of the region under the threshold holds a valley. So each interval is carried on
 * from any point beyond its end that the starts, or the other profiles, found to fit.
 */
public final class Optimum {
  private static final int MOST_RESTARTS = 3;
  private static final int MOST_WIDENINGS = 3;

  public final Objective objective;
  public final Trial best;
  public final Curvature curvature;

  /** The best point at order 1, if the order is estimated. */
  public final @Nullable Trial ordinary;

  /** Where the searches ended, within the bounds. */
  final List<Trial> ends;

  public final boolean converged;

  /** The lower and the upper side for each unknown in turn. */
  private final List<Profile> profiles;

  private Optimum(Objective objective, Trial start, @Nullable Trial atOne, List<Trial> reached) {
    this.objective = objective;
    List<Trial> all = new ArrayList<>();
    Stream.concat(Stream.concat(Stream.of(start), Stream.ofNullable(atOne)), reached.stream())
        .filter(end -> end.isFeasible() && objective.allows(end.values))
        .forEach(end -> all.add(objective.at(end.values, Precision.PROFILE)));
    Trial point = start;
    Curvature shape = new Curvature(objective, point);
    List<Profile> sides = profiles(point, shape, all, point.settled);
    for (int k = 1; k <= MOST_RESTARTS && point.settled && dips(sides); k++) {
      point =
          BoundedDescent.from(
              objective, Trial.best(stops(sides)).values, Objective.NONE, Precision.FINE);
      shape = new Curvature(objective, point);
      sides = profiles(point, shape, all, point.settled && k < MOST_RESTARTS);
    }
    ends = List.copyOf(all);
    best = point;
    curvature = shape;
    profiles = sides;
    converged =
        point.settled
            && !dips(sides)
            && all.stream().noneMatch(end -> end.misfit < best.misfit - Profile.BETTER);
    ordinary = atOne == null ? null : point.values[objective.order] == 1 ? point : bestAtOne(atOne);
  }

  /** Searches from many starts. */
  public static Optimum of(Objective objective, int starts, long seed) {
    int order = objective.order;
    if (order == Objective.NONE) {
      var search = new MultiStartSearch(objective, false, starts, seed, List.of());
      return new Optimum(objective, search.best, null, search.ends);
    }
    var plain = new MultiStartSearch(objective, true, starts, seed, List.of());
    double highest = objective.unknowns.get(order).high;
    var search =
        new MultiStartSearch(
            objective, false, starts, seed, List.of(plain.best.with(order, highest)));
    Trial point = search.best;
    Trial nearby = BoundedDescent.from(objective, point.with(order, 1), order, Precision.FINE);
    Trial atOne = nearby.misfit < plain.best.misfit - MultiStartSearch.TIE ? nearby : plain.best;
    // Where memory gains nothing, the estimate is the bound itself and not 0.9999999.
    if (highest == 1 && atOne.misfit <= point.misfit + MultiStartSearch.TIE) {
      point = BoundedDescent.from(objective, atOne.values, Objective.NONE, Precision.FINE);
      point = atOne.misfit <= point.misfit + MultiStartSearch.TIE ? atOne : point;
    }
    return new Optimum(
        objective, point, atOne, Stream.concat(search.ends.stream(), plain.ends.stream()).toList());
  }

  /** Adds the profiles to a best point that is already known. */
  public static Optimum around(Explanation found) {
    return new Optimum(found.objective, found.best, null, found.known);
  }

  Profile lower(int index) {
    return profiles.get(2 * index);
  }

  Profile upper(int index) {
    return profiles.get(2 * index + 1);
  }

  public Interval interval(int index) {
    return new Interval(lower(index).end, upper(index).end);
  }

  /** Every point met that fits within the threshold. */
  public List<Trial> fitting() {
    return fitting(best, curvature, ends, profiles);
  }

  /** The stops of the order's profile, by rising order. */
  public List<Trial> orderProfile() {
    int order = objective.order;
    List<Trial> all = new ArrayList<>(lower(order).stops);
    all.addAll(upper(order).stops);
    all.sort(
        Comparator.<Trial>comparingDouble(stop -> stop.values[order])
            .thenComparingDouble(stop -> stop.misfit));
    return IntStream.range(0, all.size())
        .filter(k -> k == 0 || all.get(k).values[order] > all.get(k - 1).values[order] + 1e-11)
        .mapToObj(all::get)
        .toList();
  }

  /** A profile may have met a better point at order 1 than the search did. */
  private Trial bestAtOne(Trial searched) {
    int order = objective.order;
    return stops(profiles).stream()
        .filter(stop -> stop.values[order] == 1 && stop.misfit < searched.misfit - Profile.BETTER)
        .min(Comparator.comparingDouble(stop -> stop.misfit))
        .map(stop -> BoundedDescent.from(objective, stop.values, order, Precision.FINE))
        .orElse(searched);
  }

  /** If a restart may follow, the work ends as soon as a better point turns up. */
  private List<Profile> profiles(Trial point, Curvature shape, List<Trial> known, boolean restart) {
    String label = "Finding the intervals";
    List<Profile> sides =
        Parallel.map(
            label,
            2 * point.values.length,
            k -> new Profile(objective, point, shape, k / 2, k % 2 == 0 ? -1 : 1, restart));
    for (int round = 0; round < MOST_WIDENINGS && !(restart && dips(sides)); round++) {
      List<Trial> fitting = fitting(point, shape, known, sides);
      if (!Parallel.map(label, sides.size(), k -> sides.get(k).widen(fitting)).contains(true)) {
        break;
      }
    }
    List<Trial> fitting = fitting(point, shape, known, sides);
    sides.forEach(side -> side.cover(fitting));
    return sides;
  }

  private static List<Trial> fitting(
      Trial point, Curvature shape, List<Trial> known, List<Profile> sides) {
    return Stream.concat(known.stream(), stops(sides).stream())
        .filter(each -> each.misfit <= point.misfit + shape.threshold)
        .toList();
  }

  private static boolean dips(List<Profile> sides) {
    return sides.stream().anyMatch(Profile::dips);
  }

  private static List<Trial> stops(List<Profile> sides) {
    return sides.stream().flatMap(side -> side.stops.stream()).toList();
  }
}
