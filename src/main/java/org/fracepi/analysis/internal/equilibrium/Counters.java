package org.fracepi.analysis.internal.equilibrium;

import java.util.BitSet;
import java.util.SplittableRandom;
import org.fracepi.expression.Compiled;
import org.fracepi.model.Model;
import org.fracepi.support.Interrupts;

/**
 * Finds the compartments that only count, such as the dead: they are not infected, and no rate
 * depends on them but those of other counters.
 */
public final class Counters {
  private Counters() {}

  /** Returns their places, rising. */
  public static int[] of(Model model) {
    double[] state = Samples.typical(model, new SplittableRandom(1));
    return of(model, state, model.rates().jacobianAt(0, state));
  }

  /** Takes a state in general position, and the Jacobian there. */
  static int[] of(Model model, double[] state, double[][] jacobian) {
    BitSet infected = new BitSet();
    model.infected().forEach(name -> infected.set(model.indexOf(name)));
    Compiled.Bound rates = model.rates();
    BitSet counters = new BitSet();
    for (int before = -1; before < counters.cardinality(); ) {
      before = counters.cardinality();
      for (int j = 0; j < state.length; j++) {
        if (!infected.get(j)
            && !counters.get(j)
            && isZero(jacobian, j, counters)
            && movesNothing(rates, state, j, counters)) {
          counters.set(j);
        }
      }
    }
    return counters.stream().toArray();
  }

  private static boolean isZero(double[][] jacobian, int column, BitSet ignored) {
    for (int i = 0; i < jacobian.length; i++) {
      if (jacobian[i][column] != 0 && !ignored.get(i)) {
        return false;
      }
    }
    return true;
  }

  /** A switch, such as step(X - 100), has no slope, so values of all sizes are tried too. */
  private static boolean movesNothing(
      Compiled.Bound rates, double[] state, int column, BitSet ignored) {
    Interrupts.check();
    double[] usual = rates.at(0, state);
    double[] changed = state.clone();
    for (double factor : new double[] {0, 1e-3, 0.1, 10, 1e3, 1e30}) {
      changed[column] = factor * state[column];
      double[] rate = rates.at(0, changed);
      for (int i = 0; i < rate.length; i++) {
        if (rate[i] != usual[i] && !ignored.get(i)) {
          return false;
        }
      }
    }
    return true;
  }
}
