package org.fracepi.solver.internal.collocation;

import static org.fracepi.solver.internal.collocation.Radau.NODES;

import java.util.stream.DoubleStream;
import org.fracepi.solver.SolverException;
import org.fracepi.solver.internal.SwitchTracker;
import org.fracepi.solver.internal.Thresholds;

/**
 * Makes a step end where the state sets off a switch. The rates of a step are held at the switches'
 * levels, so its polynomial is accurate across a threshold and tells where that is. The step is
 * then taken again to just past the crossing, where a polynomial is at its best, and last to the
 * crossing itself.
 */
final class StateEvents {
  /** What the stepper is to do with a step whose error is small enough. */
  enum Verdict {
    /** Keep it: it meets no switch. */
    KEEP,
    /** Keep it, and restart at its end. */
    ENDS_AT_SWITCH,
    /** Drop it, and restart at its start. */
    STARTS_AT_SWITCH,
    /** Try again with the length {@link #aim}. */
    SHORTEN
  }

  /** The second try passes the crossing by this share of its length. */
  private static final double OVERSHOOT = 1e-4;

  /** A switch is refused once it has crossed this often without getting clear of its threshold. */
  private static final int MOST_WAVERS = 8;

  private final RightSide side;
  private final Clock clock;
  private final Thresholds thresholds;
  private final SwitchTracker tracker;

  /** The longest step that may be tried next. */
  double aim = Double.POSITIVE_INFINITY;

  /** The length of the step that ends at the crossing, once that is known. */
  private double exact = Double.NaN;

  StateEvents(RightSide side, Clock clock, Thresholds thresholds, double tolerance) {
    this.side = side;
    this.clock = clock;
    this.thresholds = thresholds;
    tracker = new SwitchTracker(thresholds, side.size + side.problem.lags.size(), tolerance);
    side.levels = tracker.levels;
  }

  Verdict judge(Piece step) {
    double h = step.length;
    boolean arrived = h == exact;
    aim = Double.POSITIVE_INFINITY;
    exact = Double.NaN;
    if (arrived) {
      return Verdict.ENDS_AT_SWITCH;
    }
    double[] state = new double[side.size];
    SwitchTracker.Path path =
        (theta, arguments) -> {
          for (int i = 0; i < state.length; i++) {
            double value = step.value(i, theta);
            state[i] = side.underRoot[i] ? Math.max(0, value) : value;
          }
          return side.read(theta * h, state, arguments);
        };
    double theta = tracker.firstCrossing(path, points(h));
    if (Double.isNaN(theta)) {
      requireDefined(tracker.tests(path, 1), step.first);
      return Verdict.KEEP;
    }
    if (tracker.isAtOnce(path, 0, theta)) {
      return Verdict.STARTS_AT_SWITCH;
    }
    if (theta > 1 - Clock.SAME_STOP) {
      return Verdict.ENDS_AT_SWITCH;
    }
    exact = theta > 1 - 10 * OVERSHOOT ? theta * h : Double.NaN;
    aim = Double.isNaN(exact) ? theta * h * (1 + OVERSHOOT) : exact;
    return Verdict.SHORTEN;
  }

  /**
   * Changes the levels at the crossing just reached.
   *
   * @throws SolverException if a switch slides along its threshold
   */
  void cross(double[] state) {
    tracker.cross();
    for (int k = 0; k < side.levels.length; k++) {
      if (tracker.wavers(k) > MOST_WAVERS && thresholds.each().get(k).jumps()) {
        throw sliding(k, state);
      }
    }
  }

  /** Sets the levels to those of a state at the present time. Returns one that changed, or −1. */
  int settle(double[] state) {
    return tracker.settle((x, arguments) -> side.read(0, state, arguments), 0);
  }

  SolverException sliding(int k, double[] state) {
    String text = thresholds.each().get(k).text().get();
    return new SolverException(
        clock.time(),
        movedBy(k, state),
        "the switch %s goes back and forth without end: %s, so the equations have no solution just after this time. Make it gradual: write 1/(1 + exp(-x/w)) for step(x), with a small width w."
            .formatted(
                text,
                side.leaps
                    ? "with the %s derivative the state jumps when it switches a rate, and lands back across the threshold"
                        .formatted(side.problem.form.name())
                    : "on either side of the threshold the rates drive the state back to it"));
  }

  /** The unknown whose rate a switch changes most. */
  private String movedBy(int k, double[] state) {
    double[] rate = new double[side.size];
    double[] switched = new double[side.size];
    side.evaluate(0, state, rate);
    side.levels[k]++;
    side.evaluate(0, state, switched);
    side.levels[k]--;
    int most = 0;
    for (int i = 1; i < rate.length; i++) {
      most = Math.abs(switched[i] - rate[i]) > Math.abs(switched[most] - rate[most]) ? i : most;
    }
    return side.problem.name(most);
  }

  /** The step's nodes resolve the state, and the nodes of earlier steps the delayed values. */
  private double[] points(double h) {
    double[] points = new double[NODES + 1];
    System.arraycopy(Radau.NODE, 0, points, 1, NODES);
    return side.delays == null
        ? points
        : DoubleStream.concat(DoubleStream.of(points), side.delays.earlierNodes(h))
            .sorted()
            .distinct()
            .toArray();
  }

  /** A level that is held would hide a test that has no value. */
  private void requireDefined(double[] tests, double[] state) {
    for (int k = 0; k < tests.length; k++) {
      if (Double.isNaN(tests[k]) && thresholds.each().get(k).jumps()) {
        String text = thresholds.each().get(k).text().get();
        throw new SolverException(
            clock.time(),
            movedBy(k, state),
            "%s has no value soon after. Look for a division by zero, or a root, power or logarithm of a negative number."
                .formatted(text));
      }
    }
  }
}
