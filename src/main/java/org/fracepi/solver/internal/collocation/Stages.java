package org.fracepi.solver.internal.collocation;

import static org.fracepi.solver.internal.collocation.Radau.NODES;

import org.fracepi.solver.internal.linear.PivotOrder;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * Solves one step's equations F = f(past + c·F + d·h^β·W·F) for the rates F at the nodes: by
 * fixed-point sweeps while they contract quickly, and otherwise by Newton's iteration with a frozen
 * Jacobian. Arrays hold the eight nodes of the first unknown, then those of the second, and so on.
 */
final class Stages {
  private static final int MOST_SWEEPS = 14;

  /** Where Newton's iteration is dear, slow sweeps are given longer. */
  private static final int MOST_SLOW_SWEEPS = 30;

  /** Dear factors serve the next step too, if it is as long and they took at most these sweeps. */
  private static final int QUICK = 4;

  /** The term c·F slows a sweep about this many times as much as d·h^β·W·F of the same size. */
  private static final double INSTANT_REACH = 3;

  /** To Newton's iteration, a delay below this share of the step is as good as none. */
  private static final double NEGLIGIBLE_DELAY = 0.1;

  /** The share of the allowed error that the iteration may leave. */
  private static final double LEFT_OVER = 0.03;

  /** What a thorough iteration leaves, unless rounding stops it sooner. */
  private static final double THOROUGH = 1e-5;

  final double[] past;
  final double[] rates;
  final double[] values;

  /** d·h^β for each unknown. */
  final double[] scale;

  /** The unknown that held up the last failed attempt. */
  int culprit;

  /** Its rate, if that was not finite; else 0. */
  double badRate;

  private final RightSide side;
  private final OrderTables[] tables;
  private final ErrorControl control;
  private final Stiffness stiffness;
  private final double instantReach;
  private final int size;
  private final double[] state;
  private final double[] rate;
  private final double[] fresh;
  private final double[] inverseAllowed;

  /** The fractal factor at each node. The rates here include it. */
  private final double[] weights = new double[NODES];

  private double leftOver;
  private @Nullable SparseJacobian jacobian;
  private @Nullable PivotOrder plan;
  private @Nullable NewtonMatrix newton;

  /** The step for which {@link #scale} holds, and the largest of its entries. */
  private double scaledStep;

  private double largestScale;

  /** The step for which the factors may be used again, or 0. */
  private double factoredStep;

  Stages(RightSide side, ErrorControl control, boolean thorough) {
    leftOver = thorough ? THOROUGH : LEFT_OVER;
    this.side = side;
    this.control = control;
    tables = side.tables;
    size = side.size;
    stiffness = new Stiffness(side);
    instantReach = INSTANT_REACH * Numbers.largest(side.instant);
    past = new double[size * NODES];
    rates = new double[size * NODES];
    values = new double[size * NODES];
    fresh = new double[size * NODES];
    scale = new double[size];
    state = new double[size];
    rate = new double[size];
    inverseAllowed = new double[size];
  }

  /** The share of a step that is worth trying, given the time that is left. */
  double affordable(double h, double timeLeft) {
    if (!stiffness.isDear()) {
      return 1;
    }
    scaleTo(h);
    return stiffness.affordable(largestScale, instantReach, timeLeft / h);
  }

  /** Iterates thoroughly from now on. */
  void beThorough() {
    leftOver = THOROUGH;
  }

  /** Sets {@link #scale} for a step. */
  void scaleTo(double h) {
    if (h != scaledStep) {
      scaledStep = h;
      largestScale = 0;
      double power = 0;
      for (int i = 0; i < size; i++) {
        power = i > 0 && tables[i] == tables[i - 1] ? power : Math.pow(h, tables[i].order);
        scale[i] = side.gain[i] * power;
        largestScale = scale[i] > largestScale ? scale[i] : largestScale;
      }
    }
  }

  /** Improves the guess in {@link #rates}, and says whether it converged. */
  boolean solve(double h, double[] start) {
    scaleTo(h);
    double reach = largestScale + instantReach;
    for (int j = 0; j < NODES; j++) {
      weights[j] = side.weight(h * Radau.NODE[j]);
    }
    badRate = 0;
    integrate();
    NewtonMatrix matrix = stiffness.needsNewton(reach) ? factor(h, start) : null;
    if (iterate(h, start, matrix, reach)) {
      return true;
    }
    if (matrix != null && guessFromRest(h, start) && iterate(h, start, newton, reach)) {
      return true;
    }
    stiffness.failed(reach);
    return false;
  }

  /**
   * Guesses the rates from the equations made linear at the step's start. A very stiff unknown
   * hardly moves, while the least error in extrapolated rates throws it far off.
   */
  private boolean guessFromRest(double h, double[] start) {
    for (int k = 0; k < values.length; k++) {
      values[k] = start[k / NODES];
    }
    NewtonMatrix matrix = factor(h, start);
    if (matrix == null || !evaluate(h)) {
      return false;
    }
    SparseJacobian frozen = jacobian();
    for (int i = 0; i < size; i++) {
      for (int m = 0; m < frozen.columns[i].length; m++) {
        int column = frozen.columns[i][m];
        for (int j = 0; j < NODES; j++) {
          fresh[i * NODES + j] += frozen.entries[i][m] * (past[column * NODES + j] - start[column]);
        }
      }
    }
    matrix.solve(fresh);
    System.arraycopy(fresh, 0, rates, 0, rates.length);
    integrate();
    return true;
  }

  private boolean iterate(double h, double[] start, @Nullable NewtonMatrix matrix, double reach) {
    factoredStep = 0;
    int most = stiffness.isDear() && matrix == null ? MOST_SLOW_SWEEPS : MOST_SWEEPS;
    double previous = 0;
    double contraction = 0;
    for (int sweep = 0; sweep < most; sweep++) {
      if (!evaluate(h)) {
        return false;
      }
      correct(matrix);
      if (sweep < 2) {
        control.inverseAllowed(start, this, inverseAllowed);
      }
      double change = integrate();
      if (sweep > 0) {
        contraction = change / previous;
        if (matrix == null && change > 1e-3 && Double.isFinite(contraction)) {
          stiffness.observe(contraction, reach);
        }
      }
      // One ratio can flatter the iteration, so it is trusted only so far.
      double left = sweep == 0 ? 10 * change : change * Math.max(0.05, 2 * contraction);
      boolean stalled = contraction > 0.5 || sweep == most - 1;
      if (Math.min(left, 10 * change) <= (stalled ? LEFT_OVER : leftOver)) {
        factoredStep = matrix != null && sweep < QUICK && stiffness.isDear() ? h : 0;
        return true;
      }
      if (!Double.isFinite(change) || (sweep > 2 && contraction > 0.9)) {
        break;
      }
      previous = change;
    }
    return false;
  }

  /** The run's one Jacobian, which holds whatever it was last evaluated for. */
  SparseJacobian jacobian() {
    if (jacobian == null) {
      jacobian = new SparseJacobian(side);
    }
    return jacobian;
  }

  private @Nullable NewtonMatrix factor(double h, double[] start) {
    if (h == factoredStep || (plan != null && newton == null)) {
      return newton;
    }
    // Mid-step is the best place to freeze the Jacobian, unless the guess there is wild.
    int middle = NODES / 2 - 1;
    for (int i = 0; i < size; i++) {
      double guess = values[i * NODES + middle];
      state[i] = Math.abs(guess - start[i]) <= Math.abs(start[i]) ? guess : start[i];
    }
    SparseJacobian frozen = jacobian();
    frozen.evaluate(h * Radau.NODE[middle], state, weights[middle], NEGLIGIBLE_DELAY * h);
    PivotOrder needed = frozen.elimination();
    if (plan != needed) {
      plan = needed;
      newton = NewtonMatrix.of(side, needed);
      stiffness.learnPrice(newton == null ? null : needed);
    }
    if (newton != null) {
      newton.factor(frozen, scale);
    }
    return newton;
  }

  private boolean evaluate(double h) {
    for (int j = 0; j < NODES; j++) {
      for (int i = 0; i < size; i++) {
        state[i] = values[i * NODES + j];
      }
      int bad = side.evaluate(h * Radau.NODE[j], state, rate);
      if (bad >= 0) {
        culprit = bad;
        badRate = rate[bad];
        return false;
      }
      double weight = weights[j];
      for (int i = 0; i < size; i++) {
        fresh[i * NODES + j] = weight * rate[i];
      }
    }
    return true;
  }

  private void correct(@Nullable NewtonMatrix matrix) {
    if (matrix == null) {
      System.arraycopy(fresh, 0, rates, 0, rates.length);
      return;
    }
    for (int k = 0; k < rates.length; k++) {
      fresh[k] -= rates[k];
    }
    matrix.solve(fresh);
    for (int k = 0; k < rates.length; k++) {
      rates[k] += fresh[k];
    }
  }

  /** Updates the values from the rates, and returns their change as a share of what is allowed. */
  private double integrate() {
    double worst = 0;
    for (int i = 0; i < size; i++) {
      int at = i * NODES;
      double[] w = tables[i].weights;
      double h = scale[i];
      double f0 = h * rates[at];
      double f1 = h * rates[at + 1];
      double f2 = h * rates[at + 2];
      double f3 = h * rates[at + 3];
      double f4 = h * rates[at + 4];
      double f5 = h * rates[at + 5];
      double f6 = h * rates[at + 6];
      double f7 = h * rates[at + 7];
      double instant = side.instant[i];
      double change = 0;
      for (int j = 0; j < NODES; j++) {
        int row = j * NODES;
        double value =
            (past[at + j] + instant * rates[at + j])
                + (((w[row] * f0 + w[row + 1] * f1) + (w[row + 2] * f2 + w[row + 3] * f3))
                    + ((w[row + 4] * f4 + w[row + 5] * f5) + (w[row + 6] * f6 + w[row + 7] * f7)));
        change += Math.abs(value - values[at + j]);
        values[at + j] = value;
      }
      change *= 0.5 * inverseAllowed[i];
      if (!(change <= worst) && !Double.isNaN(worst)) {
        worst = change;
        culprit = i;
      }
    }
    return worst;
  }
}
