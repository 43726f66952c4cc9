package org.fracepi.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.expression.Algebra;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Names;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.solver.Solution;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/** The best schedule that the search found, with its cost and its epidemic. Immutable. */
public final class OptimalControl {
  /** As in a run, a dip below 0 by less than this share of a compartment's size is no news. */
  private static final double NOISE = 1e-7;

  /** Enough even times to draw a smooth curve. */
  private static final int EVEN_TIMES = 301;

  private final ControlProblem problem;
  private final ControlledModel controlled;
  private final ScheduleSearch search;
  private final double withoutControl;
  private final Optional<String> crossedJump;

  OptimalControl(ControlProblem problem) {
    this.problem = problem;
    controlled = problem.controlled();
    CostIntegral integral = new CostIntegral(controlled, problem.integrand(), 1, end());
    double[] own = controls().stream().mapToDouble(model()::value).toArray();
    search =
        new ScheduleSearch(
            integral, List.copyOf(problem.bounds.values()), own, end(), problem.steps);
    crossedJump = integral.jumpCrossedIn(search.best);
    withoutControl = costAt(integral, own);
  }

  /** Returns the model, with its controls at their own values. */
  public Model model() {
    return problem.model;
  }

  /** Returns the last time. */
  public double end() {
    return problem.end;
  }

  /** Returns the names of the controls. */
  public List<String> controls() {
    return controlled.controls;
  }

  /** Returns the cost of the best schedule. */
  public double cost() {
    return search.best.cost();
  }

  /** Returns the cost with each control left at its value in the model; NaN if that has none. */
  public double costWithoutControl() {
    return withoutControl;
  }

  /** Returns the least cost of controls that never change. */
  public double costOfBestConstant() {
    return search.constant.cost();
  }

  /**
   * Returns a control's value among the best controls that never change.
   *
   * @throws IllegalArgumentException if there is no such control
   */
  public double bestConstant(String control) {
    return search.bestConstant(indexOf(control));
  }

  /**
   * Returns a control, or any quantity of the controlled epidemic, at a time.
   *
   * @throws IllegalArgumentException if the quantity is unknown, or the time lies outside the run
   */
  public double at(String quantity, double t) {
    return curve(quantity).applyAsDouble(t);
  }

  /**
   * Returns a control, or any quantity of the controlled epidemic, as a function of time.
   *
   * @throws IllegalArgumentException if the quantity is unknown
   */
  public DoubleUnaryOperator curve(String quantity) {
    Measure measure = new Measure(model(), quantity);
    Compiled.Bound formula = controlled.compile(List.of(measure.formula()));
    List<Schedule> schedules = search.best.schedules();
    Solution run = measure.counted().map(this::counting).orElse(search.best.run());
    int count = run.size() - 1;
    double period = measure.period();
    return t -> {
      double value = formula.at(t, controlled.inputs(t, run.at(t), schedules))[0];
      if (!Double.isFinite(value)) {
        throw new NoAnswerException(
            "%s is %s at t = %s. Look for a division by zero."
                .formatted(quantity, value, Numbers.format(t)));
      }
      return measure.isCount()
          ? value + run.at(count, t) - run.at(count, period > 0 ? t - period : 0)
          : value;
    };
  }

  /**
   * Returns the times at which a linear control goes from one of its bounds to the other. Where it
   * passes between them briefly and not at once, that is the time of the equivalent jump.
   *
   * @throws IllegalArgumentException if there is no such control
   * @throws NoAnswerException if the best control is not of that kind
   */
  public double[] switchingTimes(String control) {
    int index = indexOf(control);
    if (search.best.schedules().get(index) instanceof BangBang switches) {
      return switches.jumps();
    }
    if (!search.linear.get(index)) {
      throw new NoAnswerException(
          "The cost or the rates are not linear in %s, so the best schedule moves gradually and has no switching times. Read it with at(\"%s\", t)."
              .formatted(control, control));
    }
    if (!arcs(index).stream().allMatch(Arc::isSwitch)) {
      throw new NoAnswerException(describeLinear(index));
    }
    return arcs(index).stream().mapToDouble(Arc::switching).toArray();
  }

  /**
   * Returns whether the schedule passes Pontryagin's test: at no time would a nearby value of a
   * control save a cost that matters.
   */
  public boolean converged() {
    return search.converged && crossedJump.isEmpty();
  }

  /** Returns what a reader should know before trusting the schedule. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    model().structure().textWarning().ifPresent(warnings::add);
    if (crossedJump.isPresent()) {
      warnings.add(
          "The search has not converged: it cannot see how a control moves the time of the jump in %s. The cost is that of this schedule, but another may cost much less. Write a smooth switch such as 1/(1 + exp(-x)) in place of step(x), or a penalty such as max(0, x)^2."
              .formatted(crossedJump.get()));
    } else if (!converged() && !search.cutShort) {
      warnings.add(
          "The search has not converged: it has come to rest, but the schedule fails the test of"
              + " optimality, so a cheaper one may lie nearby. Give each control finite bounds, add"
              + " a small multiple of its square to the cost, or smooth the cost's corners.");
    } else if (!converged()) {
      warnings.add(
          "The search has not converged, so a cheaper schedule lies nearby. Allow more steps, as with steps(%s), or add a small multiple of the control's square to the cost."
              .formatted(4 * problem.steps));
    }
    for (String name : model().compartments()) {
      double[] extremes = search.best.run().extremes(model().indexOf(name));
      if (extremes[0] < -NOISE * Numbers.largest(extremes)) {
        warnings.add(
            "Under this schedule %s falls to %s. Check that its losses stop when it is empty."
                .formatted(name, Numbers.format(extremes[0], 3)));
      }
    }
    return List.copyOf(warnings);
  }

  /**
   * Returns the sentences that say what kind of optimum it is.
   *
   * @hidden
   */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    IntStream.range(0, controls().size())
        .filter(search.linear::get)
        .forEach(k -> notes.add(describeLinear(k)));
    notes.add("The optimum is local: a very different schedule could cost less.");
    return notes;
  }

  /**
   * Returns a control's bounds.
   *
   * @hidden
   */
  public Range bounds(String control) {
    return List.copyOf(problem.bounds.values()).get(indexOf(control));
  }

  /**
   * Returns the formula whose integral is the cost.
   *
   * @hidden
   */
  public String integrand() {
    return problem.cost;
  }

  /**
   * Returns Pontryagin's conditions, unless their formulas are too large.
   *
   * @hidden
   */
  public Optional<Conditions> conditions() {
    try {
      return Optional.of(Conditions.of(controlled, problem.integrand()));
    } catch (Algebra.TooLarge unreadable) {
      return Optional.empty();
    }
  }

  /**
   * Returns times at which to draw a control or a quantity, on both sides of each jump.
   *
   * @hidden
   */
  public double[] times(String quantity) {
    Measure measure = new Measure(model(), quantity);
    return DoubleStream.concat(
            DoubleStream.concat(
                Arrays.stream(Numbers.spaced(0, end(), EVEN_TIMES)),
                measure.ownTimes(model(), search.best.run())),
            search.best.schedules().stream()
                .flatMapToDouble(each -> Arrays.stream(each.breaks()))
                .flatMap(t -> DoubleStream.of(Math.max(0, t - 1e-9 * end()), t)))
        .filter(t -> t >= measure.period())
        .sorted()
        .distinct()
        .toArray();
  }

  @Override
  public String toString() {
    List<String> constants =
        IntStream.range(0, controls().size())
            .mapToObj(
                k -> controls().get(k) + " = " + Numbers.format(bestConstant(controls().get(k)), 4))
            .toList();
    List<String> lines = new ArrayList<>();
    lines.add(
        "The best schedule costs %s, against %s with the best constant control (%s) and %s with no control."
            .formatted(
                Numbers.format(cost()),
                Numbers.format(costOfBestConstant()),
                Suggestions.list(constants),
                Numbers.format(costWithoutControl())));
    lines.addAll(notes());
    warnings().forEach(warning -> lines.add("Warning: " + warning));
    return String.join("\n", lines);
  }

  private List<Arc> arcs(int control) {
    return Arc.of(search.best.schedules().get(control), bounds(controls().get(control)), end());
  }

  private String describeLinear(int control) {
    String name = controls().get(control);
    Schedule schedule = search.best.schedules().get(control);
    List<Arc> arcs = schedule instanceof BangBang ? List.of() : arcs(control);
    String stretches =
        Suggestions.list(
            arcs.stream()
                .map(
                    arc ->
                        "from t = "
                            + Numbers.format(arc.from(), 3)
                            + " to "
                            + Numbers.format(arc.to(), 3))
                .toList());
    if (search.mayBeImpulse(control, schedule)) {
      return "The problem is linear in %s, which lacks a bound. So the best may be a sudden dose, which a schedule can only approach."
          .formatted(name);
    }
    if (!arcs.stream().allMatch(Arc::isSwitch)) {
      return "The problem is linear in %s, yet the best schedule stays between its bounds %s (a singular arc). So it has no clean switching times, and its shape there is only rough."
          .formatted(name, stretches);
    }
    List<String> times =
        Arrays.stream(switchingTimes(name))
            .mapToObj(t -> Numbers.format(t, arcs.isEmpty() ? 5 : 3))
            .toList();
    return "The problem is linear in %s, which starts at %s and %s.%s"
        .formatted(
            name,
            Numbers.format(schedule.applyAsDouble(0), 4),
            times.isEmpty()
                ? "stays there"
                : "switches between its bounds at t = " + Suggestions.list(times),
            arcs.isEmpty()
                ? ""
                : " It does not jump, but passes between them "
                    + stretches
                    + " (a brief singular arc).");
  }

  private Solution counting(Flow flow) {
    double[] orders = model().problem(end(), List.of(flow)).orders();
    return new CostIntegral(controlled, flow.rate(), orders[orders.length - 1], end())
        .run(search.best.schedules());
  }

  private double costAt(CostIntegral integral, double[] values) {
    Range anywhere = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    List<Schedule> constants =
        Arrays.stream(values)
            .<Schedule>mapToObj(value -> Spline.constant(anywhere, end(), value))
            .toList();
    return Trial.ifSolvable(integral, constants).map(Trial::cost).orElse(Double.NaN);
  }

  private int indexOf(String control) {
    int index = controls().indexOf(Names.plain(control));
    if (index < 0) {
      throw new IllegalArgumentException(
          "'" + control + "' is not a control. " + Suggestions.forName(control, controls()));
    }
    return index;
  }
}
