package org.fracepi.chance;

import java.util.BitSet;
import java.util.SplittableRandom;
import org.fracepi.solver.Rates;
import org.fracepi.support.Interrupts;

/**
 * One run, event by event: Gillespie's direct method, with {@link Waits} for its clock. It is exact
 * in law, costs about one operation for each flow an event, and keeps no past.
 */
final class GillespieRun {
  /** A limit on all runs together keeps the whole job to about a minute. */
  private static final long MOST_EVENTS = 2_000_000_000;

  private static final long MOST_EVENTS_A_RUN = 20_000_000;
  private static final int EVENTS_PER_CHECK = 1 << 12;

  private final Events events;
  private final Rates evaluator;
  private final int runs;
  private final long limit;

  /** Choices and waits draw from separate streams, so that the order changes only the clock. */
  private final SplittableRandom choices;

  private final Waits waits;
  private final double[] state;
  private final double[] rates;
  private double total;
  private double next;
  private long fired;

  GillespieRun(Events events, long seed, int runs) {
    this.events = events;
    evaluator = events.forOneRun();
    this.runs = runs;
    limit = Math.min(MOST_EVENTS_A_RUN, MOST_EVENTS / runs);
    choices = new SplittableRandom(seed);
    waits = new Waits(events.order, choices.split());
    state = events.initial.clone();
    rates = new double[events.from.length];
    schedule(0);
  }

  /** For each of some rising times, the state and then how many of the counted events have been. */
  int[] record(double[] times, BitSet counted) {
    int width = state.length + 1;
    int[] frames = new int[times.length * width];
    int count = 0;
    for (int k = 0; k < times.length; k++) {
      // A wait can underflow to 0, and the state at time 0 is still the initial one.
      while (next <= times[k] && times[k] > 0) {
        count += counted.get(fire()) ? 1 : 0;
      }
      for (int i = 0; i < state.length; i++) {
        frames[k * width + i] = (int) state[i];
      }
      frames[k * width + state.length] = count;
    }
    return frames;
  }

  private int fire() {
    if (++fired % EVENTS_PER_CHECK == 0) {
      Interrupts.check();
    }
    if (fired > limit) {
      throw Events.tooMany(limit, runs, next);
    }
    double left = choices.nextDouble() * total;
    int event = 0;
    // Only an event with a rate can be chosen, whatever the rounding.
    for (int k = 0; k < rates.length && left >= 0; k++) {
      event = rates[k] > 0 ? k : event;
      left -= rates[k];
    }
    if (events.from[event] != Events.OUTSIDE) {
      state[events.from[event]]--;
    }
    if (events.to[event] != Events.OUTSIDE) {
      state[events.to[event]]++;
    }
    schedule(next);
    return event;
  }

  private void schedule(double now) {
    Hazard hazard = events.hazard;
    if (hazard == null) {
      total = events.total(evaluator, now, state, rates);
      next = total > 0 ? now + waits.next(total) : Double.POSITIVE_INFINITY;
      return;
    }
    next = now;
    do {
      next =
          hazard.reaches(
              t -> events.total(evaluator, t, state, rates), state, next, waits.exponential());
      total = Double.isFinite(next) ? events.total(evaluator, next, state, rates) : 0;
    } while (total == 0 && Double.isFinite(next));
  }
}
