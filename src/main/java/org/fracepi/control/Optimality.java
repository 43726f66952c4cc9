package org.fracepi.control;

import java.util.Arrays;
import java.util.List;
import org.fracepi.model.Range;

/**
 * Pontryagin's test of some schedules: at each time, each control must make the Hamiltonian H least
 * among the values near it. The test knows nothing of the schedules' knobs, so it also sees what a
 * spline too coarse or a missing switch loses.
 *
 * <p>At each node of the run, H is taken as the parabola through its value, its slope, and its
 * value one reach downhill. That costs two evaluations of the rates for each control.
 */
final class Optimality {
  /** By control and node, the cost that the control's best value there would save. */
  final double[][] shortfalls;

  /** How far the cost's parts move with the controls. A fixed cost adds nothing to it. */
  final double swing;

  Optimality(CostIntegral.Marginal marginal, List<Range> bounds, List<Schedule> schedules) {
    List<Double> weights = marginal.rule.weights();
    shortfalls = new double[bounds.size()][weights.size()];
    double moved = 0;
    for (int k = 0; k < shortfalls.length; k++) {
      Range range = bounds.get(k);
      double reach =
          schedules.get(k) instanceof Spline spline
              ? spline.knobs()[0].reach()
              : range.high() - range.low();
      for (int node = 0; node < weights.size(); node++) {
        double slope = marginal.atNodes[k][node];
        double value = marginal.control(k, node);
        double up = Math.min(reach, range.high() - value);
        double down = Math.max(-reach, range.low() - value);
        double downhill = slope > 0 ? down : up;
        double[] parts = marginal.changes(k, node, downhill != 0 ? downhill : up + down);
        double promised = -slope * downhill;
        double bend = parts[0] + parts[1] + promised;
        double saved = bend > promised / 2 ? promised * promised / (4 * bend) : promised - bend;
        if (promised != 0) {
          shortfalls[k][node] =
              weights.get(node) * (Double.isFinite(bend) ? saved : Math.abs(promised));
        }
        double size = Math.abs(parts[0]) + Math.abs(parts[1]);
        moved += weights.get(node) * (Double.isFinite(size) ? size : 0);
      }
    }
    swing = moved;
  }

  double shortfall(int control) {
    return Arrays.stream(shortfalls[control]).sum();
  }
}
