package org.fracepi.calculus;

import java.util.function.DoubleUnaryOperator;

/**
 * The integral of f′(s)·K(t − s)/(1 − α) from 0 to t, where K(a) = E_β(−λa^β) and λ = α/(1 − α):
 * the Caputo-Fabrizio derivative for β = 1 and the Atangana-Baleanu one for β = α, before their
 * normalisation. K is bounded, so integrating by parts leaves no derivative of f.
 */
final class BoundedKernelDerivative {
  /**
   * Nearer to order 1 than this, the kernel is so narrow that f's rounding can swamp its change.
   */
  static final double NEAR_ONE = 1e-4;

  private final DoubleUnaryOperator function;
  private final double time;
  private final boolean exponential;

  BoundedKernelDerivative(DoubleUnaryOperator function, double time, boolean exponential) {
    this.function = function;
    this.time = time;
    this.exponential = exponential;
  }

  /** The derivative of an order below 1, by quadrature. */
  Estimate direct(double order) {
    SampledFunction sampled = new SampledFunction(function, time);
    double power = exponential ? 1 : order;
    double rate = order / (1 - order) * Math.pow(time, power);
    DoubleUnaryOperator slope =
        age ->
            exponential
                ? rate * Math.exp(-rate * age)
                : rate
                    * Math.pow(age, order - 1)
                    * MittagLeffler.value(order, order, -rate * Math.pow(age, order));
    double oldest = MittagLeffler.value(power, 1, -rate);
    double start = sampled.at(0);
    double ends = (sampled.latest() - start) * oldest;
    Estimate past = MemoryIntegral.fading(sampled, slope, Math.pow(rate, -1 / power), -ends);
    if (sampled.largestChange() == 0) {
      return new Estimate(0, 0, 0);
    }
    // The rounding of f(t) and of t is in every term, so the quadrature cannot see it.
    double rounding =
        Math.ulp(sampled.latest()) + oldest * Math.ulp(start) + 2 * Math.ulp(past.value()) * rate;
    double natural = sampled.largestChange() / (1 + rate);
    return new Estimate(ends, rounding, Math.abs(ends) + natural)
        .plus(past.times(-1))
        .times(1 / (1 - order));
  }

  /** The derivative of an order near 1, by a parabola through f′(t) and two lower orders. */
  Estimate interpolated(double order, double ordinary) {
    Estimate near = direct(1 - NEAR_ONE);
    Estimate far = direct(1 - 2 * NEAR_ONE);
    double x = (1 - order) / NEAR_ONE;
    double bend = (far.value() - 2 * near.value() + ordinary) * x * (x - 1) / 2;
    return new Estimate(
        ordinary + x * (near.value() - ordinary) + bend,
        Math.abs(bend) + 2 * x * (near.error() + far.error()),
        near.size());
  }
}
