package org.fracepi.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.fracepi.control.Descent.Trial;
import org.fracepi.model.Range;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Progress;

/**
 * Finds the best constants, and from them the best schedules.
 *
 * <p><b>Method.</b> Each control is a cubic spline, whose pieces are halved where it has a corner.
 * A control that enters linearly, and keeps to its bounds, then becomes a list of switching times.
 *
 * <p><b>Accuracy.</b> The tested costs are right to 1e-5, and the controls to 3e-3 of their range.
 * The minimum is a local one.
 */
final class Search {
  private static final int FIRST_PIECES = 24;
  private static final int MOST_ROUNDS = 9;

  /** A linear control has jumps, which halving blurs less and less but never resolves. */
  private static final int ROUNDS_BEFORE_SHARPENING = 3;

  /** A spline may jump with the model's rates, unless they do so more often than this. */
  private static final int MOST_JUMPS = 50;

  /** The constants are started from the best of so many values across the bounds. */
  private static final int SCANNED = 9;

  // Gaps, as shares of what is at stake: for a mesh that will be refined, and for the last.
  private static final double ROUGH = 3e-3;
  private static final double FINE = 1e-4;

  /** A larger gap than this is reported. Between it and FINE the cost has long stopped moving. */
  private static final double CONVERGED = 2e-3;

  final Trial constant;
  final Trial best;
  final List<Boolean> linear;
  final boolean converged;

  private final CostIntegral integral;
  private final List<Range> bounds;
  private final double end;
  private final int mostSteps;

  Search(CostIntegral integral, List<Range> bounds, double[] own, double end, int mostSteps) {
    this.integral = integral;
    this.bounds = bounds;
    this.end = end;
    this.mostSteps = mostSteps;
    try (Progress progress = new Progress("Searching for the best schedule")) {
      Trial scanned = scan(own);
      constant =
          descend(scanned.schedules(), scanned.cost(), FINE, () -> progress.update(0)).best();
      linear =
          IntStream.range(0, own.length)
              .mapToObj(k -> integral.isLinearIn(k, constant.run(), constant.schedules()))
              .toList();
      Descent last = refine(progress);
      best = last.best();
      converged = last.gap() + wrongSide(last) <= tolerance(last, constant.cost(), CONVERGED);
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
        Trial trial = Descent.tried(integral, constants);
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

  private Descent refine(Progress progress) {
    double[] jumps =
        integral.modelJumps().length > MOST_JUMPS ? new double[0] : integral.modelJumps();
    List<Schedule> schedules =
        IntStream.range(0, bounds.size())
            .<Schedule>mapToObj(
                k ->
                    Spline.level(
                        bounds.get(k),
                        end,
                        constant.schedules().get(k).applyAsDouble(0),
                        FIRST_PIECES,
                        jumps))
            .toList();
    for (int round = 1; round < MOST_ROUNDS; round++) {
      double done = round / (MOST_ROUNDS + 1.0);
      Descent descent = descend(schedules, constant.cost(), ROUGH, () -> progress.update(done));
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
    return descend(schedules, constant.cost(), FINE, () -> progress.update(0.9));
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
  private Descent sharpened(Descent rough, Runnable report) {
    Descent found = descend(rough.best().schedules(), constant.cost(), FINE, report);
    for (int k = 0; k < bounds.size(); k++) {
      Optional<Switches> switches =
          Switches.following(
              found.marginal().rule, found.marginal().atNodes[k], bounds.get(k), end);
      boolean singular =
          Arc.of(found.best().schedules().get(k), bounds.get(k), end).stream()
              .anyMatch(arc -> arc.isLong(end));
      if (linear.get(k) && !singular && switches.isPresent()) {
        List<Schedule> schedules = new ArrayList<>(found.best().schedules());
        schedules.set(k, switches.get());
        Descent sharp = descend(schedules, constant.cost(), FINE, report);
        boolean better =
            sharp.best().cost() <= found.best().cost() + tolerance(sharp, constant.cost(), FINE)
                && wrongSide(sharp) <= tolerance(sharp, constant.cost(), CONVERGED);
        found = better ? sharp : found;
      }
    }
    return found;
  }

  private Descent descend(List<Schedule> start, double baseline, double gap, Runnable report) {
    Descent descent = new Descent(integral, start);
    for (int step = 0;
        step < mostSteps && descent.gap() > tolerance(descent, baseline, gap) && descent.step();
        step++) {
      report.run();
    }
    return descent;
  }

  /** A share of what is at stake: the gain over a baseline, or a little of the cost itself. */
  private static double tolerance(Descent descent, double baseline, double share) {
    double cost = descent.best().cost();
    return share * Math.max(Math.abs(baseline - cost), 0.01 * Math.abs(cost));
  }

  /** What switches that are missing would gain: a knob's gradient cannot see them. */
  private double wrongSide(Descent descent) {
    CostIntegral.Marginal marginal = descent.marginal();
    double gain = 0;
    for (int k = 0; k < bounds.size(); k++) {
      if (descent.best().schedules().get(k) instanceof Switches switches) {
        for (int node = 0; node < marginal.atNodes[k].length; node++) {
          double slope = marginal.atNodes[k][node];
          double better = slope > 0 ? bounds.get(k).low() : bounds.get(k).high();
          gain +=
              marginal.rule.weights().get(node)
                  * slope
                  * (switches.applyAsDouble(marginal.rule.nodes().get(node)) - better);
        }
      }
    }
    return gain;
  }

  private static long knobCount(List<Schedule> schedules) {
    return schedules.stream().flatMap(each -> Arrays.stream(each.knobs())).count();
  }
}
