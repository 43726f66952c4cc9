package org.fracepi.chance;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.model.Model;
import org.fracepi.model.internal.time.Switches;
import org.fracepi.solver.Problem;
import org.fracepi.solver.internal.SwitchTracker;
import org.fracepi.solver.internal.Thresholds;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;

/**
 * Finds the next event when rates vary with time: the moment at which the integral of the total
 * rate reaches an exponential draw.
 *
 * <p>The integral is taken between the rates' switches by the Gauss-Kronrod pair of 3 and 7 nodes,
 * halving a window until they agree to 1e-9 events, and Newton's iteration finds the moment. An
 * event costs about 30 evaluations of the rates.
 */
final class Hazard {
  private static final double TOLERANCE = 1e-9;
  private static final int MOST_ITERATIONS = 100;
  private static final int TESTS_A_WINDOW = 5;

  /** From the middle outwards; Gauss's rule uses the even ones. */
  private static final double[] NODES = {
    0, 0.43424374934680254, 0.7745966692414834, 0.9604912687080203
  };

  private static final double[] KRONROD = {
    0.45091653865847414, 0.40139741477596225, 0.26848808986833345, 0.10465622602646726
  };
  private static final double[] GAUSS = {8.0 / 9, 0, 5.0 / 9, 0};

  private record Integral(double value, double error) {}

  private final Thresholds thresholds;
  private final double[] stops;
  private final double longest;
  private final double end;

  Hazard(Model model, double end) {
    Problem problem = model.problem(end);
    List<String> fixed = Stream.concat(model.parameters().stream(), Stream.of(Expr.ORDER)).toList();
    thresholds =
        new Switches(model.equations(), model.compartments()::contains)
            .inState(model.compartments(), fixed)
            .bind(
                fixed.stream()
                    .mapToDouble(model.valuesIn(Arithmetic.REAL, Map.of())::get)
                    .toArray());
    this.end = end;
    stops = Arrays.stream(problem.jumps()).sorted().distinct().toArray();
    longest = problem.longestStep().orElse(end);
  }

  /** When the integral from a time reaches an amount; infinite if that is after the end. */
  double reaches(DoubleUnaryOperator total, double[] state, double start, double amount) {
    double from = start;
    double left = amount;
    // Twice the expected wait, so that most events lie in the first window.
    double width = 2 * amount / total.applyAsDouble(start);
    while (from < end) {
      Interrupts.check();
      double shortest = 8 * Math.ulp(Math.max(from, 1e-6 * end));
      width = Math.max(shortest, Math.min(width, longest));
      double to = switchBefore(Math.min(from + width, stopAfter(from)), from, state);
      Integral window = integrate(total, from, to);
      if (window.error() > TOLERANCE && width > shortest) {
        width = Math.min(width, to - from) / 2;
      } else if (window.value() >= left) {
        return inside(total, from, to, left, from + (to - from) * left / window.value());
      } else {
        left -= window.value();
        from = to;
        width *= 2;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  /** The state stands still between events, but the time may cross a threshold that it sets. */
  private double switchBefore(double to, double from, double[] state) {
    if (thresholds.each().isEmpty()) {
      return to;
    }
    SwitchTracker.Path still =
        (t, into) -> {
          System.arraycopy(state, 0, into, 0, state.length);
          return t;
        };
    var tracker = new SwitchTracker(thresholds, state.length, 0);
    tracker.settle(still, from);
    double crossing = tracker.firstCrossing(still, Numbers.spaced(from, to, TESTS_A_WINDOW));
    return crossing > from ? crossing : to;
  }

  private double stopAfter(double t) {
    int place = Arrays.binarySearch(stops, t);
    int next = place >= 0 ? place + 1 : -place - 1;
    return next < stops.length ? Math.min(end, stops[next]) : end;
  }

  private static double inside(
      DoubleUnaryOperator total, double from, double to, double amount, double guess) {
    double low = from;
    double high = to;
    double t = guess;
    for (int k = 0; k < MOST_ITERATIONS; k++) {
      double excess = integrate(total, from, t).value() - amount;
      if (Math.abs(excess) <= TOLERANCE) {
        break;
      }
      low = excess < 0 ? t : low;
      high = excess < 0 ? high : t;
      double newton = t - excess / total.applyAsDouble(t);
      t = newton > low && newton < high ? newton : (low + high) / 2;
    }
    return t;
  }

  private static Integral integrate(DoubleUnaryOperator total, double from, double to) {
    double half = (to - from) / 2;
    double fine = 0;
    double coarse = 0;
    for (int k = 0; k < NODES.length; k++) {
      double values =
          total.applyAsDouble(from + half * (1 + NODES[k]))
              + (k == 0 ? 0 : total.applyAsDouble(from + half * (1 - NODES[k])));
      fine += KRONROD[k] * values;
      coarse += GAUSS[k] * values;
    }
    return new Integral(half * fine, half * Math.abs(fine - coarse));
  }
}
