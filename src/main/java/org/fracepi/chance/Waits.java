package org.fracepi.chance;

import java.util.SplittableRandom;

/**
 * Draws waits that exceed t with probability E_α(−Λ t^α).
 *
 * <p>Such a wait is an exponential one times a mixing factor with a closed-form quantile
 * (Kozubowski and Rachev). The draw is exact, and costs a logarithm, a tangent and a power.
 */
final class Waits {
  private final SplittableRandom random;
  private final double order;
  private final double sine;
  private final double cosine;

  Waits(double order, SplittableRandom random) {
    this.random = random;
    this.order = order;
    sine = Math.sin(Math.PI * order);
    cosine = Math.cos(Math.PI * order);
  }

  /** A wait at a constant total rate above 0. */
  double next(double rate) {
    if (order == 1) {
      return exponential() / rate;
    }
    double mixing = sine / Math.tan(Math.PI * order * open()) - cosine;
    // Rounding may take the factor just below 0.
    return mixing <= 0 ? 0 : exponential() * Math.exp(Math.log(mixing / rate) / order);
  }

  /** A wait at rate 1 and order 1. */
  double exponential() {
    return -Math.log(open());
  }

  /** Uniform, and never 0 or 1. */
  private double open() {
    return ((double) (random.nextLong() >>> 12) + 0.5) * 0x1p-52;
  }
}
