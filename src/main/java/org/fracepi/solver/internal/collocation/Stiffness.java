package org.fracepi.solver.internal.collocation;

import static org.fracepi.solver.internal.collocation.Radau.NODES;

import org.fracepi.solver.internal.linear.PivotOrder;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between fixed-point sweeps and Newton's iteration. Sweeps contract in proportion to a
 * step's reach, d·h^β + 3c, so they limit its length; Newton's iteration does not, but has a price.
 *
 * <p>A small problem takes it as soon as sweeps are slow. A large one shortens its steps instead,
 * and saves up: each shortened step adds to a credit, from which Newton's steps are paid unless
 * their length pays for them. So neither choice wastes more than the other would have cost. Prices
 * are counted operations, not times, so that a run can be repeated exactly.
 */
final class Stiffness {
  /** A cheap Newton's iteration pays when sweeps contract more slowly than this. */
  private static final double SLOW = 0.1;

  /** The contraction at which sweeps cover the most time for their cost. */
  private static final double SLOWEST = 0.3;

  /** What a step at that contraction takes, in sweeps. */
  private static final double SWEEPS_AT_SLOWEST = 9;

  /** Up to these sizes Newton's iteration is cheap, with one order and with unequal orders. */
  private static final int SMALL = 16;

  private static final int SMALL_UNEQUAL = 6;

  /** Steps take a few of Newton's to grow to a length that pays, so this many are saved for. */
  private static final double TRIAL_STEPS = 4;

  /**
   * If the rest of the run by sweeps would cost this many of Newton's steps, it is tried at once.
   */
  private static final double PLAINLY_STIFF = 40;

  /** Operations for each unknown in one evaluation and update, besides those for its entries. */
  private static final double OVERHEAD = 30;

  private final RightSide side;
  private final boolean oneOrder;
  private final boolean small;

  /** The contraction of a sweep divided by the reach, as last seen. */
  private double stiffness;

  /** The price of a step by Newton's iteration, in sweeps; 0 until it is first needed. */
  private double price;

  private double evaluation;
  private double evaluationsForJacobian;
  private double credit;
  private boolean advanced;
  private boolean spending;

  Stiffness(RightSide side) {
    this.side = side;
    oneOrder = NewtonMatrix.hasOneOrder(side);
    small = side.size <= (oneOrder ? SMALL : SMALL_UNEQUAL);
  }

  /** Whether a factorisation is dear enough to be kept for the next step. */
  boolean isDear() {
    return !small;
  }

  void observe(double contraction, double reach) {
    stiffness = Math.min(contraction, 10) / reach;
  }

  void failed(double reach) {
    stiffness = Math.max(stiffness, 2 * (small ? SLOW : SLOWEST) / reach);
  }

  /** Whether a step of this reach is left to Newton's iteration. */
  boolean needsNewton(double reach) {
    return stiffness * reach > (small ? SLOW : SLOWEST);
  }

  /**
   * The share of a step that may be taken: 1, or less if sweeps need that and Newton's iteration
   * would not pay.
   *
   * @param integral the part of the reach that shrinks with the step
   * @param instant the part that does not
   * @param stepsLeft how many such steps the rest of the run holds
   */
  double affordable(double integral, double instant, double stepsLeft) {
    double room = SLOWEST / stiffness - instant;
    if (small || integral <= room || room <= instant / 2) {
      return 1;
    }
    if (price == 0) {
      guessPrice();
    }
    double share = Math.pow(room / integral, 1 / side.lowestOrder);
    double bySweeps = SWEEPS_AT_SLOWEST / share;
    if (!advanced && bySweeps * stepsLeft > PLAINLY_STIFF * price) {
      advanced = true;
      credit += TRIAL_STEPS * price;
    }
    spending = credit >= (spending ? 0 : TRIAL_STEPS * price) || bySweeps > price;
    if (spending) {
      credit = Math.min(2 * TRIAL_STEPS * price, credit + bySweeps - price);
      return 1;
    }
    credit += SWEEPS_AT_SLOWEST / 2;
    return share;
  }

  /** Takes the true cost of the factors; null if they do not fit in memory. */
  void learnPrice(@Nullable PivotOrder plan) {
    if (plan == null) {
      price = Double.MAX_VALUE / (4 * PLAINLY_STIFF);
      credit = -1;
    } else if (price > 0) {
      setPrice((double) plan.work, plan.entries);
    }
  }

  /** Takes each row for a part of a full block of its own length. */
  private void guessPrice() {
    int size = side.size;
    int[][] rows = side.problem.sparsity == null ? null : side.problem.sparsity.get();
    double entries = 0;
    double work = 0;
    for (int i = 0; i < size; i++) {
      double length = rows == null ? size : rows[i].length;
      entries += length;
      work += length * length / 3;
      evaluationsForJacobian = Math.max(evaluationsForJacobian, length);
    }
    evaluation = OVERHEAD * size + (rows == null ? 0 : entries);
    setPrice(work + entries, entries);
  }

  /** Four complex factorisations, or one of blocks, and about four sweeps that each solve. */
  private void setPrice(double work, double entries) {
    double factoring = (work + entries) * (oneOrder ? 4 * 8 : 2 * NODES * NODES * NODES);
    double solving = oneOrder ? 4 * 8 * entries + 256.0 * side.size : 2 * NODES * NODES * entries;
    price =
        4 + (factoring + 4 * solving + evaluationsForJacobian * evaluation) / (NODES * evaluation);
  }
}
