package org.fracepi.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.control.Schedule.Knob;
import org.fracepi.control.Schedule.Quadrature;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.model.internal.time.Switches;
import org.fracepi.model.internal.time.Timetable;
import org.fracepi.solver.Problem;
import org.fracepi.solver.Rates;
import org.fracepi.solver.Solution;
import org.fracepi.solver.internal.Solvers;
import org.fracepi.solver.internal.SwitchTracker;
import org.fracepi.solver.internal.Thresholds;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/**
 * The integral of a formula L along a controlled run, and its derivative by the controls.
 *
 * <p><b>Method.</b> The integral is one more unknown of the run. The adjoint is λ = I^α(L_y + f_yᵀ
 * λ), integrated backwards from the end; in reversed time that is a Caputo problem that starts at
 * 0, so the default solver serves for both. The derivative by the controls is then L_u + f_uᵀ λ.
 * The run meets the switches of L as it does those of the rates. The adjoint does not see that a
 * control moves the time of a jump in the state.
 *
 * <p><b>Accuracy and cost.</b> Both are as accurate as the solver. A gradient costs one more solve,
 * however many numbers set the controls.
 */
final class CostIntegral {
  /** Gauss's rule on [0, 1], exact for a cubic spline times a quadratic. */
  private static final double[] NODES = {0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)};

  private static final double[] WEIGHTS = {5.0 / 18, 8.0 / 18, 5.0 / 18};

  /** The solver's iteration comes back to the same few times within a step. */
  private static final int REMEMBERED_TIMES = 10;

  /** The share of the cost by which a second run may differ. */
  private static final double AGREEMENT = 1e-6;

  private static final double CHECKING_TOLERANCE = 1e-10;

  final ControlledModel controlled;
  private final Timetable timetable;
  private final Thresholds thresholds;
  private final double[] orders;
  private final Compiled.Bound rates;
  private final double end;
  private final int size;

  /** The integral has an order of its own: 1 for a cost, and that of its flow for a count. */
  CostIntegral(ControlledModel controlled, Expr integrand, double order, double end) {
    this.controlled = controlled;
    this.end = end;
    size = controlled.model.compartments().size();
    orders = Arrays.copyOf(controlled.model.problem(end).orders(), size + 1);
    orders[size] = order;
    List<Expr> results =
        Stream.concat(controlled.model.equations().results().stream(), Stream.of(integrand))
            .toList();
    rates = controlled.compile(results);
    Switches switches = controlled.switches(results);
    timetable = switches.between(0, end, controlled.model.valuesIn(Arithmetic.REAL, Map.of())::get);
    thresholds = controlled.thresholds(switches);
  }

  /** The times at which the rates or L jump. */
  double[] modelJumps() {
    return timetable.stops().toArray();
  }

  /** The run, whose last unknown is the integral so far. */
  Solution run(List<? extends DoubleUnaryOperator> schedules) {
    return Solvers.standard().solve(forward(schedules), end);
  }

  /**
   * Checks a trial's cost by a finer run, which stops at each of the schedules' turns and so cannot
   * step over a brief pulse of control.
   *
   * @throws NoAnswerException if the two disagree
   */
  void confirm(Trial trial, double stake) {
    Problem problem = forward(trial.schedules());
    double[] stops =
        DoubleStream.concat(
                Arrays.stream(problem.jumps()),
                trial.schedules().stream().flatMapToDouble(each -> Arrays.stream(each.turns())))
            .toArray();
    Solution finer = Solvers.standard(CHECKING_TOLERANCE).solve(problem.withJumpsAt(stops), end);
    if (Math.abs(total(finer) - trial.cost())
        > AGREEMENT * Math.max(stake, Numbers.largest(finer.extremes(size)))) {
      throw new NoAnswerException(
          "The best schedule found costs %s, but %s in a more accurate run, so the search cannot be trusted. Shorten the run, or make the cost smoother."
              .formatted(Numbers.format(trial.cost(), 8), Numbers.format(total(finer), 8)));
    }
  }

  private Problem forward(List<? extends DoubleUnaryOperator> schedules) {
    Rates forward = (t, y, rate) -> rates.evaluate(t, controlled.inputs(t, y, schedules), rate);
    return withSteps(
        Problem.of(forward, 1, Arrays.copyOf(controlled.model.initialState(), size + 1))
            .withThresholds(thresholdsUnder(schedules))
            .withOrders(orders)
            .withNames(
                Stream.concat(controlled.model.compartments().stream(), Stream.of("the cost"))
                    .toList())
            .withJumpsAt(jumps(schedules).toArray()),
        schedules);
  }

  /** The solver gives the unknowns and then the levels; the code wants the controls between. */
  private Thresholds thresholdsUnder(List<? extends DoubleUnaryOperator> schedules) {
    int levels = thresholds.each().size();
    return thresholds.reading(
        code ->
            (t, y, out) -> {
              int width = size + schedules.size();
              double[] all = Arrays.copyOf(controlled.inputs(t, y, schedules), width + levels);
              System.arraycopy(y, size + 1, all, width, levels);
              code.evaluate(t, all, out);
            });
  }

  /** A jump of a rate or of L that the state or a control sets off in a run, as it is written. */
  Optional<String> jumpCrossedIn(Trial trial) {
    if (thresholds.heldRates() == null) {
      return Optional.empty();
    }
    var tracker = new SwitchTracker(thresholdsUnder(trial.schedules()), size + 1, 0);
    SwitchTracker.Path path =
        (t, into) -> {
          System.arraycopy(trial.run().at(t), 0, into, 0, size + 1);
          return t;
        };
    tracker.settle(path, 0);
    double[] first = tracker.levels.clone();
    for (double t : trial.run().times()) {
      tracker.settle(path, t);
      for (int k = 0; k < first.length; k++) {
        if (thresholds.each().get(k).jumps() && tracker.levels[k] != first[k]) {
          return Optional.of(thresholds.each().get(k).text().get());
        }
      }
    }
    return Optional.empty();
  }

  double total(Solution run) {
    return run.at(size, end);
  }

  /** Whether the rates and L are straight lines in a control, as tried across it along a run. */
  boolean isLinearIn(int control, Trial trial) {
    Knob knob = trial.schedules().get(control).knobs()[0];
    double low = Double.isFinite(knob.low()) ? knob.low() : knob.value() - knob.reach();
    double high = Double.isFinite(knob.high()) ? knob.high() : knob.value() + knob.reach();
    double[] times = steps(trial.run()).toArray();
    for (int k = 0; k < times.length; k++) {
      double[] inputs = controlled.inputs(times[k], trial.run().at(times[k]), trial.schedules());
      inputs[size + control] = low + 0.001 * (high - low);
      double[][] here = rates.jacobianAt(times[k], inputs);
      inputs[size + control] = high - 0.249 * (k % 4) * (high - low);
      double[][] there = rates.jacobianAt(times[k], inputs);
      for (int i = 0; i <= size; i++) {
        double slope = here[i][size + control];
        if (!(Math.abs(there[i][size + control] - slope) <= 1e-12 * Math.abs(slope))) {
          return false;
        }
      }
    }
    return true;
  }

  /** The derivative of the integral by each control at each time, along a run. */
  final class Marginal {
    final Quadrature rule;

    /** By control and node. */
    final double[][] atNodes;

    private final List<Schedule> schedules;
    private final DoubleFunction<double[][]> jacobian;
    private final Solution run;
    private final Solution adjoint;

    Marginal(List<Schedule> schedules, Solution run) {
      this.schedules = schedules;
      this.run = run;
      jacobian = remembering(t -> rates.jacobianAt(t, controlled.inputs(t, run.at(t), schedules)));
      double[] breaks =
          DoubleStream.concat(jumps(schedules), Arrays.stream(run.restarts())).toArray();
      adjoint =
          Solvers.standard()
              .solve(
                  withSteps(
                      Problem.of(
                              (s, lambda, rate) -> pullBack(Math.max(0, end - s), lambda, 0, rate),
                              1,
                              new double[size])
                          .withOrders(Arrays.copyOf(orders, size))
                          .withNames(
                              controlled.model.compartments().stream()
                                  .map(name -> "the adjoint of " + name)
                                  .toList())
                          .withJacobian(this::adjointJacobian)
                          .withJumpsAt(Arrays.stream(breaks).map(t -> end - t).toArray()),
                      schedules),
                  end);
      rule =
          quadrature(
              Stream.of(
                      steps(run),
                      steps(adjoint).map(s -> end - s),
                      schedules.stream().flatMapToDouble(each -> Arrays.stream(each.breaks())),
                      Arrays.stream(breaks))
                  .flatMapToDouble(times -> times));
      atNodes = new double[schedules.size()][rule.nodes().size()];
      for (int node = 0; node < rule.nodes().size(); node++) {
        double[] each = at(rule.nodes().get(node));
        for (int k = 0; k < each.length; k++) {
          atNodes[k][node] = each[k];
        }
      }
    }

    /** The derivative by every knob, schedule after schedule. */
    double[] gradient() {
      return IntStream.range(0, schedules.size())
          .mapToObj(k -> schedules.get(k).gradient(rule, atNodes[k], t -> at(t)[k]))
          .flatMapToDouble(Arrays::stream)
          .toArray();
    }

    double control(int control, int node) {
      return schedules.get(control).applyAsDouble(rule.nodes().get(node));
    }

    /** By how much L, and then λ·f, change at a node if a control is moved there. */
    double[] changes(int control, int node, double by) {
      double t = rule.nodes().get(node);
      double[] inputs = controlled.inputs(t, run.at(t), schedules);
      double[] here = rates.at(t, inputs);
      inputs[size + control] += by;
      double[] there = rates.at(t, inputs);
      double priced = 0;
      for (int i = 0; i < size; i++) {
        priced += there[i] == here[i] ? 0 : adjoint.at(i, end - t) * (there[i] - here[i]);
      }
      return new double[] {there[size] - here[size], priced};
    }

    private double[] at(double t) {
      double[] each = new double[schedules.size()];
      pullBack(t, adjoint.at(end - t), size, each);
      return each;
    }

    /** Writes the derivatives of L + λ·f by the inputs from the first on. */
    private void pullBack(double t, double[] lambda, int first, double[] into) {
      double[][] matrix = jacobian.apply(t);
      System.arraycopy(matrix[size], first, into, 0, into.length);
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < into.length; j++) {
          into[j] += lambda[i] * matrix[i][first + j];
        }
      }
    }

    @SuppressWarnings("UnusedVariable") // The adjoint equations are linear in λ.
    private void adjointJacobian(double s, double[] lambda, double[][] into) {
      double[][] matrix = jacobian.apply(Math.max(0, end - s));
      for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
          into[j][i] = matrix[i][j];
        }
      }
    }
  }

  private Problem withSteps(Problem problem, List<? extends DoubleUnaryOperator> schedules) {
    // A schedule of the user's own may hold a brief pulse, for which the default step is short.
    boolean known = schedules.stream().allMatch(Schedule.class::isInstance);
    double longest = Math.min(timetable.longestStep(), end / (known ? 16 : 256));
    return problem.withLongestStep(longest);
  }

  private DoubleStream jumps(List<? extends DoubleUnaryOperator> schedules) {
    return DoubleStream.concat(
        timetable.stops(),
        schedules.stream()
            .flatMapToDouble(
                each ->
                    each instanceof Schedule known
                        ? Arrays.stream(known.jumps())
                        : DoubleStream.empty()));
  }

  /** About two times for each of the solver's steps, which crowd where something happens. */
  private static DoubleStream steps(Solution solution) {
    double[] times = solution.times();
    int stride = Math.max(1, times.length / (2 * solution.steps()));
    return IntStream.range(0, times.length)
        .filter(k -> k % stride == 0)
        .mapToDouble(k -> times[k])
        .filter(t -> t == 0 || t > 1e-9 * solution.end());
  }

  private static Quadrature quadrature(DoubleStream breaks) {
    double[] mesh = breaks.sorted().distinct().toArray();
    Quadrature rule = new Quadrature(new ArrayList<>(), new ArrayList<>());
    for (int k = 1; k < mesh.length; k++) {
      for (int node = 0; node < NODES.length; node++) {
        rule.nodes().add(mesh[k - 1] + NODES[node] * (mesh[k] - mesh[k - 1]));
        rule.weights().add(WEIGHTS[node] * (mesh[k] - mesh[k - 1]));
      }
    }
    return rule;
  }

  private static DoubleFunction<double[][]> remembering(DoubleFunction<double[][]> function) {
    double[] times = new double[REMEMBERED_TIMES];
    Arrays.fill(times, Double.NaN);
    double[][][] results = new double[REMEMBERED_TIMES][][];
    int[] oldest = {0};
    return t -> {
      for (int k = 0; k < times.length; k++) {
        if (times[k] == t) {
          return results[k];
        }
      }
      int slot = oldest[0];
      oldest[0] = (slot + 1) % times.length;
      times[slot] = t;
      results[slot] = function.apply(t);
      return results[slot];
    };
  }
}
