package org.fracepi.model.internal.time;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;
import org.fracepi.solver.Jumps;

/**
 * Finds the peaks and troughs of a smooth signal. Only they can hide inside a solver's step: a
 * monotone change shows at the step's end.
 */
final class PulseFinder {
  /** A change below this share of the signal's size is not followed. */
  private static final double FLAT = 1e-6;

  /** A peak or trough, with its width at half its height. */
  record Pulse(double time, double width) {}

  private record Sample(double time, double value) {}

  private final Signal signal;
  private final WorkBudget budget;
  private final List<Sample> samples = new ArrayList<>();
  private double size;

  private PulseFinder(Signal signal, WorkBudget budget) {
    this.signal = signal;
    this.budget = budget;
  }

  /** Those inside a stretch in which the signal has no jump, until the budget stalls. */
  static List<Pulse> of(Signal signal, double from, double to, WorkBudget budget) {
    PulseFinder search = new PulseFinder(signal, budget);
    search.samples.add(search.sample(from));
    search.follow(from, search.sample(to));
    List<Sample> turns = search.turns();
    List<Pulse> pulses = new ArrayList<>();
    for (int k = 1; k < turns.size() - 1; k++) {
      pulses.add(search.measure(turns.get(k - 1), turns.get(k), turns.get(k + 1)));
    }
    return pulses;
  }

  /** Adds samples up to an end, between which the signal is monotone or flat. */
  private void follow(double from, Sample end) {
    budget.spend(1, from);
    double middle = (from + end.time()) / 2;
    Signal.Stretch stretch = signal.over(from, end.time());
    double change =
        Math.min(
            stretch.values().high() - stretch.values().low(), 2 * stretch.reach(end.time() - from));
    if (budget.stalled()
        || stretch.isMonotone()
        || change <= FLAT * size
        || middle <= from
        || middle >= end.time()) {
      samples.add(end);
    } else {
      follow(from, sample(middle));
      follow(middle, end);
    }
  }

  private Sample sample(double t) {
    double value = signal.at(t);
    size = Double.isFinite(value) ? Math.max(size, Math.abs(value)) : size;
    return new Sample(t, value);
  }

  /** The first sample, those at which the signal turns back, and the last extreme. */
  private List<Sample> turns() {
    List<Sample> turns = new ArrayList<>();
    Sample extreme = samples.get(0);
    double direction = 0;
    for (Sample sample : samples) {
      double change = sample.value() - extreme.value();
      if (change * direction > 0) {
        extreme = sample;
      } else if (Math.abs(change) > 2 * FLAT * size) {
        turns.add(extreme);
        direction = Math.signum(change);
        extreme = sample;
      }
    }
    turns.add(extreme);
    return turns;
  }

  private Pulse measure(Sample before, Sample top, Sample after) {
    double half =
        Math.min(Math.abs(before.value() - top.value()), Math.abs(after.value() - top.value())) / 2;
    DoublePredicate near = t -> Math.abs(signal.at(t) - top.value()) < half;
    return new Pulse(
        top.time(),
        Jumps.locate(near, top.time(), after.time())
            - Jumps.locate(near, before.time(), top.time()));
  }
}
