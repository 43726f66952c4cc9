package org.fracepi.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.fracepi.solver.internal.Equations;
import org.fracepi.solver.internal.IntegralForm;
import org.fracepi.solver.internal.Thresholds;
import org.fracepi.support.Interrupts;
import org.fracepi.support.Numbers;

/**
 * A Caputo initial value problem that starts at time 0. Immutable: arrays are copied on the way in
 * and on the way out. Unknowns are counted from 0.
 */
public final class Problem {
  final Equations equations;

  /**
   * The value that an unknown had a constant time ago.
   *
   * @param history that unknown as a function of the time, before time 0
   * @hidden
   */
  public record Lag(int unknown, double delay, DoubleUnaryOperator history) {}

  private Problem(Equations equations) {
    this.equations = equations;
  }

  /**
   * Returns the problem D^α y = f(t, y), y(0) = initial.
   *
   * @throws IllegalArgumentException if the order is not above 0, or the initial values are missing
   *     or not finite
   */
  public static Problem of(Rates rates, double order, double... initial) {
    if (initial.length == 0) {
      throw new IllegalArgumentException(
          "There are no initial values. Give one for each equation.");
    }
    double[] orders = new double[initial.length];
    Arrays.fill(orders, Numbers.requirePositive("The order", order));
    Problem problem = new Problem(new Equations(rates, orders, initial.clone()));
    problem.requireFiniteEach("initial value", initial);
    return problem;
  }

  /**
   * Returns a copy in which each equation has its own order.
   *
   * @throws IllegalArgumentException unless there is one finite order above 0 for each equation
   */
  public Problem withOrders(double... each) {
    requireFiniteEach("order", each);
    return changed(
        copy ->
            copy.orders =
                Arrays.stream(each)
                    .map(order -> Numbers.requirePositive("An order", order))
                    .toArray());
  }

  /**
   * Returns a copy with y′(0), y″(0) and so on, which orders above 1 need.
   *
   * @throws IllegalArgumentException unless each array holds one finite number for each equation
   */
  public Problem withInitialDerivatives(double[]... first) {
    Arrays.stream(first).forEach(each -> requireFiniteEach("initial derivative", each));
    return changed(copy -> copy.derivatives = copies(first));
  }

  /** Returns a copy with the exact Jacobian, in place of finite differences. */
  public Problem withJacobian(Jacobian exact) {
    return changed(copy -> copy.jacobian = exact);
  }

  /**
   * Returns a copy that knows times at which the rates jump. Collocation finds others, unless a
   * step passes over a pulse.
   */
  public Problem withJumpsAt(double... times) {
    return changed(copy -> copy.jumps = times.clone());
  }

  /**
   * Returns a copy with a limit on adaptive steps, so that no brief event is missed. The default is
   * 1/64 of the run.
   *
   * @throws IllegalArgumentException if the step is not a finite number above 0
   */
  public Problem withLongestStep(double step) {
    return changed(copy -> copy.longestStep = Numbers.requirePositive("The longest step", step));
  }

  /**
   * Returns a copy that uses these names for the unknowns in messages.
   *
   * @throws IllegalArgumentException unless there is one name for each equation
   */
  public Problem withNames(List<String> each) {
    requireCount("name", each.size());
    return changed(copy -> copy.names = List.copyOf(each));
  }

  /**
   * Returns a copy with another derivative.
   *
   * @hidden
   */
  public Problem with(IntegralForm form) {
    return changed(copy -> copy.form = form);
  }

  /**
   * Returns a copy whose rates read delayed values: {@code y[size() + k]} holds that of lag k. An
   * exact Jacobian is then not used. A jump in a history is named by a time below 0 in {@link
   * #withJumpsAt}.
   *
   * @throws IllegalArgumentException if a delay is negative or not finite, or its unknown is not
   *     one of the problem's
   * @hidden
   */
  public Problem withLags(List<Lag> each) {
    for (Lag lag : each) {
      requireUnknown(lag.unknown(), size());
      if (!(lag.delay() >= 0 && Double.isFinite(lag.delay()))) {
        throw new IllegalArgumentException(
            "The delay of %s is %s. Give a finite number, 0 or more."
                .formatted(name(lag.unknown()), Numbers.exact(lag.delay())));
      }
    }
    return changed(copy -> copy.lags = List.copyOf(each));
  }

  /**
   * Returns a copy that knows, for each rate, the unknowns that it may depend on, now or with a
   * delay. The rows are read only when needed, and are neither copied nor changed.
   *
   * @hidden
   */
  public Problem withSparsity(Supplier<int[][]> unknownsOfEachRate) {
    return changed(copy -> copy.sparsity = unknownsOfEachRate);
  }

  /**
   * Returns a copy that knows what the rates divide by, so that no step crosses a pole.
   *
   * @param each writes {@code count} values, from the same arguments as the rates
   * @hidden
   */
  public Problem withDenominators(int count, Rates each) {
    return changed(
        copy -> {
          copy.denominators = count == 0 ? null : each;
          copy.denominatorCount = count;
        });
  }

  /**
   * Returns a copy that knows the switches that the state sets off, so that collocation meets each.
   *
   * @hidden
   */
  public Problem withThresholds(Thresholds switches) {
    return changed(copy -> copy.thresholds = switches.each().isEmpty() ? null : switches);
  }

  /**
   * Returns a copy that starts from a run's last state, and whose delays read that run.
   *
   * @param whole the same equations in the run's own time, for the history before the run
   * @hidden
   */
  public Problem after(Solution run, Problem whole) {
    double start = run.end();
    List<Lag> lags = new ArrayList<>();
    for (Lag lag : whole.equations.lags) {
      DoubleUnaryOperator past =
          t ->
              t < -start
                  ? lag.history.applyAsDouble(t + start)
                  : run.value(lag.unknown, Math.min(start, t + start));
      lags.add(new Lag(lag.unknown, lag.delay, past));
    }
    DoubleStream cusps =
        Stream.of(new double[] {0}, run.restarts(), whole.jumps())
            .flatMapToDouble(DoubleStream::of)
            .map(t -> t - start)
            .filter(t -> t < 0 && lags.stream().anyMatch(lag -> t + lag.delay > 0));
    double[] jumps =
        DoubleStream.concat(cusps, DoubleStream.of(jumps()).filter(t -> t >= 0)).toArray();
    return changed(
        copy -> {
          copy.initial = run.at(start);
          copy.lags = List.copyOf(lags);
          copy.jumps = jumps;
        });
  }

  /** Returns the number of unknowns, which is the number of equations. */
  public int size() {
    return equations.size();
  }

  /**
   * Returns an unknown's name, or one such as "y[0]" if none was given.
   *
   * @throws IllegalArgumentException if there is no such unknown
   */
  public String name(int index) {
    requireUnknown(index, size());
    return equations.name(index);
  }

  /** Returns the values at time 0, in a new array. */
  public double[] initial() {
    return equations.initial.clone();
  }

  /**
   * Returns the order of each equation, in a new array.
   *
   * @throws IllegalArgumentException if the problem has delays, or a derivative other than Caputo's
   */
  public double[] orders() {
    requireCaputo("This solver");
    return equations.orders.clone();
  }

  /**
   * Returns f(t, y) in a new array. A solver that calls this stops on interrupt, and names the
   * unknown that goes wrong, with no code of its own.
   *
   * @throws IllegalArgumentException if y does not hold one value for each unknown, or the problem
   *     has delays or a derivative other than Caputo's
   * @throws SolverException if a value in y, or a rate, is not finite
   * @throws java.util.concurrent.CancellationException if the thread was interrupted
   */
  public double[] ratesAt(double t, double[] y) {
    Interrupts.check();
    requireCaputo("This solver");
    requireCount("value", y.length);
    for (int i = 0; i < y.length; i++) {
      if (!Double.isFinite(y[i])) {
        throw new SolverException(
            t, name(i), name(i) + " is " + y[i] + ". Shorten the step, or check the method.");
      }
    }
    double[] rate = new double[y.length];
    equations.rates.evaluate(t, y.clone(), rate);
    for (int i = 0; i < y.length; i++) {
      if (!Double.isFinite(rate[i])) {
        throw Numbers.largest(y) > SolverException.BLOWN_UP
            ? blowUp(t, y)
            : SolverException.notFinite(t, name(i), rate[i]);
      }
    }
    return rate;
  }

  /**
   * Returns f itself, which allocates and checks nothing, unlike {@link #ratesAt}.
   *
   * @throws IllegalArgumentException if the problem has delays, or a derivative other than Caputo's
   */
  public Rates rates() {
    requireCaputo("This solver");
    return equations.rates;
  }

  /** Returns y′(0), y″(0) and so on, one to a row, in new arrays; no rows if none were given. */
  public double[][] initialDerivatives() {
    return copies(equations.derivatives);
  }

  /** Returns the exact Jacobian, if one was given. */
  public Optional<Jacobian> jacobian() {
    return Optional.ofNullable(equations.jacobian);
  }

  /** Returns the times at which the rates are known to jump, as given, in a new array. */
  public double[] jumps() {
    return equations.jumps.clone();
  }

  /** Returns the limit on adaptive steps, if one was given. */
  public OptionalDouble longestStep() {
    double step = equations.longestStep;
    return Double.isNaN(step) ? OptionalDouble.empty() : OptionalDouble.of(step);
  }

  /** Keeps a method for D^α y = f(t, y) from answering another question than the one asked. */
  void requireCaputo(String method) {
    boolean caputo = equations.form.equals(IntegralForm.CAPUTO);
    if (!caputo || !equations.lags.isEmpty()) {
      throw new IllegalArgumentException(
          "%s is for Caputo equations without delays, and this model has %s. Use the default solver, collocation(tolerance)."
              .formatted(
                  method, caputo ? "a delay" : "the " + equations.form.name() + " derivative"));
    }
  }

  static void requireUnknown(int index, int size) {
    if (index < 0 || index >= size) {
      throw new IllegalArgumentException(
          "There is no unknown number " + index + ". Count from 0 to " + (size - 1) + ".");
    }
  }

  private SolverException blowUp(double t, double[] y) {
    int worst = 0;
    for (int i = 1; i < y.length; i++) {
      worst = Math.abs(y[i]) > Math.abs(y[worst]) ? i : worst;
    }
    return new SolverException(
        t,
        name(worst),
        name(worst)
            + " blows up. Either the model does, or the step is too long for its fastest rate;"
            + " collocation(tolerance) tells which.");
  }

  private Problem changed(Consumer<Equations> change) {
    Equations copy = equations.copy();
    change.accept(copy);
    return new Problem(copy);
  }

  private static double[][] copies(double[][] rows) {
    return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
  }

  private void requireCount(String what, int count) {
    if (count != size()) {
      throw new IllegalArgumentException(
          "There are " + size() + " equations but " + count + " " + what + "s. Give one for each.");
    }
  }

  private void requireFiniteEach(String what, double[] values) {
    requireCount(what, values.length);
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw new IllegalArgumentException(
            "The " + what + " of " + name(i) + " is " + values[i] + ". Give a finite number.");
      }
    }
  }
}
