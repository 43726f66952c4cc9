package org.fracepi.fit.internal.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.ConvergenceException;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.fitting.leastsquares.ValueAndJacobianFunction;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Precision;
import org.fracepi.fit.internal.likelihood.Scale;
import org.fracepi.fit.internal.likelihood.Trial;
import org.fracepi.support.Numbers;

/**
 * Goes downhill from a start to the nearest optimum within the bounds.
 *
 * <p><b>Method.</b> Levenberg-Marquardt, with steps projected onto the bounds; an unknown that
 * presses against its bound is held there. It runs in rounds, and between them the noise levels and
 * the scales are renewed.
 *
 * <p><b>Accuracy.</b> It is at rest once a whole round gains less than {@link Precision#settled}.
 *
 * <p><b>Cost.</b> One or two solves for each unknown in each step.
 */
public final class BoundedDescent implements ValueAndJacobianFunction {
  private static final int STEPS_A_ROUND = 25;

  /** Keeps an unknown that matters little from leaping to where it matters not at all. */
  private static final double LONGEST_STEP = 1.5;

  private static final double UNSOLVABLE = 1e100;

  private final Objective objective;
  private final Precision precision;
  private final int[] free;
  private final List<Scale> scales;

  /** The best point so far, with the noise levels of the round's start. */
  private Trial best;

  private double leastSquares = Double.POSITIVE_INFINITY;
  private int steps;

  private BoundedDescent(Objective objective, Trial start, int held, Precision precision) {
    this.objective = objective;
    this.precision = precision;
    free = IntStream.range(0, start.values.length).filter(j -> j != held).toArray();
    scales = objective.scalesAt(start.values);
    best = start;
  }

  /** The optimum near a start, with one unknown, or {@link Objective#NONE}, held as it is. */
  public static Trial from(Objective objective, double[] start, int held, Precision precision) {
    return from(objective, start, held, precision, new StepBudget(objective.mostSteps));
  }

  /** The optimum near a start, or the point reached when the budget is spent. */
  public static Trial from(
      Objective objective, double[] start, int held, Precision precision, StepBudget budget) {
    Trial point = objective.at(start, precision);
    if (!point.isFeasible() || (start.length == 1 && held == 0)) {
      return point.settled(true);
    }
    int left =
        precision == Precision.FINE ? objective.mostSteps : Math.min(75, objective.mostSteps);
    while (left > 0 && budget.left() > 0) {
      var round = new BoundedDescent(objective, point, held, precision);
      round.run(Math.min(STEPS_A_ROUND, left));
      left -= Math.max(1, round.steps);
      budget.spend(Math.max(1, round.steps));
      Trial next = round.snappedToZero(objective.at(round.best.values, round.best.fitted));
      if (point.misfit - next.misfit < precision.settled) {
        return (next.isFeasible() ? next : point).settled(true);
      }
      point = next;
    }
    return point;
  }

  private void run(int mostSteps) {
    double[] start = Arrays.stream(free).mapToDouble(this::bestPlace).toArray();
    try {
      new LevenbergMarquardtOptimizer()
          .withCostRelativeTolerance(precision.leastGain)
          .withParameterRelativeTolerance(precision.tolerance / 10)
          .optimize(
              new LeastSquaresBuilder()
                  .model(this)
                  .target(new double[objective.size() + 1])
                  .start(start)
                  .parameterValidator(this::projected)
                  .lazyEvaluation(true)
                  .maxIterations(mostSteps)
                  .maxEvaluations(10 * mostSteps + 20)
                  .build());
    } catch (MaxCountExceededException | ConvergenceException stopped) {
      // The best point is kept, and the next round shows whether more can be gained.
      steps = Math.max(steps, 1);
    }
  }

  @Override
  public RealVector computeValue(double[] places) {
    // A constant last residual of 1 ends the search for relative gains once the fit is exact.
    double[] all = new double[objective.size() + 1];
    Arrays.fill(all, UNSOLVABLE);
    double[] values = best.values.clone();
    for (int k = 0; k < free.length; k++) {
      if (places[k] != bestPlace(free[k])) {
        values[free[k]] = scales.get(free[k]).value(places[k]);
      }
    }
    double[][] fitted =
        Arrays.equals(values, best.values) ? best.fitted : objective.trySolve(values, precision);
    if (fitted != null) {
      double[] residuals = objective.residuals(fitted, best.levels);
      double squares = Numbers.dot(residuals, residuals);
      if (squares < UNSOLVABLE) {
        System.arraycopy(residuals, 0, all, 0, residuals.length);
        all[objective.size()] = 1;
      }
      if (squares < leastSquares) {
        leastSquares = squares;
        best = new Trial(values, fitted, best.levels, Double.NaN, false);
      }
    }
    return new ArrayRealVector(all, false);
  }

  /** Taken at the best point, which is where the optimiser stands or a hair from it. */
  @Override
  public RealMatrix computeJacobian(double[] places) {
    steps++;
    double[] residuals = objective.residuals(best.fitted, best.levels);
    double[][] matrix = new double[objective.size() + 1][free.length];
    for (int k = 0; k < free.length; k++) {
      Scale scale = scales.get(free[k]);
      double value = best.values[free[k]];
      double[] slope = objective.slope(best, free[k], scale, precision);
      double gradient = Numbers.dot(slope, residuals);
      boolean presses = gradient > 0 ? value <= scale.low() : value >= scale.high();
      for (int i = 0; i < slope.length && !presses; i++) {
        matrix[i][k] = slope[i];
      }
    }
    return new Array2DRowRealMatrix(matrix, false);
  }

  @Override
  public Pair<RealVector, RealMatrix> value(RealVector places) {
    return new Pair<>(computeValue(places.toArray()), computeJacobian(places.toArray()));
  }

  private double bestPlace(int j) {
    return scales.get(j).place(best.values[j]);
  }

  private RealVector projected(RealVector wanted) {
    double[] places = wanted.toArray();
    for (int k = 0; k < free.length; k++) {
      double from = bestPlace(free[k]);
      double to = Double.isNaN(places[k]) ? from : places[k];
      places[k] =
          scales
              .get(free[k])
              .inside(Math.max(from - LONGEST_STEP, Math.min(from + LONGEST_STEP, to)));
    }
    return new ArrayRealVector(places, false);
  }

  private Trial snappedToZero(Trial reached) {
    Trial point = reached;
    for (int j : free) {
      if (objective.unknowns.get(j).isNearlyZero(point.values[j])) {
        Trial atZero = objective.at(point.with(j, 0), precision);
        point = atZero.misfit <= point.misfit + Precision.FINE.settled ? atZero : point;
      }
    }
    return point;
  }
}
