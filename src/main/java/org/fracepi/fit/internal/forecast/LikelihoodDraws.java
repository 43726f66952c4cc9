package org.fracepi.fit.internal.forecast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.util.MathArrays;
import org.fracepi.fit.internal.likelihood.Curvature;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Precision;
import org.fracepi.fit.internal.likelihood.Scale;
import org.fracepi.fit.internal.likelihood.Trial;
import org.fracepi.fit.internal.search.Explanation;
import org.fracepi.support.Numbers;
import org.fracepi.support.Progress;

/**
 * Values of the unknowns, drawn in proportion to their likelihood.
 *
 * <p><b>Method.</b> Differential-evolution Markov chains (ter Braak, 2006), with a flat prior on
 * the unknowns' scales and within their bounds. A chain steps by the difference of two others, so
 * the steps follow narrow, bent and separate valleys, which a normal approximation would miss.
 * Every second step is instead a fresh draw from a widened form of that approximation, which mixes
 * far faster where it holds. The chains start from it, and from the other points that are known to
 * fit.
 *
 * <p><b>Cost.</b> 2,400 solves for up to five unknowns, and 450 for each unknown beyond.
 */
final class LikelihoodDraws {
  private static final int LEAST_CHAINS = 16;
  private static final int CHAINS_PER_UNKNOWN = 3;
  private static final int ROUNDS = 150;
  private static final int ROUNDS_DISCARDED = 30;
  private static final int ROUNDS_BETWEEN_DRAWS = 2;

  /** Every so many rounds the whole difference is taken, which can reach another valley. */
  private static final int ROUNDS_BETWEEN_LEAPS = 10;

  /** The degrees of freedom of the Student law that fresh draws follow. */
  private static final int FREEDOM = 5;

  private final Objective objective;
  private final Trial best;
  private final List<Scale> scales;
  private final Random random;
  private final double threshold;

  /** The principal axes of the normal approximation, and its standard deviation along each. */
  private final RealMatrix axes;

  private final double[] spreads;

  private LikelihoodDraws(Explanation explanation, long seed) {
    objective = explanation.objective;
    best = explanation.best;
    scales = objective.scalesAt(best.values);
    random = new Random(seed);
    var curvature = new Curvature(objective, best);
    threshold = curvature.threshold;
    var svd = new SingularValueDecomposition(new Array2DRowRealMatrix(curvature.covariance));
    axes = svd.getU();
    spreads = Arrays.stream(svd.getSingularValues()).limit(svd.getRank()).map(Math::sqrt).toArray();
  }

  /** A point appears as often as a chain was seen there. */
  static List<Trial> of(Explanation explanation, long seed) {
    if (explanation.best.values.length == 0) {
      return List.of(explanation.best);
    }
    var draws = new LikelihoodDraws(explanation, seed);
    return draws.run(draws.starts(explanation.known));
  }

  private Trial[] starts(List<Trial> known) {
    int count = best.values.length;
    double allowed = best.misfit + threshold;
    List<Trial> fitting = known.stream().filter(each -> each.misfit <= allowed).toList();
    Trial[] chains = new Trial[Math.max(LEAST_CHAINS, CHAINS_PER_UNKNOWN * count)];
    for (int c = 0; c < chains.length; c++) {
      Trial centre =
          c % 2 == 0 || fitting.isEmpty() ? best : fitting.get(random.nextInt(fitting.size()));
      chains[c] = centre;
      for (double reach = 1; reach > 1e-3; reach *= 0.8) {
        Trial tried = moved(centre, alongAxes(normal()), reach);
        if (tried.misfit <= allowed + 2.0 * count) {
          chains[c] = tried;
          break;
        }
      }
    }
    return chains;
  }

  private List<Trial> run(Trial[] chains) {
    List<Trial> kept = new ArrayList<>();
    try (Progress progress = new Progress("Drawing from the estimates")) {
      for (int round = 1; round <= ROUNDS; round++) {
        progress.update((double) round / ROUNDS);
        for (int c = 0; c < chains.length; c++) {
          chains[c] =
              round % 2 == 1
                  ? drawnAfresh(chains[c])
                  : stepped(chains, c, round % ROUNDS_BETWEEN_LEAPS == 0);
        }
        if (round > ROUNDS_DISCARDED && round % ROUNDS_BETWEEN_DRAWS == 0) {
          kept.addAll(List.of(chains));
        }
      }
    }
    return kept;
  }

  private Trial stepped(Trial[] chains, int c, boolean leap) {
    int a = random.nextInt(chains.length - 1);
    int b = (a + 1 + random.nextInt(chains.length - 2)) % (chains.length - 1);
    double[] step =
        difference(chains[(c + 1 + a) % chains.length], chains[(c + 1 + b) % chains.length]);
    double usual = 2.38 / Math.sqrt(2.0 * step.length);
    return either(
        chains[c], moved(chains[c], step, leap ? 1 : usual * (0.3 + random.nextDouble())), 0);
  }

  private Trial drawnAfresh(Trial from) {
    double[] along = axes.preMultiply(difference(from, best));
    double[] here = new double[spreads.length];
    Arrays.setAll(here, k -> along[k] / spreads[k]);
    double squares =
        DoubleStream.generate(random::nextGaussian).limit(FREEDOM).map(z -> z * z).sum();
    double[] there = Arrays.stream(normal()).map(z -> z * Math.sqrt(FREEDOM / squares)).toArray();
    double bias =
        (FREEDOM + spreads.length)
            * Math.log((FREEDOM + Numbers.dot(there, there)) / (FREEDOM + Numbers.dot(here, here)));
    return either(from, moved(from, alongAxes(MathArrays.ebeSubtract(there, here)), 1), bias);
  }

  /**
   * The rule of Metropolis and Hastings. The bias is 2 log of the odds of proposing the way back.
   */
  private Trial either(Trial from, Trial tried, double bias) {
    return 2 * Math.log(random.nextDouble()) < from.misfit - tried.misfit + bias ? tried : from;
  }

  private double[] normal() {
    return DoubleStream.generate(random::nextGaussian).limit(spreads.length).toArray();
  }

  private double[] alongAxes(double[] deviations) {
    return axes.operate(
        Arrays.copyOf(MathArrays.ebeMultiply(deviations, spreads), best.values.length));
  }

  private double[] difference(Trial a, Trial b) {
    return MathArrays.ebeSubtract(places(a), places(b));
  }

  /** A point beyond a bound has likelihood 0. */
  private Trial moved(Trial from, double[] step, double share) {
    double[] values = from.values.clone();
    double[] places = places(from);
    for (int j = 0; j < values.length; j++) {
      double place = places[j] + share * step[j];
      if (step[j] != 0 && scales.get(j).inside(place) != place) {
        return objective.at(values, (double[][]) null);
      }
      values[j] = step[j] == 0 ? values[j] : scales.get(j).value(place);
    }
    return objective.at(values, Precision.PROFILE);
  }

  private double[] places(Trial point) {
    double[] places = new double[point.values.length];
    Arrays.setAll(places, j -> scales.get(j).place(point.values[j]));
    return places;
  }
}
