package org.fracepi.solver.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.fracepi.solver.internal.Thresholds.Switch;
import org.fracepi.support.Interrupts;

/**
 * Follows the levels of some switches along a path of the state, and finds where the next changes.
 *
 * <p><b>Method.</b> The tests are read at points that resolve the path. Where one comes near its
 * threshold and turns back, a golden-section search finds the turn, so a window between two points
 * is seen. A crossing is located by bisection.
 *
 * <p><b>Accuracy.</b> A test that starts within its <i>band</i> of the threshold, the change that
 * an error of one tolerance in the state would make, has crossed only once it leaves the band. So
 * the solver's error sets off no switch.
 *
 * <p><b>Cost.</b> One evaluation of the tests at each point, and about 100 for a crossing or a
 * turn.
 */
public final class SwitchTracker {
  /** The state along a step or a run. */
  public interface Path {
    /** Writes the state and the delayed values at a point, and returns the time there. */
    double read(double x, double[] arguments);
  }

  /** Below this tolerance the band no longer covers the errors of the memory. */
  private static final double NARROWEST_BAND = 1e-10;

  private static final double ROUNDING = 1e-13;

  /** The relative change of the arguments by which a test's sensitivity is measured. */
  private static final double NUDGE = 1e-8;

  /** An argument near 0 counts as this share of its largest value so far. */
  private static final double LEAST_SIZE = 1e-6;

  private static final double GOLDEN = 0.3819660112501051;
  private static final int MOST_HALVINGS = 150;

  /** Each switch's level; NaN until the first {@link #settle}. */
  public final double[] levels;

  private final Thresholds thresholds;
  private final double tolerance;
  private final int count;
  private final double[] arguments;
  private final double[] peaks;

  /** The level that each switch takes at the crossing found last, or NaN if it keeps its own. */
  private final double[] next;

  /** The switches that were last found to cross, which need not leave their bands again. */
  private final boolean[] due;

  /** For each switch, how often it has crossed since it was last clear of its threshold. */
  private final int[] wavers;

  private final boolean[] clear;
  private final Map<Double, double[]> sensitivities = new HashMap<>();

  /** A tracker for a path with so many arguments, which is accurate to a relative tolerance. */
  public SwitchTracker(Thresholds thresholds, int width, double tolerance) {
    this.thresholds = thresholds;
    this.tolerance = Math.max(tolerance, NARROWEST_BAND);
    count = thresholds.each().size();
    arguments = new double[width + count];
    peaks = new double[width];
    levels = new double[count];
    Arrays.fill(levels, Double.NaN);
    next = new double[count];
    due = new boolean[count];
    wavers = new int[count];
    clear = new boolean[count];
  }

  /** Returns every crossing along a path in time, given rising times that resolve it. */
  public DoubleStream crossings(Path path, double[] times) {
    DoubleStream.Builder found = DoubleStream.builder();
    double from = times[0];
    settle(path, from);
    for (int ahead = 1; ahead < times.length; ) {
      double[] points = Arrays.copyOfRange(times, ahead - 1, Math.min(times.length, ahead + 16));
      points[0] = from;
      Interrupts.check();
      double crossing = firstCrossing(path, points);
      from = Double.isNaN(crossing) ? points[points.length - 1] : crossing;
      if (!Double.isNaN(crossing)) {
        found.add(crossing);
        cross();
        settle(path, from);
      }
      while (ahead < times.length && times[ahead] <= from) {
        ahead++;
      }
    }
    return found.build();
  }

  /** Sets the levels to those at a point, and returns a switch whose level changed, or −1. */
  public int settle(Path path, double x) {
    int changed = -1;
    // A test may read the levels of other switches, so a change is passed on round by round.
    for (boolean again = true; again; ) {
      again = false;
      sensitivities.clear();
      double[] tests = tests(path, x);
      for (int k = 0; k < count; k++) {
        double level = get(k).level(tests[k]);
        if (level != levels[k]
            && !Double.isNaN(level)
            && (Double.isNaN(levels[k]) || margin(tests, k) < -band(path, x, k))) {
          levels[k] = level;
          changed = k;
          again = true;
        }
      }
    }
    return changed;
  }

  /** Returns the first crossing after the first of some rising points, up to the last; or NaN. */
  public double firstCrossing(Path path, double[] points) {
    sensitivities.clear();
    double[] xs = points;
    double[][] tests = new double[xs.length][];
    Arrays.setAll(tests, j -> tests(path, points[j]));
    double first = Double.NaN;
    // Up to a crossing, another test may show a window that the points alone did not.
    for (double found = search(path, xs, tests);
        !Double.isNaN(found) && !(found >= first - ROUNDING * (first - points[0]));
        found = search(path, xs, tests)) {
      Interrupts.check();
      first = found;
      int before = Arrays.binarySearch(xs, found);
      int last = before < 0 ? -before - 1 : before;
      xs = Arrays.copyOf(xs, last + 1);
      xs[last] = found;
      tests[last] = tests(path, found);
    }
    double[] there = tests[xs.length - 1];
    for (int k = 0; k < count; k++) {
      double start = margin(tests[0], k);
      due[k] = !Double.isNaN(first) && margin(there, k) < Math.min(0, start);
      next[k] = due[k] ? get(k).level(there[k]) : Double.NaN;
      clear[k] = clear[k] || (wavers[k] > 0 && start > band(path, xs[0], k));
    }
    return first;
  }

  /** Whether the crossing found last differs from a path's start by rounding only. */
  public boolean isAtOnce(Path path, double start, double crossing) {
    double middle = (start + crossing) / 2;
    double[] from = new double[arguments.length];
    double began = path.read(start, from);
    boolean still = path.read(crossing, arguments) <= began * (1 + ROUNDING);
    for (int i = 0; i < peaks.length; i++) {
      still &= Math.abs(arguments[i] - from[i]) <= ROUNDING * size(i);
    }
    double[] before = tests(path, start);
    double[] between = tests(path, middle);
    boolean onThreshold = true;
    for (int k = 0; k < count; k++) {
      if (due[k]) {
        double margin = Math.max(margin(before, k), margin(between, k));
        clear[k] = clear[k] || margin > band(path, middle, k);
        onThreshold &= margin <= ROUNDING * sensitivity(path, middle)[k];
      }
    }
    return still || onThreshold;
  }

  /** Changes the levels, as at the crossing found last. */
  public void cross() {
    for (int k = 0; k < count; k++) {
      if (due[k]) {
        levels[k] = next[k];
        wavers[k] = clear[k] ? 1 : wavers[k] + 1;
        clear[k] = false;
        due[k] = false;
      }
    }
  }

  /** How often a switch has crossed since it was last clear of its threshold. */
  public int wavers(int k) {
    return wavers[k];
  }

  /** The tests at a point, in a new array. */
  public double[] tests(Path path, double x) {
    double t = path.read(x, arguments);
    for (int i = 0; i < peaks.length; i++) {
      peaks[i] = Math.max(peaks[i], Math.abs(arguments[i]));
    }
    return evaluate(t, arguments);
  }

  /** The earliest crossing among those that are seen first, or NaN. */
  private double search(Path path, double[] xs, double[][] tests) {
    double first = Double.NaN;
    for (int j = 0; j < xs.length && Double.isNaN(first); j++) {
      for (int k = 0; k < count; k++) {
        double found = near(path, xs, tests, j, k, first);
        first = Double.isNaN(first) || found < first ? found : first;
      }
    }
    return first;
  }

  /** A crossing of switch k that point j shows, unless it is after one that is known; or NaN. */
  private double near(Path path, double[] xs, double[][] tests, int j, int k, double known) {
    int before = Math.max(0, j - 1);
    int after = Math.min(xs.length - 1, j + 1);
    double left = margin(tests[before], k);
    double here = margin(tests[j], k);
    double right = margin(tests[after], k);
    double rise = Math.max(left, right) - here;
    boolean turns = here <= left && here <= right && here < rise && rise > 0;
    if (here >= 0 && !turns) {
      return Double.NaN;
    }
    DoubleUnaryOperator margin = x -> margin(tests(path, x), k);
    double start = margin(tests[0], k);
    double band = band(path, xs[0], k);
    boolean sure = (due[k] && j == after) || start > band;
    double limit = Math.min(0, Math.min(left, start));
    double x = xs[j];
    if (!(here < limit) && turns && (sure || rise > band)) {
      x = lowest(margin, xs[before], xs[after]);
      here = margin.applyAsDouble(x);
    }
    boolean crosses = here < limit && (sure || here < -band(path, x, k));
    return crosses && !(known < x && margin.applyAsDouble(known) >= limit)
        ? bisect(margin, limit, xs[before], x)
        : Double.NaN;
  }

  /** The first point at which a function is below a limit that it keeps at the lower end. */
  private static double bisect(DoubleUnaryOperator function, double limit, double from, double to) {
    double low = from;
    double high = to;
    for (int halving = 0; halving < MOST_HALVINGS && Math.nextUp(low) < high; halving++) {
      double middle = (low + high) / 2;
      if (function.applyAsDouble(middle) < limit) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /** Where a function with one trough is lowest. */
  private static double lowest(DoubleUnaryOperator function, double from, double to) {
    double near = from;
    double far = to;
    double best = from + GOLDEN * (to - from);
    double least = function.applyAsDouble(best);
    while (Math.abs(far - near) > NUDGE * (to - from) + 4 * Math.ulp(to)) {
      double x = best + GOLDEN * (far - best);
      double value = function.applyAsDouble(x);
      if (value < least) {
        near = best;
        best = x;
        least = value;
      } else {
        far = near;
        near = x;
      }
    }
    return best;
  }

  private double band(Path path, double x, int k) {
    return tolerance * sensitivity(path, x)[k];
  }

  /** How much each test moves for a relative change of 1 in its arguments. */
  private double[] sensitivity(Path path, double x) {
    return sensitivities.computeIfAbsent(
        x,
        unused -> {
          double t = path.read(x, arguments);
          double[] base = evaluate(t, arguments);
          double[] largest = new double[count];
          // Equal changes cancel in a difference, and uneven ones may in a sum, so both are tried.
          for (double unevenness : new double[] {0, 2.4}) {
            double[] up = nudged(t, NUDGE, unevenness);
            double[] down = nudged(t, -NUDGE, unevenness);
            for (int k = 0; k < count; k++) {
              // The lesser side, since a jump in time may lie on the other.
              double change = Math.min(Math.abs(up[k] - base[k]), Math.abs(down[k] - base[k]));
              largest[k] = change / NUDGE > largest[k] ? change / NUDGE : largest[k];
            }
          }
          return largest;
        });
  }

  private double[] nudged(double t, double share, double unevenness) {
    double[] moved = arguments.clone();
    for (int i = 0; i < peaks.length; i++) {
      moved[i] += share * Math.cos(unevenness * (i + 1)) * size(i);
    }
    return evaluate(t * (1 + share), moved);
  }

  private double[] evaluate(double t, double[] at) {
    double[] tests = new double[count];
    System.arraycopy(levels, 0, at, peaks.length, count);
    thresholds.tests().evaluate(t, at, tests);
    return tests;
  }

  private double size(int argument) {
    return Math.abs(arguments[argument]) + LEAST_SIZE * peaks[argument];
  }

  private double margin(double[] tests, int k) {
    return get(k).margin(tests[k], levels[k]);
  }

  private Switch get(int k) {
    return thresholds.each().get(k);
  }
}
