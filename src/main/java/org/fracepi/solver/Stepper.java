package org.fracepi.solver;

import static org.fracepi.solver.Radau.NODES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.fracepi.support.Progress;

/**
 * One run of {@link Collocation}: chooses the steps, and gives up with a reason when it must.
 *
 * <p>A step's length is end·2^(level/2), so that {@link ModeTables} serves it: two levels double
 * it. Errors are shares of what is allowed, so a step passes at 1 or less. The constants that size
 * a step are heuristics: they set how many attempts are wasted, while {@link ErrorControl} decides
 * which are kept.
 */
final class Stepper {
  // The first step, at time 0 or after a jump.

  /** It is at most this share of the run, since no error has been measured yet. */
  private static final double LONGEST_FIRST_STEP = 1.0 / 256;

  /** It is at least this share: at a low order the estimate underflows. Rejections go lower. */
  private static final double SHORTEST_FIRST_STEP = 1e-60;

  /** At order 1 there is no cusp, so it may change an unknown by this share of its size. */
  private static final double FIRST_CHANGE = 0.5;

  /** At a cusp the error goes as the change squared, so the share is this times √tolerance. */
  private static final double CUSP_CHANGE_FACTOR = 15;

  /** The cap on that share at loose tolerances, where the square law no longer holds. */
  private static final double LARGEST_CUSP_CHANGE = 0.3;

  // Later steps.

  /** The longest step unless the problem sets one: 1/64 of the run, so as to meet brief events. */
  private static final int DEFAULT_HIGHEST_LEVEL = -12;

  /** The longest step that a problem can ask for: half the run. */
  private static final int HIGHEST_LEVEL = -2;

  /** A step is stretched by up to this factor to land on a stop, rather than leave a sliver. */
  private static final double STRETCH = 1.05;

  /** The error to aim for: below 1, so that a slightly harder step still passes. */
  private static final double TARGET_ERROR = 0.7;

  /** Stands in for an error of 0, which has no logarithm. */
  private static final double LEAST_ERROR = 1e-30;

  /** A step is at most 4 times the last, since its rates are guessed by extrapolation. */
  private static final int MOST_LEVELS_UP = 4;

  /** The second step doubles: the first one's error is the cusp's, and says nothing of the next. */
  private static final int LEVELS_UP_AFTER_JUMP = 2;

  /** An error that grows by this factor in one step comes from something other than the cusp. */
  private static final double ERROR_SURGE = 30;

  // After a failed attempt.

  /** An iteration that does not converge gives no error to go by, so the step is halved. */
  private static final int LEVELS_DOWN_IF_UNSOLVED = 2;

  /** A retry is at least 1/8 of the step, since a large error estimate is a rough one. */
  private static final int MOST_LEVELS_DOWN = 6;

  /** At a cusp the error falls so slowly that a retry may be as little as 1e-9 of the step. */
  private static final int MOST_LEVELS_DOWN_AFTER_JUMP = 60;

  // Giving up.

  /** A step below this share of the time since a stop nears the end of the clock's 32 digits. */
  private static final double CLOCK_RESOLUTION = 1e-28;

  /** Below this, as a time or a share of the run, the rates of the modes come near overflow. */
  private static final double SHORTEST_STEP = 1e-280;

  /** Headway and memory are checked once in this many attempts. */
  private static final int STALL_WINDOW = 10_000;

  /** The share of the run that a window must cover. Any slower would take 1e8 attempts. */
  private static final double LEAST_HEADWAY = 1e-4;

  /** The solution may take about 200 MB. */
  private static final long MOST_STORED_NUMBERS = 25_000_000;

  /** A collapse is called a blow-up if the unknown is this many times the largest initial value. */
  private static final double SOARED = 100;

  /** Beyond this size a rate that is not finite is an overflow, not a fault in its formula. */
  private static final double OVERFLOWING = 1e50;

  /** Accuracy is tested down to this order. Below it, a collapse is put down to the order. */
  private static final double LOWEST_TESTED_ORDER = 0.1;

  /** Progress reads the system's clock, which is too slow to do at every attempt. */
  private static final int ATTEMPTS_PER_REPORT = 64;

  /** The next rates are guessed from P_0 to P_4: higher terms grow too fast beyond their step. */
  private static final int PREDICTOR_TERMS = 5;

  private static final double[] NO_CUSP = {};

  private final Problem problem;
  private final double end;
  private final double tolerance;
  private final int size;
  private final OrderTables[] tables;
  private final Clock clock;
  private final History history;
  private final ErrorControl control;
  private final Stages stages;
  private final List<PiecewiseSolution.Piece> pieces = new ArrayList<>();
  private final int highestLevel;
  private final double lowestOrder;

  private double[] state;
  private final double[] rate;

  /** The rates just before the last jump; 0 before the start. */
  private final double[] rateBefore;

  /**
   * The leading Legendre coefficients of the last step's rates, from which the next are guessed.
   */
  private final double[] trend;

  private double lastStep;
  private double lastError;
  private boolean afterJump;
  private int culprit;
  private double windowStart;

  /** The level of the next step. */
  private int level;

  Stepper(Problem problem, double end, double tolerance) {
    this.problem = problem;
    this.end = end;
    this.tolerance = tolerance;
    size = problem.size();
    tables = new OrderTables[size];
    double lowest = 1;
    for (int i = 0; i < size; i++) {
      tables[i] = OrderTables.of(problem.orders[i]);
      lowest = Math.min(lowest, problem.orders[i]);
    }
    lowestOrder = lowest;
    clock = new Clock(end, problem.jumps);
    history = new History(problem.initial, problem.orders, end);
    control = new ErrorControl(tolerance, tables, problem.initial);
    stages = new Stages(problem, tables, control);
    state = problem.initial;
    rate = new double[size];
    rateBefore = new double[size];
    trend = new double[size * PREDICTOR_TERMS];
    highestLevel =
        Double.isNaN(problem.longestStep)
            ? DEFAULT_HIGHEST_LEVEL
            : Math.min(HIGHEST_LEVEL, ModeTables.levelBelow(problem.longestStep / end));
  }

  Solution run() {
    readRates(0);
    Arrays.fill(rate, 0);
    restart();
    try (Progress progress = new Progress("Solving")) {
      for (int attempts = 1; !clock.finished(); attempts++) {
        Interrupts.check();
        if (attempts % ATTEMPTS_PER_REPORT == 0) {
          progress.update(clock.time() / end);
        }
        if (attempts % STALL_WINDOW == 0) {
          requireHeadway();
        }
        attempt();
      }
    }
    return new PiecewiseSolution(pieces, problem.orders, end);
  }

  int historySize() {
    return history.capacity();
  }

  private void attempt() {
    double h = end * ModeTables.size(level);
    boolean lands = clock.untilStop() <= STRETCH * h;
    if (lands) {
      h = clock.untilStop();
    }
    history.recall(h, stages.past);
    guessRates(h);
    if (!stages.solve(clock, h, state)) {
      culprit = stages.culprit;
      reject(h, -LEVELS_DOWN_IF_UNSOLVED);
      return;
    }
    double error = control.estimate(state, rate, cusp(), stages);
    culprit = control.culprit;
    if (error <= 1) {
      accept(h, lands, error);
    } else {
      // At a cusp the error falls like h^(2α) only.
      double power = afterJump && lowestOrder < 1 ? 2 * lowestOrder : NODES;
      int mostDown = afterJump ? MOST_LEVELS_DOWN_AFTER_JUMP : MOST_LEVELS_DOWN;
      reject(h, Math.max(-mostDown, Math.min(-1, levelsFor(error, power))));
    }
  }

  /** By how many levels the step may change, if its error goes as h^power. */
  private static int levelsFor(double error, double power) {
    return (int)
        Math.floor(2 * Math.log(TARGET_ERROR / Math.max(error, LEAST_ERROR)) / Math.log(2) / power);
  }

  private void accept(double h, boolean lands, double error) {
    pieces.add(new PiecewiseSolution.Piece(clock, h, state, stages.values.clone(), cusp()));
    state = new double[size];
    for (int i = 0; i < size; i++) {
      state[i] = stages.values[i * NODES + NODES - 1];
      rate[i] = stages.rates[i * NODES + NODES - 1];
      for (int k = 0; k < PREDICTOR_TERMS; k++) {
        trend[i * PREDICTOR_TERMS + k] =
            Radau.dot(Radau.TO_LEGENDRE, k * NODES, stages.rates, i * NODES);
      }
    }
    control.accept(state);
    if (!(lands && clock.nextStopIsEnd())) {
      history.absorb(stages.rates, stages.values);
    }
    if (lands) {
      clock.landOnStop();
      if (!clock.finished()) {
        restart();
      }
      return;
    }
    clock.advance(h);
    level = Math.min(highestLevel, level + growth(h, error));
    lastStep = h;
    lastError = error;
    afterJump = false;
  }

  private int growth(double h, double error) {
    if (afterJump) {
      return LEVELS_UP_AFTER_JUMP;
    }
    // Moving away from a cusp, the same error allows a step in proportion to the distance.
    // The power is below the error's own, NODES + 1, so that only part of that gain is counted on.
    double since = clock.sinceStop();
    double relief =
        h > lastStep && error < ERROR_SURGE * lastError
            ? Math.pow(since / (since - h), NODES - 2)
            : 1;
    return Math.max(-1, Math.min(MOST_LEVELS_UP, levelsFor(error / relief, NODES + 1)));
  }

  private double[] cusp() {
    if (!afterJump) {
      return NO_CUSP;
    }
    double[] cusp = new double[size];
    for (int i = 0; i < size; i++) {
      cusp[i] =
          tables[i].order == 1
              ? 0
              : (rate[i] - rateBefore[i]) * stages.scale[i] * tables[i].inverseGamma;
    }
    return cusp;
  }

  private void reject(double h, int levels) {
    double from = clock.after(0);
    OptionalDouble jump = Jumps.search(problem.rates, state, culprit, from, clock.after(h));
    if (jump.isPresent() && clock.addStop(jump.getAsDouble())) {
      if (clock.untilStop() <= 0) {
        clock.landOnStop();
        restart();
      }
      return;
    }
    control.measureNoise(problem.rates, from, state, stages.jacobian(from, state));
    level = ModeTables.levelOfStep(h, end) + levels;
    lastError = 0;
    double next = end * ModeTables.size(level);
    if (next < CLOCK_RESOLUTION * clock.sinceStop() || next < SHORTEST_STEP * Math.max(1, end)) {
      throw collapse();
    }
  }

  /** Begins again, with a short step, at time 0 or at a jump. */
  private void restart() {
    System.arraycopy(rate, 0, rateBefore, 0, size);
    readRates(clock.after(0));
    double h = Math.min(LONGEST_FIRST_STEP * end, clock.untilStop());
    for (int i = 0; i < size; i++) {
      double change = Math.abs(rate[i] - rateBefore[i]);
      if (state[i] != 0 && change > 0) {
        double share =
            tables[i].order == 1
                ? FIRST_CHANGE
                : Math.min(LARGEST_CUSP_CHANGE, CUSP_CHANGE_FACTOR * Math.sqrt(tolerance));
        h = Math.min(h, Math.pow(share * Math.abs(state[i]) / change, 1 / tables[i].order));
      }
    }
    level = Math.min(highestLevel, ModeTables.levelBelow(Math.max(h / end, SHORTEST_FIRST_STEP)));
    afterJump = true;
    lastError = 0;
  }

  private void readRates(double t) {
    problem.rates.evaluate(t, state.clone(), rate);
    for (int i = 0; i < size; i++) {
      if (!Double.isFinite(rate[i])) {
        throw SolverException.notFinite(clock.time(), problem.name(i), rate[i]);
      }
    }
  }

  private void guessRates(double h) {
    for (int j = 0; j < NODES; j++) {
      double x = afterJump ? 1 : 1 + 2 * Radau.NODE[j] * h / lastStep;
      // The Legendre polynomials less their value at the end of the last step.
      double p1 = x - 1;
      double p2 = 1.5 * x * x - 1.5;
      double p3 = (2.5 * x * x - 1.5) * x - 1;
      double p4 = (4.375 * x * x - 3.75) * x * x - 0.625;
      for (int i = 0; i < size; i++) {
        int at = i * PREDICTOR_TERMS;
        stages.rates[i * NODES + j] =
            rate[i]
                + (trend[at + 1] * p1 + trend[at + 2] * p2)
                + (trend[at + 3] * p3 + trend[at + 4] * p4);
      }
    }
  }

  private void requireHeadway() {
    if (clock.time() - windowStart < LEAST_HEADWAY * end) {
      throw collapse();
    }
    windowStart = clock.time();
    // A piece holds NODES numbers for each unknown, and about two unknowns' worth besides.
    if ((long) pieces.size() * (size + 2) * NODES > MOST_STORED_NUMBERS) {
      String name = problem.name(culprit);
      throw new SolverException(
          clock.time(),
          name,
          name
              + " changes so quickly that "
              + pieces.size()
              + " steps have not reached the end. Shorten the run or loosen the tolerance.");
    }
  }

  private SolverException collapse() {
    String name = problem.name(culprit);
    double value = state[culprit];
    boolean soared =
        control.isAtPeak(culprit, value)
            && Math.abs(value) > SOARED * Numbers.largest(problem.initial);
    if (stages.badRate != 0 && !(soared && Math.abs(value) > OVERFLOWING)) {
      return SolverException.notFinite(clock.time(), name, stages.badRate);
    }
    if (soared) {
      return new SolverException(
          clock.time(),
          name,
          name
              + " blows up; it has reached "
              + Numbers.format(value, 3)
              + ". Check the signs and sizes of its rates, or end the run earlier.");
    }
    String hint =
        lowestOrder < LOWEST_TESTED_ORDER
            ? "Orders below 0.1 may be out of reach: raise the order or loosen the tolerance."
            : "Its rate may be singular there, or switch back and forth without end; a smooth"
                + " switch such as 1/(1 + exp(-x)) in place of step(x) cures that.";
    return new SolverException(
        clock.time(),
        name,
        "the step size collapsed while following "
            + name
            + " = "
            + Numbers.format(value)
            + ". "
            + hint);
  }
}
