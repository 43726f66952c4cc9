package org.fracepi.solver.internal.collocation;

import java.util.List;
import org.fracepi.solver.Rates;
import org.fracepi.solver.internal.Equations;
import org.fracepi.solver.internal.IntegralForm;
import org.fracepi.solver.internal.Thresholds;
import org.jspecify.annotations.Nullable;

/**
 * The right side of y = y0 + c·f + d·I^β(w·f) during one run: each unknown's constants, and f at
 * any moment of the step being tried.
 *
 * <p>An unknown under a root can reach 0 in a finite time, and an iterate then dips below 0, where
 * f is undefined. It is read as 0 there, provided that its rate at 0 does not take it lower.
 */
final class RightSide {
  /** Far below any rounding error, and far above underflow. */
  private static final double BARELY_NEGATIVE = -1e-100;

  final Equations problem;
  final int size;

  /** The tables of each unknown's β. */
  final OrderTables[] tables;

  /** Each unknown's c. */
  final double[] instant;

  /** Each unknown's d. */
  final double[] gain;

  /** Whether some c is above 0, so that y jumps when f does. */
  final boolean leaps;

  final double lowestOrder;

  /** The unknowns that were found to leave f undefined as soon as they are below 0. */
  final boolean[] underRoot;

  final @Nullable Delays delays;

  /** The problem's rates, with each jump that the state sets off held at its level. */
  final Rates rates;

  /** The level of each switch in the state. */
  double[] levels = {};

  private final Clock clock;
  private final double[] arguments;

  RightSide(Equations problem, Clock clock, List<Piece> pieces) {
    this.problem = problem;
    this.clock = clock;
    size = problem.size();
    tables = new OrderTables[size];
    instant = new double[size];
    gain = new double[size];
    underRoot = new boolean[size];
    double lowest = 1;
    boolean anyInstant = false;
    for (int i = 0; i < size; i++) {
      double order = problem.orders[i];
      boolean same = i > 0 && order == problem.orders[i - 1];
      IntegralForm form = problem.form;
      tables[i] = same ? tables[i - 1] : OrderTables.of(form.integralOrder().applyAsDouble(order));
      instant[i] = same ? instant[i - 1] : form.instant().applyAsDouble(order);
      gain[i] = same ? gain[i - 1] : form.gain().applyAsDouble(order);
      lowest = Math.min(lowest, tables[i].order);
      anyInstant |= instant[i] > 0;
    }
    lowestOrder = lowest;
    leaps = anyInstant;
    delays = problem.lags.isEmpty() ? null : new Delays(problem, clock, pieces, lowest, underRoot);
    Thresholds switches = problem.thresholds;
    Rates held = switches == null ? null : switches.heldRates();
    rates = held == null ? problem.rates : held;
    arguments =
        new double[size + problem.lags.size() + (switches == null ? 0 : switches.each().size())];
  }

  boolean isFractal() {
    return problem.form.dimension() != 1;
  }

  /** The fractal factor w = τ·t^(τ−1), at an offset from the step's start. */
  double weight(double offset) {
    double dimension = problem.form.dimension();
    return dimension == 1 ? 1 : dimension * Math.pow(clock.after(offset), dimension - 1);
  }

  /** The time at an offset from the step's start. */
  double time(double offset) {
    return clock.after(offset);
  }

  /** Writes f at an offset from the step's start. Returns a rate that is not finite, or else −1. */
  int evaluate(double offset, double[] y, double[] rate) {
    return evaluate(offset, y, rate, 0);
  }

  /** As {@link #evaluate}, with delays up to {@code negligible} taken for 0. */
  int evaluate(double offset, double[] y, double[] rate, double negligible) {
    double t = clock.after(offset);
    double[] all = argumentsAt(offset, y, negligible);
    rates.evaluate(t, all, rate);
    int bad = notFinite(rate);
    return bad < 0 || evaluateEmptied(t, all.clone(), rate) ? -1 : bad;
  }

  /**
   * Another function of the rates' arguments, or the rates themselves at a time to the last bit.
   */
  void evaluate(Rates function, double t, double[] y, double[] into) {
    function.evaluate(t, argumentsAt((t - clock.time()) - clock.rest(), y, 0), into);
  }

  /** Writes the state and the delayed values at an offset, and returns the time there. */
  double read(double offset, double[] y, double[] into) {
    System.arraycopy(argumentsAt(offset, y, 0), 0, into, 0, arguments.length);
    return time(offset);
  }

  private double[] argumentsAt(double offset, double[] y, double negligible) {
    if (arguments.length == size) {
      return y;
    }
    System.arraycopy(y, 0, arguments, 0, size);
    System.arraycopy(levels, 0, arguments, arguments.length - levels.length, levels.length);
    if (delays != null) {
      delays.read(offset, negligible, arguments);
    }
    return arguments;
  }

  private int notFinite(double[] rate) {
    for (int i = 0; i < size; i++) {
      if (!Double.isFinite(rate[i])) {
        return i;
      }
    }
    return -1;
  }

  private boolean evaluateEmptied(double t, double[] y, double[] rate) {
    double[] given = y.clone();
    double[] trial = new double[size];
    if (!evaluateWithRootsAtZero(t, y, trial)) {
      findRoots(t, given.clone(), trial);
      if (!evaluateWithRootsAtZero(t, y, trial)) {
        return false;
      }
    }
    for (int i = 0; i < size; i++) {
      if (y[i] != given[i] && trial[i] < 0) {
        return false;
      }
    }
    System.arraycopy(trial, 0, rate, 0, size);
    return true;
  }

  private boolean evaluateWithRootsAtZero(double t, double[] y, double[] rate) {
    for (int k = 0; k < y.length - levels.length; k++) {
      y[k] = y[k] < 0 && underRoot[unknownOf(k)] ? 0 : y[k];
    }
    rates.evaluate(t, y, rate);
    return notFinite(rate) < 0;
  }

  private void findRoots(double t, double[] y, double[] rate) {
    boolean[] negative = new boolean[y.length];
    for (int k = 0; k < y.length - levels.length; k++) {
      negative[k] = y[k] < 0;
      y[k] = Math.abs(y[k]);
    }
    rates.evaluate(t, y, rate);
    if (notFinite(rate) >= 0) {
      return;
    }
    for (int k = 0; k < y.length - levels.length; k++) {
      if (negative[k] && !underRoot[unknownOf(k)]) {
        double kept = y[k];
        y[k] = BARELY_NEGATIVE;
        rates.evaluate(t, y, rate);
        underRoot[unknownOf(k)] = notFinite(rate) >= 0;
        y[k] = kept;
      }
    }
  }

  private int unknownOf(int argument) {
    return argument < size ? argument : problem.lags.get(argument - size).unknown();
  }
}
