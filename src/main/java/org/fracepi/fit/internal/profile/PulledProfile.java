package org.fracepi.fit.internal.profile;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.fracepi.fit.internal.likelihood.Curvature;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Precision;
import org.fracepi.fit.internal.likelihood.Scale;
import org.fracepi.fit.internal.likelihood.Trial;
import org.fracepi.fit.internal.search.BoundedDescent;
import org.fracepi.fit.internal.search.StepBudget;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * One side of the profile of a function of the unknowns, such as R0: the least or the most that it
 * reaches among the points that fit within the threshold.
 *
 * <p>One more residual pulls the function towards an aim. Wherever that descent ends, no point with
 * the same value fits better, so it lies on the profile.
 */
final class PulledProfile extends ProfileWalk {
  private static final int MOST_STEPS = 400;

  /** The pull is this much stiffer than the data's own hold on the value. */
  private static final double STIFFNESS = 3;

  /** A value that rises to this multiple of its estimate has no limit. */
  private static final double UNLIMITED = 1e6;

  /** The end of the walk. */
  final double end;

  /** Whether the end has passed the check. If not, the interval may be too narrow. */
  final boolean settled;

  /** A point that fits and at which the function is huge, if one was found. */
  final @Nullable Trial pole;

  private final ToDoubleFunction<double[]> function;
  private final double size;
  private final Scale scale;
  private final double origin;
  private final double error;

  /** The farthest point that is known to fit, and its distance before the latest stop. */
  private Trial farthest;

  private double reached;

  /** The function may refuse some values by the exceptions that a model does. */
  PulledProfile(Optimum optimum, ToDoubleFunction<double[]> function, int side) {
    super(optimum.objective, optimum.best, optimum.curvature.threshold, side, MOST_STEPS);
    this.function = function;
    double estimate = function.applyAsDouble(best.values);
    List<Trial> fitting = optimum.fitting().stream().filter(p -> Double.isFinite(at(p))).toList();
    size =
        estimate != 0
            ? Math.abs(estimate)
            : fitting.stream().mapToDouble(p -> Math.abs(at(p))).filter(v -> v > 0).max().orElse(1);
    scale = new Scale(0, 0.01 * size, -UNLIMITED * size, UNLIMITED * size);
    origin = scale.place(estimate);
    farthest = fitting.stream().max(Comparator.comparingDouble(p -> side * at(p))).orElse(best);
    double from = distance(farthest);
    error = Math.min(1, Math.max(1e-9, Math.max(from / target, standardError(optimum.curvature))));
    Trial walked =
        isHuge(farthest)
            ? farthest
            : walk(farthest, from, error, 2 * scale.place(scale.high()) + 30);
    Trial last =
        height(walked) < 1.05 * target && distance(walked) > distance(farthest) ? walked : farthest;
    pole = pole();
    end = at(last);
    settled =
        budget.left() > 0 && (height(last) > 0.95 * target ? walked.settled : isExtreme(last));
  }

  /** Whether the function grows without limit on this side, at or beside a pole of either side. */
  boolean isUnboundedAt(Trial point) {
    return isHuge(point)
        || Stream.of(1e-7, 1e-5, 1e-3, 0.1)
            .flatMap(step -> objective.around(point, step).stream())
            .anyMatch(
                near ->
                    side * valueOf(function, near) > 100 * size
                        && height(objective.at(near, Precision.PROFILE)) < target);
  }

  /** NaN where the function refuses the values. */
  static double valueOf(ToDoubleFunction<double[]> function, double[] values) {
    try {
      return function.applyAsDouble(values);
    } catch (IllegalArgumentException | NoAnswerException refused) {
      return Double.NaN;
    }
  }

  @Override
  Trial visit(double aim) {
    double place = origin + side * aim;
    Trial stop =
        pulled(farthest, value -> (scale.place(value) - place) * STIFFNESS / error, budget);
    reached = distance(farthest);
    farthest = height(stop) < target && distance(stop) > reached ? stop : farthest;
    return stop;
  }

  /** It has no limit, or a bound holds it back however hard it is pulled. */
  @Override
  boolean isLast(Trial stop, double aim) {
    return isHuge(stop)
        || (aim - distance(stop) > 30 * error && distance(stop) - reached <= 1e-6 * reached);
  }

  /**
   * A walk cannot follow a quotient to where its divisor is 0, but its reciprocal is smooth there.
   * So that is pulled to 0.
   */
  private @Nullable Trial pole() {
    if (side * at(farthest) <= 0 || distance(farthest) < 0.4) {
      return null;
    }
    Trial stop =
        pulled(farthest, value -> UNLIMITED * size / value, new StepBudget(MOST_STEPS / 8));
    return height(stop) < target && Math.abs(at(stop)) >= scale.high()
        ? stop
        : isHuge(farthest) ? farthest : null;
  }

  /** The check of an end below the threshold: the function goes no further beside it. */
  private boolean isExtreme(Trial point) {
    double allowed = distance(point) * (1 + ACCURACY) + 1e-9;
    return objective.around(point, 0.02).stream()
        .filter(near -> !(side * (scale.place(valueOf(function, near)) - origin) <= allowed))
        .noneMatch(near -> objective.at(near, Precision.PROFILE).isFeasible());
  }

  /** On the function's scale, by the normal approximation; 0 where that has no value. */
  private double standardError(Curvature curvature) {
    double[] near =
        objective.around(best, 1e-5).stream()
            .mapToDouble(values -> scale.place(valueOf(function, values)))
            .toArray();
    double[] slope = new double[best.values.length];
    Arrays.setAll(slope, j -> (near[2 * j + 1] - near[2 * j]) / 2e-5);
    double variance =
        Numbers.dot(
            slope,
            Arrays.stream(curvature.covariance)
                .mapToDouble(row -> Numbers.dot(row, slope))
                .toArray());
    return variance > 0 ? Math.sqrt(variance) : 0;
  }

  private Trial pulled(Trial from, DoubleUnaryOperator residual, StepBudget steps) {
    Objective pulling =
        objective.pulledBy(values -> residual.applyAsDouble(function.applyAsDouble(values)));
    Trial stop =
        BoundedDescent.from(pulling, from.values, Objective.NONE, Precision.PROFILE, steps);
    return objective.at(stop.values, stop.isFeasible() ? stop.fitted : null).settled(stop.settled);
  }

  private boolean isHuge(Trial point) {
    return side * at(point) >= scale.high();
  }

  private double at(Trial point) {
    return valueOf(function, point.values);
  }

  private double distance(Trial point) {
    return side * (scale.place(at(point)) - origin);
  }
}
