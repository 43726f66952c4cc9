package org.fracepi.solver;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.solver.internal.collocation.Effort;
import org.fracepi.solver.internal.collocation.Piece;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;

/**
 * The error of a whole run, which the control of each step does not bound: over many waves the
 * steps' errors add up, a deep trough amplifies them, and chaos multiplies them. It is measured by
 * solving again, with a tighter tolerance and on other steps.
 */
final class GlobalError {
  /** A run with this many turns in one unknown, six waves, is checked. */
  private static final int MANY_TURNS = 12;

  /** A turn counts once the unknown has come back by this share of its size. */
  private static final double TURN = 0.05;

  /** A trough is deep if an unknown climbs out of it by this factor. */
  private static final double DEEP = 1e4;

  /** A run's error may be this many times the tolerance. */
  private static final double PROMISED = 10;

  private static final double TIGHTER = 0.01;

  /** Below this tolerance rounding is all that is left. */
  private static final double TIGHTEST = 1e-14;

  /** A difference below this share of the largest unknown is rounding. */
  private static final double ROUNDING = 1e-14;

  /** An error this large no longer tells how far off a run is: it has lost track altogether. */
  private static final double LOST = 0.01;

  /** A checked run may be as tight as its estimate, which must then take other steps. */
  private static final int UNUSED_ROUND = 9;

  /** A difference within this share of the time of a restart is put down to that switch. */
  private static final double AT_SWITCH = 1e-9;

  private static final int MOST_COMPARED = 20_000;

  /** The largest difference of two runs, as a share of its unknown's largest value. */
  private record Difference(double size, int unknown, double firstTooLarge, boolean atSwitch) {}

  private GlobalError() {}

  /** Returns a run that meets the tolerance, or the best that can be had, with a warning. */
  static Solution checked(Problem problem, PiecewiseSolution first, double tolerance) {
    if (!isSuspect(first)) {
      return first;
    }
    PiecewiseSolution best = first;
    Difference difference = null;
    double tighter = tolerance;
    for (int round = 1; round <= 2 || tighter > 2 * TIGHTEST; round++) {
      tighter = Math.max(TIGHTEST, tighter * TIGHTER);
      PiecewiseSolution finer;
      try {
        finer = again(problem, first.end(), tighter, round);
      } catch (SolverException e) {
        break;
      }
      difference = between(best, finer, PROMISED * tolerance);
      best = finer;
      if (difference.size <= PROMISED * tolerance) {
        return best;
      }
    }
    return best.withWarning(
        difference == null
            ? "The errors of the steps can add up over this run's many waves, and a tighter run to"
                + " check it could not be made. Shorten the run."
            : warning(problem, difference, tolerance));
  }

  /** Estimates the error of any solver's run, given a tolerance near its own. */
  static double estimate(Problem problem, Solution run, double tolerance) {
    double tighter = Math.max(TIGHTEST, tolerance * TIGHTER);
    double error = between(run, again(problem, run.end(), tighter, UNUSED_ROUND), 0).size;
    while (error > tolerance && tighter > 2 * TIGHTEST) {
      tighter = Math.max(TIGHTEST, tighter * TIGHTER);
      double next = between(run, again(problem, run.end(), tighter, UNUSED_ROUND), 0).size;
      if (next > error / 2) {
        return next;
      }
      error = next;
    }
    return error;
  }

  static Solution finer(Problem problem, double end, double tolerance) {
    return again(problem, end, Math.max(TIGHTEST, tolerance * TIGHTER * TIGHTER), UNUSED_ROUND);
  }

  static double of(Solution run, Solution finer) {
    return between(run, finer, 0).size;
  }

  private static PiecewiseSolution again(Problem problem, double end, double tolerance, int round) {
    return new PiecewiseSolution(problem, end, Effort.checking(tolerance, round));
  }

  private static boolean isSuspect(PiecewiseSolution run) {
    double overall = 0;
    for (int i = 0; i < run.size(); i++) {
      overall = Math.max(overall, Math.abs(run.pieces().get(0).first[i]));
    }
    for (int i = 0; i < run.size(); i++) {
      if (swings(run, i, 1e-9 * overall)) {
        return true;
      }
    }
    return false;
  }

  private static boolean swings(PiecewiseSolution run, int i, double noise) {
    int turns = 0;
    double direction = 0;
    double extreme = run.pieces().get(0).first[i];
    double trough = Double.POSITIVE_INFINITY;
    for (Piece piece : run.pieces()) {
      double value = piece.first[i];
      double change = value - extreme;
      if (change * direction > 0) {
        extreme = value;
      } else if (Math.abs(change) > TURN * Math.abs(extreme) + noise) {
        trough = turns > 1 && change > 0 ? Math.abs(extreme) : trough;
        direction = Math.signum(change);
        extreme = value;
        turns++;
      }
      if (turns > MANY_TURNS || value > DEEP * trough) {
        return true;
      }
    }
    return false;
  }

  private static Difference between(Solution run, Solution finer, double allowed) {
    int size = run.size();
    double[] peaks =
        IntStream.range(0, size).mapToDouble(i -> Numbers.largest(finer.extremes(i))).toArray();
    double rounding = ROUNDING * Numbers.largest(peaks);
    double[] times = run.times();
    // An odd stride meets every place in a step.
    int stride = (times.length / MOST_COMPARED) | 1;
    double worst = 0;
    int unknown = 0;
    double firstTooLarge = run.end();
    double when = 0;
    for (int k = 1; k < times.length; k += stride) {
      Interrupts.check();
      // Between the times of a run it is least accurate, and it has no jump.
      double t = (times[k - 1] + times[k]) / 2;
      for (int i = 0; i < size; i++) {
        double share = (Math.abs(run.value(i, t) - finer.value(i, t)) - rounding) / peaks[i];
        if (share > worst) {
          worst = share;
          unknown = i;
          when = t;
          firstTooLarge = share > allowed ? Math.min(t, firstTooLarge) : firstTooLarge;
        }
      }
    }
    double last = when;
    boolean atSwitch =
        DoubleStream.of(finer.restarts()).anyMatch(t -> Math.abs(t - last) < AT_SWITCH * t);
    return new Difference(worst, unknown, firstTooLarge, atSwitch);
  }

  private static String warning(Problem problem, Difference difference, double tolerance) {
    return ("The tolerance %s is not reached after t = %s: at the tightest tolerances, two runs"
            + " differ by up to %s of the largest value of %s. %s")
        .formatted(
            Numbers.exact(tolerance),
            Numbers.format(difference.firstTooLarge, 3),
            Numbers.format(difference.size, 2),
            problem.name(difference.unknown),
            difference.size > LOST
                ? "The model amplifies the least error, as in chaos. Late in the run, trust the"
                    + " kind of behaviour and not the values."
                : difference.atSwitch
                    ? "That is just after a switch, where the solution moves so steeply that the"
                        + " least error in the switch's time shows."
                    : "Small errors add up over its waves. Shorten the run, or rely on fewer"
                        + " digits.");
  }
}
