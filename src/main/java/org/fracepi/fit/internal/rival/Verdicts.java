package org.fracepi.fit.internal.rival;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.fracepi.fit.Interval;
import org.fracepi.fit.MemoryVerdict;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.ResidualChecks;
import org.fracepi.fit.internal.likelihood.RunningTotals;
import org.fracepi.fit.internal.profile.Optimum;
import org.fracepi.fit.internal.search.Explanation;
import org.fracepi.fit.internal.series.Observed;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/** Weighs the free order against order 1 and against the rival, and words the outcome. */
public final class Verdicts {
  /** An interval that reaches below this order leaves room for strong memory. */
  private static final double WEAK_BELOW = 0.9;

  /** The lead in AIC by which memory must beat the rival, which pays for one unknown more. */
  private static final double LEAD_OF_MEMORY = 1;

  /** The rival needs more, since its search over times also fits the noise. */
  private static final double LEAD_OF_A_CHANGE = 4;

  /**
   * A change at a time of the fit's own choosing gains by chance more than one fixed unknown does.
   * The 5% point is about 9 in −2 log L (Andrews, 1993), which is this multiple of 3.84.
   */
  private static final double CHANCE_OF_A_CHANGE = 2.3;

  public final MemoryVerdict verdict;

  /** The explanation that wins; null if none does, or if the data support no verdict. */
  public final @Nullable Explanation winner;

  private final Optimum optimum;
  private final Explanation free;
  private final Explanation ordinary;
  private final @Nullable Explanation rival;
  private final double order;
  private final Interval interval;

  private record Outcome(@Nullable Explanation winner, String sentence) {}

  public Verdicts(Optimum optimum, Explanation free, Explanation ordinary, Rival tried) {
    this.optimum = optimum;
    this.free = free;
    this.ordinary = ordinary;
    rival = tried.fit();
    order = optimum.best.values[free.objective.order];
    interval = optimum.interval(free.objective.order);
    Outcome outcome = weigh(tried.obstacle());
    String doubt = doubt(outcome.winner != null ? outcome.winner : lowest());
    winner = doubt.isEmpty() ? outcome.winner : null;
    String head = doubt.isEmpty() ? outcome.sentence : "There is no verdict on memory: " + doubt;
    verdict =
        new MemoryVerdict(
            free.equals(winner),
            gain() - 2,
            ordinary.objective.model(ordinary.best.values),
            head + " " + aics() + caveat());
  }

  public static String oneDecimal(double value) {
    return String.format(Locale.ROOT, "%.1f", value);
  }

  /** The rival's change in words: "transmission (beta) falls by 20% at t = 20". */
  public static String change(Explanation rival) {
    double[] values = rival.best.values;
    double factor = values[values.length - 2];
    Objective.Variant change = rival.objective.change;
    return "%s %s at t = %s"
        .formatted(
            change == null ? "transmission" : change.subject(),
            factor >= 2
                ? "rises by a factor of " + Numbers.format(factor, 3)
                : (factor > 1 ? "rises by " : "falls by ")
                    + Numbers.format(100 * Math.abs(factor - 1), 2)
                    + "%",
            Numbers.format(values[values.length - 1], 3));
  }

  private Outcome weigh(String obstacle) {
    String best = "the best order is " + Numbers.format(order, order > 0.999 ? 8 : 4);
    boolean changed =
        rival != null && isNeeded(rival) && rival.aic() < free.aic() - LEAD_OF_A_CHANGE;
    if (rival != null && changed) {
      return new Outcome(
          rival,
          "The data %s, and favour a change in transmission: order 1 fits best if %s.%s"
              .formatted(
                  order == 1 ? "need no memory" : "do not show memory",
                  change(rival),
                  interval.contains(1)
                      ? ""
                      : " The order's interval assumes that nothing changed, so it is no evidence"
                          + " of memory."));
    }
    if (!optimum.curvature.fixes(free.objective.order)) {
      return new Outcome(
          null, "These data cannot tell whether there is memory: they do not fix the order.");
    }
    if (orderOneFits()) {
      String room =
          gain() >= 0 && interval.low() < WEAK_BELOW
              ? " Nor do they rule it out: orders down to %s fit too."
                  .formatted(Numbers.format(interval.low(), 2))
              : "";
      return new Outcome(
          ordinary,
          order == 1
              ? "The data need no memory: %s.%s".formatted(best, room)
              : "The data do not show memory: %s, but order 1 fits %s.%s"
                  .formatted(best, gain() < 0 ? "better" : "within the noise", room));
    }
    if (!obstacle.isEmpty()) {
      return new Outcome(
          null,
          "These data cannot tell whether there is memory: %s, but a change in transmission could not be tried in its place. %s"
              .formatted(best, obstacle));
    }
    if (rival == null) {
      return new Outcome(
          free,
          "The data favour memory: %s. The model has no transmission, so no change in it was tried."
              .formatted(best));
    }
    return rival.aic() > free.aic() + LEAD_OF_MEMORY
        ? new Outcome(
            free,
            "The data favour memory: %s, and it beats order 1 both with and without a change in transmission."
                .formatted(best))
        : new Outcome(
            null,
            "The data cannot tell memory from a change in transmission: %s, but order 1 fits about as well if %s. The order's interval assumes that nothing changed."
                .formatted(best, change(rival)));
  }

  /** The interval decides, so that the two agree; unless the user's bounds keep it from 1. */
  private boolean orderOneFits() {
    return free.objective.unknowns.get(free.objective.order).high == 1
        ? interval.contains(1)
        : gain() <= optimum.curvature.threshold;
  }

  private boolean isNeeded(Explanation changing) {
    Objective objective = changing.objective;
    return ordinary.best.misfit - changing.best.misfit
        > CHANCE_OF_A_CHANGE
            * objective.noise.threshold(objective.points, objective.unknowns.size());
  }

  /** Why the likelihoods cannot be compared, if they cannot. */
  private String doubt(Explanation leader) {
    Objective objective = free.objective;
    for (Observed series : objective.data) {
      if (RunningTotals.holds(series, objective.model(free.best.values))) {
        return "'%s' is a running total, and running totals support no verdict, since each row repeats the errors before it. Fit the new cases."
            .formatted(series.name);
      }
    }
    if (ResidualChecks.hasStreaks(leader.objective, leader.best)) {
      return "the residuals run in streaks even for the best explanation ('%s'), and streaky residuals support no verdict, since the model misses something."
          .formatted(leader.label);
    }
    boolean settled = optimum.converged && ordinary.best.settled;
    return settled && (rival == null || rival.best.settled || !leader.equals(free))
        ? ""
        : "a search has not converged. Estimate fewer values, or allow more steps(n).";
  }

  /** Noise of another kind than was assumed makes the gaps in AIC look larger than they are. */
  private String caveat() {
    return winner == null
            || winner.equals(ordinary)
            || ResidualChecks.warnings(winner.objective, winner.best).isEmpty()
        ? ""
        : " But the residuals are not the noise that was assumed, so the winner may only be making up for something else: see the warnings%s."
            .formatted(winner.equals(free) ? "" : " of rival()");
  }

  private Explanation lowest() {
    return (rival == null ? List.of(ordinary, free) : List.of(ordinary, free, rival))
        .stream().min(Comparator.comparingDouble(Explanation::aic)).orElseThrow();
  }

  private double gain() {
    return ordinary.best.misfit - free.best.misfit;
  }

  private String aics() {
    return "AIC is %s with a free order%s %s at order 1%s (lower is better)."
        .formatted(
            oneDecimal(free.aic()),
            rival == null ? " and" : ",",
            oneDecimal(ordinary.aic()),
            rival == null ? "" : " and " + oneDecimal(rival.aic()) + " at order 1 with a change");
  }
}
