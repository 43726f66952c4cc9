package org.fracepi.control;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.fracepi.model.Range;

/** A bang-bang control: at one bound or the other, with the times of its switches to be found. */
final class BangBang implements Schedule {
  /** More changes of sign than this are the wobble of a derivative that is really 0. */
  private static final int MOST_SWITCHES = 60;

  private final double first;
  private final double second;
  private final double[] times;
  private final double end;

  private BangBang(double first, double second, double[] times, double end) {
    this.first = first;
    this.second = second;
    this.times = times;
    this.end = end;
  }

  /** High wherever the cost's derivative by the control is negative, and low elsewhere. */
  static Optional<BangBang> following(Quadrature rule, double[] slopes, Range bounds, double end) {
    List<Double> nodes = rule.nodes();
    double[] times =
        IntStream.range(1, slopes.length)
            .filter(k -> (slopes[k - 1] < 0) != (slopes[k] < 0))
            .mapToDouble(k -> (nodes.get(k - 1) + nodes.get(k)) / 2)
            .toArray();
    if (times.length > MOST_SWITCHES || !Double.isFinite(bounds.high() - bounds.low())) {
      return Optional.empty();
    }
    return Optional.of(
        slopes[0] < 0
            ? new BangBang(bounds.high(), bounds.low(), times, end)
            : new BangBang(bounds.low(), bounds.high(), times, end));
  }

  @Override
  public double applyAsDouble(double t) {
    int passed = 0;
    while (passed < times.length && times[passed] <= t && times[passed] < end) {
      passed++;
    }
    return passed % 2 == 0 ? first : second;
  }

  /** Each switch stays on its own side of the midpoints to its neighbours. */
  @Override
  public Knob[] knobs() {
    return IntStream.range(0, times.length)
        .mapToObj(
            k -> {
              double low = k == 0 ? 0 : (times[k - 1] + times[k]) / 2;
              double high = k == times.length - 1 ? end : (times[k] + times[k + 1]) / 2;
              return new Knob(times[k], low, high, end / 8, end / 8);
            })
        .toArray(Knob[]::new);
  }

  @Override
  public BangBang with(double[] values) {
    return new BangBang(first, second, values, end);
  }

  @Override
  public double[] breaks() {
    return times;
  }

  @Override
  public double[] jumps() {
    return Arrays.stream(times)
        .filter(
            t -> t > 0 && t < end && Arrays.stream(times).filter(other -> other == t).count() == 1)
        .toArray();
  }

  @Override
  public double[] turns() {
    return new double[0];
  }

  /** Putting a switch off keeps the earlier value for that much longer. */
  @Override
  public double[] gradient(Quadrature rule, double[] atNodes, DoubleUnaryOperator atAnyTime) {
    double[] gradient = new double[times.length];
    Arrays.setAll(
        gradient,
        k -> (k % 2 == 0 ? 1 : -1) * (first - second) * atAnyTime.applyAsDouble(times[k]));
    return gradient;
  }
}
