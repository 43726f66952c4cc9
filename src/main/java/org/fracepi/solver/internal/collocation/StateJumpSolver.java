package org.fracepi.solver.internal.collocation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.solver.SolverException;
import org.fracepi.solver.internal.linear.SparseLu;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The jumps of y that the term c·f causes, at time 0 and wherever the rates jump.
 *
 * <p>The new value is the root of y = y⁻ + s·c·(f(y) − f⁻) that is followed from s = 0 to 1. Each
 * stride in s is at most half the distance at which I − s·c·J would turn singular, so the path
 * never hops to another root. It is refused if the strides shrink to nothing.
 */
final class StateJumpSolver {
  /** Any nearer to a singular matrix, the error of a Jacobian by differences could hide it. */
  private static final double SHORTEST_STRIDE = 1e-7;

  private static final int MOST_STRIDES = 2000;
  private static final int MOST_ITERATIONS = 10;

  /** Newton's iteration squares a relative correction of this size to below rounding. */
  private static final double CONVERGED = 1e-10;

  /** The power method runs this long before it measures, and as long again while it does. */
  private static final int POWERS = 10;

  private static final int MOST_NAMED = 4;

  private final RightSide side;
  private final SparseJacobian jacobian;
  private final int size;
  private @Nullable SparseLu factors;

  private String atStart = "";
  private double lastTime;
  private int laterCount;
  private double largestLater;
  private String largestLaterText = "";

  StateJumpSolver(RightSide side, SparseJacobian jacobian) {
    this.side = side;
    this.jacobian = jacobian;
    size = side.size;
  }

  /**
   * Returns the state after the jump, and writes the rates there.
   *
   * @throws SolverException if no root can be followed to the end
   */
  double[] land(double time, double[] before, double[] rateBefore, double[] rate) {
    double[] state = before.clone();
    double reached = 0;
    double stride = 0.5 / nearness(state, 0);
    for (int count = 0; reached < 1; count++) {
      Interrupts.check();
      double next = Math.min(1, reached + stride);
      if (!(stride > SHORTEST_STRIDE * reached) || count > MOST_STRIDES) {
        throw singular(time, before, state, reached);
      }
      double[] root = state.clone();
      double nearness =
          converge(root, next, before, rateBefore, rate) ? nearness(root, next) : Double.NaN;
      if (nearness * (next - reached) <= 1.5) {
        state = root;
        stride = Math.min(4 * (next - reached), 0.5 / nearness);
        reached = next;
      } else {
        stride = (next - reached) / 4;
      }
    }
    side.evaluate(0, state, rate);
    return state;
  }

  /** Turns the cusp that the integral gives y into the one that y has: c·f feeds it back. */
  void amplify(double[] cusp) {
    if (factors != null) {
      factors.solve(cusp);
    }
  }

  /** Notes a jump for the report, and returns its largest size relative to the unknown's own. */
  double record(double time, double[] before, double[] after, double tolerance) {
    double relative = 0;
    double absolute = 0;
    for (int i = 0; i < size; i++) {
      double change = Math.abs(after[i] - before[i]);
      absolute = Math.max(absolute, change);
      if (change > 0) {
        relative = Math.max(relative, change / Math.max(Math.abs(after[i]), Math.abs(before[i])));
      }
    }
    if (time == 0 && relative > 0) {
      atStart = describe(before, after);
    } else if (relative > 10 * tolerance
        && absolute > tolerance * Numbers.largest(after)
        && time != lastTime) {
      lastTime = time;
      laterCount++;
      if (absolute > largestLater) {
        largestLater = absolute;
        largestLaterText = "t = " + Numbers.format(time) + ": " + describe(before, after);
      }
    }
    return relative;
  }

  /** What a reader of the run must be told. */
  List<String> report() {
    List<String> report = new ArrayList<>();
    String name = side.problem.form.name();
    if (!atStart.isEmpty()) {
      report.add(
          "The solution jumps at t = 0: %s. The %s derivative of any function is 0 at t = 0, so it cannot meet the initial values unless every rate starts at 0. The run shows the values after the jump."
              .formatted(atStart, name));
    }
    if (laterCount > 0) {
      String often = laterCount == 1 ? "" : laterCount + " times after the start, most ";
      report.add(
          "With the %s derivative the solution jumps whenever a rate does. It does so %sat %s."
              .formatted(name, often, largestLaterText));
    }
    return report;
  }

  private String describe(double[] before, double[] after) {
    int[] moved = IntStream.range(0, size).filter(i -> after[i] != before[i]).toArray();
    return Arrays.stream(moved)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -Math.abs(after[i] - before[i])))
            .limit(MOST_NAMED)
            .sorted()
            .map(
                i ->
                    side.problem.name(i)
                        + (after[i] > before[i] ? " by +" : " by ")
                        + Numbers.format(after[i] - before[i], 3)
                        + " to "
                        + Numbers.format(after[i]))
            .collect(Collectors.joining(", "))
        + (moved.length > MOST_NAMED
            ? ", and " + (moved.length - MOST_NAMED) + " more by less"
            : "");
  }

  /** Newton's iteration for the root at s, from the guess in y. */
  private boolean converge(
      double[] y, double s, double[] before, double[] rateBefore, double[] rate) {
    double[] residual = new double[size];
    boolean roughly = false;
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      if (side.evaluate(0, y, rate) >= 0) {
        return false;
      }
      for (int i = 0; i < size; i++) {
        residual[i] = before[i] + s * side.instant[i] * (rate[i] - rateBefore[i]) - y[i];
      }
      factor(y, s).solve(residual);
      double largest = Numbers.largest(y);
      boolean done = true;
      roughly = true;
      for (int i = 0; i < size; i++) {
        y[i] += residual[i];
        double allowed = CONVERGED * Math.abs(y[i]);
        done &= Math.abs(residual[i]) <= allowed + 1e-70 * largest;
        roughly &= Math.abs(residual[i]) <= allowed + 1e-14 * largest;
      }
      if (done) {
        return true;
      }
    }
    // What is left is rounding, in an unknown far smaller than the terms of its rate.
    return roughly;
  }

  /** Factors I − s·c·J at y. */
  private SparseLu factor(double[] y, double s) {
    jacobian.evaluate(0, y, 1, 0);
    if (factors == null || factors.plan != jacobian.elimination()) {
      factors = new SparseLu(jacobian.elimination());
    }
    factors.factor(
        (row, into) -> {
          for (int m = 0; m < jacobian.columns[row].length; m++) {
            into[jacobian.columns[row][m]] -= s * side.instant[row] * jacobian.entries[row][m];
          }
        });
    return factors;
  }

  /** The inverse distance from s to a singular matrix: the spectral radius of (I − s·c·J)⁻¹·c·J. */
  private double nearness(double[] y, double s) {
    SparseLu matrix = factor(y, s);
    double[] vector = new double[size];
    // Any start will do that no symmetry of the model is likely to share.
    Arrays.setAll(vector, i -> 1 + 0.618 * i % 1);
    double growth = 1;
    for (int power = 0; power < 2 * POWERS; power++) {
      vector = times(vector);
      matrix.solve(vector);
      double norm = Numbers.largest(vector);
      if (norm == 0) {
        return 0;
      }
      for (int i = 0; i < size; i++) {
        vector[i] /= norm;
      }
      growth *= power < POWERS ? 1 : norm;
    }
    return Math.pow(growth, 1.0 / POWERS);
  }

  /** c·J times a vector. */
  private double[] times(double[] vector) {
    double[] product = new double[size];
    for (int i = 0; i < size; i++) {
      for (int m = 0; m < jacobian.columns[i].length; m++) {
        product[i] += side.instant[i] * jacobian.entries[i][m] * vector[jacobian.columns[i][m]];
      }
    }
    return product;
  }

  private SolverException singular(double time, double[] before, double[] state, double reached) {
    jacobian.evaluate(0, state, 1, 0);
    int worst = 0;
    for (int i = 1; i < size; i++) {
      double more = Math.abs(state[i] - before[i]) - Math.abs(state[worst] - before[worst]);
      worst =
          more > 0 || (more == 0 && jacobian.diagonal(i) > jacobian.diagonal(worst)) ? i : worst;
    }
    double instant = Numbers.largest(side.instant);
    return new SolverException(
        time,
        side.problem.name(worst),
        ("with the %s derivative this model has no well-defined solution. It must jump here, to a"
                + " root of y = y0 + c·f(y) with c = %s, and that root is lost at c = %s, where"
                + " I − c·J turns singular or a rate jumps: %s grows too fast. Raise the order,"
                + " which lowers c, or use the Caputo derivative.")
            .formatted(
                side.problem.form.name(),
                Numbers.format(instant, 3),
                Numbers.format(instant * reached, 3),
                side.problem.name(worst)));
  }
}
