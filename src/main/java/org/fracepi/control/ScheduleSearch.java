package org.fracepi.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fracepi.model.Range;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Progress;

/**
 * Finds the best constants, and from them the best schedules.
 *
 * <p><b>Method.</b> Each control is a cubic spline, whose pieces are halved where it has a corner.
 * A control that enters linearly, and keeps to its bounds, then becomes a list of switching times.
 * While the result fails the test of {@link Optimality}, pieces are halved where it fails most.
 *
 * <p><b>Accuracy.</b> The tested costs are right to 1e-5, and the controls to 3e-3 of their range.
 * The minimum is a local one.
 */
final class ScheduleSearch {
  private static final int FIRST_PIECES = 24;
  private static final int MOST_ROUNDS = 9;

  private static final int MOST_REPAIRS = 5;

  /** A linear control has jumps, which halving blurs less and less but never resolves. */
  private static final int ROUNDS_BEFORE_SHARPENING = 3;

  /** A spline may jump with the model's rates, unless they do so more often than this. */
  private static final int MOST_JUMPS = 50;

  /** The constants are started from the best of so many values across the bounds. */
  private static final int SCANNED = 9;

  // Gaps, as shares of what is at stake: for a mesh that will be refined, and for the last.
  private static final double ROUGH = 3e-3;
  private static final double FINE = 1e-4;

  // The shortfalls that pass, as such shares. A linear control's is of first order in its error.
  private static final double OPTIMAL = 2e-5;
  private static final double OPTIMAL_IF_LINEAR = 2e-3;

  final Trial constant;
  final Trial best;
  final List<Boolean> linear;
  final boolean converged;

  /** Whether more steps would have moved it further. */
  final boolean cutShort;

  private final CostIntegral integral;
  private final List<Range> bounds;
  private final double end;
  private final int mostSteps;

  ScheduleSearch(
      CostIntegral integral, List<Range> bounds, double[] own, double end, int mostSteps) {
    this.integral = integral;
    this.bounds = bounds;
    this.end = end;
    this.mostSteps = mostSteps;
    try (Progress progress = new Progress("Searching for the best schedule")) {
      Trial scanned = scan(own);
      refuseRunaway(scanned, false);
      BoundedQuasiNewton level =
          descend(scanned.schedules(), scanned, FINE, () -> progress.update(0));
      constant = level.best();
      linear =
          IntStream.range(0, own.length).mapToObj(k -> integral.isLinearIn(k, constant)).toList();
      BoundedQuasiNewton last = repair(refine(firstSplines(level), progress), progress);
      best = last.best();
      refuseRunaway(best, last.taken() < mostSteps);
      Optimality test = optimality(last);
      integral.confirm(best, stake(best, constant, test.swing));
      converged =
          excess(best, test) <= 1
              && IntStream.range(0, own.length)
                  .noneMatch(k -> mayBeImpulse(k, best.schedules().get(k)));
      cutShort = last.taken() == mostSteps;
    }
  }

  private Trial scan(double[] own) {
    Trial lowest = null;
    NoAnswerException failure = new NoAnswerException("No constant control gives a finite cost.");
    for (int place = -1; place < SCANNED; place++) {
      List<Schedule> constants = new ArrayList<>();
      for (int k = 0; k < own.length; k++) {
        Range range = bounds.get(k);
        double across = range.low() + (range.high() - range.low()) * place / (SCANNED - 1);
        double value = place < 0 || !Double.isFinite(across) ? own[k] : across;
        constants.add(
            Spline.constant(range, end, Math.max(range.low(), Math.min(range.high(), value))));
      }
      try {
        Trial trial = Trial.of(integral, constants);
        lowest = lowest == null || trial.cost() < lowest.cost() ? trial : lowest;
      } catch (NoAnswerException unsolvable) {
        failure = unsolvable;
      }
    }
    if (lowest == null) {
      throw failure;
    }
    return lowest;
  }

  private List<Schedule> firstSplines(BoundedQuasiNewton level) {
    double[] jumps =
        integral.modelJumps().length > MOST_JUMPS ? new double[0] : integral.modelJumps();
    double[][] lost = optimality(level).shortfalls;
    return IntStream.range(0, bounds.size())
        .<Schedule>mapToObj(
            k ->
                Spline.level(bounds.get(k), end, bestConstant(k), FIRST_PIECES, jumps)
                    .refined(level.marginal().rule, lost[k], Double.POSITIVE_INFINITY))
        .toList();
  }

  double bestConstant(int control) {
    return constant.schedules().get(control).applyAsDouble(0);
  }

  private BoundedQuasiNewton refine(List<Schedule> first, Progress progress) {
    List<Schedule> schedules = first;
    for (int round = 1; round < MOST_ROUNDS; round++) {
      double done = round / (MOST_ROUNDS + 1.0);
      BoundedQuasiNewton descent = descend(schedules, constant, ROUGH, () -> progress.update(done));
      refuseRunaway(descent.best(), false);
      if (round == ROUNDS_BEFORE_SHARPENING && linear.contains(true)) {
        descent = sharpened(descent, () -> progress.update(done));
      }
      List<Schedule> found = descent.best().schedules();
      schedules = refined(found, round);
      if (knobCount(schedules) == knobCount(found)
          && (round >= ROUNDS_BEFORE_SHARPENING || !linear.contains(true))) {
        break;
      }
    }
    return descend(schedules, constant, FINE, () -> progress.update(0.9));
  }

  private List<Schedule> refined(List<Schedule> schedules, int round) {
    return IntStream.range(0, schedules.size())
        .mapToObj(
            k ->
                schedules.get(k) instanceof Spline spline
                        && (!linear.get(k) || round < ROUNDS_BEFORE_SHARPENING)
                    ? spline.refined()
                    : schedules.get(k))
        .toList();
  }

  /** With switches in place of each linear control's spline, where that is cheaper and optimal. */
  private BoundedQuasiNewton sharpened(BoundedQuasiNewton rough, Runnable report) {
    BoundedQuasiNewton found = descend(rough.best().schedules(), constant, FINE, report);
    for (int k = 0; k < bounds.size(); k++) {
      Optional<BangBang> switches =
          BangBang.following(
              found.marginal().rule, found.marginal().atNodes[k], bounds.get(k), end);
      boolean singular =
          Arc.of(found.best().schedules().get(k), bounds.get(k), end).stream()
              .anyMatch(arc -> arc.isLong(end));
      if (linear.get(k) && !singular && switches.isPresent()) {
        BoundedQuasiNewton sharp =
            descend(found.best().replacing(k, switches.get()), constant, FINE, report);
        Optimality test = optimality(sharp);
        double stake = stake(sharp.best(), constant, test.swing);
        boolean better =
            sharp.best().cost() <= found.best().cost() + FINE * stake + found.best().noise()
                && test.shortfall(k) <= OPTIMAL_IF_LINEAR * stake;
        found = better ? sharp : found;
      }
    }
    return found;
  }

  private BoundedQuasiNewton descend(
      List<Schedule> start, Trial baseline, double gap, Runnable report) {
    BoundedQuasiNewton descent = new BoundedQuasiNewton(integral, start);
    double swing = optimality(descent).swing;
    while (descent.taken() < mostSteps
        && descent.gap() > gap * stake(descent.best(), baseline, swing)
        && descent.step()) {
      report.run();
    }
    return descent;
  }

  /**
   * The gain over a baseline, or else a little of that part of the cost which the controls move.
   */
  private static double stake(Trial trial, Trial baseline, double swing) {
    return Math.max(
        baseline.cost() - trial.cost() - trial.noise(),
        0.01 * Math.min(swing, Math.max(1e-4 * swing, Math.abs(trial.cost()))));
  }

  private Optimality optimality(BoundedQuasiNewton descent) {
    return new Optimality(descent.marginal(), bounds, descent.best().schedules());
  }

  /** The largest shortfall of a control, as a multiple of what passes. */
  private double excess(Trial trial, Optimality test) {
    return IntStream.range(0, bounds.size())
        .mapToDouble(k -> test.shortfall(k) == 0 ? 0 : test.shortfall(k) / allowed(k, trial, test))
        .max()
        .orElseThrow();
  }

  /** A Hamiltonian that is a straight line in a control has no least value without a bound. */
  boolean mayBeImpulse(int control, Schedule schedule) {
    Range range = bounds.get(control);
    return linear.get(control)
        && Double.isInfinite(range.high() - range.low())
        && !schedule.isConstant();
  }

  private double allowed(int control, Trial trial, Optimality test) {
    return (linear.get(control) ? OPTIMAL_IF_LINEAR : OPTIMAL) * stake(trial, constant, test.swing);
  }

  /** Halves pieces where the test of optimality fails, for as long as that helps. */
  private BoundedQuasiNewton repair(BoundedQuasiNewton start, Progress progress) {
    BoundedQuasiNewton last = start;
    double before = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MOST_REPAIRS && last.taken() < mostSteps; round++) {
      Optimality test = optimality(last);
      double excess = excess(last.best(), test);
      if (excess <= 1 || excess > 0.75 * before) {
        break;
      }
      before = excess;
      last = descend(halvedWhereShort(last, test), constant, FINE, () -> progress.update(0.95));
    }
    return last;
  }

  private List<Schedule> halvedWhereShort(BoundedQuasiNewton descent, Optimality test) {
    List<Schedule> finer = new ArrayList<>(descent.best().schedules());
    for (int k = 0; k < finer.size(); k++) {
      double allowed = allowed(k, descent.best(), test);
      if (test.shortfall(k) > allowed && finer.get(k) instanceof Spline spline) {
        finer.set(
            k,
            spline.refined(
                descent.marginal().rule, test.shortfalls[k], allowed / spline.knobs().length));
      }
    }
    return finer;
  }

  private void refuseRunaway(Trial trial, boolean atRest) {
    for (int k = 0; k < bounds.size(); k++) {
      Runaway.refuse(integral, trial, k, bounds.get(k), atRest);
    }
  }

  private static long knobCount(List<Schedule> schedules) {
    return schedules.stream().flatMap(each -> Arrays.stream(each.knobs())).count();
  }
}
