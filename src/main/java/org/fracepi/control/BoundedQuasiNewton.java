package org.fracepi.control;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.fracepi.control.Schedule.Knob;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/**
 * Lowers the cost by moving the schedules' knobs within their bounds: limited-memory BFGS on the
 * knobs that no bound holds, with each step projected back. Knobs are weighted by the time that
 * they span, so the number of steps hardly grows with their number. Where a step's gain is lost in
 * the cost's noise, as under a large fixed cost, it is read from the gradients.
 */
final class BoundedQuasiNewton {
  private static final int REMEMBERED_STEPS = 12;
  private static final int MOST_CUTS = 25;

  /** The share of the promised gain that a step must deliver. */
  private static final double ARMIJO = 1e-4;

  /** The first step moves no knob by more than this share of its reach. */
  private static final double FIRST_STEP = 0.2;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Step(double[] moved, double[] change) {}

  private final CostIntegral integral;
  private final Knob[] knobs;
  private final Deque<Step> steps = new ArrayDeque<>();
  private Trial best;
  private double[] place;
  private CostIntegral.Marginal marginal;
  private double[] gradient;
  private int taken;

  BoundedQuasiNewton(CostIntegral integral, List<Schedule> start) {
    this.integral = integral;
    knobs = start.stream().flatMap(each -> Arrays.stream(each.knobs())).toArray(Knob[]::new);
    place = Arrays.stream(knobs).mapToDouble(Knob::value).toArray();
    best = Trial.of(integral, start);
    marginal = integral.new Marginal(start, best.run());
    gradient = marginal.gradient();
  }

  Trial best() {
    return best;
  }

  int taken() {
    return taken;
  }

  CostIntegral.Marginal marginal() {
    return marginal;
  }

  /** What moving every knob by its reach would gain, to first order. It is 0 at a minimum. */
  double gap() {
    double gap = 0;
    for (int j = 0; j < knobs.length; j++) {
      double room = gradient[j] > 0 ? place[j] - knobs[j].low() : knobs[j].high() - place[j];
      double unbounded = Double.isFinite(room) ? 0 : Math.abs(place[j]);
      gap += Math.abs(gradient[j]) * Math.min(room, Math.max(knobs[j].reach(), unbounded));
    }
    return gap;
  }

  /** Takes one step, and says whether it found one. */
  boolean step() {
    if (search(direction())) {
      return true;
    }
    boolean remembered = !steps.isEmpty();
    steps.clear();
    return remembered && search(direction());
  }

  private boolean search(double[] direction) {
    double length = 1;
    for (int cut = 0; cut < MOST_CUTS; cut++) {
      Interrupts.check();
      double[] next = new double[place.length];
      double[] moved = new double[place.length];
      for (int j = 0; j < next.length; j++) {
        next[j] =
            Math.max(knobs[j].low(), Math.min(knobs[j].high(), place[j] + length * direction[j]));
        moved[j] = next[j] - place[j];
      }
      double promised = Numbers.dot(gradient, moved);
      Trial trial = promised < 0 ? at(next).orElse(null) : null;
      double change = trial == null ? -promised : trial.cost() - best.cost();
      if (trial != null && change <= ARMIJO * promised + best.noise()) {
        CostIntegral.Marginal there;
        try {
          there = integral.new Marginal(trial.schedules(), trial.run());
        } catch (NoAnswerException noAdjoint) {
          return false;
        }
        double[] fresh = there.gradient();
        change = change < -best.noise() ? change : (promised + Numbers.dot(fresh, moved)) / 2;
        if (change <= ARMIJO * promised) {
          remember(moved, fresh);
          taken++;
          best = trial;
          place = next;
          marginal = there;
          gradient = fresh;
          return true;
        }
      }
      // The lowest point of the parabola through what is known, within reason.
      length *=
          Math.max(0.1, Math.min(0.5, promised < 0 ? promised / (2 * (promised - change)) : 0.25));
    }
    return false;
  }

  private void remember(double[] moved, double[] fresh) {
    double[] change = new double[fresh.length];
    Arrays.setAll(change, j -> fresh[j] - gradient[j]);
    steps.addFirst(new Step(moved, change));
    if (steps.size() > REMEMBERED_STEPS) {
      steps.removeLast();
    }
  }

  private Optional<Trial> at(double[] values) {
    List<Schedule> schedules = new ArrayList<>();
    int from = 0;
    for (Schedule each : best.schedules()) {
      int to = from + each.knobs().length;
      schedules.add(each.with(Arrays.copyOfRange(values, from, to)));
      from = to;
    }
    return Trial.ifSolvable(integral, schedules);
  }

  /** Nocedal's two loops, over the knobs that are free to move downhill. */
  private double[] direction() {
    double[] downhill = free(gradient);
    Arrays.setAll(downhill, j -> -downhill[j]);
    List<Step> usable =
        steps.stream()
            .map(step -> new Step(free(step.moved()), free(step.change())))
            .filter(step -> Numbers.dot(step.moved(), step.change()) > 0)
            .toList();
    double[] shares = new double[usable.size()];
    for (int k = 0; k < shares.length; k++) {
      Step step = usable.get(k);
      shares[k] = Numbers.dot(step.moved(), downhill) / Numbers.dot(step.moved(), step.change());
      add(downhill, -shares[k], step.change());
    }
    double[] direction = weighted(downhill);
    double scale = usable.isEmpty() ? firstScale(direction) : secantScale(usable.get(0));
    Arrays.setAll(direction, j -> scale * direction[j]);
    for (int k = shares.length - 1; k >= 0; k--) {
      Step step = usable.get(k);
      double share =
          Numbers.dot(step.change(), direction) / Numbers.dot(step.moved(), step.change());
      add(direction, shares[k] - share, step.moved());
    }
    return direction;
  }

  /** Where the cost has shown no upward curve, each step is bolder than the last. */
  private double firstScale(double[] direction) {
    double longest = Double.MIN_NORMAL;
    for (int j = 0; j < direction.length; j++) {
      longest = Math.max(longest, Math.abs(direction[j]) / knobs[j].reach());
    }
    return FIRST_STEP * Math.pow(2, steps.size()) / longest;
  }

  private double secantScale(Step last) {
    return Numbers.dot(last.moved(), last.change())
        / Numbers.dot(last.change(), weighted(last.change()));
  }

  private double[] weighted(double[] slopes) {
    double[] weighted = new double[slopes.length];
    Arrays.setAll(weighted, j -> slopes[j] * knobs[j].reach() * knobs[j].reach() / knobs[j].span());
    return weighted;
  }

  /** A copy with 0 for each knob that the gradient presses against a bound. */
  private double[] free(double[] values) {
    double[] free = new double[values.length];
    Arrays.setAll(
        free,
        j -> place[j] == (gradient[j] > 0 ? knobs[j].low() : knobs[j].high()) ? 0 : values[j]);
    return free;
  }

  private static void add(double[] sum, double factor, double[] term) {
    Arrays.setAll(sum, j -> sum[j] + factor * term[j]);
  }
}
