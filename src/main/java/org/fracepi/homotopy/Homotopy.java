package org.fracepi.homotopy;

import static org.fracepi.homotopy.TruncatedSeries.product;
import static org.fracepi.homotopy.TruncatedSeries.quotient;
import static org.fracepi.homotopy.TruncatedSeries.sum;

import java.util.Arrays;

/**
 * Solves the homotopy (1 − q) D^α φ = H(q) (D^α φ − f(φ)), with H = C1 q + C2 q² + …, power by
 * power of q.
 *
 * <p>Collecting D^α φ gives D^α φ = g(q) f(φ) with g = −H / (1 − q − H). That is the model with all
 * its rates scaled by g, so φ = Σ a(k) g^k t^(kα), where a is the {@link Expansion}. Term n, the
 * coefficient of q^n, thus holds a share of each power up to n, and the sum of m terms is the power
 * series with a weight on each power. Shares and weights depend on the constants alone.
 */
final class Homotopy {
  private static final double[] ONE = {1};
  private static final double[] ONE_MINUS_Q = {1, -1};

  private Homotopy() {}

  /** The constants −1, 0, 0, …, whose weights are all 1. */
  static double[] powerSeries(int terms) {
    double[] constants = new double[terms];
    constants[0] = -1;
    return constants;
  }

  /** The share of each power in term n. */
  static double[] shares(double[] constants, int n) {
    return Arrays.stream(powers(scaling(constants))).mapToDouble(power -> power[n]).toArray();
  }

  /** The weight of each power, from 0 up, in the sum of all terms. */
  static double[] weights(double[] constants) {
    return totals(scaling(constants));
  }

  /**
   * The constants that give some weights. The last weight is (−C1)^m, so for even m the root with
   * C1 below 0 is taken, and the result is not finite if that weight is negative.
   */
  static double[] constants(double[] weights) {
    int m = weights.length - 1;
    double[] g = new double[m + 1];
    g[1] =
        m % 2 == 0
            ? Math.pow(weights[m], 1.0 / m)
            : Math.copySign(Math.pow(Math.abs(weights[m]), 1.0 / m), weights[m]);
    // Weight k is the highest to contain g[m − k + 1], and is linear in it.
    for (int k = m - 1; k >= 1; k--) {
      g[m - k + 1] = (weights[k] - totals(g)[k]) / (k * Math.pow(g[1], k - 1));
    }
    double[] h = quotient(product(g, ONE_MINUS_Q), sum(g, -1, ONE));
    return Arrays.stream(h, 1, m + 1).map(constant -> constant + 0.0).toArray();
  }

  private static double[] scaling(double[] constants) {
    double[] h = new double[constants.length + 1];
    System.arraycopy(constants, 0, h, 1, constants.length);
    return quotient(h, sum(h, -1, ONE_MINUS_Q));
  }

  private static double[] totals(double[] g) {
    return Arrays.stream(powers(g)).mapToDouble(power -> Arrays.stream(power).sum()).toArray();
  }

  private static double[][] powers(double[] g) {
    double[][] powers = new double[g.length][];
    powers[0] = Arrays.copyOf(ONE, g.length);
    for (int k = 1; k < g.length; k++) {
      powers[k] = product(powers[k - 1], g);
    }
    return powers;
  }
}
