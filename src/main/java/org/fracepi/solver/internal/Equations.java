package org.fracepi.solver.internal;

import java.util.List;
import java.util.function.Supplier;
import org.fracepi.solver.Jacobian;
import org.fracepi.solver.Problem;
import org.fracepi.solver.Rates;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Problem} holds, unchecked and uncopied, for the library's own solvers. A field is
 * set only on a fresh copy, before it is handed out.
 */
public final class Equations {
  public final Rates rates;
  public double[] initial;
  public double[] orders;
  public double[][] derivatives = {};
  public double[] jumps = {};
  public double longestStep = Double.NaN;
  public @Nullable Jacobian jacobian;
  public IntegralForm form = IntegralForm.CAPUTO;
  public List<Problem.Lag> lags = List.of();
  public @Nullable Supplier<int[][]> sparsity;
  public @Nullable Rates denominators;
  public int denominatorCount;
  public @Nullable Thresholds thresholds;
  public List<String> names = List.of();

  /** Caputo equations, with nothing else known of them. */
  public Equations(Rates rates, double[] orders, double[] initial) {
    this.rates = rates;
    this.orders = orders;
    this.initial = initial;
  }

  /** The number of unknowns. */
  public int size() {
    return initial.length;
  }

  /** What messages call an unknown. */
  public String name(int index) {
    return names.isEmpty() ? "y[" + index + "]" : names.get(index);
  }

  /** A copy that shares the arrays. */
  public Equations copy() {
    Equations copy = new Equations(rates, orders, initial);
    copy.derivatives = derivatives;
    copy.jumps = jumps;
    copy.longestStep = longestStep;
    copy.jacobian = jacobian;
    copy.form = form;
    copy.lags = lags;
    copy.sparsity = sparsity;
    copy.denominators = denominators;
    copy.denominatorCount = denominatorCount;
    copy.thresholds = thresholds;
    copy.names = names;
    return copy;
  }
}
