package org.fracepi.homotopy;

import java.util.Arrays;
import org.fracepi.expression.Compiled;
import org.fracepi.model.Model;
import org.fracepi.support.Interrupts;

/**
 * The residual D^α y − f(y) of some of a model's equations, as a function of the weights that
 * {@link Homotopy} puts on the powers. The same weights go into every compartment's series.
 */
final class Residual {
  /**
   * The root of the mean squared residual, and what rounding may add to it. The first is 0 if
   * rounding explains all of it, and NaN if it cannot be integrated.
   */
  record Size(double value, double rounding) {}

  /** Residuals at the nodes of a rule, scaled so that their squares add up to the mean square. */
  static final class Sample {
    final double[] values;

    /** The derivative of each value by each weight. */
    final double[][] slopes;

    /** The size of the flows whose differences the values are. */
    private double flows;

    private Sample(int count, int weights) {
      values = new double[count];
      slopes = new double[count][weights];
    }

    double norm() {
      return Math.sqrt(Arrays.stream(values).map(value -> value * value).sum());
    }
  }

  private final Expansion expansion;
  private final int[] equations;
  private final Compiled.Bound rates;

  Residual(Expansion expansion, int... equations) {
    this.expansion = expansion;
    this.equations = equations;
    Model model = expansion.model;
    rates =
        model.compile(Arrays.stream(equations).mapToObj(model.equations().results()::get).toList());
  }

  /** The lowest power that moves one of the equations' compartments. */
  int firstMoving() {
    return Arrays.stream(equations).map(expansion::firstMoving).min().orElseThrow();
  }

  /** The first equation's residual where t^α is s. */
  double at(double[] weights, double s) {
    return sample(weights, new double[] {s}, new double[] {1}).values[0];
  }

  /** The size at the first level that can integrate it. */
  Size size(double[] weights, FittingSpan interval) {
    Size size = size(weights, interval, 0);
    for (int level = 1; level < FittingSpan.LEVELS && Double.isNaN(size.value()); level++) {
      size = size(weights, interval, level);
    }
    return size;
  }

  /** The size by the finer rule. The coarser must agree, or a pole may hide between the nodes. */
  Size size(double[] weights, FittingSpan interval, int level) {
    Sample fine = sample(weights, interval.fine(level));
    double value = fine.norm();
    double doubt = Math.abs(value - sample(weights, interval.coarse(level)).norm());
    double rounding = Expansion.ROUNDING * fine.flows;
    boolean sound =
        Double.isFinite(value + rounding)
            && doubt <= FittingSpan.tolerance(level) * value + 1e4 * rounding;
    return new Size(!sound ? Double.NaN : value <= rounding ? 0 : value, rounding);
  }

  Sample sample(double[] weights, Quadrature rule) {
    return sample(weights, rule.nodes, rule.weights);
  }

  private Sample sample(double[] weights, double[] nodes, double[] shares) {
    Interrupts.check();
    Sample sample = new Sample(nodes.length * equations.length, weights.length);
    double[] state = new double[expansion.model.compartments().size()];
    double[] powers = new double[weights.length];
    double squaredFlows = 0;
    int row = 0;
    for (int node = 0; node < nodes.length; node++) {
      for (int k = 0; k < powers.length; k++) {
        powers[k] = k == 0 ? 1 : powers[k - 1] * nodes[node];
      }
      Arrays.setAll(state, j -> value(j, weights, powers));
      double[] rate = rates.at(0, state);
      double[][] jacobian = rates.jacobianAt(0, state);
      double scale = Math.sqrt(shares[node]);
      for (int e = 0; e < equations.length; e++, row++) {
        double[] slopes = sample.slopes[row];
        double value = -rate[e];
        double flows = Math.abs(value);
        for (int k = 1; k < weights.length; k++) {
          double derivative =
              expansion.coefficient(equations[e], k) * expansion.lowering(k) * powers[k - 1];
          value += weights[k] * derivative;
          flows += Math.abs(weights[k] * derivative);
          slopes[k] = scale * derivative;
        }
        for (int j = 0; j < state.length; j++) {
          for (int k = 0; k < weights.length && jacobian[e][j] != 0; k++) {
            double change = jacobian[e][j] * expansion.coefficient(j, k) * powers[k];
            flows += Math.abs(weights[k] * change);
            slopes[k] -= scale * change;
          }
        }
        sample.values[row] = scale * value;
        squaredFlows += shares[node] * flows * flows;
      }
    }
    sample.flows = Math.sqrt(squaredFlows);
    return sample;
  }

  private double value(int compartment, double[] weights, double[] powers) {
    double sum = 0;
    for (int k = weights.length - 1; k >= 0; k--) {
      sum += expansion.coefficient(compartment, k) * weights[k] * powers[k];
    }
    return sum;
  }
}
