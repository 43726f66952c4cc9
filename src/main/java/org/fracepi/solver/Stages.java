package org.fracepi.solver;

import static org.fracepi.solver.Radau.NODES;

import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * Solves one step's equations F = f(past + h^α·W·F) for the rates F at the nodes: by fixed-point
 * sweeps while they contract quickly, and otherwise by Newton's iteration with a frozen Jacobian.
 * Arrays hold the eight nodes of the first unknown, then those of the second, and so on.
 */
final class Stages {
  private static final int MOST_SWEEPS = 14;

  /** The share of the allowed error that the iteration may leave. */
  private static final double LEFT_OVER = 0.03;

  /** Newton's iteration pays for its factorisation when sweeps contract more slowly than this. */
  private static final double SLOW = 0.2;

  final double[] past;
  final double[] rates;
  final double[] values;

  /** h^α for each unknown. */
  final double[] scale;

  /** The unknown that held up the last failed attempt. */
  int culprit;

  /** Its rate, if that was not finite; else 0. */
  double badRate;

  private final Problem problem;
  private final OrderTables[] tables;
  private final ErrorControl control;
  private final int size;
  private final double[] state;
  private final double[] rate;
  private final double[] fresh;
  private final double[] inverseAllowed;
  private double[][] jacobian = {};
  private @Nullable NewtonMatrix newton;

  /** The contraction of a sweep divided by h^α, as last seen. */
  private double stiffness;

  Stages(Problem problem, OrderTables[] tables, ErrorControl control) {
    this.problem = problem;
    this.tables = tables;
    this.control = control;
    size = problem.size();
    past = new double[size * NODES];
    rates = new double[size * NODES];
    values = new double[size * NODES];
    fresh = new double[size * NODES];
    scale = new double[size];
    state = new double[size];
    rate = new double[size];
    inverseAllowed = new double[size];
  }

  /** Improves the guess in {@link #rates}, and says whether it converged. */
  boolean solve(Clock clock, double h, double[] start) {
    double largestScale = 0;
    for (int i = 0; i < size; i++) {
      boolean same = i > 0 && tables[i].order == tables[i - 1].order;
      scale[i] = same ? scale[i - 1] : Math.pow(h, tables[i].order);
      largestScale = Math.max(largestScale, scale[i]);
    }
    badRate = 0;
    integrate();
    NewtonMatrix matrix = stiffness * largestScale > SLOW ? factor(clock, h, start) : null;
    double previous = 0;
    double contraction = 0;
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      if (!evaluate(clock, h)) {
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
          stiffness = Math.min(contraction, 10) / largestScale;
        }
      }
      // One ratio can flatter the iteration, so it is trusted only so far.
      double left = sweep == 0 ? 10 * change : change * Math.max(0.05, 2 * contraction);
      if (Math.min(left, 10 * change) <= LEFT_OVER) {
        return true;
      }
      if (!Double.isFinite(change) || (sweep > 2 && contraction > 0.9)) {
        break;
      }
      previous = change;
    }
    stiffness = Math.max(stiffness, 2 * SLOW / largestScale);
    return false;
  }

  /** The Jacobian at a state, with entries that are not finite left out. */
  double[][] jacobian(double t, double[] y) {
    if (jacobian.length == 0) {
      jacobian = new double[size][size];
    }
    if (problem.jacobian != null) {
      problem.jacobian.evaluate(t, y, jacobian);
    } else {
      differentiate(t, y.clone());
    }
    for (double[] row : jacobian) {
      for (int j = 0; j < size; j++) {
        row[j] = Double.isFinite(row[j]) ? row[j] : 0;
      }
    }
    return jacobian;
  }

  private void differentiate(double t, double[] y) {
    double[] base = new double[size];
    problem.rates.evaluate(t, y, base);
    double typical = Numbers.largest(y);
    for (int j = 0; j < size; j++) {
      double kept = y[j];
      double shift = 1e-8 * Math.max(Math.abs(kept), typical > 0 ? 1e-6 * typical : 1);
      y[j] += shift;
      problem.rates.evaluate(t, y, rate);
      y[j] = kept;
      for (int i = 0; i < size; i++) {
        jacobian[i][j] = (rate[i] - base[i]) / shift;
      }
    }
  }

  private @Nullable NewtonMatrix factor(Clock clock, double h, double[] start) {
    if (newton == null) {
      newton = NewtonMatrix.of(tables);
    }
    if (newton != null) {
      // Mid-step is the best place to freeze the Jacobian, unless the guess there is wild.
      int middle = NODES / 2 - 1;
      for (int i = 0; i < size; i++) {
        double guess = values[i * NODES + middle];
        state[i] = Math.abs(guess - start[i]) <= Math.abs(start[i]) ? guess : start[i];
      }
      newton.factor(jacobian(clock.after(h * Radau.NODE[middle]), state), scale);
    }
    return newton;
  }

  private boolean evaluate(Clock clock, double h) {
    for (int j = 0; j < NODES; j++) {
      for (int i = 0; i < size; i++) {
        state[i] = values[i * NODES + j];
      }
      problem.rates.evaluate(clock.after(h * Radau.NODE[j]), state, rate);
      for (int i = 0; i < size; i++) {
        if (!Double.isFinite(rate[i])) {
          culprit = i;
          badRate = rate[i];
          return false;
        }
        fresh[i * NODES + j] = rate[i];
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
      double change = 0;
      for (int j = 0; j < NODES; j++) {
        int row = j * NODES;
        double value =
            past[at + j]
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
