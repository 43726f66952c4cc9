package org.fracepi.solver;

import java.util.List;
import java.util.stream.DoubleStream;

/** One solution and then another, whose own times are counted from the first one's end. */
final class JoinedSolution extends Solution {
  private final Solution first;
  private final Solution second;

  JoinedSolution(Solution first, Solution second, double end) {
    super(first.size(), end);
    this.first = first;
    this.second = second;
  }

  @Override
  public int steps() {
    return first.steps() + second.steps();
  }

  @Override
  public double[] times() {
    // The second may begin with a jump, whose far side is the next number after the join.
    return rising(first.times(), second.times(), Math.nextUp(first.end()), end());
  }

  @Override
  public double[] extremes(int index) {
    double[] early = first.extremes(index);
    double[] late = second.extremes(index);
    return new double[] {Math.min(early[0], late[0]), Math.max(early[1], late[1])};
  }

  /** The second's warnings speak of its own times, so whoever joined the two passes them on. */
  @Override
  public List<String> warnings() {
    return first.warnings();
  }

  @Override
  public double[] restarts() {
    return rising(first.restarts(), second.restarts(), first.end());
  }

  @Override
  double value(int index, double t) {
    return t <= first.end()
        ? first.value(index, t)
        : second.value(index, Math.min(t - first.end(), second.end()));
  }

  private double[] rising(double[] early, double[] late, double... more) {
    DoubleStream shifted = DoubleStream.of(late).map(t -> t + first.end()).filter(t -> t < end());
    return DoubleStream.concat(
            DoubleStream.concat(DoubleStream.of(early), shifted), DoubleStream.of(more))
        .sorted()
        .distinct()
        .toArray();
  }
}
