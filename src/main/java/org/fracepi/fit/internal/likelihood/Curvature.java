package org.fracepi.fit.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.fracepi.support.Numbers;

/**
 * The shape of the likelihood at the optimum, from the singular values of the residuals' Jacobian
 * with its columns scaled to length 1. It tells which unknowns the data cannot fix.
 */
public final class Curvature {
  /** Finite differences are good to about 1e-6, so a smaller singular value may well be 0. */
  private static final double FLAT = 1e-5;

  /** Unknowns that do not move the curves. */
  public final List<Integer> idle = new ArrayList<>();

  /** Unknowns whose effect others can undo exactly. */
  public final List<Integer> tangled = new ArrayList<>();

  /** On the unknowns' scales, without the flat directions. */
  public final double[][] covariance;

  /** The rise in −2 log L that ends an interval. A flat direction uses no degree of freedom. */
  public final double threshold;

  public Curvature(Objective objective, Trial best) {
    int count = best.values.length;
    List<Scale> scales = objective.scalesAt(best.values);
    double least = leastEffect(objective, best);
    double[][] columns = new double[count][];
    double[] lengths = new double[count];
    for (int j = 0; j < count; j++) {
      double[] slope = objective.slope(best, j, scales.get(j), Precision.FINE);
      double length = Math.sqrt(Numbers.dot(slope, slope));
      if (!(length > least)) {
        idle.add(j);
      }
      double divisor = length > least ? length : Double.POSITIVE_INFINITY;
      lengths[j] = divisor;
      columns[j] = Arrays.stream(slope).map(each -> each / divisor).toArray();
    }
    var svd = new SingularValueDecomposition(new Array2DRowRealMatrix(columns).transpose());
    long rank = Arrays.stream(svd.getSingularValues()).filter(each -> each >= FLAT).count();
    threshold = objective.noise.threshold(objective.points, (int) rank);
    covariance = new double[count][count];
    double[] flatShare = new double[count];
    for (int k = 0; k < count; k++) {
      double singular = svd.getSingularValues()[k];
      double[] direction = svd.getV().getColumn(k);
      for (int i = 0; i < count; i++) {
        flatShare[i] += singular < FLAT ? direction[i] * direction[i] : 0;
        for (int j = 0; j < count && singular >= FLAT; j++) {
          covariance[i][j] +=
              direction[i] * direction[j] / (singular * singular * lengths[i] * lengths[j]);
        }
      }
    }
    for (int j = 0; j < count; j++) {
      if (flatShare[j] > 1e-6 && !idle.contains(j)) {
        tangled.add(j);
      }
    }
  }

  /** Whether the data determine an unknown at all. */
  public boolean fixes(int j) {
    return !idle.contains(j) && !tangled.contains(j);
  }

  public double correlation(int i, int j) {
    return covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j]);
  }

  /** The slope that the solver's error alone could produce. */
  private static double leastEffect(Objective objective, Trial best) {
    Precision fine = Precision.FINE;
    double[][] nudged =
        Arrays.stream(best.fitted)
            .map(curve -> Arrays.stream(curve).map(y -> y * (1 + fine.tolerance)).toArray())
            .toArray(double[][]::new);
    double squares =
        Noise.squares(
            objective.residuals(nudged, best.levels),
            objective.residuals(best.fitted, best.levels));
    return Math.sqrt(squares) / fine.difference;
  }
}
