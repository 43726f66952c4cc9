package org.fracepi.fit.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.fracepi.expression.Compiled;
import org.fracepi.fit.internal.series.Observed;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;

/**
 * Recognises a running total: a cumulative count, or data that hardly ever fall, fitted to
 * something that the model only adds to, such as R, D or N − S.
 */
public final class RunningTotals {
  private static final int STATES_PROBED = 60;

  /** Agencies do correct their totals, but noise about a curve makes far more rows fall. */
  private static final double MOST_FALLS = 0.05;

  private RunningTotals() {}

  public static boolean holds(Observed series, Model model) {
    if (series.quantity.isCount() || series.quantity.isRate()) {
      return series.quantity.isCumulative();
    }
    double[] values = series.values;
    long falls = IntStream.range(1, values.length).filter(i -> values[i] < values[i - 1]).count();
    return (double) falls <= MOST_FALLS * values.length
        && values[values.length - 1] > values[0]
        && onlyGrows(model, series.quantity.toString());
  }

  private static boolean onlyGrows(Model model, String quantity) {
    Compiled.Bound formula = model.compile(List.of(model.formula(quantity)));
    double[] state = model.initialState();
    double largest = Noise.size(state);
    var random = new Random(1);
    for (int k = 0; k < STATES_PROBED; k++) {
      Arrays.setAll(state, i -> largest * Math.pow(10, -4 * random.nextDouble()));
      double[] weights = formula.jacobianAt(0, state)[0];
      double[] rates = model.rates().at(0, state);
      if (Numbers.dot(weights, rates) < -1e-9 * Numbers.largest(weights) * Numbers.largest(rates)) {
        return false;
      }
    }
    return true;
  }
}
