package org.fracepi.solver.internal.collocation;

import java.util.Arrays;

/** The eight Radau IIA nodes on (0, 1], and polynomials that are given by their values there. */
public final class Radau {
  /** The inner loops of this package are unrolled for this number. */
  public static final int NODES = 8;

  public static final double[] NODE = nodes();

  /** Row k turns values at the nodes into the coefficient of the Legendre polynomial P_k. */
  static final double[] TO_LEGENDRE = toLegendre();

  /** Turns values at the nodes into the value at 0. */
  static final double[] TO_START = basisAt(0);

  /** Barycentric weights for the nodes together with 0. */
  static final double[] BARYCENTRIC =
      Arrays.stream(NODE).map(node -> 1 / (node * product(node))).toArray();

  static final double BARYCENTRIC_START = 1 / product(0);

  private Radau() {}

  /** The Lagrange basis at s. */
  static double[] basisAt(double s) {
    return Arrays.stream(NODE)
        .map(node -> s == node ? 1 : product(s) / (s - node) / product(node))
        .toArray();
  }

  /** The Jacobi polynomials P_k^(−a, a)(2s − 1) for k from 0 to 8; Legendre's if a is 0. */
  static double[] jacobi(double a, double s) {
    double x = 2 * s - 1;
    double[] p = new double[NODES + 1];
    p[0] = 1;
    p[1] = x - a;
    for (int k = 2; k <= NODES; k++) {
      p[k] =
          ((2.0 * k - 1) * (k - 1) * x * p[k - 1] - ((k - 1.0) * (k - 1) - a * a) * p[k - 2])
              / (k * (k - 1.0));
    }
    return p;
  }

  /** The dot product of eight numbers from each array. */
  static double dot(double[] a, int i, double[] b, int j) {
    return ((a[i] * b[j] + a[i + 1] * b[j + 1]) + (a[i + 2] * b[j + 2] + a[i + 3] * b[j + 3]))
        + ((a[i + 4] * b[j + 4] + a[i + 5] * b[j + 5])
            + (a[i + 6] * b[j + 6] + a[i + 7] * b[j + 7]));
  }

  /** The product of s − node over the nodes other than s. */
  private static double product(double s) {
    double product = 1;
    for (double node : NODE) {
      product *= s == node ? 1 : s - node;
    }
    return product;
  }

  /** The roots of P_8 − P_7, each bisected from a bracket around its Chebyshev estimate. */
  private static double[] nodes() {
    double[] nodes = new double[NODES];
    for (int j = 0; j < NODES - 1; j++) {
      double low = Math.pow(Math.sin(Math.PI * (j + 0.25) / (2 * NODES)), 2);
      double high = Math.pow(Math.sin(Math.PI * (j + 1.25) / (2 * NODES)), 2);
      boolean lowSide = isPositive(low);
      for (int halving = 0; halving < 60; halving++) {
        double middle = (low + high) / 2;
        if (isPositive(middle) == lowSide) {
          low = middle;
        } else {
          high = middle;
        }
      }
      nodes[j] = low;
    }
    nodes[NODES - 1] = 1;
    return nodes;
  }

  private static boolean isPositive(double s) {
    double[] p = jacobi(0, s);
    return p[NODES] > p[NODES - 1];
  }

  /** Radau quadrature is exact to degree 14, so it projects onto P_0 to P_7 without error. */
  private static double[] toLegendre() {
    double[] matrix = new double[NODES * NODES];
    for (int j = 0; j < NODES; j++) {
      double[] p = jacobi(0, NODE[j]);
      double weight = NODE[j] / Math.pow(NODES * p[NODES - 1], 2);
      for (int k = 0; k < NODES; k++) {
        matrix[k * NODES + j] = (2 * k + 1) * weight * p[k];
      }
    }
    return matrix;
  }
}
