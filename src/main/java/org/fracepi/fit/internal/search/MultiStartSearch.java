package org.fracepi.fit.internal.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.fit.internal.likelihood.Noise;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Precision;
import org.fracepi.fit.internal.likelihood.Trial;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Parallel;

/**
 * Looks for the best optimum from many starts.
 *
 * <p>The first two starts are the model's own values. Each other start is the best of a batch of
 * random draws. Every second start first fits the logarithms of the data. All descend roughly, and
 * the best few are then polished. The draws are made before any thread starts, so the outcome
 * depends on the seed alone.
 */
public final class MultiStartSearch {
  private static final int DRAWS_PER_UNKNOWN = 6;
  private static final double[] DECADES = {0.5, 1, 2, 1, 4};
  private static final int MOST_POLISHED = 3;

  /** Optima whose −2 log L differ by less than this are equally good. */
  public static final double TIE = 1e-4;

  public final Trial best;

  /** Where each start's rough descent ended, and the best of those once polished. */
  public final List<Trial> ends;

  /** Searches with the order free or, if asked, held at 1. Known good values join the starts. */
  public MultiStartSearch(
      Objective objective, boolean atOrderOne, int starts, long seed, List<double[]> known) {
    int held = atOrderOne ? objective.order : Objective.NONE;
    List<List<double[]>> batches = batches(objective, starts, seed);
    known.forEach(values -> batches.add(List.of(values.clone())));
    if (atOrderOne) {
      batches.forEach(batch -> batch.forEach(values -> values[held] = 1));
    }
    String label = atOrderOne ? "Fitting at order 1" : "Fitting";
    List<Trial> rough =
        Parallel.map(
            label,
            batches.size(),
            k -> descend(objective, batches.get(k), held, k < starts && k % 2 == 1));
    List<Trial> chosen = worthPolishing(rough);
    List<Trial> polished =
        Parallel.map(
            label + ", last digits",
            chosen.size(),
            k -> BoundedDescent.from(objective, chosen.get(k).values, held, Precision.FINE));
    ends = Stream.concat(polished.stream(), rough.stream()).toList();
    best = firstOfTheBest(polished, TIE);
    if (!best.isFeasible()) {
      throw new NoAnswerException(
          "The model cannot be solved from any of the starts. "
              + reason(objective, batches.get(0).get(0))
              + " Give it values nearer the data with with(name, value).");
    }
  }

  private static List<List<double[]>> batches(Objective objective, int starts, long seed) {
    var random = new Random(seed);
    List<List<double[]>> batches = new ArrayList<>();
    for (int k = 0; k < starts; k++) {
      List<double[]> batch = new ArrayList<>();
      double decades = DECADES[k % DECADES.length];
      for (int draw = 0; k >= 2 && draw < DRAWS_PER_UNKNOWN * objective.unknowns.size(); draw++) {
        batch.add(
            objective.unknowns.stream().mapToDouble(each -> each.draw(random, decades)).toArray());
      }
      batches.add(k < 2 ? List.of(objective.guess()) : batch);
    }
    return batches;
  }

  private static Trial descend(
      Objective objective, List<double[]> batch, int held, boolean logarithmsFirst) {
    Objective logarithmic = objective.with(Noise.LOGARITHMIC);
    Objective judge = logarithmsFirst ? logarithmic : objective.with(cheap(objective.noise));
    double[] start =
        firstOfTheBest(batch.stream().map(each -> judge.at(each, Precision.ROUGH)).toList(), 0)
            .values;
    if (logarithmsFirst) {
      start = BoundedDescent.from(logarithmic, start, held, Precision.ROUGH).values;
    }
    return BoundedDescent.from(objective, start, held, Precision.ROUGH);
  }

  private static Noise cheap(Noise noise) {
    return noise == Noise.NEGATIVE_BINOMIAL ? Noise.POISSON : noise;
  }

  /** The best ends in different valleys, and the first start's if it is as good. */
  private static List<Trial> worthPolishing(List<Trial> ends) {
    List<Trial> chosen = new ArrayList<>(List.of(firstOfTheBest(ends, Precision.ROUGH.settled)));
    double cutOff = chosen.get(0).misfit + 10;
    for (Trial end : ends.stream().sorted(Comparator.comparingDouble(e -> e.misfit)).toList()) {
      if (chosen.size() < MOST_POLISHED
          && end.misfit < cutOff
          && chosen.stream().noneMatch(other -> areClose(end, other))) {
        chosen.add(end);
      }
    }
    return chosen;
  }

  /** Whether all values agree to 5%. */
  private static boolean areClose(Trial a, Trial b) {
    return IntStream.range(0, a.values.length)
        .allMatch(j -> Math.abs(a.values[j] - b.values[j]) <= 0.05 * Math.abs(b.values[j]));
  }

  /** Among equals the earliest wins, which is the one nearest the user's own values. */
  private static Trial firstOfTheBest(List<Trial> points, double tie) {
    double least = Trial.best(points).misfit;
    return points.stream().filter(point -> point.misfit <= least + tie).findFirst().orElseThrow();
  }

  private static String reason(Objective objective, double[] values) {
    try {
      objective.solve(values, Precision.FINE);
      return "Its curves are too far from the data to be compared.";
    } catch (IllegalArgumentException | NoAnswerException refused) {
      return String.valueOf(refused.getMessage());
    }
  }
}
