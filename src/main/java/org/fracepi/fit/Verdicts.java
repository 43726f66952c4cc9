package org.fracepi.fit;

import org.fracepi.support.Numbers;

/** Compares a fit with its rival at order 1, and words the outcome. */
final class Verdicts {
  /** An interval that reaches below this order leaves room for strong memory. */
  private static final double WEAK_BELOW = 0.9;

  private Verdicts() {}

  static MemoryVerdict of(Optimum optimum, Trial ordinary, double aic, boolean misfits) {
    int index = optimum.objective.order;
    double order = optimum.best.values[index];
    var interval = new Interval(optimum.lower(index).end, optimum.upper(index).end);
    double rise = ordinary.misfit - optimum.best.misfit;
    double gain = rise - 2;
    boolean favours = gain > 0 && rise > optimum.curvature.threshold && interval.high() < 1;
    String aics =
        "AIC is %s with a free order and %s at order 1"
            .formatted(oneDecimal(aic), oneDecimal(aic + gain));
    String best = "the best order is " + Numbers.format(order, order > 0.999 ? 8 : 4);
    String sentence;
    if (!optimum.curvature.fixes(index)) {
      favours = false;
      sentence = "These data cannot tell whether there is memory: they do not fix the order.";
    } else if (favours) {
      sentence = "The data favour memory: %s, and %s (lower is better).".formatted(best, aics);
    } else if (order == 1) {
      sentence = "The data need no memory: %s, and %s (lower is better).".formatted(best, aics);
    } else {
      sentence =
          "The data do not show memory: %s, but order 1 fits %s. %s (lower is better)."
              .formatted(best, rise < 0 ? "better" : "within the noise", aics);
    }
    if (!favours && rise >= 0 && interval.low() < WEAK_BELOW && optimum.curvature.fixes(index)) {
      sentence +=
          " Nor do they rule it out: orders down to %s fit too."
              .formatted(Numbers.format(interval.low(), 2));
    }
    if (!optimum.converged || !ordinary.settled) {
      sentence += " A search has not converged, so do not rely on this.";
    } else if (favours && misfits) {
      sentence +=
          " But the residuals are not the noise that was assumed, so the order may only be making"
              + " up for something else: see the warnings.";
    }
    return new MemoryVerdict(favours, gain, optimum.objective.model(ordinary.values), sentence);
  }

  static String oneDecimal(double value) {
    return String.format(java.util.Locale.ROOT, "%.1f", value);
  }
}
