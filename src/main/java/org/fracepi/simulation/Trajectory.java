package org.fracepi.simulation;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.fracepi.expression.Compiled;
import org.fracepi.model.Model;
import org.fracepi.solver.Collocation;
import org.fracepi.solver.Solution;
import org.fracepi.solver.Solver;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * One run of a model, readable at any time. A quantity is a compartment, a formula such as {@code
 * "I1 + I2"}, or a flow such as {@code "S -> I"}, which stands for its rate. Immutable.
 */
public final class Trajectory {
  private static final int MOST_ROWS = 2_000_000;

  /** A hump lower than this share of the quantity's range is not told from the solver's error. */
  private static final double LEAST_PROMINENCE = 1e-6;

  private final Model model;
  private final Solution solution;
  private final List<String> warnings;

  /** Solves a model from time 0 to the end. */
  public Trajectory(Model model, double end, Solver solver) {
    this.model = model;
    solution = solver.solve(model.problem(end), end);
    warnings =
        Warnings.about(
            model, solution, solver instanceof Collocation adaptive ? adaptive.tolerance() : 1e-9);
  }

  /** Solves with the default solver. */
  public Trajectory(Model model, double end) {
    this(model, end, new Collocation(Collocation.DEFAULT_TOLERANCE));
  }

  /** The model that was run. */
  public Model model() {
    return model;
  }

  /** The solver's result, by number of compartment. */
  public Solution solution() {
    return solution;
  }

  /** The last time. */
  public double end() {
    return solution.end();
  }

  /** What a reader should know before trusting the run. */
  public List<String> warnings() {
    return warnings;
  }

  /** A quantity at a time. */
  public double at(String quantity, double t) {
    return curve(quantity).applyAsDouble(t);
  }

  /** A quantity as a function of time. */
  public DoubleUnaryOperator curve(String quantity) {
    int index = model.compartments().indexOf(quantity);
    if (index >= 0) {
      return t -> solution.at(index, t);
    }
    Compiled.Bound formula = model.compile(List.of(model.formula(quantity)));
    return t -> {
      double value = formula.at(t, solution.at(t))[0];
      if (!Double.isFinite(value)) {
        throw new NoAnswerException(
            quantity
                + " is "
                + value
                + " at t = "
                + Numbers.format(t)
                + ". Look for a division by zero, or a root or logarithm of a negative number.");
      }
      return value;
    };
  }

  /** The largest value of a quantity, which may lie at the start or the end. */
  public Peak peak(String quantity) {
    DoubleUnaryOperator curve = curve(quantity);
    double[] times = solution.times();
    double[] values = Arrays.stream(times).map(curve).toArray();
    double highest = Arrays.stream(values).max().orElseThrow();
    double nearly = highest - 0.1 * (highest - Arrays.stream(values).min().orElseThrow());
    Peak best = new Peak(quantity, values[0], 0, false);
    for (int k = 0; k < times.length; k++) {
      if (values[k] >= nearly
          && (k == 0 || values[k] > values[k - 1])
          && (k == times.length - 1 || values[k] >= values[k + 1])) {
        Peak candidate = refine(quantity, curve, times, k);
        best = candidate.value() > best.value() ? candidate : best;
      }
    }
    return best;
  }

  /** The waves of a quantity: its local maxima between the start and the end. */
  public List<Peak> peaks(String quantity) {
    DoubleUnaryOperator curve = curve(quantity);
    double[] times = solution.times();
    double[] values = Arrays.stream(times).map(curve).toArray();
    double least = LEAST_PROMINENCE * Numbers.largest(values);
    List<Peak> peaks = new ArrayList<>();
    boolean rising = false;
    int turn = 0;
    for (int k = 1; k < times.length; k++) {
      double beyond = rising ? values[k] - values[turn] : values[turn] - values[k];
      if (beyond < -least) {
        if (rising) {
          peaks.add(refine(quantity, curve, times, turn));
        }
        rising = !rising;
      }
      turn = beyond > 0 || beyond < -least ? k : turn;
    }
    return List.copyOf(peaks);
  }

  /** The compartments day by day; finer for a run under 10 days, coarser beyond 100,000. */
  public Table table() {
    double power = Math.floor(Math.log10(end()));
    return table(
        Math.pow(10, power < 1 ? power - 1 : Math.max(0, Math.ceil(Math.log10(end())) - 5)));
  }

  /** The compartments at even times, and at the end. */
  public Table table(double every) {
    double intervals =
        Math.max(
            1, Math.ceil(end() / Numbers.requirePositive("The time between rows", every) - 1e-9));
    if (intervals > MOST_ROWS) {
      throw new IllegalArgumentException(
          "A row every "
              + Numbers.exact(every)
              + " makes more than "
              + MOST_ROWS
              + " rows. Choose a longer interval.");
    }
    BigDecimal step = new BigDecimal(Numbers.format(every, 15));
    double[] times =
        IntStream.rangeClosed(0, (int) intervals)
            .mapToDouble(
                k -> k == intervals ? end() : step.multiply(BigDecimal.valueOf(k)).doubleValue())
            .toArray();
    Table table = Table.create("Trajectory");
    List<String> names = Tables.distinctNames("t", model.compartments());
    table.addColumns(DoubleColumn.create(names.get(0), times));
    for (int i = 1; i < names.size(); i++) {
      Interrupts.check();
      table.addColumns(
          DoubleColumn.create(
              names.get(i), Arrays.stream(times).map(curve(model.compartments().get(i - 1)))));
    }
    return table;
  }

  private static Peak refine(String quantity, DoubleUnaryOperator curve, double[] times, int k) {
    double from = times[Math.max(0, k - 1)];
    double to = times[Math.min(times.length - 1, k + 1)];
    var best =
        new BrentOptimizer(1e-9, Double.MIN_NORMAL + 1e-9 * (to - from))
            .optimize(
                new MaxEval(500),
                new UnivariateObjectiveFunction(curve::applyAsDouble),
                GoalType.MAXIMIZE,
                new SearchInterval(from, to, times[k]));
    return new Peak(
        quantity, best.getValue(), best.getPoint(), best.getPoint() == times[times.length - 1]);
  }

  @Override
  public String toString() {
    List<String> last =
        model.compartments().stream()
            .map(name -> name + " = " + Numbers.format(at(name, end())))
            .toList();
    return "Run to t = "
        + Numbers.format(end())
        + (model.hasOneOrder()
            ? " at order " + Numbers.format(model.order())
            : " at unequal orders")
        + ", ending with "
        + Suggestions.list(last)
        + warnings.stream().map(warning -> "\nWarning: " + warning).collect(Collectors.joining());
  }
}
