package org.fracepi.solver.internal.adams;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/** The weights of the product rectangle and trapezoid rules for one order, by age in steps. */
public final class AdamsWeights {
  final double[] rectangle;
  final double[] trapezoid;
  private final double order;
  private final double trapezoidScale;
  private final Map<Integer, double[][]> spectra = new HashMap<>();

  public AdamsWeights(double order, double step, int steps) {
    this.order = order;
    double rectangleScale = Math.pow(step, order) / Gamma.gamma(order + 1);
    trapezoidScale = rectangleScale / (order + 1);
    rectangle = new double[steps + 1];
    trapezoid = new double[steps + 1];
    trapezoid[0] = trapezoidScale;
    for (int age = 1; age <= steps; age++) {
      rectangle[age] =
          -rectangleScale * Math.pow(age, order) * Math.expm1(order * Math.log1p(-1.0 / age));
      trapezoid[age] =
          trapezoidScale
              * Math.pow(age, order + 1)
              * (beyondTangent(1.0 / age) + beyondTangent(-1.0 / age));
    }
  }

  /** The trapezoid weight of the rate at time 0, which has a step on one side only. */
  double oldest(int age) {
    return trapezoidScale * Math.pow(age, order + 1) * beyondTangent(-1.0 / age);
  }

  /**
   * The transform of the first weights: the rectangle's as real part, the trapezoid's imaginary.
   */
  double[][] spectrum(int length) {
    return spectra.computeIfAbsent(
        length,
        unused -> {
          double[][] both = {Arrays.copyOf(rectangle, length), Arrays.copyOf(trapezoid, length)};
          FastFourierTransformer.transformInPlace(
              both, DftNormalization.STANDARD, TransformType.FORWARD);
          return both;
        });
  }

  /** (1 + x)^(α+1) − 1 − (α+1)x. The textbook form cancels to noise for old steps. */
  private double beyondTangent(double x) {
    double power = order + 1;
    if (Math.abs(x) > 0.1) {
      return Math.pow(1 + x, power) - 1 - power * x;
    }
    double term = power * x;
    double sum = 0;
    for (int k = 2; Math.abs(term) > 1e-17 * Math.abs(sum); k++) {
      term *= (power - k + 1) / k * x;
      sum += term;
    }
    return sum;
  }
}
