package org.fracepi.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.control.Schedule.Quadrature;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.solver.Problem;
import org.fracepi.solver.Rates;
import org.fracepi.solver.Solution;
import org.fracepi.solver.internal.Solvers;

/**
 * The integral of a formula L along a controlled run, and its derivative by the controls.
 *
 * <p><b>Method.</b> The integral is one more unknown of the run. The adjoint is λ = I^α(L_y + f_yᵀ
 * λ), integrated backwards from the end; in reversed time that is a Caputo problem that starts at
 * 0, so the default solver serves for both. The derivative by the controls is then L_u + f_uᵀ λ.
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

  private final ControlledModel controlled;
  private final Problem free;
  private final Compiled.Bound rates;
  private final double order;
  private final double end;
  private final int size;

  /** The integral has an order of its own: 1 for a cost, and that of its flow for a count. */
  CostIntegral(ControlledModel controlled, Expr integrand, double order, double end) {
    this.controlled = controlled;
    this.order = order;
    this.end = end;
    free = controlled.model.problem(end);
    size = free.size();
    rates =
        controlled.compile(
            Stream.concat(controlled.model.equations().results().stream(), Stream.of(integrand))
                .toList());
  }

  /** The times at which the model's own rates jump. */
  double[] modelJumps() {
    return free.jumps();
  }

  /** The run, whose last unknown is the integral so far. */
  Solution run(List<? extends DoubleUnaryOperator> schedules) {
    double[] orders = Arrays.copyOf(free.orders(), size + 1);
    orders[size] = order;
    Rates forward = (t, y, rate) -> rates.evaluate(t, controlled.inputs(t, y, schedules), rate);
    return solve(
        Problem.of(forward, 1, Arrays.copyOf(free.initial(), size + 1))
            .withOrders(orders)
            .withNames(
                Stream.concat(controlled.model.compartments().stream(), Stream.of("the cost"))
                    .toList())
            .withJumpsAt(jumps(schedules).toArray()),
        schedules);
  }

  double total(Solution run) {
    return run.at(size, end);
  }

  /** Whether the rates and L are straight lines in a control, as tried along a run. */
  boolean isLinearIn(int control, Solution run, List<Schedule> schedules) {
    double reach = schedules.get(control).knobs()[0].reach();
    for (double share : new double[] {0.07, 0.31, 0.53, 0.89}) {
      double[] inputs = controlled.inputs(share * end, run.at(share * end), schedules);
      double[][] here = rates.jacobianAt(share * end, inputs);
      inputs[size + control] += 0.37 * reach;
      double[][] there = rates.jacobianAt(share * end, inputs);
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
    private final Solution adjoint;

    Marginal(List<Schedule> schedules, Solution run) {
      this.schedules = schedules;
      jacobian = remembering(t -> rates.jacobianAt(t, controlled.inputs(t, run.at(t), schedules)));
      adjoint =
          solve(
              Problem.of(
                      (s, lambda, rate) -> pullBack(Math.max(0, end - s), lambda, 0, rate),
                      1,
                      new double[size])
                  .withOrders(free.orders())
                  .withNames(
                      controlled.model.compartments().stream()
                          .map(name -> "the adjoint of " + name)
                          .toList())
                  .withJacobian(this::adjointJacobian)
                  .withJumpsAt(jumps(schedules).map(t -> end - t).toArray()),
              schedules);
      rule =
          quadrature(
              Stream.of(
                      steps(run),
                      steps(adjoint).map(s -> end - s),
                      schedules.stream().flatMapToDouble(each -> Arrays.stream(each.breaks())),
                      jumps(schedules))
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

  private Solution solve(Problem problem, List<? extends DoubleUnaryOperator> schedules) {
    // A schedule of the user's own may hold a brief pulse, for which the default step is short.
    boolean known = schedules.stream().allMatch(Schedule.class::isInstance);
    double longest = Math.min(free.longestStep().orElse(end), end / (known ? 16 : 256));
    return Solvers.standard().solve(problem.withLongestStep(longest), end);
  }

  private DoubleStream jumps(List<? extends DoubleUnaryOperator> schedules) {
    return DoubleStream.concat(
        Arrays.stream(free.jumps()),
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
        .filter(t -> t == 0 || t > 1e-6 * solution.end());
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
