package org.fracepi.solver.internal.collocation;

import static org.fracepi.solver.internal.collocation.Radau.NODES;

import java.util.List;
import org.fracepi.solver.SolverException;
import org.fracepi.solver.internal.Equations;
import org.fracepi.support.Numbers;

/** Decides that a run of collocation is hopeless, and says why. */
final class Failures {
  /** Headway is checked once in this many attempts, or sooner if there are many unknowns. */
  private static final int WINDOW = 10_000;

  private static final int SHORTEST_WINDOW = 1024;

  /** The share of the run that an attempt must cover on average. */
  private static final double LEAST_HEADWAY = 1e-8;

  /** A pace within this factor of the last window's is taken to last. */
  private static final double STEADY = 1.2;

  /** A steady run is refused once it would need this many times the steps that can be stored. */
  private static final double HOPELESS = 5;

  /** The solution may take about 200 MB. */
  private static final long MOST_STORED_NUMBERS = 25_000_000;

  /** In a blow-up the unknown is this many times its size half-way, and all initial values. */
  private static final double SOARED = 100;

  /** Beyond this size a rate that is not finite is an overflow, not a fault in its formula. */
  private static final double OVERFLOWING = 1e50;

  /** Accuracy is tested down to this order. Below it, a collapse is put down to the order. */
  private static final double LOWEST_TESTED_ORDER = 0.1;

  /** Steps below this share of the time so far have collapsed; longer ones are only many. */
  private static final double COLLAPSED = 1e-6;

  private final RightSide side;
  private final Clock clock;
  private final List<Piece> pieces;
  private final Stages stages;
  private final ErrorControl control;
  private final double end;
  private final int budget;
  private final long mostSteps;
  private final int window;

  private double windowStart;
  private int windowSteps;
  private double lastHeadway;

  Failures(
      RightSide side,
      Clock clock,
      List<Piece> pieces,
      Stages stages,
      ErrorControl control,
      int budget) {
    this.side = side;
    this.clock = clock;
    this.pieces = pieces;
    this.stages = stages;
    this.control = control;
    this.budget = budget;
    end = clock.end();
    // A piece holds NODES numbers for each unknown, and about two unknowns' worth besides.
    mostSteps = MOST_STORED_NUMBERS / ((side.size + 2L) * NODES);
    window = (int) Math.max(SHORTEST_WINDOW, Math.min(WINDOW, mostSteps / 32));
    double fewest = end / side.problem.longestStep;
    if (fewest > mostSteps) {
      throw new SolverException(
          0,
          side.problem.name(0),
          "to follow its rates in time the run would take at least %s steps, and the limit is %s. Shorten the run."
              .formatted(Numbers.format(roughly(fewest)), mostSteps));
    }
  }

  /** Refuses a run that is out of its budget, or is too slow ever to reach the end. */
  void requireHeadway(int attempts, int culprit, double[] state) {
    int steps = pieces.size();
    if (attempts > budget || steps > mostSteps) {
      throw tooMany(culprit, steps + " steps have not reached the end");
    }
    if (attempts % window != 0) {
      return;
    }
    double headway = clock.time() - windowStart;
    double needed = steps + (steps - windowSteps) * (end - clock.time()) / headway;
    boolean stalled = headway < LEAST_HEADWAY * window * end && attempts >= WINDOW;
    if (stalled && headway < COLLAPSED * window * clock.time()) {
      throw collapse(culprit, state);
    }
    if (stalled
        || (needed > HOPELESS * mostSteps
            && headway < STEADY * lastHeadway
            && headway > lastHeadway / STEADY)) {
      throw tooMany(
          culprit,
          "the run would take about %s steps, and the limit is %s"
              .formatted(Numbers.format(roughly(needed)), mostSteps));
    }
    windowStart = clock.time();
    windowSteps = steps;
    lastHeadway = headway;
  }

  /** The reason for steps that have shrunk to nothing. */
  SolverException collapse(int culprit, double[] state) {
    Equations problem = side.problem;
    String name = problem.name(culprit);
    double value = state[culprit];
    double earlier = pieces.isEmpty() ? 0 : Piece.at(pieces, clock.time() / 2, 0).first[culprit];
    double usual = Math.max(Math.abs(earlier), Numbers.largest(problem.initial));
    boolean soared = control.isAtPeak(culprit, value) && Math.abs(value) > SOARED * usual;
    if (stages.badRate != 0 && !(soared && Math.abs(value) > OVERFLOWING)) {
      return SolverException.notFinite(clock.time(), name, stages.badRate);
    }
    return new SolverException(
        clock.time(),
        name,
        soared
            ? "%s blows up; it has reached %s. Check the signs and sizes of its rates, or end the run earlier."
                .formatted(name, Numbers.format(value, 3))
            : "the step size collapsed while following %s = %s. %s"
                .formatted(name, Numbers.format(value), hint()));
  }

  private String hint() {
    if (side.leaps) {
      return "With the %s derivative there is no well-defined solution past a point where I − c·J turns singular. Raise the order, which lowers c, or use the Caputo derivative."
          .formatted(side.problem.form.name());
    }
    return side.lowestOrder < LOWEST_TESTED_ORDER
        ? "Orders below 0.1 may be out of reach: raise the order or loosen the tolerance."
        : "Its rate may be singular there, or switch back and forth without end; a smooth"
            + " switch such as 1/(1 + exp(-x)) in place of step(x) cures that.";
  }

  private SolverException tooMany(int culprit, String consequence) {
    String name = side.problem.name(culprit);
    return new SolverException(
        clock.time(),
        name,
        "%s changes so often that %s. Shorten the run or loosen the tolerance."
            .formatted(name, consequence));
  }

  private static double roughly(double count) {
    double unit = Math.pow(10, Math.floor(Math.log10(count)) - 1);
    return Math.rint(count / unit) * unit;
  }
}
