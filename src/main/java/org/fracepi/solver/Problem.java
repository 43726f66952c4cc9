package org.fracepi.solver;

import java.util.Arrays;
import java.util.List;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/** A Caputo initial value problem that starts at time 0. Immutable. */
public final class Problem {
  final Rates rates;
  final double[] initial;

  // Set only on a fresh copy, before it is handed out.
  double[] orders;
  double[][] derivatives = {};
  double[] jumps = {};
  double longestStep = Double.NaN;
  @Nullable Jacobian jacobian;
  private List<String> names = List.of();

  private Problem(Rates rates, double[] orders, double[] initial) {
    this.rates = rates;
    this.orders = orders;
    this.initial = initial;
  }

  /** The problem D^α y = f(t, y), y(0) = initial. */
  public static Problem of(Rates rates, double order, double... initial) {
    if (initial.length == 0) {
      throw new IllegalArgumentException(
          "There are no initial values. Give one for each equation.");
    }
    double[] orders = new double[initial.length];
    Arrays.fill(orders, Numbers.requirePositive("The order", order));
    Problem problem = new Problem(rates, orders, initial.clone());
    problem.requireFiniteEach("initial value", initial);
    return problem;
  }

  /** Gives each equation its own order. */
  public Problem withOrders(double... each) {
    requireFiniteEach("order", each);
    Problem copy = copy();
    copy.orders =
        Arrays.stream(each).map(order -> Numbers.requirePositive("An order", order)).toArray();
    return copy;
  }

  /** Gives y′(0), y″(0) and so on, which orders above 1 need. */
  public Problem withInitialDerivatives(double[]... first) {
    Problem copy = copy();
    copy.derivatives = new double[first.length][];
    for (int k = 0; k < first.length; k++) {
      requireFiniteEach("initial derivative", first[k]);
      copy.derivatives[k] = first[k].clone();
    }
    return copy;
  }

  /** Gives the exact Jacobian, in place of finite differences. */
  public Problem withJacobian(Jacobian exact) {
    Problem copy = copy();
    copy.jacobian = exact;
    return copy;
  }

  /** Names times at which the rates jump. Others are found, unless a step passes over a pulse. */
  public Problem withJumpsAt(double... times) {
    Problem copy = copy();
    copy.jumps = times.clone();
    return copy;
  }

  /** Limits adaptive steps, so that no brief event is missed. The default is 1/64 of the run. */
  public Problem withLongestStep(double step) {
    Problem copy = copy();
    copy.longestStep = Numbers.requirePositive("The longest step", step);
    return copy;
  }

  /** Names the unknowns in messages. */
  public Problem withNames(List<String> each) {
    requireCount("name", each.size());
    Problem copy = copy();
    copy.names = List.copyOf(each);
    return copy;
  }

  int size() {
    return initial.length;
  }

  String name(int index) {
    return names.isEmpty() ? "y[" + index + "]" : names.get(index);
  }

  private Problem copy() {
    Problem copy = new Problem(rates, orders, initial);
    copy.derivatives = derivatives;
    copy.jumps = jumps;
    copy.longestStep = longestStep;
    copy.jacobian = jacobian;
    copy.names = names;
    return copy;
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
