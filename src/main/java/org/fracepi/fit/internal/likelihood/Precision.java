package org.fracepi.fit.internal.likelihood;

/**
 * How hard a descent works. An adaptive solver's result jumps by up to its tolerance as a value
 * changes, so each finite difference is far wider than the tolerance beside it.
 */
public enum Precision {
  /** Finds the valley. */
  ROUGH(1e-6, 1e-3, false, 1e-4, 0.05),
  /** Follows a profile. */
  PROFILE(1e-8, 1e-3, true, 1e-6, 1e-3),
  /** Finds the estimates. */
  FINE(1e-10, 1e-4, true, 1e-12, 1e-6);

  public final double tolerance;
  final double difference;
  final boolean central;

  /** The relative gain in the sum of squares at which Levenberg-Marquardt stops. */
  public final double leastGain;

  /** The gain in −2 log L below which it is not started again. */
  public final double settled;

  Precision(
      double tolerance, double difference, boolean central, double leastGain, double settled) {
    this.tolerance = tolerance;
    this.difference = difference;
    this.central = central;
    this.leastGain = leastGain;
    this.settled = settled;
  }
}
