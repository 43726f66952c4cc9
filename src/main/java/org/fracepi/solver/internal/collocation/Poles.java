package org.fracepi.solver.internal.collocation;

import static org.fracepi.solver.internal.collocation.Radau.NODES;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.fracepi.solver.Rates;
import org.fracepi.solver.SolverException;
import org.fracepi.support.Numbers;

/**
 * Keeps a step from crossing a pole of the rates that lies between its nodes. In a rate such as
 * I/(1e-6 + I) the pole is too narrow for any node to feel it.
 *
 * <p>Wherever a denominator or an unknown changes sign, the rates are evaluated just before that
 * moment. The step is refused if they are not what its polynomial says. So a quotient that stays
 * finite, as sin(x)/x does, may still be crossed.
 */
final class Poles {
  /** A denominator is probed this share of the step before its zero. */
  private static final double BEFORE_ZERO = 1e-9;

  /** Rounding, that near to 0/0, stays below this share of the rate. */
  private static final double ROUNDING = 1e-4;

  /** The polynomial may miss the rates by this many times what error control allows. */
  private static final double SLACK = 10;

  /** A rate that is this many times its largest at the nodes has a pole, however brief. */
  private static final double SOARING = 30;

  private static final int HALVINGS = 44;

  /** The rates at a pole in time soar above those this many doubles earlier. */
  private static final double ULPS_BEFORE = 4096;

  private final RightSide side;
  private final Stages stages;
  private final ErrorControl control;
  private final double[] state;
  private final double[] rate;
  private final double[] far;
  private final double[] atStart;
  private final double[] atEnd;

  /** The denominators at whose zero a rate has soared. A tiny step no longer shows that. */
  private final boolean[] proven;

  /** The unknown whose rate has the pole, after a refusal. */
  int culprit;

  Poles(RightSide side, Stages stages, ErrorControl control) {
    this.side = side;
    this.stages = stages;
    this.control = control;
    state = new double[side.size];
    rate = new double[side.size];
    far = new double[side.size];
    atStart = new double[side.problem.denominatorCount];
    atEnd = new double[atStart.length];
    proven = new boolean[atStart.length];
  }

  /** Reads the denominators afresh, at time 0 or after a jump. */
  void restart(double[] start) {
    if (side.problem.denominators != null) {
      side.evaluate(side.problem.denominators, side.time(0), start, atStart);
    }
  }

  /** Returns the share of a solved step at which it meets a pole; if it meets none, NaN. */
  double find(Piece step) {
    for (int i = 0; i < side.size; i++) {
      double start = step.first[i];
      double end = step.atNodes[i * NODES + NODES - 1];
      if (end < 0 && start > 0 && start - end > control.allowed(i, start, stages)) {
        int index = i;
        double theta = zero(share -> step.value(index, share));
        read(step, theta);
        state[i] = 1e-100 * start;
        if (surprises(step, theta)) {
          return theta;
        }
      }
    }
    Rates denominators = side.problem.denominators;
    if (denominators == null) {
      return Double.NaN;
    }
    read(denominators, step, 1, atEnd);
    for (int k = 0; k < atEnd.length; k++) {
      if (Math.signum(atStart[k]) * Math.signum(atEnd[k]) < 0) {
        int index = k;
        double[] values = new double[atEnd.length];
        double theta =
            zero(share -> read(denominators, step, share, values)[index] / atStart[index]);
        requireNoneAt(side.time(theta * step.length), step.first);
        proven[k] = proven[k] || soars(step, theta);
        double before = Math.max(theta / 2, theta - BEFORE_ZERO);
        read(step, before);
        if (proven[k] || surprises(step, before)) {
          return theta;
        }
      }
    }
    System.arraycopy(atEnd, 0, atStart, 0, atEnd.length);
    return Double.NaN;
  }

  /**
   * Refuses a pole in time, such as that of tan(t). It lies between two doubles, so the steps could
   * run up to it and away again with every rate finite.
   */
  void requireNoneAt(double time, double[] y) {
    double ulp = Math.ulp(time);
    // A jump can make a rate soar once, and only a pole twice.
    side.evaluate(side.rates, time - ULPS_BEFORE * ULPS_BEFORE * ulp, y, far);
    side.evaluate(side.rates, time - ULPS_BEFORE * ulp, y, state);
    side.evaluate(side.rates, Math.nextDown(time), y, rate);
    for (int i = 0; i < side.size; i++) {
      double size = Math.abs(rate[i]);
      if (size > SOARING * Math.abs(state[i])
          && Math.abs(state[i]) > SOARING * Math.abs(far[i])
          && far[i] != 0
          && control.matters(i, size * side.gain[i] * Math.pow(ulp, side.tables[i].order))) {
        String name = side.problem.name(i);
        throw new SolverException(
            time,
            name,
            "the rate of %s has a pole there. Look for a division by zero or a tangent, or end the run earlier."
                .formatted(name));
      }
    }
  }

  /** Where a function that starts above 0 and ends below it passes 0. */
  private static double zero(DoubleUnaryOperator function) {
    double low = 0;
    double width = 1;
    for (int halving = 0; halving < HALVINGS; halving++) {
      width /= 2;
      low += function.applyAsDouble(low + width) > 0 ? width : 0;
    }
    return low;
  }

  private double[] read(Rates denominators, Piece step, double theta, double[] into) {
    read(step, theta);
    side.evaluate(denominators, side.time(theta * step.length), state, into);
    return into;
  }

  private void read(Piece step, double theta) {
    for (int i = 0; i < side.size; i++) {
      state[i] = theta == 1 ? step.atNodes[i * NODES + NODES - 1] : step.value(i, theta);
    }
  }

  private boolean soars(Piece step, double theta) {
    read(step, theta);
    side.evaluate(theta * step.length, state, rate);
    double weight = side.weight(theta * step.length);
    for (int i = 0; i < side.size; i++) {
      double usual = Numbers.largest(Arrays.copyOfRange(stages.rates, i * NODES, (i + 1) * NODES));
      if (usual > 0 && Math.abs(weight * rate[i]) > SOARING * usual) {
        culprit = i;
        return true;
      }
    }
    return false;
  }

  /** Whether the rates at {@link #state} are far from the step's polynomial. */
  private boolean surprises(Piece step, double theta) {
    side.evaluate(theta * step.length, state, rate);
    double weight = side.weight(theta * step.length);
    double[] basis = Radau.basisAt(theta);
    for (int i = 0; i < side.size; i++) {
      double expected = Radau.dot(basis, 0, stages.rates, i * NODES);
      double miss = Math.abs(weight * rate[i] - expected);
      if (miss > ROUNDING * Math.abs(expected)
          && miss * side.tables[i].errorPerDefect * stages.scale[i]
              > SLACK * control.allowed(i, step.first[i], stages)) {
        culprit = i;
        return true;
      }
    }
    return false;
  }
}
