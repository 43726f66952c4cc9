package org.fracepi.calculus;

/**
 * The Caputo derivative in time units of t. The recent past is fitted by a polynomial, which is
 * differentiated exactly. The earlier past is integrated by parts, which needs no derivative of f.
 */
final class CaputoDerivative {
  private static final double WIDEST = 1.0 / 8;
  private static final double NARROWEST = 1e-14;

  /** Scatter above both this and a share of f's range is shape, such as a staircase, not noise. */
  private static final double LOUDEST_NOISE = 1e-8;

  private static final double LOUDEST_NOISE_SHARE = 1e-5;

  private final SampledFunction function;
  private final double order;
  private final double start;
  private final ChebyshevFit recent;

  CaputoDerivative(SampledFunction function, double order) {
    this.function = function;
    this.order = order;
    start = function.at(0);
    recent = fitRecentPast();
  }

  Estimate quick() {
    return with(recent);
  }

  /** Slower, and better where the rounding of f is what limits the accuracy. */
  Estimate averaged() {
    ChebyshevFit best = recent;
    for (double width = Math.min(1, 8 * recent.width()); width >= recent.width(); width /= 2) {
      best = better(best, ChebyshevFit.averaged(function, width));
    }
    return with(best);
  }

  /** Halves the stretch until f is smooth on it, or only noise is left. */
  private ChebyshevFit fitRecentPast() {
    ChebyshevFit fit = ChebyshevFit.quick(function, 0, WIDEST);
    ChebyshevFit best = fit;
    while (!fit.isExact() && fit.width() > NARROWEST) {
      ChebyshevFit wider = fit;
      fit = ChebyshevFit.quick(function, 0, wider.width() / 2);
      best = better(best, fit);
      if (fit.meetsEnds() && fit.noise() > wider.noise() / 2 && isNoise(fit)) {
        break;
      }
    }
    // An exact fit overrules a wider one that took a small kink for noise.
    return fit.isExact() ? narrowed(fit) : best;
  }

  /** Where f falls steeply, the rounding of its earlier values drowns the latest ones. */
  private ChebyshevFit narrowed(ChebyshevFit fit) {
    Estimate wide = fit.derivative(order);
    if (wide.error() <= 1e-10 * Math.abs(wide.value()) || fit.width() <= NARROWEST) {
      return fit;
    }
    ChebyshevFit half = ChebyshevFit.quick(function, 0, fit.width() / 2);
    return half.derivative(order).error() < wide.error() / 2 ? narrowed(half) : fit;
  }

  /** Noise is found on the neighbouring stretches too; a kink or jump is not. */
  private boolean isNoise(ChebyshevFit fit) {
    if (fit.noise() > Math.max(LOUDEST_NOISE, LOUDEST_NOISE_SHARE * function.largestChange())) {
      return false;
    }
    for (int back = 1; back <= 3; back++) {
      double ratio =
          ChebyshevFit.quick(function, back * fit.width(), fit.width()).noise() / fit.noise();
      if (ratio < 0.25 || ratio > 4) {
        return false;
      }
    }
    return true;
  }

  private ChebyshevFit better(ChebyshevFit first, ChebyshevFit second) {
    return second.derivative(order).error() < first.derivative(order).error() ? second : first;
  }

  private Estimate with(ChebyshevFit fit) {
    Estimate total = fit.derivative(order);
    if (order < 1) {
      double factor = ReciprocalGamma.of(1 - order);
      double ends = function.latest() - start + fit.valueAtEnd(-1) * Math.pow(fit.width(), -order);
      total = total.plus(new Estimate(ends, Math.ulp(start), Math.abs(ends)).times(factor));
      double weight = -order * factor;
      Estimate past = MemoryIntegral.before(function, order, fit.width(), total.value() / weight);
      total = total.plus(past.times(weight));
    }
    double change = function.largestChange();
    return change == 0
        ? new Estimate(0, 0, 0)
        : new Estimate(total.value(), total.error(), Math.max(total.size(), change));
  }
}
