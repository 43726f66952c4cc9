package org.fracepi.calculus;

import org.fracepi.support.Interrupts;

/**
 * A least-squares Chebyshev series for f - f(t) over a stretch of the past. It is cut where its
 * coefficients sink into the noise, because differentiating would magnify the rest.
 */
final class ChebyshevFit {
  private static final int TERMS = 48;
  private static final int NOISE_TERMS = 16;

  /** A coefficient or a misfit counts as real above this many standard deviations. */
  private static final double SIGNIFICANT = 4;

  private static final double[] FEW = cosines(TERMS);
  private static final double[] MANY = cosines(128 * TERMS);

  private final double width;
  private final double[] coefficients = new double[TERMS];
  private final double noise;
  private final double coefficientNoise;
  private final double rounding;
  private final double range;
  private final int degree;
  private final boolean meetsEnds;

  /** Fits the stretch of the given width that ends {@code age} before t; both as fractions of t. */
  static ChebyshevFit quick(SampledFunction function, double age, double width) {
    return new ChebyshevFit(function, age, width, FEW);
  }

  /** Fits the stretch that ends at t from 128 times as many values, to average rounding away. */
  static ChebyshevFit averaged(SampledFunction function, double width) {
    return new ChebyshevFit(function, 0, width, MANY);
  }

  private ChebyshevFit(SampledFunction function, double age, double width, double[] cosines) {
    Interrupts.check();
    this.width = width;
    int count = cosines.length / 4;
    double largest = 0;
    for (int j = 0; j < count; j++) {
      double sample =
          function.at(1 - age - width * (1 - cosines[2 * j + 1]) / 2) - function.latest();
      largest = Math.max(largest, Math.abs(sample));
      int angle = 0;
      for (int k = 0; k < TERMS; k++) {
        coefficients[k] += sample * cosines[angle];
        angle += 2 * j + 1;
        angle -= angle >= cosines.length ? cosines.length : 0;
      }
    }
    range = largest;
    double tail = 0;
    for (int k = 0; k < TERMS; k++) {
      coefficients[k] *= (k == 0 ? 1.0 : 2.0) / count;
      tail = k < TERMS - NOISE_TERMS ? 0 : Math.hypot(tail, coefficients[k]);
    }
    double averaging = Math.sqrt(2.0 / count);
    double lastPlace = Math.ulp(Math.abs(function.latest()) + range);
    rounding = lastPlace + Math.ulp(1.0) * range / width;
    noise = Math.max(tail / Math.sqrt(NOISE_TERMS) / averaging, lastPlace / Math.sqrt(12));
    coefficientNoise = noise * averaging;
    int last = TERMS - 1;
    while (last > 0 && Math.abs(coefficients[last]) <= SIGNIFICANT * coefficientNoise) {
      last--;
    }
    degree = last;
    // The nodes stop short of the ends, where a kink or jump could lie unseen.
    double endMisfit = function.at(1 - age) - function.latest() - valueAtEnd(1);
    double startMisfit = function.at(1 - age - width) - function.latest() - valueAtEnd(-1);
    meetsEnds = Math.max(Math.abs(endMisfit), Math.abs(startMisfit)) <= 3 * SIGNIFICANT * noise;
  }

  double width() {
    return width;
  }

  /** The scatter of the values about the series. */
  double noise() {
    return noise;
  }

  /** Whether the series also passes through the values at both ends. */
  boolean meetsEnds() {
    return meetsEnds;
  }

  /** Whether the series fits as well as doubles allow. */
  boolean isExact() {
    return meetsEnds && noise <= 2 * rounding;
  }

  /** The series at the later (1) or the earlier (-1) end. */
  double valueAtEnd(int side) {
    double sum = 0;
    for (int k = degree; k >= 0; k--) {
      sum = sum * side + coefficients[k];
    }
    return sum;
  }

  /** The series' Caputo derivative at the later end, from the earlier end, in time units of t. */
  Estimate derivative(double order) {
    // Moments of the Chebyshev polynomials against the kernel, by their two-term recurrence.
    double rest = 1 - order;
    double moment = 1;
    double[] sumsByParity = {0.5, 0};
    double value = 0;
    double gain = 0;
    for (int k = 1; k <= Math.min(degree + 1, TERMS - 1); k++) {
      double weight = 4 * k * sumsByParity[(k - 1) % 2];
      value += k <= degree ? weight * coefficients[k] : 0;
      gain += weight * weight;
      moment =
          k == 1
              ? order / (1 + rest)
              : ((k % 2 == 0 ? -rest : rest) + k * (k - rest - 1) * moment)
                  / ((k - 1) * (k + rest));
      sumsByParity[k % 2] += moment;
    }
    double error =
        meetsEnds ? SIGNIFICANT * coefficientNoise * Math.sqrt(gain) : Double.POSITIVE_INFINITY;
    return new Estimate(value, error, range)
        .times(ReciprocalGamma.of(1 + rest) * Math.pow(width, -order));
  }

  private static double[] cosines(int nodes) {
    double[] cosines = new double[4 * nodes];
    for (int i = 0; i < cosines.length; i++) {
      cosines[i] = Math.cos(Math.PI * i / (2 * nodes));
    }
    return cosines;
  }
}
