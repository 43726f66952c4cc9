package org.fracepi.homotopy;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;
import org.fracepi.support.NoAnswerException;

/**
 * Finds the constants with the least squared residual.
 *
 * <p>The residual is a polynomial of high degree in the constants but nearly linear in the weights
 * of {@link Homotopy}, so Levenberg-Marquardt, with exact derivatives, works on the weights. Terms
 * are added one at a time. Each search starts from the power series and from the result with one
 * term less, which it must not make worse. That takes some ten residuals for each term.
 *
 * <p>A compartment whose rate starts at 0 has the residual 0 if all weights are 0, since then
 * nothing moves. To shut out that false minimum, the weights below its first power stay at 1.
 */
final class ConstantSearch {
  /** Constants and their residual. There are fewer than asked for if the last are of no use. */
  static final class Found {
    final double[] constants;
    final double residual;

    Found(double[] constants, double residual) {
      this.constants = constants;
      this.residual = residual;
    }
  }

  private static final int MOST_EVALUATIONS = 1000;

  /** A pull towards weight 1, relative to the residual: too weak to move a determined weight. */
  private static final double PULL = 1e-6;

  private static final LevenbergMarquardtOptimizer OPTIMIZER =
      new LevenbergMarquardtOptimizer()
          .withCostRelativeTolerance(1e-15)
          .withParameterRelativeTolerance(1e-13)
          .withOrthoTolerance(1e-13);

  private final Residual residual;
  private final FittingSpan interval;
  private final String subject;
  private final int firstFree;

  ConstantSearch(Residual residual, FittingSpan interval, String subject) {
    this.residual = residual;
    this.interval = interval;
    this.subject = subject;
    firstFree = residual.firstMoving();
  }

  Found run(int terms) {
    int first = Math.min(firstFree - 1, terms);
    Found best = measured(first == 0 ? new double[] {0} : Homotopy.powerSeries(first));
    for (int m = first + 1; m <= terms; m++) {
      best = extend(best, m);
    }
    return best;
  }

  private Found extend(Found shorter, int terms) {
    Found powerSeries = measured(Homotopy.powerSeries(terms));
    if (powerSeries.residual == 0) {
      return powerSeries;
    }
    double[] ones = Homotopy.weights(powerSeries.constants);
    double[] before = Arrays.copyOf(Homotopy.weights(shorter.constants), terms + 1);
    double rounding = residual.size(before, interval).rounding();
    double least =
        Double.isNaN(shorter.residual) || powerSeries.residual < shorter.residual
            ? powerSeries.residual
            : shorter.residual;
    double pull = Math.max(PULL * least, rounding / 16);
    List<double[]> minima =
        Stream.of(ones, before).flatMap(start -> minimum(start, pull).stream()).toList();
    if (minima.isEmpty()) {
      throw notConverged(terms);
    }
    Optional<Found> best =
        minima.stream()
            .map(weights -> measured(Homotopy.constants(weights)))
            .filter(found -> !Double.isNaN(found.residual))
            .reduce((a, b) -> b.residual < a.residual * (1 - 1e-9) - rounding ? b : a)
            .filter(found -> !(found.residual > shorter.residual + rounding));
    if (best.isPresent()) {
      Found found = best.get();
      return found.residual > shorter.residual
          ? new Found(found.constants, shorter.residual)
          : found;
    }
    if (Double.isNaN(shorter.residual)) {
      throw notConverged(terms);
    }
    // The minimum needs a last weight that no real constants give; the best they approach is 0.
    return terms == 2 ? new Found(new double[] {0, -before[1]}, shorter.residual) : shorter;
  }

  private Found measured(double[] constants) {
    return new Found(constants, residual.size(Homotopy.weights(constants), interval).value());
  }

  /** The minimum on the first rule that is fine enough for it. */
  private Optional<double[]> minimum(double[] start, double pull) {
    for (int level = 0; level < FittingSpan.LEVELS; level++) {
      Optional<double[]> weights = minimise(start, pull, interval.coarse(level));
      if (weights.isPresent()
          && !Double.isNaN(residual.size(weights.get(), interval, level).value())) {
        return weights;
      }
    }
    return Optional.empty();
  }

  private Optional<double[]> minimise(double[] start, double pull, Quadrature rule) {
    double[] free = Arrays.copyOfRange(start, firstFree, start.length);
    RealVector first = linearised(new ArrayRealVector(free), pull, rule).getFirst();
    if (!Double.isFinite(first.getNorm())) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          withFixed(
              OPTIMIZER
                  .optimize(
                      new LeastSquaresBuilder()
                          .model(point -> linearised(point, pull, rule))
                          .target(new double[first.getDimension()])
                          .start(free)
                          .maxEvaluations(MOST_EVALUATIONS)
                          .maxIterations(MOST_EVALUATIONS)
                          .build())
                  .getPoint()));
    } catch (MathIllegalStateException failed) {
      return Optional.empty();
    }
  }

  private Pair<RealVector, RealMatrix> linearised(RealVector free, double pull, Quadrature rule) {
    double[] weights = withFixed(free);
    Residual.Sample sample = residual.sample(weights, rule);
    int rows = sample.values.length;
    int count = free.getDimension();
    double[] values = new double[rows + count];
    double[][] slopes = new double[rows + count][count];
    for (int row = 0; row < rows; row++) {
      // The optimiser backs away from an infinite residual, but cannot compare NaN.
      values[row] =
          Double.isNaN(sample.values[row]) ? Double.POSITIVE_INFINITY : sample.values[row];
      System.arraycopy(sample.slopes[row], firstFree, slopes[row], 0, count);
    }
    for (int k = 0; k < count; k++) {
      values[rows + k] = pull * (free.getEntry(k) - 1);
      slopes[rows + k][k] = pull;
    }
    return new Pair<>(new ArrayRealVector(values, false), new Array2DRowRealMatrix(slopes, false));
  }

  private double[] withFixed(RealVector free) {
    double[] weights = new double[firstFree + free.getDimension()];
    Arrays.setAll(weights, k -> k < firstFree ? 1 : free.getEntry(k - firstFree));
    return weights;
  }

  private NoAnswerException notConverged(int term) {
    return new NoAnswerException(
        "The search for the constants of "
            + subject
            + " did not converge at term "
            + term
            + ": the model changes too much over "
            + interval
            + " for a short series. Choose a shorter interval, as in oham(model, terms, end), or"
            + " use simulate.");
  }
}
