package org.fracepi.solver;

import static org.fracepi.solver.Radau.NODES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.fracepi.support.Progress;

/** One run of {@link Collocation}: chooses the steps, and gives up with a reason when it must. */
final class Stepper {
  private static final int STALL_WINDOW = 10_000;
  private static final long MOST_STORED_NUMBERS = 25_000_000;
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

  /** Steps are end·2^(level/2), so that {@link ModeTables} serves them. */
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
            ? -12
            : Math.min(-2, ModeTables.levelBelow(problem.longestStep / end));
  }

  Solution run() {
    readRates(0);
    Arrays.fill(rate, 0);
    restart();
    try (Progress progress = new Progress("Solving")) {
      for (int attempts = 1; !clock.finished(); attempts++) {
        Interrupts.check();
        if (attempts % 64 == 0) {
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
    boolean lands = clock.untilStop() <= 1.05 * h;
    if (lands) {
      h = clock.untilStop();
    }
    history.recall(h, stages.past);
    guessRates(h);
    if (!stages.solve(clock, h, state)) {
      culprit = stages.culprit;
      reject(h, -2);
      return;
    }
    double error = control.estimate(state, rate, cusp(), stages);
    culprit = control.culprit;
    if (error <= 1) {
      accept(h, lands, error);
    } else {
      // At a cusp the error falls like h^(2α) only.
      double power = afterJump && lowestOrder < 1 ? 2 * lowestOrder : NODES;
      reject(h, Math.max(afterJump ? -60 : -6, Math.min(-1, levelsFor(error, power))));
    }
  }

  /** By how many levels the step may change, if its error goes as h^power. */
  private static int levelsFor(double error, double power) {
    return (int) Math.floor(2 * Math.log(0.7 / Math.max(error, 1e-30)) / Math.log(2) / power);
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
      return 2;
    }
    // Moving away from a cusp, the same error allows a step in proportion to the distance.
    double since = clock.sinceStop();
    double relief =
        h > lastStep && error < 30 * lastError ? Math.pow(since / (since - h), NODES - 2) : 1;
    return Math.max(-1, Math.min(4, levelsFor(error / relief, NODES + 1)));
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
    level = ModeTables.levelBelow(h / end * (1 + 1e-15)) + levels;
    lastError = 0;
    double next = end * ModeTables.size(level);
    if (next < 1e-28 * clock.sinceStop() || next < 1e-280 * Math.max(1, end)) {
      throw collapse();
    }
  }

  /** Begins again, with a short step, at time 0 or at a jump. */
  private void restart() {
    System.arraycopy(rate, 0, rateBefore, 0, size);
    readRates(clock.after(0));
    double h = Math.min(end / 256, clock.untilStop());
    for (int i = 0; i < size; i++) {
      double change = Math.abs(rate[i] - rateBefore[i]);
      if (state[i] != 0 && change > 0) {
        double share = tables[i].order == 1 ? 0.5 : Math.min(0.3, 15 * Math.sqrt(tolerance));
        h = Math.min(h, Math.pow(share * Math.abs(state[i]) / change, 1 / tables[i].order));
      }
    }
    level = Math.min(highestLevel, ModeTables.levelBelow(Math.max(h / end, 1e-60)));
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
    if (clock.time() - windowStart < 1e-4 * end) {
      throw collapse();
    }
    windowStart = clock.time();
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
            && Math.abs(value) > 100 * Numbers.largest(problem.initial);
    if (stages.badRate != 0 && !(soared && Math.abs(value) > 1e50)) {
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
        lowestOrder < 0.1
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
