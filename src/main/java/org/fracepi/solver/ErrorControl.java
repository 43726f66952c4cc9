package org.fracepi.solver;

import static org.fracepi.solver.Radau.NODES;

/**
 * Judges a step. The error allowed is relative to each unknown's present size, not its peak: an
 * epidemic amplifies the errors made while infections are few.
 */
final class ErrorControl {
  /** How much the last Legendre coefficient counts beside the defect, which can vanish by luck. */
  private static final double TAIL_SHARE = 0.1;

  /** The unknown with the largest error in the last estimate. */
  int culprit;

  private final double tolerance;
  private final OrderTables[] tables;
  private final double[] peak;

  /**
   * A stand-in size for an unknown that leaves 0: there, no step is accurate relative to itself.
   */
  private final double[] standIn;

  /** The rounding error of each rate, known once a step has failed. */
  private final double[] rateNoise;

  private double overallPeak;

  ErrorControl(double tolerance, OrderTables[] tables, double[] initial) {
    this.tolerance = tolerance;
    this.tables = tables;
    peak = new double[initial.length];
    standIn = new double[initial.length];
    rateNoise = new double[initial.length];
    accept(initial);
  }

  void inverseAllowed(double[] start, Stages stages, double[] into) {
    for (int i = 0; i < start.length; i++) {
      into[i] = 1 / allowed(i, start[i], stages);
    }
  }

  /**
   * The step's error as a share of what is allowed. It comes from the defect: how far the
   * polynomial through the rates at the nodes misses the rate at the step's start.
   */
  double estimate(double[] start, double[] startRate, Stages stages) {
    double worst = 0;
    for (int i = 0; i < start.length; i++) {
      int at = i * NODES;
      if (peak[i] == 0 && standIn[i] == 0) {
        standIn[i] = 0.1 * Math.abs(stages.values[at + NODES - 1]);
      }
      double defect = Math.abs(Radau.dot(Radau.TO_START, 0, stages.rates, at) - startRate[i]);
      double tail = Math.abs(Radau.dot(Radau.TO_LEGENDRE, (NODES - 1) * NODES, stages.rates, at));
      double error =
          tables[i].errorPerDefect
              * stages.scale[i]
              * Math.max(defect, TAIL_SHARE * tail)
              / allowed(i, start[i], stages);
      if (!(error <= worst)) {
        worst = Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
        culprit = i;
      }
    }
    return worst;
  }

  void accept(double[] state) {
    for (int i = 0; i < state.length; i++) {
      double size = Math.abs(state[i]);
      if (size > peak[i]) {
        peak[i] = size;
        overallPeak = Math.max(overallPeak, size);
      }
      if (size > standIn[i]) {
        standIn[i] = 0;
      }
      rateNoise[i] /= 2;
    }
  }

  /** Notes how large the terms that cancel in each rate are, so that rounding is not chased. */
  void measureNoise(double[][] jacobian, double[] state) {
    for (int i = 0; i < state.length; i++) {
      double others = 0;
      for (int j = 0; j < state.length; j++) {
        others += i == j ? 0 : Math.abs(jacobian[i][j] * state[j]);
      }
      // An unknown that decays quickly does not gather the noise.
      rateNoise[i] = jacobian[i][i] == 0 ? 4e-16 * others : 0;
    }
  }

  /** Whether an unknown is at its largest so far. */
  boolean isAtPeak(int i, double value) {
    return Math.abs(value) >= peak[i];
  }

  private double allowed(int i, double start, Stages stages) {
    int last = i * NODES + NODES - 1;
    double size = Math.max(Math.abs(start), Math.abs(stages.values[last]));
    // With memory, y is a sum of terms as large as its peak, and keeps their rounding errors.
    double floor =
        tables[i].order == 1
            ? 1e-40 * peak[i]
            : 1e-14 * peak[i] + 1e-12 * stages.scale[i] * Math.abs(stages.rates[last]);
    return tolerance * (size + standIn[i])
        + floor
        + rateNoise[i] * stages.scale[i]
        + 1e-60 * overallPeak
        + 1e-300;
  }
}
