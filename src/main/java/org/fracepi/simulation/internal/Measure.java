package org.fracepi.simulation.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.solver.Problem;
import org.fracepi.solver.Solution;
import org.fracepi.solver.Solver;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * A quantity, read from its text: a formula such as "I + R", or the cases through a flow, as in
 * "cumulative S -> I", "new S -> I" (since the row before) or "daily S -> I" (in the day up to the
 * row).
 *
 * <p>The cumulative count is the fractional integral of the flow's rate. It is solved as one more
 * equation, so it is as accurate as the compartments and balances them.
 */
public final class Measure {
  private enum Kind {
    FORMULA,
    RATE,
    CUMULATIVE,
    NEW,
    DAILY
  }

  private static final Pattern COUNT =
      Pattern.compile("(?:(.+)\\+ *)?(cumulative|new|daily) +(.+)");

  /** A day in years is no round number, so a time may fall short of it by rounding. */
  private static final double NEARLY = 1 - 1e-12;

  /** A switch is placed far better than this share of its time. */
  private static final double BESIDE = 1e-12;

  private static final int TIMES_A_STRETCH = 9;
  private static final int TIMES_A_STEP = 3;

  private final String text;
  private final Kind kind;

  /** The whole quantity, or what is added to a count. */
  private final List<Expr> formula;

  private final @Nullable Flow flow;

  /** The length of a day, in the model's unit of time. */
  private final double day;

  /** Reads a quantity in a model's names. */
  public Measure(Model model, String text) {
    this.text = text.strip();
    day = 1 / model.timeUnit().days();
    Matcher count = COUNT.matcher(this.text);
    if (!count.matches() || model.declares(count.group(2))) {
      kind = text.contains("->") || text.contains("→") ? Kind.RATE : Kind.FORMULA;
      formula = List.of(model.formula(text));
      flow = null;
      return;
    }
    kind = Kind.valueOf(count.group(2).toUpperCase(java.util.Locale.ROOT));
    formula = List.of(count.group(1) == null ? new Expr.Num(0) : model.formula(count.group(1)));
    String counted = count.group(3);
    if (model.compartments().contains(Names.plain(counted))) {
      throw new IllegalArgumentException(
          "'%s' names a compartment, but cases are counted through a flow. Write its two ends, as in \"%s S -> I\", or its rate, as in \"%s gamma*I\"."
              .formatted(this.text, count.group(2), count.group(2)));
    }
    Expr rate = model.formula(counted);
    String[] ends = counted.split("->|→", -1);
    flow =
        ends.length == 2
            ? new Flow(Names.plain(ends[0].strip()), Names.plain(ends[1].strip()), rate)
            : new Flow("", "", rate);
  }

  private Measure(Measure other, UnaryOperator<Expr> change) {
    text = other.text;
    kind = other.kind;
    day = other.day;
    formula = List.of(change.apply(other.formula()));
    flow =
        other
            .counted()
            .map(old -> new Flow(old.from(), old.to(), change.apply(old.rate())))
            .orElse(null);
  }

  /** The same quantity with a change made to its formula and to the rate that it counts. */
  public Measure rewritten(UnaryOperator<Expr> change) {
    return new Measure(this, change);
  }

  /** The whole quantity, or what is added to a count. */
  public Expr formula() {
    return formula.get(0);
  }

  /** Whether it counts the cases through a flow. */
  public boolean isCount() {
    return flow != null;
  }

  /** Whether it is the rate of a flow, as "S -> I" is. */
  public boolean isRate() {
    return kind == Kind.RATE;
  }

  /** The flow that it counts, if it is a count. An end is empty where only a rate was given. */
  public Optional<Flow> counted() {
    return Optional.ofNullable(flow);
  }

  /** The length of time that a count covers on a run, which has no rows; 0 for anything else. */
  public double period() {
    return kind == Kind.DAILY ? day : kind == Kind.NEW ? 1 : 0;
  }

  /** Whether its value depends on the time of the row before. */
  public boolean isSinceLastRow() {
    return kind == Kind.NEW;
  }

  /** Its values in a model. A count whose period begins before time 0 is NaN. */
  public double[] in(Model model, Solver solver, double... times) {
    for (double t : times) {
      if (!(t >= 0 && Double.isFinite(t))) {
        throw new IllegalArgumentException(
            "A time is " + Numbers.exact(t) + ". Give finite times, 0 or later.");
      }
    }
    double[] starts = periodStarts(times);
    double last = Numbers.largest(times);
    double end = last > 0 ? last : 1;
    List<Flow> counted = flows(List.of(this));
    Solution solution = solver.solve(model.problem(end, counted), end);
    return read(model, solution, counted, starts, times);
  }

  /** Whether it is a running total. */
  public boolean isCumulative() {
    return kind == Kind.CUMULATIVE;
  }

  /** The flows that must be counted. */
  public static List<Flow> flows(List<Measure> quantities) {
    List<Flow> flows = new ArrayList<>();
    for (Measure quantity : quantities) {
      if (quantity.flow != null && !flows.contains(quantity.flow)) {
        flows.add(quantity.flow);
      }
    }
    return flows;
  }

  /** When each row's count begins; NaN where that is unknown or before time 0. */
  public double[] periodStarts(double[] times) {
    double[] starts = new double[times.length];
    if (kind == Kind.DAILY) {
      Arrays.setAll(
          starts, i -> times[i] >= day * NEARLY ? Math.max(0, times[i] - day) : Double.NaN);
    } else if (kind == Kind.NEW && times.length > 0) {
      double longest = 0;
      for (int i = 1; i < times.length; i++) {
        if (!(times[i] > times[i - 1])) {
          throw new IllegalArgumentException(
              "'%s' counts since the row before, but time %s follows %s. Give rising times, each once."
                  .formatted(text, Numbers.exact(times[i]), Numbers.exact(times[i - 1])));
        }
        starts[i] = times[i - 1];
        longest = Math.max(longest, times[i] - times[i - 1]);
      }
      if (times.length > 1 && isEven(times)) {
        starts[0] = times[0] >= longest * (1 - 1e-9) ? Math.max(0, times[0] - longest) : Double.NaN;
      } else {
        starts[0] = times[0] > 0 && (times.length == 1 || times[0] <= longest) ? 0 : Double.NaN;
      }
    }
    return starts;
  }

  /** Whether the times are evenly spaced. */
  public static boolean isEven(double[] times) {
    for (int i = 2; i < times.length; i++) {
      if (Math.abs(times[i] - times[i - 1] - (times[1] - times[0])) > 1e-9 * times[i]) {
        return false;
      }
    }
    return true;
  }

  /** Its values in a solution that counts the given flows, for periods with the given starts. */
  public double[] read(
      Model model, Solution solution, List<Flow> counted, double[] starts, double[] times) {
    DoubleBinaryOperator between = between(model, solution, counted);
    double[] values = new double[times.length];
    for (int i = 0; i < times.length; i++) {
      values[i] = between.applyAsDouble(starts[i], times[i]);
    }
    return values;
  }

  /** It as a function of time, from {@link #period} on, in a solution that counts its own flow. */
  public DoubleUnaryOperator curve(Model model, Solution solution) {
    DoubleBinaryOperator between = between(model, solution, counted().stream().toList());
    double period = period();
    return t -> {
      if (t >= 0 && t < period * NEARLY) {
        throw new IllegalArgumentException(
            "'%s' at t = %s would count from before the run began. Choose t = %s or later, or write \"cumulative\"."
                .formatted(text, Numbers.format(t), Numbers.format(period)));
      }
      return between.applyAsDouble(period > 0 ? Math.max(0, t - period) : 0, t);
    };
  }

  /**
   * The times, beside a run's own, that resolve its formula: both sides of each switch, a few
   * between two switches, and enough for any wave or pulse in time.
   */
  public DoubleStream ownTimes(Model model, Solution run) {
    if (formula() instanceof Expr.Num || model.compartments().contains(text)) {
      return DoubleStream.empty();
    }
    double end = run.end();
    double[] switches = model.switchTimes(formula, run);
    DoubleStream.Builder times = DoubleStream.builder();
    for (int k = 0; switches.length > 0 && k <= switches.length; k++) {
      double from = k == 0 ? 0 : switches[k - 1] * (1 + BESIDE);
      double to = k == switches.length ? end : switches[k] * (1 - BESIDE);
      Arrays.stream(Numbers.spaced(from, to, TIMES_A_STRETCH)).forEach(times);
    }
    if (model.equations().with(formula).inputs().contains(Expr.TIME)) {
      Problem problem = model.problem(end, List.of(new Flow("", "", formula())));
      int steps = (int) Math.ceil(end / problem.longestStep().orElse(end));
      Arrays.stream(Numbers.spaced(0, end, TIMES_A_STEP * steps + 1)).forEach(times);
    }
    return times.build().filter(t -> t <= end);
  }

  /** Its value for a period's start and end. */
  private DoubleBinaryOperator between(Model model, Solution solution, List<Flow> counted) {
    DoubleUnaryOperator formulaAt = formulaIn(model, solution);
    int count = flow == null ? -1 : model.compartments().size() + counted.indexOf(flow);
    return (start, t) -> {
      double value = formulaAt.applyAsDouble(t);
      if (!Double.isFinite(value)) {
        throw new NoAnswerException(
            "%s is %s at t = %s. Look for a division by zero, or a root or logarithm of a negative number."
                .formatted(text, value, Numbers.format(t)));
      }
      if (count < 0) {
        return value;
      }
      if (kind == Kind.CUMULATIVE) {
        // From 0 itself, so that it holds those who pass in a jump at the start.
        return value + solution.at(count, t);
      }
      return Double.isNaN(start)
          ? Double.NaN
          : value + (solution.at(count, t) - solution.at(count, start));
    };
  }

  private DoubleUnaryOperator formulaIn(Model model, Solution solution) {
    if (isCount() && formula.get(0) instanceof Expr.Num constant) {
      return t -> constant.value();
    }
    if (formula.get(0) instanceof Expr.Sym sym && model.compartments().contains(sym.name())) {
      int index = model.indexOf(sym.name());
      return t -> solution.at(index, t);
    }
    DoubleFunction<double[]> along = model.along(formula, solution::at);
    return t -> along.apply(t)[0];
  }

  @Override
  public String toString() {
    return text;
  }
}
