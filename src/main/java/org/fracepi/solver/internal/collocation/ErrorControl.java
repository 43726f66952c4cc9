package org.fracepi.solver.internal.collocation;

import static org.fracepi.solver.internal.collocation.Radau.NODES;

/**
 * Judges a step. The error allowed is relative to each unknown's present size, not its peak: an
 * epidemic amplifies the errors made while infections are few.
 */
final class ErrorControl {
  /** How much the last Legendre coefficient counts beside the defect, which can vanish by luck. */
  private static final double TAIL_SHARE = 0.1;

  /**
   * How much the last Legendre coefficient of y counts. It is y's divided difference / C(16, 8).
   */
  private static final double OUTPUT_SHARE = 0.15 / 12870;

  /** Noise below this share of what is allowed did not fail a step, and is not looked into. */
  private static final double HARMLESS_NOISE = 0.01;

  /**
   * The least stand-in, as a share of the largest unknown. Far down a chain an unknown leaves 0 as
   * a high power of the time, and what flows in later swamps any error made that early.
   */
  private static final double LEAST_STAND_IN = 1e-16;

  /** A rate that leaves 0 at a corner is a difference, whose rounding c·f passes straight to y. */
  private static final double CORNER_NOISE = 1e-13;

  /** The unknown with the largest error in the last estimate. */
  int culprit;

  private final double tolerance;
  private final RightSide side;
  private final OrderTables[] tables;
  private final double[] peak;

  /**
   * A stand-in size for an unknown that leaves 0: there, no step is accurate relative to itself.
   */
  private final double[] standIn;

  /** The rounding error of each rate, known once a step has failed. */
  private final double[] rateNoise;

  /** How quickly each unknown forgets that noise. */
  private final double[] damping;

  private double overallPeak;

  ErrorControl(double tolerance, RightSide side) {
    this.tolerance = tolerance;
    this.side = side;
    tables = side.tables;
    double[] initial = side.problem.initial;
    peak = new double[initial.length];
    standIn = new double[initial.length];
    rateNoise = new double[initial.length];
    damping = new double[initial.length];
    accept(initial);
  }

  void inverseAllowed(double[] start, Stages stages, double[] into) {
    for (int i = 0; i < start.length; i++) {
      into[i] = 1 / allowed(i, start[i], stages);
    }
  }

  /**
   * The step's error as a share of what is allowed. It comes from the defect: how far the
   * polynomial through the rates at the nodes misses the rate at the step's start. With memory, y
   * can be rough where the rates are not, so the polynomial through y is judged too.
   */
  double estimate(double[] start, double[] startRate, double[] cusp, Stages stages) {
    double worst = 0;
    for (int i = 0; i < start.length; i++) {
      int at = i * NODES;
      if (peak[i] == 0 && standIn[i] == 0) {
        standIn[i] = standInFor(i, stages.values[at + NODES - 1]);
      }
      double defect = Math.abs(Radau.dot(Radau.TO_START, 0, stages.rates, at) - startRate[i]);
      double tail = Math.abs(Radau.dot(Radau.TO_LEGENDRE, (NODES - 1) * NODES, stages.rates, at));
      double error =
          tables[i].errorPerDefect * stages.scale[i] * Math.max(defect, TAIL_SHARE * tail);
      if (tables[i].order < 1 || side.instant[i] > 0) {
        double difference =
            Radau.dot(Radau.BARYCENTRIC, 0, stages.values, at)
                + Radau.BARYCENTRIC_START * start[i]
                - (cusp.length == 0 ? 0 : cusp[i] * tables[i].cuspDifference);
        error = Math.max(error, OUTPUT_SHARE * Math.abs(difference));
      }
      error /= allowed(i, start[i], stages);
      if (!(error <= worst)) {
        worst = Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
        culprit = i;
      }
    }
    return worst;
  }

  /**
   * Takes a first step that is too short to be judged, in which the unknowns moved by a known share
   * of their natural sizes. Those that left 0 are measured against that size until they reach it.
   */
  void acceptUnjudged(Stages stages, double share) {
    for (int i = 0; i < peak.length; i++) {
      if (peak[i] == 0) {
        standIn[i] = standInFor(i, stages.values[i * NODES + NODES - 1] / share);
      }
    }
  }

  private double standInFor(int i, double firstValue) {
    double noise = side.levels.length == 0 ? 0 : side.instant[i] * CORNER_NOISE / tolerance;
    double least = Math.max(LEAST_STAND_IN, noise) * overallPeak;
    return firstValue == 0 ? 0 : Math.max(0.1 * Math.abs(firstValue), least);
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

  /** Measures the rounding error in each rate by second differences, so that it is not chased. */
  void measureNoise(double[] state, int unknown, Stages stages) {
    double[][] near = new double[6][state.length];
    double[] moved = new double[state.length];
    for (int k = 0; k < near.length; k++) {
      for (int i = 0; i < state.length; i++) {
        moved[i] = state[i] * (1 + 1.37e-12 * k);
      }
      side.evaluate(0, moved, near[k]);
    }
    double weight = side.weight(0);
    double effect = weight * bend(near, unknown) * (stages.scale[unknown] + side.instant[unknown]);
    if (effect < HARMLESS_NOISE * allowed(unknown, state[unknown], stages)) {
      return;
    }
    SparseJacobian jacobian = stages.jacobian();
    jacobian.evaluate(0, state, weight, 0);
    double largestTerm = 0;
    for (int i = 0; i < state.length; i++) {
      for (int k = 0; k < jacobian.columns[i].length; k++) {
        double term = Math.abs(jacobian.entries[i][k] * state[jacobian.columns[i][k]]);
        largestTerm = term > largestTerm ? term : largestTerm;
      }
    }
    for (int i = 0; i < state.length; i++) {
      damping[i] = Math.abs(jacobian.diagonal(i));
      double bend = weight * bend(near, i);
      // More than this is a jump in the rate, not rounding.
      rateNoise[i] = bend > rateNoise[i] && bend < 1e-13 * largestTerm ? bend : rateNoise[i];
    }
  }

  private static double bend(double[][] near, int i) {
    double largest = 0;
    for (int k = 2; k < near.length; k++) {
      largest = Math.max(largest, 4 * Math.abs(near[k][i] - 2 * near[k - 1][i] + near[k - 2][i]));
    }
    return largest;
  }

  /** Whether an unknown is at its largest so far. */
  boolean isAtPeak(int i, double value) {
    return Math.abs(value) >= peak[i];
  }

  /** Whether a change is above the tolerance, beside the unknown's largest size so far. */
  boolean matters(int i, double change) {
    return change > tolerance * peak[i];
  }

  /** The error that an unknown may have in the step being tried. */
  double allowed(int i, double start, Stages stages) {
    int last = i * NODES + NODES - 1;
    double before = Math.abs(start);
    double after = Math.abs(stages.values[last]);
    double reach = stages.scale[i] + side.instant[i];
    // With memory, y is a sum of terms as large as its peak, and keeps their rounding errors.
    // Under a root it may reach 0, which takes endless steps if they are judged by its own size.
    double floor =
        tables[i].order == 1
            ? (side.underRoot[i] ? 1e-20 : 1e-40) * peak[i]
            : 1e-14 * peak[i] + 1e-12 * stages.scale[i] * Math.abs(stages.rates[last]);
    return tolerance * ((before > after ? before : after) + standIn[i])
        + floor
        + 1e-14 * side.instant[i] * Math.abs(stages.rates[last])
        + (rateNoise[i] == 0 ? 0 : rateNoise[i] * reach / (1 + damping[i] * reach))
        + 1e-60 * overallPeak
        + 1e-300;
  }
}
