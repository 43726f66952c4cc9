package org.fracepi.calculus;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/**
 * Fractional derivatives and integrals, from time 0, of a function known only by its values.
 *
 * <p>All use adaptive quadrature, so f may have kinks, jumps and a power-law start, and all call f
 * only within [0, t]. The relative error is below 1e-8, or 2e-8 just after a jump. Where the result
 * is nearly 0, the error is instead below 1e-9 of its natural size: the integral of |f|, or for the
 * derivative the change in f over the time it takes, to the power of the order. A result whose
 * estimated error is larger is refused. A smooth f is called about 600 times. A pulse narrower than
 * t/130 can fall between those calls and be missed.
 */
public final class FractionalCalculus {
  private static final double TOLERANCE = 1e-8;
  private static final double TOLERANCE_NEAR_ZERO = 1e-9;

  /** Earlier than this, fractions of t lose digits to underflow. */
  private static final double EARLIEST = 1e-290;

  private static final String ROUGH_OR_FLAT =
      "Either f is too rough, or it changes too little for its rounded values to show how."
          + " For the latter, use a larger t or write f without its constant part, which does"
          + " not affect the derivative: Math.expm1(t) for Math.exp(t).";

  private FractionalCalculus() {}

  /**
   * Returns the Caputo derivative of an order in (0, 1] at a time above 0. At a kink or jump it is
   * the limit from the left. A function whose values do not change at all in doubles counts as
   * constant.
   *
   * @throws IllegalArgumentException if the order is outside (0, 1], or t is negative or not finite
   * @throws NoAnswerException at t = 0, or if the values of f do not settle 8 digits
   */
  public static double caputoDerivative(DoubleUnaryOperator f, double order, double t) {
    order = requireOrder(order);
    requireTime(t);
    if (t == 0) {
      throw new NoAnswerException(
          "The Caputo derivative at t = 0 is a limit that f(0) alone does not settle: for t^p it is"
              + " 0 if p is above the order, finite if equal and infinite if below. Use a t above"
              + " 0.");
    }
    CaputoDerivative derivative = new CaputoDerivative(new SampledFunction(f, t), order);
    Estimate estimate = derivative.quick();
    if (!isAccurate(estimate)) {
      estimate = derivative.averaged();
    }
    if (!isAccurate(estimate)) {
      throw inaccurate("Caputo derivative", t, ROUGH_OR_FLAT);
    }
    return requireFinite("Caputo derivative", t, estimate.value() / Math.pow(t, order));
  }

  /**
   * Returns the Caputo-Fabrizio derivative of an order α in (0, 1], with normalisation 1: the
   * integral of f′(s)·exp(−α(t − s)/(1 − α))/(1 − α) from 0 to t. Below order 1 it is 0 at t = 0,
   * whatever f is. At a jump it is the limit from the left.
   *
   * @throws IllegalArgumentException if the order is outside (0, 1], or t is negative or not finite
   * @throws NoAnswerException if the values of f do not settle 8 digits
   */
  public static double caputoFabrizioDerivative(DoubleUnaryOperator f, double order, double t) {
    return withBoundedKernel("Caputo-Fabrizio derivative", f, order, t, true);
  }

  /**
   * Returns the Atangana-Baleanu derivative of an order α in (0, 1], with normalisation B = 1 − α +
   * α/Γ(α): the integral of B·f′(s)·E_α(−α(t − s)^α/(1 − α))/(1 − α) from 0 to t. Below order 1 it
   * is 0 at t = 0, whatever f is. At a jump it is the limit from the left.
   *
   * @throws IllegalArgumentException if the order is outside (0, 1], or t is negative or not finite
   * @throws NoAnswerException if the values of f do not settle 8 digits
   */
  public static double atanganaBaleanuDerivative(DoubleUnaryOperator f, double order, double t) {
    return withBoundedKernel("Atangana-Baleanu derivative", f, order, t, false)
        * (1 - order + order * ReciprocalGamma.of(order));
  }

  /**
   * Returns the Riemann-Liouville integral of any order above 0. The function may be infinite at
   * time 0 if it is integrable there.
   *
   * @throws IllegalArgumentException if the order is not above 0, or t is negative or not finite
   * @throws NoAnswerException if the values of f do not settle 8 digits
   */
  public static double riemannLiouvilleIntegral(DoubleUnaryOperator f, double order, double t) {
    Numbers.requirePositive("The integral's order", order);
    requireTime(t);
    if (t == 0) {
      double start = f.applyAsDouble(0);
      if (!Double.isFinite(start)) {
        throw new NoAnswerException(
            "f(0) is " + start + ", which does not settle the integral at t = 0. Use a t above 0.");
      }
      return 0;
    }
    Estimate estimate = MemoryIntegral.whole(new SampledFunction(f, t), order);
    if (!isAccurate(estimate)) {
      throw inaccurate(
          "Riemann-Liouville integral",
          t,
          "The function is too noisy, oscillates too often or grows too steeply near some time.");
    }
    // In logarithms, because t^order and Γ(order) can overflow where the result does not.
    double logSize =
        Math.log(Math.abs(estimate.value())) + order * Math.log(t) - Gamma.logGamma(order);
    return requireFinite(
        "Riemann-Liouville integral", t, Math.copySign(Math.exp(logSize), estimate.value()));
  }

  private static double withBoundedKernel(
      String what, DoubleUnaryOperator f, double order, double t, boolean exponential) {
    order = requireOrder(order);
    requireTime(t);
    if (order == 1) {
      return caputoDerivative(f, 1, t);
    }
    if (t == 0) {
      return 0;
    }
    var derivative = new BoundedKernelDerivative(f, t, exponential);
    Estimate estimate = derivative.direct(order);
    if (!isAccurate(estimate) && 1 - order < BoundedKernelDerivative.NEAR_ONE) {
      estimate = derivative.interpolated(order, caputoDerivative(f, 1, t));
    }
    if (!isAccurate(estimate)) {
      throw inaccurate(what, t, ROUGH_OR_FLAT);
    }
    return requireFinite(what, t, estimate.value());
  }

  private static double requireOrder(double given) {
    double order = Numbers.roundedDownToOne(given);
    if (!(order > 0 && order <= 1)) {
      throw new IllegalArgumentException(
          "The derivative's order is "
              + Numbers.exact(order)
              + ". Give a number above 0 and at most 1."
              + (order > 1 && order <= 2
                  ? " For an order up to 2, pass the ordinary derivative f' with the order less 1."
                  : ""));
    }
    return order;
  }

  private static boolean isAccurate(Estimate estimate) {
    return Double.isFinite(estimate.error())
        && estimate.error()
            <= Math.max(
                TOLERANCE * Math.abs(estimate.value()), TOLERANCE_NEAR_ZERO * estimate.size());
  }

  private static void requireTime(double t) {
    if (!(t >= 0 && Double.isFinite(t))) {
      throw new IllegalArgumentException(
          "The time t is " + Numbers.exact(t) + ". Give a finite number, 0 or above.");
    }
    if (t > 0 && t < EARLIEST) {
      throw new NoAnswerException(
          "The time " + Numbers.format(t) + " is too small to divide up. Use at least 1e-290.");
    }
  }

  private static double requireFinite(String what, double t, double value) {
    if (!Double.isFinite(value)) {
      throw new NoAnswerException(
          "The "
              + what
              + " at t = "
              + Numbers.format(t)
              + " overflows: its size is above 1.8e308.");
    }
    return value;
  }

  private static NoAnswerException inaccurate(String what, double t, String reason) {
    return new NoAnswerException(
        "The " + what + " at t = " + Numbers.exact(t) + " cannot be found to 8 digits. " + reason);
  }
}
