package org.fracepi.simulation;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.fracepi.model.Derivative;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.solver.Problem;
import org.fracepi.solver.Solution;
import org.fracepi.solver.Solver;
import org.fracepi.solver.SolverException;
import org.fracepi.solver.internal.Solvers;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * One run of a model, readable at any time. A quantity is a compartment, a formula such as {@code
 * "I1 + I2"}, the rate of a flow, {@code "S -> I"}, or a count such as {@code "daily S -> I"}.
 * Immutable.
 */
public final class Trajectory {
  /** A table whose interval is left to the run has no more cells than this. */
  private static final long MOST_CELLS_UNASKED = Math.min(10_000_000, Tables.MOST_CELLS);

  /** A hump lower than this share of the quantity's range is not told from the solver's error. */
  private static final double LEAST_PROMINENCE = 1e-6;

  private final Model model;
  private final Solver solver;
  private final Solution solution;

  /** Null unless this goes on from another run. The model and the solver are the last piece's. */
  private final @Nullable Continuation continuation;

  /** A count is one more equation, so it is solved only when it is first asked for. */
  private final Map<List<?>, Solution> counting = new ConcurrentHashMap<>();

  private final List<String> warnings;

  /**
   * Solves a model from time 0 to the end.
   *
   * @throws IllegalArgumentException if the end is not a finite number above 0
   * @throws org.fracepi.solver.SolverException if the solution blows up or cannot be followed
   */
  public Trajectory(Model model, double end, Solver solver) {
    this.model = model;
    this.solver = solver;
    continuation = null;
    solution = solve(model.problem(end), end);
    warnings = Warnings.about(model, solution, solver);
  }

  private Trajectory(Trajectory before, Model model, double end, Solver solver) {
    this.model = model;
    this.solver = solver;
    Continuation next = new Continuation(before, model, end);
    continuation = next;
    Solution piece = solveAfter(next, before.solution, List.of(), end);
    solution = before.solution.followedBy(piece, end);
    warnings =
        Stream.concat(
                before.warnings.stream(),
                Warnings.about(model, piece, solver).stream().map(next::placed))
            .toList();
  }

  /** Solves with the default solver. */
  public Trajectory(Model model, double end) {
    this(model, end, Solvers.standard());
  }

  /**
   * Returns this run continued by another model, from its last state and with no memory of it. The
   * t in the rates goes on, and delays still read this run.
   *
   * @param end the last time, counted from this run's start
   * @throws IllegalArgumentException if the end is not later, or the compartments differ
   * @throws org.fracepi.solver.SolverException if the solution blows up or cannot be followed
   */
  public Trajectory then(Model next, double end) {
    return then(next, end, solver);
  }

  /** Returns this run continued by another model, and solved by another solver. */
  public Trajectory then(Model next, double end, Solver other) {
    return new Trajectory(this, next, end, other);
  }

  /** Returns the model that was run; of a run in pieces, the first. */
  public Model model() {
    return continuation == null ? model : continuation.before.model();
  }

  /**
   * Returns the model of each piece, by the time at which that piece ends.
   *
   * @hidden
   */
  public NavigableMap<Double, Model> pieces() {
    NavigableMap<Double, Model> pieces =
        continuation == null ? new TreeMap<>() : continuation.before.pieces();
    pieces.put(end(), model);
    return pieces;
  }

  /** Returns the solver's result, by number of compartment. */
  public Solution solution() {
    return solution;
  }

  /**
   * Returns the solver that made the run.
   *
   * @hidden
   */
  public Solver solver() {
    return solver;
  }

  /** Returns the last time. */
  public double end() {
    return solution.end();
  }

  /** Returns what a reader should know before trusting the run. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * Returns the run's warnings, and what a reader of one quantity should know besides: a count can
   * fall below order 1.
   *
   * @throws IllegalArgumentException if the quantity is unknown
   */
  public List<String> warnings(String quantity) {
    Measure measure = new Measure(model, quantity);
    if (!measure.isCount()) {
      return warnings;
    }
    return Stream.concat(
            warnings.stream(),
            Warnings.aboutCount(pieces(), measure, solutionFor(measure), solver).stream())
        .toList();
  }

  /**
   * Returns an estimate of the run's error: its largest difference from a far more accurate run, as
   * a share of that compartment's largest value. A value near 1 from the default solver is a sign
   * of chaos. It costs a few more solves, and serves a run by any solver.
   *
   * @throws org.fracepi.solver.SolverException if the more accurate run cannot be made
   */
  public double errorEstimate() {
    return continuation == null
        ? Solvers.errorOf(solution, model.problem(end()), solver)
        : solution.errorAgainst(again(Solvers.finerThan(solver)).solution);
  }

  private Trajectory again(Solver other) {
    return continuation == null
        ? new Trajectory(model, end(), other)
        : continuation.before.again(other).then(model, end(), other);
  }

  /**
   * Returns a quantity at a time.
   *
   * @throws IllegalArgumentException if the quantity is unknown, or the time lies outside the run
   * @throws org.fracepi.support.NoAnswerException if its formula is undefined there
   */
  public double at(String quantity, double t) {
    return curve(quantity).applyAsDouble(t);
  }

  /**
   * Returns a quantity as a function of time, from {@link #firstTime} to the end.
   *
   * @throws IllegalArgumentException if the quantity is unknown
   */
  public DoubleUnaryOperator curve(String quantity) {
    int index = model.compartments().indexOf(quantity);
    if (index >= 0) {
      return t -> solution.at(index, t);
    }
    Measure measure = new Measure(model, quantity);
    DoubleUnaryOperator last = measure.curve(model, solutionFor(measure));
    if (continuation == null || continuation.start < measure.period()) {
      return last;
    }
    double start = continuation.start;
    DoubleUnaryOperator earlier = continuation.before.curve(quantity);
    return t -> (t >= 0 && t <= start ? earlier : last).applyAsDouble(t);
  }

  /** Returns the time from which a quantity is known: 0, or the end of a count's first period. */
  public double firstTime(String quantity) {
    return model.compartments().contains(quantity) ? 0 : new Measure(model, quantity).period();
  }

  /**
   * Returns the largest value of a quantity, which may lie at the start or the end.
   *
   * @throws IllegalArgumentException if the quantity is unknown
   */
  public Peak peak(String quantity) {
    DoubleUnaryOperator curve = curve(quantity);
    double[] times = timesFor(quantity);
    double[] values = Arrays.stream(times).map(curve).toArray();
    double highest = Arrays.stream(values).max().orElseThrow();
    double nearly = highest - 0.1 * (highest - Arrays.stream(values).min().orElseThrow());
    Peak best = new Peak(quantity, values[0], times[0], times.length == 1);
    for (int k = 0; k < times.length && times.length > 1; k++) {
      if (values[k] >= nearly
          && (k == 0 || values[k] > values[k - 1])
          && (k == times.length - 1 || values[k] >= values[k + 1])) {
        Peak candidate = refine(quantity, curve, times, k);
        best = candidate.value() > best.value() ? candidate : best;
      }
    }
    return best;
  }

  /**
   * Returns the waves of a quantity: its local maxima between the start and the end.
   *
   * @throws IllegalArgumentException if the quantity is unknown
   */
  public List<Peak> peaks(String quantity) {
    DoubleUnaryOperator curve = curve(quantity);
    double[] times = timesFor(quantity);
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

  /**
   * Returns the compartments at each unit of time, such as day by day. The rows are closer, by a
   * power of ten, in a run of under 10 days or 100 longer units. They are further apart where there
   * would be more than 10 million cells.
   */
  public Table table() {
    int fewest = model.timeUnit().days() > 1 ? 2 : 1;
    double every = Math.pow(10, Math.min(0, Math.floor(Math.log10(end())) - fewest));
    while ((end() / every + 2) * (model.compartments().size() + 1) > MOST_CELLS_UNASKED) {
      every *= 10;
    }
    return table(every);
  }

  /**
   * Returns the compartments at even times, and at the end.
   *
   * @throws IllegalArgumentException if the interval is not above 0, or makes too many cells
   */
  public Table table(double every) {
    double intervals =
        Math.max(
            1, Math.ceil(end() / Numbers.requirePositive("The time between rows", every) - 1e-9));
    Tables.requireRoom(
        "A table with a row every " + Numbers.exact(every),
        intervals + 1,
        model.compartments().size() + 1,
        "Choose a longer interval.");
    BigDecimal step = new BigDecimal(Numbers.format(every, 15));
    double[] times = new double[(int) intervals + 1];
    for (int k = 0; k < times.length; k++) {
      Interrupts.check();
      times[k] = k == intervals ? end() : step.multiply(BigDecimal.valueOf(k)).doubleValue();
    }
    Table table = Table.create("Trajectory");
    List<String> names = Tables.distinctNames("t", model.compartments());
    table.addColumns(DoubleColumn.create(names.get(0), times));
    for (int i = 1; i < names.size(); i++) {
      double[] values = new double[times.length];
      for (int k = 0; k < times.length; k++) {
        Interrupts.check();
        values[k] = solution.at(i - 1, times[k]);
      }
      table.addColumns(DoubleColumn.create(names.get(i), values));
    }
    return table;
  }

  /** Rising times that resolve a quantity, with both sides of each of its jumps. */
  private double[] timesFor(String quantity) {
    Measure measure = new Measure(model, quantity);
    Solution run = solutionFor(measure);
    double[] own = measure.ownTimes(model, run).toArray();
    double period = measure.period();
    if (continuation != null && continuation.start >= period) {
      double[] earlier = continuation.before.timesFor(quantity);
      own = DoubleStream.concat(DoubleStream.of(earlier), DoubleStream.of(own)).toArray();
    }
    if (period == 0 && own.length == 0) {
      return run.times();
    }
    // What happens at a time shows again as it leaves a period.
    return DoubleStream.concat(Arrays.stream(run.times()), Arrays.stream(own))
        .flatMap(t -> DoubleStream.of(t, t + period))
        .filter(t -> t >= period && t <= end())
        .sorted()
        .distinct()
        .toArray();
  }

  private Solution solutionFor(Measure measure) {
    if (measure.period() > end()) {
      throw new IllegalArgumentException(
          "'%s' counts over a time of %s, and the run ends at %s. Simulate for longer, or write \"cumulative\"."
              .formatted(measure, Numbers.format(measure.period()), Numbers.format(end())));
    }
    return measure.isCount() ? withCount(measure.toString()) : solution;
  }

  /** Each piece reads the count's text in its own model. */
  private Solution withCount(String quantity) {
    List<Flow> counted = Measure.flows(List.of(new Measure(model, quantity)));
    if (continuation == null) {
      return counting.computeIfAbsent(counted, key -> solve(model.problem(end(), counted), end()));
    }
    Continuation next = continuation;
    Solution past = next.before.withCount(quantity);
    return counting.computeIfAbsent(
        List.of(counted, past),
        key -> past.followedBy(solveAfter(next, past, counted, end()), end()));
  }

  private Solution solveAfter(Continuation next, Solution past, List<Flow> counted, double end) {
    try {
      return solve(next.problem(end, counted, past), end - next.start);
    } catch (SolverException stopped) {
      throw stopped.later(next.start, next.placed(String.valueOf(stopped.getMessage())));
    }
  }

  /** The solver may be a student's own, so its result is checked against what was asked. */
  private Solution solve(Problem problem, double end) {
    Solution result = solver.solve(problem, end);
    if (result.size() != problem.size()) {
      throw new IllegalArgumentException(
          "The solver gave %s values at each time, and the problem has %s unknowns. Give problem.size() values."
              .formatted(result.size(), problem.size()));
    }
    if (result.end() < end * (1 - 1e-12)) {
      throw new IllegalArgumentException(
          "The solver stopped at t = %s, and the run goes to %s. Take steps until the end is reached."
              .formatted(Numbers.format(result.end()), Numbers.format(end)));
    }
    return result;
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

  private String course() {
    Derivative derivative = model.derivative();
    return (continuation == null ? "" : continuation.before.course() + ", then ")
        + "to t = "
        + Numbers.format(end())
        + (derivative.kind() == Derivative.Kind.CAPUTO
            ? ""
            : " with the " + derivative.kind() + " derivative")
        + (derivative.hasOneOrder()
            ? " at order " + Numbers.format(derivative.order())
            : " at unequal orders");
  }

  @Override
  public String toString() {
    List<String> last =
        model.compartments().stream()
            .map(name -> name + " = " + Numbers.format(at(name, end())))
            .toList();
    return "Run "
        + course()
        + ", ending with "
        + Suggestions.list(last)
        + warnings.stream().map(warning -> "\nWarning: " + warning).collect(Collectors.joining());
  }
}
