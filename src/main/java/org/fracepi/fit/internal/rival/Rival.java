package org.fracepi.fit.internal.rival;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Precision;
import org.fracepi.fit.internal.likelihood.Trial;
import org.fracepi.fit.internal.likelihood.Unknown;
import org.fracepi.fit.internal.profile.Optimum;
import org.fracepi.fit.internal.search.BoundedDescent;
import org.fracepi.fit.internal.search.Explanation;
import org.fracepi.fit.internal.series.Observed;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * The plain explanation that memory has to beat: order 1, with transmission changing once.
 *
 * <p><b>Method.</b> The likelihood has many shallow valleys along the time of the change. So that
 * time is held at points spread over the rows while the rest descends, from the best fit at order 1
 * and from the best with a free order. The best few ends, and the times beside the very best, then
 * descend with the time free.
 *
 * <p><b>Cost.</b> About 25 descents, all at order 1, where a solve is cheapest.
 *
 * @param fit null if the model has no transmission, or if there is an obstacle
 * @param obstacle why a model with transmission has no such fit, as a sentence; otherwise empty
 */
public record Rival(@Nullable Explanation fit, String obstacle) {
  private static final int TIMES_TRIED = 8;
  private static final int ENDS_FREED = 3;

  /** The factor that starts beside the estimates with a free order: memory mimics a fall. */
  private static final double LIKELY_FALL = 0.6;

  public static Rival to(Optimum optimum, Trial ordinary) {
    Objective free = optimum.objective;
    try {
      Change change = Change.of(free.model, free.end).orElse(null);
      if (change == null || free.points <= free.unknowns.size() + 2) {
        return new Rival(null, change == null ? "" : "There are too few points.");
      }
      Objective objective = objective(free, change);
      return new Rival(
          search(objective, ordinary.without(free.order), optimum.best.without(free.order)), "");
    } catch (IllegalArgumentException | NoAnswerException refused) {
      return new Rival(null, String.valueOf(refused.getMessage()));
    }
  }

  /** The unknowns are those of the free fit without the order, then the factor and the time. */
  private static Objective objective(Objective free, Change change) {
    Model model = change.model();
    List<Unknown> unknowns = new ArrayList<>(free.unknowns);
    unknowns.remove(free.order);
    unknowns.add(Unknown.factor(change.factor));
    unknowns.add(Unknown.time(change.time, free.end));
    List<Observed> data =
        free.data.stream().map(each -> each.measuredAs(change.measure(each.name))).toList();
    return new Objective(model, data, unknowns, free.noise, free.mostSteps).after(change);
  }

  private static Explanation search(Objective objective, double[] ordinary, double[] free) {
    String label = "Fitting a change in transmission";
    int time = objective.unknowns.size() - 1;
    double[] rows =
        objective.data.stream()
            .flatMapToDouble(each -> Arrays.stream(each.times))
            .sorted()
            .toArray();
    List<double[]> starts = new ArrayList<>();
    for (int k = 0; k < TIMES_TRIED; k++) {
      double at = rows[(int) (rows.length * (k + 0.5) / (TIMES_TRIED + 1))];
      starts.add(joined(ordinary, 1, at));
      starts.add(joined(free, LIKELY_FALL, at));
    }
    List<Trial> ends = new ArrayList<>(descend(label, objective, starts, time));
    List<double[]> best =
        ends.stream()
            .sorted(Comparator.comparingDouble(end -> end.misfit))
            .filter(
                end ->
                    ends.stream()
                        .noneMatch(
                            o -> o.values[time] == end.values[time] && o.misfit < end.misfit))
            .limit(ENDS_FREED)
            .map(end -> end.values)
            .toList();
    ends.addAll(descend(label, objective, best, Objective.NONE));
    Trial leader = Trial.best(ends);
    double aside = objective.end / (3 * TIMES_TRIED);
    List<double[]> beside =
        DoubleStream.of(-aside, aside)
            .map(step -> Math.max(0, Math.min(objective.end, leader.values[time] + step)))
            .mapToObj(at -> leader.with(time, at))
            .toList();
    ends.addAll(descend(label, objective, beside, Objective.NONE));
    Trial point =
        BoundedDescent.from(objective, Trial.best(ends).values, Objective.NONE, Precision.FINE);
    if (!point.isFeasible()) {
      throw new NoAnswerException("The model cannot be solved with it.");
    }
    return new Explanation(Explanation.CHANGE, objective, point, ends);
  }

  private static List<Trial> descend(
      String label, Objective objective, List<double[]> starts, int held) {
    return Parallel.map(
        label,
        starts.size(),
        k -> BoundedDescent.from(objective, starts.get(k), held, Precision.ROUGH));
  }

  private static double[] joined(double[] others, double factor, double time) {
    return DoubleStream.concat(Arrays.stream(others), DoubleStream.of(factor, time)).toArray();
  }
}
