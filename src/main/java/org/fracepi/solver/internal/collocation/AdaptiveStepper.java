package org.fracepi.solver.internal.collocation;

import static org.fracepi.solver.internal.collocation.Radau.NODES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.fracepi.solver.Jumps;
import org.fracepi.solver.Rates;
import org.fracepi.solver.SolverException;
import org.fracepi.solver.internal.Equations;
import org.fracepi.solver.internal.Thresholds;
import org.fracepi.solver.internal.collocation.StateEvents.Verdict;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.fracepi.support.Progress;
import org.jspecify.annotations.Nullable;

/**
 * One run of collocation: chooses the steps.
 *
 * <p>A step's length is unit·2^(level/2), where the unit is the run's length or a little more, so
 * that {@link ModeTables} serves it: two levels double it. Errors are shares of what is allowed, so
 * a step passes at 1 or less. The constants that size a step are heuristics: they set how many
 * attempts are wasted, while {@link ErrorControl} decides which are kept.
 */
public final class AdaptiveStepper {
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

  /** A jump of y below this share of the tolerance has no echo worth a stop. */
  private static final double FADED_LEAP = 0.01;

  /** An echo is that steep for this share of the time, some thousands of doubles. */
  private static final double STEEP_ECHO = 1e-11;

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

  /**
   * Only runs that check others are this tight, and the usual memory's error would show in them.
   */
  private static final double FINE_MEMORY_BELOW = 5e-13;

  // Giving up.

  /** A jump that sets off a switch is made again, at most this often beyond once for each. */
  private static final int MOST_ROUNDS = 50;

  /** A step below this share of the time since a stop nears the end of the clock's 32 digits. */
  private static final double CLOCK_RESOLUTION = 1e-28;

  /** Below this, as a time or a share of the run, the rates of the modes come near overflow. */
  private static final double SHORTEST_STEP = 1e-280;

  /** Progress reads the system's clock, which is too slow to do at every attempt. */
  private static final int ATTEMPTS_PER_REPORT = 64;

  /** The next rates are guessed from P_0 to P_4: higher terms grow too fast beyond their step. */
  private static final int PREDICTOR_TERMS = 5;

  /** Nor are they guessed further ahead than this many times the last step. */
  private static final int LONGEST_GUESS = 64;

  private final Equations problem;
  private final double unit;
  private final double tolerance;
  private final int size;
  private final List<Piece> pieces = new ArrayList<>();
  private final Clock clock;
  private final RightSide side;
  private final OrderTables[] tables;
  private final MemoryModes history;
  private final ErrorControl control;
  private final Stages stages;
  private final Poles poles;
  private final Failures failures;
  private final @Nullable StateJumpSolver leaps;
  private final @Nullable StateEvents events;
  private final List<Double> restarts = new ArrayList<>();
  private final int highestLevel;

  private double[] state;
  private final double[] rate;

  private double[] stateBefore;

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

  /** The power of the time in the rates' roughest term at the last stop: 0 for a jump. */
  private double roughness;

  /** The level of the next step. */
  private int level;

  public AdaptiveStepper(Equations problem, double end, Effort effort) {
    this.problem = problem;
    unit = end * effort.stretch();
    tolerance = effort.tolerance();
    size = problem.size();
    clock = new Clock(end, problem.jumps);
    side = new RightSide(problem, clock, pieces);
    tables = side.tables;
    history = new MemoryModes(side, unit, tolerance < FINE_MEMORY_BELOW);
    control = new ErrorControl(tolerance, side);
    stages = new Stages(side, control, effort.thorough());
    poles = new Poles(side, stages, control);
    failures = new Failures(side, clock, pieces, stages, control, effort.budget());
    leaps = side.leaps ? new StateJumpSolver(side, stages.jacobian()) : null;
    Thresholds switches = problem.thresholds;
    events = switches == null ? null : new StateEvents(side, clock, switches, tolerance);
    state = problem.initial;
    stateBefore = state;
    rate = new double[size];
    rateBefore = new double[size];
    trend = new double[size * PREDICTOR_TERMS];
    highestLevel =
        Double.isNaN(problem.longestStep)
            ? DEFAULT_HIGHEST_LEVEL
            : Math.min(HIGHEST_LEVEL, ModeTables.levelBelow(problem.longestStep / unit));
  }

  public Steps run() {
    if (side.delays == null) {
      // Steps never read the rates at time 0 itself, where one may be undefined.
      problem.rates.evaluate(0, state.clone(), rate);
      requireFiniteRates();
      Arrays.fill(rate, 0);
    }
    restart(false);
    try (Progress progress = new Progress("Solving")) {
      for (int attempts = 1; !clock.finished(); attempts++) {
        Interrupts.check();
        if (attempts % ATTEMPTS_PER_REPORT == 0) {
          progress.update(clock.time() / clock.end());
        }
        failures.requireHeadway(attempts, culprit, state);
        attempt();
      }
    }
    return new Steps(
        pieces, side.underRoot, clock.end(), restarts, leaps == null ? List.of() : leaps.report());
  }

  public int historySize() {
    return history.capacity();
  }

  private void attempt() {
    double h = unit * ModeTables.size(level);
    double share = stages.affordable(Math.min(h, clock.untilStop()), clock.end() - clock.time());
    if (share < 1) {
      level = ModeTables.levelBelow(share * Math.min(h, clock.untilStop()) / unit);
      h = unit * ModeTables.size(level);
      requireResolvable(h);
    }
    boolean lands = clock.untilStop() <= (share < 1 ? 1 : STRETCH) * h;
    if (lands) {
      h = clock.untilStop();
    }
    if (events != null && events.aim < h) {
      h = events.aim;
      lands = false;
    }
    history.recall(h, stages.past);
    guessRates(h);
    stages.scaleTo(h);
    double[] cusp = cusp();
    Piece step = new Piece(clock, h, state, stages.values, cusp, tables);
    if (side.delays != null) {
      side.delays.follow(step);
    }
    if (!stages.solve(h, state)) {
      culprit = stages.culprit;
      reject(h, -LEVELS_DOWN_IF_UNSOLVED);
      return;
    }
    if (isFractalStart()) {
      control.acceptUnjudged(stages, tolerance);
      accept(h, lands, false, 0, cusp);
      return;
    }
    double error = control.estimate(state, rate, cusp, stages);
    culprit = control.culprit;
    if (error > 1) {
      // At a cusp the error falls like h^(2α) only, and a little faster at each of its echoes.
      double order = side.lowestOrder;
      double power = afterJump && order < 1 ? order + Math.max(order, roughness) : NODES;
      int mostDown = afterJump ? MOST_LEVELS_DOWN_AFTER_JUMP : MOST_LEVELS_DOWN;
      reject(h, Math.max(-mostDown, Math.min(-1, levelsFor(error, power))));
      return;
    }
    Verdict verdict = events == null ? Verdict.KEEP : events.judge(step);
    if (verdict == Verdict.STARTS_AT_SWITCH) {
      land(true);
      return;
    }
    if (verdict == Verdict.SHORTEN) {
      return;
    }
    double pole = poles.find(step);
    if (Double.isNaN(pole)) {
      accept(h, lands, verdict == Verdict.ENDS_AT_SWITCH, error, cusp);
    } else {
      // The solution may come to rest nearer to the pole than the tolerance can tell.
      stages.beThorough();
      culprit = poles.culprit;
      reject(h, Math.max(-MOST_LEVELS_DOWN, Math.min(-1, ModeTables.levelBelow(pole))));
    }
  }

  /** The fractal factor is infinite at time 0, where no polynomial follows it. */
  private boolean isFractalStart() {
    return side.isFractal() && pieces.isEmpty();
  }

  /** By how many levels the step may change, if its error goes as h^power. */
  private static int levelsFor(double error, double power) {
    return (int)
        Math.floor(2 * Math.log(TARGET_ERROR / Math.max(error, LEAST_ERROR)) / Math.log(2) / power);
  }

  private void accept(double h, boolean lands, boolean switches, double error, double[] cusp) {
    for (int i = 0; i < size; i++) {
      for (int k = i * NODES; side.underRoot[i] && k < (i + 1) * NODES; k++) {
        stages.values[k] = Math.max(0, stages.values[k]);
      }
      // What a switch stops at 0 must be exactly 0, or its rounding error could grow.
      int last = i * NODES + NODES - 1;
      if (switches && Math.abs(stages.values[last]) < tolerance * Math.abs(state[i])) {
        stages.values[last] = 0;
      }
    }
    pieces.add(new Piece(clock, h, state, stages.values.clone(), cusp, tables));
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
    clock.advance(h);
    if (lands || switches) {
      afterJump = false;
      land(switches);
      return;
    }
    level = Math.min(highestLevel, level + growth(h, error));
    lastStep = h;
    lastError = error;
    afterJump = false;
  }

  /** Stops at the next stop, or at a switch that the state has set off here. */
  private void land(boolean switches) {
    if (switches && events != null) {
      clock.stopHere();
      events.cross(state);
    } else {
      if (!clock.nextStopIsEnd()) {
        poles.requireNoneAt(clock.nextStop(), state);
      }
      clock.landOnStop();
    }
    if (!clock.finished()) {
      restart(switches);
    }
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
    if (!afterJump || side.lowestOrder == 1 || isFractalStart()) {
      return Piece.NO_CUSP;
    }
    double[] cusp = new double[size];
    for (int i = 0; i < size; i++) {
      cusp[i] =
          tables[i].order == 1
              ? 0
              : (rate[i] - rateBefore[i]) * stages.scale[i] * tables[i].inverseGamma;
    }
    if (leaps != null) {
      leaps.amplify(cusp);
    }
    return cusp;
  }

  private void reject(double h, int levels) {
    Rates rates = (t, y, into) -> side.evaluate(side.rates, t, y, into);
    OptionalDouble jump = Jumps.search(rates, state, culprit, clock.after(0), clock.after(h));
    if (jump.isPresent()
        && !isEchoOfCusp(jump.getAsDouble())
        && clock.addStop(jump.getAsDouble())) {
      if (clock.untilStop() <= 0) {
        land(false);
      }
      return;
    }
    control.measureNoise(state, culprit, stages);
    level = ModeTables.levelOfStep(h, unit) + levels;
    lastError = 0;
    requireResolvable(unit * ModeTables.size(level));
  }

  /** Just after a stop, a delayed cusp is so steep that it seems to jump from double to double. */
  private boolean isEchoOfCusp(double time) {
    return side.delays != null && roughness > 0 && time - clock.lastStop() < STEEP_ECHO * time;
  }

  private void requireResolvable(double h) {
    if (h < CLOCK_RESOLUTION * clock.sinceStop() || h < SHORTEST_STEP * Math.max(1, unit)) {
      throw failures.collapse(culprit, state);
    }
  }

  /** Begins again, with a short step, at time 0, at a jump or at a delay's echo of one. */
  private void restart(boolean switches) {
    Delays delays = side.delays;
    double echo = delays == null ? 0 : delays.arrive();
    roughness = switches ? 0 : echo;
    // With no step since the last restart, this one takes its place.
    if (!afterJump) {
      restarts.add(clock.time());
      stateBefore = state;
      System.arraycopy(rate, 0, rateBefore, 0, size);
      roughness = events != null && events.settle(state) >= 0 ? 0 : roughness;
    }
    jump();
    double leap = 0;
    if (leaps != null) {
      leap = leaps.record(clock.time(), stateBefore, state, tolerance);
      control.accept(state);
    }
    if (delays != null) {
      delays.depart(roughness, leap > FADED_LEAP * tolerance, state);
    }
    poles.restart(state);
    afterJump = true;
    lastError = 0;
    if (isFractalStart()) {
      level = Math.min(highestLevel, ModeTables.levelBelow(firstFractalStep() / unit));
      return;
    }
    double weight = side.weight(0);
    for (int i = 0; i < size; i++) {
      rate[i] *= weight;
    }
    double h = firstStep(roughness > 0 ? unit * ModeTables.size(level) : LONGEST_FIRST_STEP * unit);
    level = Math.min(highestLevel, ModeTables.levelBelow(Math.max(h / unit, SHORTEST_FIRST_STEP)));
  }

  /** Sets the state and the rates after a stop. A jump of the state may set off more switches. */
  private void jump() {
    for (int round = 0; ; round++) {
      side.evaluate(0, stateBefore.clone(), rate);
      requireFiniteRates();
      state = leaps == null ? state : leaps.land(clock.time(), stateBefore, rateBefore, rate);
      int changed = events == null ? -1 : events.settle(state);
      if (events == null || changed < 0) {
        return;
      }
      if (round > side.levels.length + MOST_ROUNDS) {
        throw events.sliding(changed, state);
      }
    }
  }

  private double firstStep(double longest) {
    double h = Math.min(longest, clock.untilStop());
    for (int i = 0; i < size; i++) {
      double change = side.gain[i] * Math.abs(rate[i] - rateBefore[i]);
      if (state[i] != 0 && change > 0) {
        double share =
            tables[i].order == 1
                ? FIRST_CHANGE
                : Math.min(LARGEST_CUSP_CHANGE, CUSP_CHANGE_FACTOR * Math.sqrt(tolerance));
        h = Math.min(h, Math.pow(share * Math.abs(state[i]) / change, 1 / tables[i].order));
      }
    }
    return h;
  }

  /** A step in which nothing changes by more than the tolerance: y − y0 grows as t^(α + τ − 1). */
  private double firstFractalStep() {
    SparseJacobian jacobian = stages.jacobian();
    jacobian.evaluate(0, state, 1, 0);
    double h = clock.untilStop();
    for (int i = 0; i < size; i++) {
      double power = tables[i].order + problem.form.dimension() - 1;
      double pace = Math.max(Math.abs(jacobian.diagonal(i)), Math.pow(clock.untilStop(), -power));
      pace = state[i] == 0 ? pace : Math.max(pace, Math.abs(rate[i] / state[i]));
      h = Math.min(h, Math.pow(tolerance / pace, 1 / power));
      if (h < SHORTEST_STEP * Math.max(1, unit)) {
        throw new SolverException(
            0,
            problem.name(i),
            ("%s starts to move as t^%s, the order plus the fractal dimension less 1, which is too"
                    + " abrupt to follow. Raise either, or loosen the tolerance.")
                .formatted(problem.name(i), Numbers.format(power, 3)));
      }
    }
    return h;
  }

  private void requireFiniteRates() {
    for (int i = 0; i < size; i++) {
      if (!Double.isFinite(rate[i])) {
        throw SolverException.notFinite(clock.time(), problem.name(i), rate[i]);
      }
    }
  }

  private void guessRates(double h) {
    for (int j = 0; j < NODES; j++) {
      double x =
          afterJump || h > LONGEST_GUESS * lastStep ? 1 : 1 + 2 * Radau.NODE[j] * h / lastStep;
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
}
