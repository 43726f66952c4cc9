package org.fracepi.model.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Printer;
import org.fracepi.model.Derivative;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.model.internal.parse.ParsedModel;
import org.fracepi.model.internal.parse.Values;
import org.fracepi.model.internal.time.Timetable;
import org.fracepi.solver.Problem;
import org.fracepi.solver.Solution;
import org.fracepi.solver.internal.Solvers;
import org.fracepi.solver.internal.SwitchTracker;
import org.fracepi.solver.internal.Thresholds;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/** Puts a model as a solver takes it, and reads formulas along the solver's answer. */
public final class ProblemBuilder {
  private final Model model;
  private final ParsedModel structure;
  private final Values values;

  public ProblemBuilder(Model model, ParsedModel structure, Values values) {
    this.model = model;
    this.structure = structure;
    this.values = values;
  }

  public Problem problem(double end, List<Flow> counted) {
    Numbers.requirePositive("The end time", end);
    Derivative derivative = model.derivative();
    List<String> names = new ArrayList<>(structure.compartments);
    double[] orders = derivative.orders(names.size() + counted.size());
    for (Flow flow : counted) {
      String balanced = flow.to().isEmpty() ? flow.from() : flow.to();
      orders[names.size()] = balanced.isEmpty() ? derivative.order() : derivative.order(balanced);
      boolean isTotal = structure.arrays.containsKey(balanced);
      names.add("the count of " + (isTotal ? flow.route() : Printer.text(flow.rate())));
    }
    Dynamics dynamics = dynamics(counted.stream().map(Flow::rate).toList(), true);
    Compiled.Bound rates =
        counted.isEmpty() && dynamics.delays.isEmpty()
            ? model.rates()
            : dynamics.code.get().bind(values.numbers);
    Problem problem =
        Problem.of(rates, derivative.order(), Arrays.copyOf(model.initialState(), orders.length))
            .withOrders(orders)
            .withJacobian(rates::jacobian)
            .withNames(names)
            .withThresholds(dynamics.stateSwitches.get().bind(values.numbers))
            .withSparsity(() -> sparsity(rates, dynamics.lags));
    int poles = dynamics.denominators.get().size();
    if (poles > 0) {
      problem =
          problem.withDenominators(poles, dynamics.denominatorCode.get().bind(values.numbers));
    }
    return withTimes(problem, dynamics, end).with(derivative.form());
  }

  public DoubleFunction<double[]> along(List<Expr> formulas, DoubleFunction<double[]> stateAt) {
    Dynamics dynamics = dynamics(formulas, false);
    Compiled.Bound code = dynamics.code.get().bind(values.numbers);
    List<Problem.Lag> lags = lags(dynamics);
    return t -> code.at(t, arguments(t, lags, stateAt));
  }

  /** The rising times inside a run at which formulas jump or bend, or have a brief pulse. */
  public double[] switchTimes(List<Expr> formulas, Solution run) {
    Dynamics dynamics = dynamics(formulas, false);
    List<Problem.Lag> lags = lags(dynamics);
    Problem timed =
        withTimes(Problem.of((t, y, rate) -> {}, 1, model.initialState()), dynamics, run.end());
    double[] known =
        DoubleStream.of(timed.jumps())
            .flatMap(t -> t < 0 ? echoes(t, lags) : DoubleStream.of(t))
            .toArray();
    Thresholds thresholds = dynamics.stateSwitches.get().bind(values.numbers);
    DoubleStream crossings = DoubleStream.empty();
    if (!thresholds.each().isEmpty()) {
      double spacing = timed.longestStep().orElseThrow() / 4;
      DoubleStream points =
          Stream.of(
                  DoubleStream.of(run.times())
                      .flatMap(t -> DoubleStream.concat(DoubleStream.of(t), echoes(t, lags))),
                  DoubleStream.of(known)
                      .flatMap(t -> DoubleStream.of(Math.nextDown(t), Math.nextUp(t))),
                  DoubleStream.iterate(0, t -> t < run.end(), t -> t + spacing))
              .flatMapToDouble(each -> each);
      int width = structure.compartments.size() + lags.size();
      crossings =
          new SwitchTracker(thresholds, width, Solvers.noiseOf(Solvers.standard()))
              .crossings(
                  (t, into) -> {
                    System.arraycopy(arguments(t, lags, run::at), 0, into, 0, width);
                    return t;
                  },
                  points.filter(t -> t >= 0 && t <= run.end()).sorted().distinct().toArray());
    }
    return DoubleStream.concat(DoubleStream.of(known), crossings)
        .filter(t -> t > 0 && t < run.end())
        .sorted()
        .distinct()
        .toArray();
  }

  private static DoubleStream echoes(double t, List<Problem.Lag> lags) {
    return lags.stream().mapToDouble(lag -> t + lag.delay()).distinct();
  }

  /** The compartments at a time, and then the delayed values. */
  private double[] arguments(double t, List<Problem.Lag> lags, DoubleFunction<double[]> stateAt) {
    int size = structure.compartments.size();
    double[] state = Arrays.copyOf(stateAt.apply(t), size + lags.size());
    Map<Double, double[]> earlier = new HashMap<>();
    for (int k = 0; k < lags.size(); k++) {
      Problem.Lag lag = lags.get(k);
      double then = t - lag.delay();
      state[size + k] =
          then < 0
              ? lag.history().applyAsDouble(then)
              : earlier.computeIfAbsent(then, stateAt::apply)[lag.unknown()];
    }
    return state;
  }

  public double[][][] delayJacobians(double[] state) {
    Dynamics dynamics = structure.dynamics(List.of(), true, true);
    int size = structure.compartments.size();
    double[] all = Arrays.copyOf(state, size + dynamics.lags.size());
    for (int k = 0; k < dynamics.lags.size(); k++) {
      all[size + k] = state[dynamics.lags.get(k).compartment()];
    }
    double[][] wide = dynamics.code.get().bind(values.numbers).jacobianAt(0, all);
    double[][][] parts = new double[1 + dynamics.delays.size()][size][size];
    for (int i = 0; i < size; i++) {
      parts[0][i] = Arrays.copyOf(wide[i], size);
      for (int k = 0; k < dynamics.lags.size(); k++) {
        Lags.Lag lag = dynamics.lags.get(k);
        parts[1 + lag.delay()][i][lag.compartment()] = wide[i][size + k];
      }
    }
    return parts;
  }

  /** The end of a sentence that refuses a delay, if it needs refusing. */
  public static Optional<String> badDelay(Expr delay, double value) {
    String written = Printer.text(delay);
    String number = Numbers.exact(value);
    return value >= 0 && Double.isFinite(value)
        ? Optional.empty()
        : Optional.of(
            "delay %sis %s. A rate cannot depend on the future: give a finite number, 0 or more."
                .formatted(written.equals(number) ? "" : written + " ", number));
  }

  /** Where every delay is 0 the problem is an ordinary one, which every solver takes. */
  private Dynamics dynamics(List<Expr> formulas, boolean withRates) {
    boolean[] mayDelay = {!structure.text.delays.isEmpty()};
    formulas.forEach(formula -> formula.visit(part -> mayDelay[0] |= part instanceof Expr.Delayed));
    if (mayDelay[0]) {
      Dynamics delayed = structure.dynamics(formulas, withRates, true);
      for (Expr delay : delayed.delays) {
        Optional<String> fault = badDelay(delay, values.get(delay));
        if (fault.isPresent()) {
          throw new IllegalArgumentException("The " + fault.get());
        }
      }
      if (delayed.delays.stream().anyMatch(delay -> values.get(delay) > 0)) {
        return delayed;
      }
    }
    return structure.dynamics(formulas, withRates, false);
  }

  private List<Problem.Lag> lags(Dynamics dynamics) {
    double[] initial = model.initialState();
    List<Problem.Lag> lags = new ArrayList<>();
    for (Lags.Lag lag : dynamics.lags) {
      String name = structure.compartments.get(lag.compartment());
      Compiled code = structure.pastValues.get().compiled.get(name);
      lags.add(
          new Problem.Lag(
              lag.compartment(),
              values.get(dynamics.delays.get(lag.delay())),
              code == null
                  ? t -> initial[lag.compartment()]
                  : history(name, code.bind(values.numbers), initial)));
    }
    return lags;
  }

  private static DoubleUnaryOperator history(String name, Compiled.Bound code, double[] initial) {
    return t -> {
      double value = code.at(t, initial)[0];
      if (!Double.isFinite(value)) {
        throw new NoAnswerException(
            "The history of %s is %s at t = %s. Give a formula that holds for all t below 0."
                .formatted(name, value, Numbers.format(t)));
      }
      return value;
    };
  }

  private Problem withTimes(Problem problem, Dynamics dynamics, double end) {
    // A delayed value or let goes by its name and a suffix; at the start it is the present one.
    ToDoubleFunction<String> start =
        name -> values.get(name.indexOf('@') > 0 ? name.substring(0, name.indexOf('@')) : name);
    List<Timetable> timetables =
        new ArrayList<>(List.of(dynamics.switches.get().between(0, end, start)));
    List<Problem.Lag> lags = lags(dynamics);
    double longest = Math.min(end, timetables.get(0).longestStep());
    for (Expr delay : dynamics.delays) {
      // Only the part of the history that the run reaches.
      double from = -values.get(delay);
      double to = Math.min(0, from + end);
      if (from < to) {
        Timetable past = structure.pastValues.get().time.between(from, to, start);
        timetables.add(past);
        longest = Math.min(longest, past.narrowest());
      }
    }
    return (lags.isEmpty() ? problem : problem.withLags(lags))
        .withLongestStep(longest)
        .withJumpsAt(timetables.stream().flatMapToDouble(Timetable::stops).toArray());
  }

  private static int[][] sparsity(Compiled.Bound rates, List<Lags.Lag> lags) {
    int[][] rows = rates.sparsity();
    int size = rows.length;
    return lags.isEmpty()
        ? rows
        : Arrays.stream(rows)
            .map(
                row ->
                    Arrays.stream(row)
                        .map(
                            column ->
                                column < size ? column : lags.get(column - size).compartment())
                        .distinct()
                        .sorted()
                        .toArray())
            .toArray(int[][]::new);
  }
}
