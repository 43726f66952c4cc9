package org.fracepi.solver.internal.adams;

import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.fracepi.support.Interrupts;

/**
 * The weighted sums over one unknown's past rates, by the method of Hairer, Lubich and Schlichte
 * (1985): each finished block of 2^k steps is added to the next 2^k sums by one convolution.
 */
public final class AdamsMemory {
  /** Sums within a block of this many steps are done directly. */
  private static final int BLOCK = 64;

  private final AdamsWeights weights;
  private final double[] rates;
  private final double[] predictorSums;
  private final double[] correctorSums;

  public AdamsMemory(AdamsWeights weights, int steps) {
    this.weights = weights;
    rates = new double[steps + 1];
    predictorSums = new double[steps + 1];
    correctorSums = new double[steps + 1];
  }

  public double predictor(int n) {
    return predictorSums[n] + recent(weights.rectangle, n);
  }

  /** The corrector's sum without the rate at step n itself. */
  public double corrector(int n) {
    return correctorSums[n]
        + recent(weights.trapezoid, n)
        + (weights.oldest(n) - weights.trapezoid[n]) * rates[0];
  }

  public double newestWeight() {
    return weights.trapezoid[0];
  }

  public void add(int n, double rate) {
    rates[n] = rate;
    int done = n + 1;
    if (done % BLOCK == 0 && done < rates.length) {
      spread(done, Integer.lowestOneBit(done));
    }
  }

  private double recent(double[] weight, int n) {
    double sum = 0;
    for (int k = n - n % BLOCK; k < n; k++) {
      sum += weight[n - k] * rates[k];
    }
    return sum;
  }

  private void spread(int done, int length) {
    Interrupts.check();
    double[] re = new double[2 * length];
    double[] im = new double[2 * length];
    System.arraycopy(rates, done - length, re, 0, length);
    FastFourierTransformer.transformInPlace(
        new double[][] {re, im}, DftNormalization.STANDARD, TransformType.FORWARD);
    double[][] spectrum = weights.spectrum(2 * length);
    for (int k = 0; k < re.length; k++) {
      double product = re[k] * spectrum[0][k] - im[k] * spectrum[1][k];
      im[k] = re[k] * spectrum[1][k] + im[k] * spectrum[0][k];
      re[k] = product;
    }
    FastFourierTransformer.transformInPlace(
        new double[][] {re, im}, DftNormalization.STANDARD, TransformType.INVERSE);
    for (int k = 0; k < length && done + k < rates.length; k++) {
      predictorSums[done + k] += re[length + k];
      correctorSums[done + k] += im[length + k];
    }
  }
}
