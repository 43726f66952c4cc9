package org.fracepi.analysis.internal.equilibrium;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.fracepi.model.Model;

/** A model's own measures of size and speed, so that no unit is built in. */
public final class Samples {
  private Samples() {}

  /** Returns the size of the whole population at the start, or 1 if it is empty. */
  public static double scale(Model model) {
    double total = Arrays.stream(model.initialState()).sum();
    return total > 0 ? total : 1;
  }

  /** Returns the fastest rate for each member at a typical state, or 1 if nothing moves. */
  public static double pace(Model model) {
    double least = least(model.initialState());
    double[] state =
        Arrays.stream(model.initialState()).map(value -> 0.6 * Math.max(value, least)).toArray();
    double[][] jacobian = model.rates().jacobianAt(0, state);
    double[] rate = model.rates().at(0, state);
    double scale = scale(model);
    return IntStream.range(0, state.length)
        .mapToDouble(i -> Math.abs(jacobian[i][i]) + Math.abs(rate[i]) / scale)
        .filter(pace -> pace > 0 && Double.isFinite(pace))
        .max()
        .orElse(1);
  }

  /** The smallest value above 0, or 1 if there is none. */
  static double least(double[] state) {
    return Arrays.stream(state).filter(value -> value > 0).min().orElse(1);
  }
}
