package org.fracepi.fit;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Parallel;

/**
 * The profile likelihood interval of a function of the unknowns, such as R0: the least and the most
 * that it reaches among the points that fit within the threshold.
 *
 * <p><b>Method.</b> One more residual pulls the function towards a target. Wherever that descent
 * ends, no point with the same value fits better, so it lies on the profile. The target moves until
 * the profile meets the threshold, starting from the farthest point that is known to fit.
 *
 * <p><b>Accuracy.</b> About 0.1% of an end's distance from the estimate.
 *
 * <p><b>Cost.</b> That of one unknown's interval.
 */
final class DerivedProfile {
  private static final int MOST_STOPS = 40;
  private static final int MOST_STEPS = 400;
  private static final double ACCURACY = 1e-3;

  /** The pull is this much stiffer than the data's own hold on the value. */
  private static final double STIFFNESS = 3;

  /** A value that rises to this multiple of its estimate has no limit. */
  private static final double UNLIMITED = 1e6;

  final double estimate;
  final Interval interval;

  /** Whether both ends were found. If not, the interval may be too narrow. */
  final boolean settled;

  private final Optimum optimum;
  private final ToDoubleFunction<double[]> function;
  private final Scale scale;

  private record End(double value, boolean settled) {}

  /** The function may refuse some values by the exceptions that a model does. */
  DerivedProfile(Optimum optimum, ToDoubleFunction<double[]> function) {
    this.optimum = optimum;
    this.function = function;
    estimate = function.applyAsDouble(optimum.best.values);
    List<Trial> fitting = optimum.fitting().stream().filter(p -> Double.isFinite(at(p))).toList();
    double size =
        estimate != 0
            ? Math.abs(estimate)
            : fitting.stream().mapToDouble(p -> Math.abs(at(p))).filter(v -> v > 0).max().orElse(1);
    scale = new Scale(0, 0.01 * size, -UNLIMITED * size, UNLIMITED * size);
    List<End> ends = Parallel.map("Finding the interval", 2, k -> end(fitting, 2 * k - 1));
    interval = new Interval(ends.get(0).value, ends.get(1).value);
    settled = ends.get(0).settled && ends.get(1).settled;
  }

  private End end(List<Trial> fitting, int side) {
    Trial inside =
        fitting.stream().max(Comparator.comparingDouble(p -> side * at(p))).orElse(optimum.best);
    double target = Math.sqrt(optimum.curvature.threshold);
    double error =
        Math.min(1, Math.max(1e-9, distance(inside) > 0 ? distance(inside) / target : 0.01));
    var budget = new Budget(MOST_STEPS);
    double near = distance(inside);
    double far = Double.POSITIVE_INFINITY;
    double farHeight = Double.POSITIVE_INFINITY;
    double stride = error;
    for (int k = 0; k < MOST_STOPS && budget.left() > 0; k++) {
      if (Math.abs(at(inside)) >= scale.high()) {
        return new End(side * Double.POSITIVE_INFINITY, true);
      }
      double share = (target - height(inside)) / (farHeight - height(inside));
      share =
          Double.isInfinite(farHeight) || k % 3 == 2 ? 0.5 : Math.max(0.02, Math.min(0.98, share));
      double aim = Double.isInfinite(far) ? near + stride : near + share * (far - near);
      Trial stop = pulled(inside, scale.place(estimate) + side * aim, error / STIFFNESS, budget);
      double height = height(stop);
      boolean further = stop.isFeasible() && side * (at(stop) - at(inside)) >= 0;
      if (further && Math.abs(height - target) < ACCURACY * target) {
        return new End(at(stop), stop.settled);
      }
      if (height < target) {
        // A bound holds the value back however hard it is pulled.
        if (Double.isInfinite(far)
            && aim - distance(stop) > 30 * error
            && k > 0
            && distance(stop) - distance(inside) <= 1e-6 * distance(stop)) {
          return new End(at(further ? stop : inside), true);
        }
        inside = further ? stop : inside;
        near = aim;
        stride = Math.min(2 * stride, 30 * error + 2);
      } else {
        far = aim;
        farHeight = height;
      }
      if (far - near < 0.1 * ACCURACY * near) {
        return new End(at(inside), true);
      }
    }
    return new End(at(inside), false);
  }

  private Trial pulled(Trial from, double place, double slack, Budget budget) {
    Objective plain = optimum.objective;
    Objective pulling =
        plain.pulledBy(values -> (scale.place(function.applyAsDouble(values)) - place) / slack);
    Trial end = Descent.from(pulling, from.values, Objective.NONE, Precision.PROFILE, budget);
    Trial stop = plain.at(end.values, end.isFeasible() ? end.fitted : null);
    return end.settled ? stop.atRest() : stop;
  }

  private double at(Trial point) {
    try {
      return function.applyAsDouble(point.values);
    } catch (IllegalArgumentException | NoAnswerException refused) {
      return Double.NaN;
    }
  }

  private double distance(Trial point) {
    return Math.abs(scale.place(at(point)) - scale.place(estimate));
  }

  private double height(Trial point) {
    return Math.sqrt(Math.max(0, point.misfit - optimum.best.misfit));
  }
}
