package org.fracepi.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.fracepi.analysis.internal.equilibrium.Linearisation;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;

/**
 * An equilibrium's stability at every common order from 0.05 to 1, for where no formula gives the
 * critical order. It is tried in steps of 0.01, and each change is placed to 1e-8. If the rates are
 * written with the order, the state is followed by Newton's iteration for as far as it exists.
 */
final class OrderScan {
  static final int MOST_COMPARTMENTS = 64;
  private static final double LOWEST = 0.05;
  private static final double STEP = 0.01;
  private static final double FINEST = 1e-8;

  /** A shorter stretch is the blur at a change or at a fold. */
  private static final double SHORTEST = 1e-5;

  private record Stretch(double from, double to, Stability.Verdict verdict) {}

  private final NavigableMap<Double, Stability.Verdict> verdicts = new TreeMap<>();

  /** From the lowest order up. */
  private final List<Stretch> stretches = new ArrayList<>();

  OrderScan(Linearisation start, double order) {
    start
        .atOrder(order)
        .ifPresent(
            common -> {
              verdicts.put(order, new Stability(common).verdict());
              follow(common, order, 1);
              follow(common, order, Math.min(LOWEST, order));
            });
    verdicts.forEach((at, verdict) -> extend(new Stretch(at, at, verdict)));
    List<Stretch> all = List.copyOf(stretches);
    stretches.clear();
    all.stream().filter(each -> each.to - each.from > SHORTEST).forEach(this::extend);
  }

  /** Nothing, unless it is stable below one order and nowhere above it. */
  OptionalDouble criticalOrder() {
    List<Stability.Verdict> pattern = stretches.stream().map(Stretch::verdict).toList();
    if (pattern.equals(List.of(Stability.Verdict.STABLE, Stability.Verdict.UNSTABLE))) {
      return OptionalDouble.of((stretches.get(0).to + stretches.get(1).from) / 2);
    }
    if (pattern.equals(List.of(Stability.Verdict.STABLE)) && verdicts.lastKey() == 1) {
      return OptionalDouble.of(Double.POSITIVE_INFINITY);
    }
    return pattern.equals(List.of(Stability.Verdict.UNSTABLE))
        ? OptionalDouble.of(0)
        : OptionalDouble.empty();
  }

  private void follow(Linearisation start, double from, double end) {
    Linearisation last = start;
    double order = from;
    // The far side of a change, or of the state's end, that is being placed.
    double barrier = Double.NaN;
    while (order != end) {
      Interrupts.check();
      boolean placed = Math.abs(barrier - order) < FINEST;
      double next =
          Double.isNaN(barrier)
              ? Math.abs(end - order) < 1.5 * STEP ? end : order + Math.copySign(STEP, end - from)
              : placed ? barrier : (order + barrier) / 2;
      Optional<Linearisation> moved = last.atOrder(next);
      Stability.Verdict verdict = moved.map(near -> new Stability(near).verdict()).orElse(null);
      if (moved.isPresent() && verdict != null && (placed || verdict == verdicts.get(order))) {
        verdicts.put(next, verdict);
        last = moved.get();
        order = next;
        barrier = placed ? Double.NaN : barrier;
      } else if (placed) {
        return;
      } else {
        barrier = next;
      }
    }
  }

  private void extend(Stretch next) {
    int last = stretches.size() - 1;
    if (last >= 0 && stretches.get(last).verdict == next.verdict) {
      stretches.set(last, new Stretch(stretches.get(last).from, next.to, next.verdict));
    } else {
      stretches.add(next);
    }
  }

  @Override
  public String toString() {
    if (stretches.isEmpty()) {
      return "It could not be followed to other orders.";
    }
    List<String> parts = new ArrayList<>();
    for (Stretch stretch : stretches) {
      parts.add(
          0,
          "%s from order %s down to %s"
              .formatted(
                  stretch.verdict.name().toLowerCase(Locale.ROOT),
                  Numbers.format(stretch.to, 4),
                  Numbers.format(stretch.from, 4)));
    }
    boolean endsBelow = verdicts.firstKey() > LOWEST;
    boolean endsAbove = verdicts.lastKey() < 1;
    return "It is "
        + String.join(", and ", parts)
        + (endsBelow || endsAbove
            ? "; %s that it does not exist."
                .formatted(!endsAbove ? "below" : endsBelow ? "outside" : "above")
            : ", the lowest tried.");
  }
}
