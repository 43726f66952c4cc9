package org.fracepi.control;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** One control as a function of time, set by a few numbers that a search may move. Immutable. */
interface Schedule extends DoubleUnaryOperator {
  /**
   * One of those numbers.
   *
   * @param reach how far it could plausibly move, which is finite even where the bounds are not
   * @param span the length of time over which it acts
   */
  record Knob(double value, double low, double high, double reach, double span) {}

  Knob[] knobs();

  default boolean isConstant() {
    return Arrays.stream(knobs()).map(Knob::value).distinct().count() <= 1 && jumps().length == 0;
  }

  Schedule with(double[] values);

  /** The times between which it is a polynomial. */
  double[] breaks();

  double[] jumps();

  /** The times, beside its jumps, at which it has a marked peak or trough. */
  double[] turns();

  /** The cost's derivative by each knob, given its derivative by the control at each time. */
  double[] gradient(Quadrature rule, double[] atNodes, DoubleUnaryOperator atAnyTime);

  /** Nodes and weights that integrate over the run. */
  record Quadrature(List<Double> nodes, List<Double> weights) {}
}
