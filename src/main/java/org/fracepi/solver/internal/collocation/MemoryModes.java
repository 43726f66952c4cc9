package org.fracepi.solver.internal.collocation;

import static org.fracepi.solver.internal.collocation.Radau.NODES;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The memory of all finished steps, in a size that does not grow with their number.
 *
 * <p>The kernel t^(α−1)/Γ(α) equals (sin πα / π) ∫ exp(−t·e^x + (1−α)x) dx. The trapezoid rule with
 * spacing ln 2 / 2 turns it into a sum of decaying exponentials, with a relative error below 1e-11
 * (the idea is in Guglielmi and Hairer, arXiv 2506.04188). Each is a mode that is carried from step
 * to step. The endless tail of slow modes is replaced by a constant and extra weight on the four
 * slowest, matching five moments, which stays accurate as α nears 1. A step of length h needs about
 * 36 + 2·log₂(end / h) modes for each unknown, and none at order 1.
 */
final class MemoryModes {
  /** λ·end for the slowest mode, as a level of {@link ModeTables}: 1/128. */
  private static final int SLOWEST = -14;

  /** How many of the slowest modes take extra weight in place of the tail. */
  private static final int MATCHED = 4;

  private static final double QUARTER_OCTAVE = Math.pow(2, 0.25);

  /** The modes midway between these, or null. The mean of both is the rule at half the spacing. */
  private final @Nullable MemoryModes between;

  private final double end;
  private final double[] orders;
  private final RightSide side;

  /** The part of y that never decays: the initial value plus the constant mode; all at order 1. */
  private final double[] baseline;

  private final double[] constantWeight;
  private final double[][] weights;
  private final double[][] modes;
  private final double[] lastRates;
  private final boolean remembers;
  private double lastStep;
  private int live;

  // The step being tried: mode m uses row max(0, m + shift) of the two tables.
  private double step;
  private int needed;
  private int shift;
  private double[] decay = ModeTables.DECAY;

  /**
   * A memory that lasts until {@code end}, which is also the unit of the steps' lattice.
   *
   * @param fine whether to halve the spacing, at several times the cost. Many waves amplify the
   *     kernel's error to 1e-10, and this leaves only rounding
   */
  MemoryModes(RightSide side, double end, boolean fine) {
    between =
        fine && side.lowestOrder < 1 ? new MemoryModes(side, end * QUARTER_OCTAVE, false) : null;
    this.end = end;
    this.side = side;
    orders = new double[side.size];
    Arrays.setAll(orders, i -> side.tables[i].order);
    baseline = side.problem.initial.clone();
    constantWeight = new double[orders.length];
    weights = new double[orders.length][0];
    modes = new double[orders.length][0];
    lastRates = new double[orders.length * NODES];
    remembers = side.lowestOrder < 1;
  }

  /** Writes what the past contributes to y at the nodes of a step. */
  void recall(double h, double[] into) {
    step = h;
    if (remembers) {
      prepare();
    }
    for (int i = 0; i < orders.length; i++) {
      recall(i, into);
    }
    if (between != null) {
      double[] other = new double[into.length];
      between.recall(h, other);
      Arrays.setAll(into, k -> (into[k] + other[k]) / 2);
    }
  }

  /** Adds the step that was last recalled, given its rates and values at the nodes. */
  void absorb(double[] rates, double[] values) {
    if (between != null) {
      between.absorb(rates, values);
    }
    double[] gain = ModeTables.GAIN;
    if (decay != ModeTables.DECAY) {
      gain = new double[needed * NODES];
      for (int m = 0; m < needed; m++) {
        ModeTables.gain(rate(m) * step, gain, m * NODES);
      }
    }
    for (int i = 0; i < orders.length; i++) {
      if (orders[i] == 1) {
        int last = i * NODES + NODES - 1;
        baseline[i] = values[last] - side.instant[i] * rates[last];
      } else {
        baseline[i] += constantWeight[i] * step * Radau.dot(Radau.TO_LEGENDRE, 0, rates, i * NODES);
        absorb(i, rates, gain);
      }
    }
    System.arraycopy(rates, 0, lastRates, 0, rates.length);
    lastStep = step;
    live = needed;
  }

  /** How many numbers are held for each unknown. */
  int capacity() {
    return modes[0].length;
  }

  private void prepare() {
    int stepLevel = ModeTables.levelOfStep(step, end);
    needed = ModeTables.HIGHEST - SLOWEST - stepLevel + 1;
    if (needed > capacity()) {
      grow(needed + 8);
    }
    if (step == end * ModeTables.size(stepLevel)) {
      decay = ModeTables.DECAY;
      shift = SLOWEST + stepLevel - ModeTables.LOWEST;
    } else {
      decay = new double[needed * NODES];
      shift = 0;
      for (int m = 0; m < needed; m++) {
        ModeTables.decay(rate(m) * step, decay, m * NODES);
      }
    }
    if (lastStep > 0 && needed > live) {
      revive();
    }
  }

  /** A shorter step sees faster modes. They are so fast that only the last step is in them. */
  private void revive() {
    double[] gain = new double[NODES];
    for (int m = live; m < needed; m++) {
      ModeTables.gain(rate(m) * lastStep, gain, 0);
      for (int i = 0; i < orders.length; i++) {
        modes[i][m] = weights[i][m] * lastStep * Radau.dot(gain, 0, lastRates, i * NODES);
      }
    }
    live = needed;
  }

  private void recall(int i, double[] into) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    double s6 = 0;
    double s7 = 0;
    double[] table = decay;
    double[] mode = modes[i];
    int count = orders[i] == 1 ? 0 : needed;
    double still = baseline[i];
    int m = 0;
    for (; m < count && m + shift < 0; m++) {
      still += mode[m];
    }
    for (; m < count; m++) {
      int row = (m + shift) * NODES;
      double z = mode[m];
      s7 += z * table[row + 7];
      s0 += z * table[row];
      s1 += z * table[row + 1];
      s2 += z * table[row + 2];
      s3 += z * table[row + 3];
      s4 += z * table[row + 4];
      s5 += z * table[row + 5];
      s6 += z * table[row + 6];
    }
    int at = i * NODES;
    into[at] = still + s0;
    into[at + 1] = still + s1;
    into[at + 2] = still + s2;
    into[at + 3] = still + s3;
    into[at + 4] = still + s4;
    into[at + 5] = still + s5;
    into[at + 6] = still + s6;
    into[at + 7] = still + s7;
  }

  private void absorb(int i, double[] rates, double[] gain) {
    int at = i * NODES;
    double f0 = step * rates[at];
    double f1 = step * rates[at + 1];
    double f2 = step * rates[at + 2];
    double f3 = step * rates[at + 3];
    double f4 = step * rates[at + 4];
    double f5 = step * rates[at + 5];
    double f6 = step * rates[at + 6];
    double f7 = step * rates[at + 7];
    double[] table = decay;
    double[] mode = modes[i];
    double[] weight = weights[i];
    int count = needed;
    int m = 0;
    for (; m < count && m + shift < 0; m++) {
      mode[m] += weight[m] * step * Radau.dot(gain, 0, rates, at);
    }
    for (; m < count; m++) {
      int row = (m + shift) * NODES;
      double added =
          ((gain[row] * f0 + gain[row + 1] * f1) + (gain[row + 2] * f2 + gain[row + 3] * f3))
              + ((gain[row + 4] * f4 + gain[row + 5] * f5)
                  + (gain[row + 6] * f6 + gain[row + 7] * f7));
      mode[m] = mode[m] * table[row + 7] + weight[m] * added;
    }
  }

  private double rate(int mode) {
    return ModeTables.size(SLOWEST + mode) / end;
  }

  private void grow(int count) {
    for (int i = 0; i < orders.length; i++) {
      modes[i] = Arrays.copyOf(modes[i], count);
      if (i > 0 && orders[i] == orders[i - 1]) {
        weights[i] = weights[i - 1];
        constantWeight[i] = constantWeight[i - 1];
      } else {
        weights[i] = new double[count];
        constantWeight[i] = orders[i] == 1 ? 1 : weigh(1 - orders[i], side.gain[i], weights[i]);
      }
    }
  }

  /**
   * Fills in the weights of the modes for the power 1 − α and the gain d, and returns the
   * constant's.
   */
  private double weigh(double power, double gain, double[] weight) {
    double spacing = Math.log(2) / 2;
    double first = gain * Math.sin(Math.PI * power) / Math.PI * spacing * Math.pow(rate(0), power);
    double ratio = Math.exp(spacing * power);
    weight[0] = first;
    for (int m = 1; m < weight.length; m++) {
      weight[m] = weight[m - 1] * ratio;
    }
    double constant = first / Math.expm1(spacing * power);
    // Each slow mode takes the tail's sum of its Lagrange polynomial in λ, which vanishes at 0.
    for (int m = 0; m < MATCHED; m++) {
      double[] polynomial = new double[MATCHED + 1];
      polynomial[1] = 1 / ModeTables.size(m);
      for (int other = 0; other < MATCHED; other++) {
        double root = ModeTables.size(other);
        for (int d = MATCHED; d >= 1 && other != m; d--) {
          polynomial[d] = (polynomial[d - 1] - root * polynomial[d]) / (ModeTables.size(m) - root);
        }
      }
      for (int d = 1; d <= MATCHED; d++) {
        double share = polynomial[d] * first / (ratio * ModeTables.size(d) - 1);
        weight[m] += share;
        constant -= share;
      }
    }
    return constant;
  }
}
