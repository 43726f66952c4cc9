package org.fracepi.analysis.internal.equilibrium;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;

/** A direction in which a model's state can move. A conserved total is at right angles to it. */
final class Change {
  /** A loss below this share of the fastest rate is taken for rounding. */
  static final double UNSEEN = 1e-11;

  /** A loss below this share may be what rounding leaves of larger terms. */
  private static final double SUSPECT = 1e-5;

  enum Verdict {
    KEPT,
    DOUBTFUL,
    REFUTED
  }

  private final double[] rates;
  private final int[] moved;
  private final double usual;
  private final DoubleSupplier noise;

  /**
   * Takes the change, and two measures of what is only rounding.
   *
   * @param withAll the change with all compartments occupied
   * @param noise what large terms that cancel may leave, as in S − S·exp(−aI); dear to find
   */
  Change(double[] rates, double[] withAll, DoubleSupplier noise) {
    this.rates = rates;
    this.noise = noise;
    moved = IntStream.range(0, rates.length).filter(i -> rates[i] != 0).toArray();
    double floor = 1e-3 * Numbers.largest(withAll);
    usual = Math.max(Numbers.largest(rates), Double.isFinite(floor) ? floor : 0);
  }

  /**
   * Keeps the combinations of some totals that this change leaves alone, provided that one of them
   * loses at least a share of the fastest rate.
   */
  Verdict refute(List<double[]> totals, double least) {
    Interrupts.check();
    if (!(usual > 0 && Double.isFinite(usual))) {
      return Verdict.KEPT;
    }
    double[] gains = new double[totals.size()];
    int worst = -1;
    for (int k = 0; k < gains.length; k++) {
      double[] weights = totals.get(k);
      double gain = 0;
      for (int i : moved) {
        gain += weights[i] * rates[i];
      }
      if (Math.abs(gain) > UNSEEN * usual) {
        gains[k] = gain;
        worst = worst < 0 || Math.abs(gain) > Math.abs(gains[worst]) ? k : worst;
      }
    }
    double loss = worst < 0 ? 0 : Math.abs(gains[worst]);
    if (loss > 0 && loss < least * usual) {
      return Verdict.DOUBTFUL;
    }
    if (loss == 0 || (loss < SUSPECT * usual && loss <= noise.getAsDouble())) {
      return Verdict.KEPT;
    }
    for (int k = 0; k < gains.length; k++) {
      if (k != worst) {
        subtract(totals.get(k), gains[k] / gains[worst], totals.get(worst));
      }
    }
    totals.remove(worst);
    return Verdict.REFUTED;
  }

  static void subtract(double[] weights, double factor, double[] other) {
    if (factor != 0) {
      for (int i = 0; i < weights.length; i++) {
        weights[i] -= factor * other[i];
      }
    }
  }
}
