package org.fracepi.model.internal.time;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.internal.interval.Interval;
import org.fracepi.model.internal.time.PulseFinder.Pulse;
import org.fracepi.model.internal.time.Switches.Feature;
import org.fracepi.model.internal.time.Switches.Watched;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/**
 * Where a solver must stop, and how long its steps may be, so that it meets every switch and sees
 * every pulse. Both come from the formulas and the length of the run, so they scale with the unit
 * of time.
 */
public final class Timetable {
  private static final int LEAST_STEPS = 128;
  private static final int STEPS_PER_PERIOD = 8;
  private static final int MOST_PERIODS = 500_000;

  /** For a signal whose bounds are too loose to show its pulses. */
  private static final int STEPS_WHEN_BLIND = 16_384;

  /** A stop costs about this many steps, since the solver starts afresh after it. */
  private static final int STEPS_PER_STOP = 50;

  private final double from;
  private final double to;
  private final NavigableSet<Double> stops = new TreeSet<>();
  private final List<Pulse> pulses = new ArrayList<>();
  private final boolean smooth;
  private double longestStep = Double.POSITIVE_INFINITY;

  Timetable(
      List<Watched> watched,
      ToDoubleFunction<String> values,
      double from,
      double to,
      boolean smooth) {
    this.from = from;
    this.to = to;
    this.smooth = smooth;
    for (Watched part : watched) {
      Signal signal = new Signal(part.formula(), values);
      switch (part.feature()) {
        case SIGN, WHOLE_NUMBER, CORNER -> addCrossings(signal, part.feature());
        case ANGLE -> addWave(signal, part.formula(), values);
        case PULSE -> addPulses(signal);
      }
    }
    for (Pulse pulse : pulses) {
      if (pulse.width() * STEPS_PER_STOP * pulses.size() < to - from) {
        stops.add(pulse.time());
      } else {
        longestStep = Math.min(longestStep, pulse.width());
      }
    }
  }

  /** Returns the times to stop at, in rising order. */
  public DoubleStream stops() {
    return stops.stream().mapToDouble(stop -> stop);
  }

  /** Returns the longest step, which is infinite if nothing changes between the stops. */
  public double longestStep() {
    return smooth ? Math.min(longestStep, (to - from) / LEAST_STEPS) : longestStep;
  }

  /** Returns the longest step that the waves and pulses alone allow, which may be infinite. */
  public double narrowest() {
    return longestStep;
  }

  private void addCrossings(Signal signal, Feature feature) {
    WorkBudget budget = new WorkBudget(from, to);
    Crossings crossings = new Crossings(signal, feature == Feature.WHOLE_NUMBER, budget);
    stretches().forEach(stretch -> crossings.search(stretch.low(), stretch.high()));
    if (budget.stalled() && feature != Feature.CORNER) {
      throw new NoAnswerException(
          "The switch on %s changes too often to follow up to t = %s, or cannot be told from its threshold. Shorten the run, or simplify the switch."
              .formatted(signal, Numbers.format(to)));
    }
    // A corner that bounds cannot place, as in min(x, x), is left to the solver's error control.
    longestStep =
        budget.stalled() ? Math.min(longestStep, (to - from) / STEPS_WHEN_BLIND) : longestStep;
    stops.addAll(crossings.found());
  }

  private void addWave(Signal wave, Formulas formula, ToDoubleFunction<String> values) {
    Formulas angle = new Formulas(formula.abbreviations(), formula.results().get(0).parts());
    Interval speed = new Signal(angle, values).over(from, to).slopes();
    if (!speed.isPoint()) {
      addPulses(wave);
      return;
    }
    double period = 2 * Math.PI / Math.abs(speed.low());
    if ((to - from) / period > MOST_PERIODS) {
      throw new NoAnswerException(
          "%s goes through %s periods up to t = %s, and the limit is %s. Shorten the run."
              .formatted(
                  wave, Numbers.format((to - from) / period, 3), Numbers.format(to), MOST_PERIODS));
    }
    longestStep = Math.min(longestStep, period / STEPS_PER_PERIOD);
  }

  private void addPulses(Signal signal) {
    WorkBudget budget = new WorkBudget(from, to);
    for (Interval stretch : stretches()) {
      for (Pulse pulse : PulseFinder.of(signal, stretch.low(), stretch.high(), budget)) {
        if (pulse.width() < (stretch.high() - stretch.low()) / 4) {
          pulses.add(pulse);
        }
      }
    }
    longestStep =
        budget.stalled() ? Math.min(longestStep, (to - from) / STEPS_WHEN_BLIND) : longestStep;
  }

  /** What lies strictly between the stops that are known so far. */
  private List<Interval> stretches() {
    List<Interval> stretches = new ArrayList<>();
    double start = from;
    for (double end : DoubleStream.concat(stops(), DoubleStream.of(to)).toArray()) {
      if (Math.nextUp(start) < Math.nextDown(end)) {
        stretches.add(new Interval(Math.nextUp(start), Math.nextDown(end)));
      }
      start = end;
    }
    return stretches;
  }
}
