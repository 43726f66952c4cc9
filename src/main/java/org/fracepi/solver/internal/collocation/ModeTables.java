package org.fracepi.solver.internal.collocation;

import static org.fracepi.solver.internal.collocation.Radau.NODES;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * How a mode z′ = −λz + f crosses one step, as a function of x = λh. Rates and steps both come from
 * lattices of ratio √2, so one table, indexed by level = 2·log₂ x, serves every order and step.
 */
final class ModeTables {
  /** Above this level a mode has died out, to 2e-15, by the first node of the step. */
  static final int HIGHEST = 21;

  /** Below this level exp(−x) rounds to 1. */
  static final int LOWEST = -112;

  private static final double SERIES_FROM = 30;
  private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendre(28, 0, 1);
  private static final double[][] BASIS_AT_GAUSS =
      IntStream.range(0, GAUSS.getNumberOfPoints())
          .mapToObj(q -> Radau.basisAt(GAUSS.getPoint(q)))
          .toArray(double[][]::new);
  private static final double[][] START_DERIVATIVES = basisDerivatives(-1);
  private static final double[][] END_DERIVATIVES = basisDerivatives(1);

  /** Eight numbers a level: exp(−x·node). */
  static final double[] DECAY = new double[(HIGHEST - LOWEST + 1) * NODES];

  /** Eight numbers a level: the integral of exp(−x(1 − s)) times each Lagrange polynomial. */
  static final double[] GAIN = new double[DECAY.length];

  static {
    for (int level = LOWEST; level <= HIGHEST; level++) {
      decay(size(level), DECAY, (level - LOWEST) * NODES);
      gain(size(level), GAIN, (level - LOWEST) * NODES);
    }
  }

  private ModeTables() {}

  /** 2^(level / 2). */
  static double size(int level) {
    return Math.scalb((level & 1) == 0 ? 1 : Math.sqrt(2), level >> 1);
  }

  /** The highest level whose size does not exceed x. */
  static int levelBelow(double x) {
    int level = 2 * Math.getExponent(x);
    return size(level + 1) <= x ? level + 1 : level;
  }

  /** The level of step / end, nudged so that rounding cannot drop a lattice step by one level. */
  static int levelOfStep(double step, double end) {
    return levelBelow(step / end * (1 + 1e-15));
  }

  static void decay(double x, double[] into, int at) {
    for (int j = 0; j < NODES; j++) {
      into[at + j] = Math.exp(-x * Radau.NODE[j]);
    }
  }

  static void gain(double x, double[] into, int at) {
    Arrays.fill(into, at, at + NODES, 0);
    if (x < SERIES_FROM) {
      for (int q = 0; q < BASIS_AT_GAUSS.length; q++) {
        double weight = GAUSS.getWeight(q) * Math.exp(-x * (1 - GAUSS.getPoint(q)));
        for (int j = 0; j < NODES; j++) {
          into[at + j] += weight * BASIS_AT_GAUSS[q][j];
        }
      }
      return;
    }
    // Integration by parts, which ends at the polynomial's degree.
    double decay = Math.exp(-x);
    double factor = 1 / x;
    for (int d = 0; d < NODES; d++) {
      for (int j = 0; j < NODES; j++) {
        into[at + j] += factor * (END_DERIVATIVES[d][j] - decay * START_DERIVATIVES[d][j]);
      }
      factor /= -x;
    }
  }

  /** Row d holds the d-th derivatives of the Lagrange basis at the start (−1) or the end (1). */
  private static double[][] basisDerivatives(int side) {
    double[][] derivatives = new double[NODES][NODES];
    for (int k = 0; k < NODES; k++) {
      double ofLegendre = Math.pow(side, k);
      for (int d = 0; d <= k; d++) {
        for (int j = 0; j < NODES; j++) {
          derivatives[d][j] += ofLegendre * Radau.TO_LEGENDRE[k * NODES + j];
        }
        ofLegendre *= side * (k + d + 1.0) * (k - d) / (d + 1);
      }
    }
    return derivatives;
  }
}
