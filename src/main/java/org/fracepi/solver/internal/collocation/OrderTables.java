package org.fracepi.solver.internal.collocation;

import static org.fracepi.solver.internal.collocation.Radau.NODES;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;

/** What collocation needs to know about one order, whatever the problem. Cached. */
final class OrderTables {
  private static final int MOST_CACHED = 256;
  private static final Map<Double, OrderTables> CACHE = new ConcurrentHashMap<>();

  final double order;

  /** 1 / Γ(1 + α). */
  final double inverseGamma;

  /** Row j is the fractional integral of the Lagrange basis from 0 to node j of a unit step. */
  final double[] weights = new double[NODES * NODES];

  /** The largest error of y in a unit step, for a unit interpolation error of f at its start. */
  final double errorPerDefect;

  /** s^α at the nodes. */
  final double[] nodePowers;

  /** The divided difference of s^α over 0 and the nodes. */
  final double cuspDifference;

  private volatile @Nullable Eigenbasis eigenbasis;

  private OrderTables(double order) {
    this.order = order;
    inverseGamma = 1 / Gamma.gamma(1 + order);
    for (int j = 0; j < NODES; j++) {
      double[] integrals = integralsOfLegendre(Radau.NODE[j]);
      for (int k = 0; k < NODES; k++) {
        for (int m = 0; m < NODES; m++) {
          weights[j * NODES + m] += integrals[k] * Radau.TO_LEGENDRE[k * NODES + m];
        }
      }
    }
    // The interpolation error has the shape (P_8 − P_7) / 2, which is 1 at the start.
    double largest = 0;
    for (int i = 1; i <= 32; i++) {
      double[] integrals = integralsOfLegendre(i * i / 1024.0);
      largest = Math.max(largest, Math.abs(integrals[NODES] - integrals[NODES - 1]) / 2);
    }
    errorPerDefect = largest;
    nodePowers = Arrays.stream(Radau.NODE).map(s -> Math.pow(s, order)).toArray();
    cuspDifference = Radau.dot(Radau.BARYCENTRIC, 0, nodePowers, 0);
  }

  static OrderTables of(double order) {
    if (CACHE.size() > MOST_CACHED) {
      CACHE.clear();
    }
    return CACHE.computeIfAbsent(order, OrderTables::new);
  }

  /** The weights in diagonal form. Only Newton's iteration needs it. */
  Eigenbasis eigenbasis() {
    Eigenbasis known = eigenbasis;
    if (known == null) {
      known = new Eigenbasis(weights);
      eigenbasis = known;
    }
    return known;
  }

  /** I^α P_k(2s − 1) = k! / Γ(k + 1 + α) · s^α · P_k^(−α, α)(2s − 1). */
  private double[] integralsOfLegendre(double s) {
    double[] integrals = Radau.jacobi(order, s);
    double factor = Math.pow(s, order) * inverseGamma;
    for (int k = 0; k <= NODES; k++) {
      integrals[k] *= factor;
      factor *= (k + 1) / (k + 1 + order);
    }
    return integrals;
  }

  /** W = V·D·V⁻¹, where D has a block [[a, b], [−b, a]] for each pair of eigenvalues a ± ib. */
  static final class Eigenbasis {
    final double[] real;
    final double[] imaginary;
    final double[] vectors;
    final double[] inverse;

    private Eigenbasis(double[] weights) {
      double[][] rows = new double[NODES][];
      Arrays.setAll(rows, j -> Arrays.copyOfRange(weights, j * NODES, (j + 1) * NODES));
      var eigen = new EigenDecomposition(new Array2DRowRealMatrix(rows, false));
      real = eigen.getRealEigenvalues();
      imaginary = eigen.getImagEigenvalues();
      vectors = flatten(eigen.getV());
      inverse = flatten(new LUDecomposition(eigen.getV(), 0).getSolver().getInverse());
    }

    /** Whether all eigenvalues come in pairs, as they do unless the order is lost in rounding. */
    boolean isComplex() {
      for (double part : imaginary) {
        if (part == 0) {
          return false;
        }
      }
      return true;
    }

    private static double[] flatten(RealMatrix matrix) {
      return Arrays.stream(matrix.getData()).flatMapToDouble(Arrays::stream).toArray();
    }
  }
}
