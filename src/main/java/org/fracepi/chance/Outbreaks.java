package org.fracepi.chance;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.fracepi.expression.Compiled;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Parallel;
import org.fracepi.support.Suggestions;

/**
 * Many random runs of one model, in which each flow moves one individual at a time. Immutable.
 *
 * <p><b>Method.</b> With Λ the sum of all rates, the wait for the next event exceeds t with
 * probability E_α(−Λ t^α), and the event is chosen in proportion to its rate. The probabilities of
 * the states then obey the master equation with a Caputo derivative.
 *
 * <p><b>Accuracy.</b> Each run is exact in law, so the only error is that of sampling, which falls
 * as 1/√runs. The result depends on the seed and not on the number of threads.
 *
 * <p><b>Cost.</b> Time is linear in the number of events, and memory does not grow with it. States
 * are kept at up to 101 even times; any other time, and any count, replays the runs from their
 * seeds.
 */
public final class Outbreaks {
  private static final int MOST_RUNS = 100_000;
  private static final int MOST_TIMES = 101;

  /** About 100 MB. */
  private static final long MOST_KEPT = 25_000_000;

  /**
   * The share of the runs in which something happened, as an estimate of its chance.
   *
   * @param count in how many runs it happened
   * @param runs how many runs there were
   */
  public record Share(int count, int runs) {
    /** Returns the share, from 0 to 1. */
    public double value() {
      return count / (double) runs;
    }

    /** Returns the standard error of the share, by the binomial law. */
    public double standardError() {
      return Math.sqrt(value() * (1 - value()) / runs);
    }

    @Override
    public String toString() {
      if (count > 0 && count < runs) {
        return "%s ± %s (one standard error; %s of %s runs)"
            .formatted(Numbers.format(value(), 4), Numbers.format(standardError(), 2), count, runs);
      }
      // The standard error is 0 here, which would claim certainty.
      return "%s (%s of %s runs; with 95%% confidence the chance is within %s of that)"
          .formatted(
              Numbers.format(value()),
              count,
              runs,
              Numbers.format(1 - Math.pow(0.05, 1.0 / runs), 2));
    }
  }

  private final Model model;
  private final double end;
  private final Events events;
  private final long[] seeds;
  private final double[] keptTimes;
  private final List<int[]> kept;

  /**
   * Makes the runs, on all cores.
   *
   * @throws IllegalArgumentException if the end is not above 0, or the runs are not from 1 to
   *     100,000
   * @throws NoAnswerException if the model cannot be run as individuals; the message says why
   */
  public Outbreaks(Model model, double end, int runs, long seed) {
    this.model = model;
    this.end = Numbers.requirePositive("The end time", end);
    long room = MOST_KEPT / (model.compartments().size() + 1);
    long most = Math.min(MOST_RUNS, room / 2);
    if (runs < 1 || runs > most) {
      throw new IllegalArgumentException(
          "The number of runs is %s. Choose from 1 to %s, such as 1000.".formatted(runs, most));
    }
    events = new Events(model, end);
    seeds = new SplittableRandom(seed).longs(runs).toArray();
    keptTimes = Numbers.spaced(0, end, (int) Math.min(MOST_TIMES, room / runs));
    kept = replay(keptTimes, new BitSet());
  }

  /** Returns the model that was run. */
  public Model model() {
    return model;
  }

  /** Returns the last time. */
  public double end() {
    return end;
  }

  /** Returns the number of runs. */
  public int runs() {
    return seeds.length;
  }

  /** Returns the events: the model's flows, as written or as read from its equations. */
  public List<Flow> events() {
    return events.flows;
  }

  /**
   * Returns a quantity at a time, in each run.
   *
   * @throws IllegalArgumentException if the quantity is unknown, or the time lies outside the runs
   * @throws NoAnswerException if the quantity's formula is undefined in a run
   */
  public double[] values(String quantity, double t) {
    return valuesAt(quantity, t)[0];
  }

  /**
   * Returns the mean of a quantity at a time.
   *
   * @throws IllegalArgumentException if the quantity is unknown, or the time lies outside the runs
   */
  public double mean(String quantity, double t) {
    return Arrays.stream(values(quantity, t)).sum() / runs();
  }

  /**
   * Returns the least value that a quantity stays at or below, at a time, in a share of the runs. A
   * share of 0.5 gives the median.
   *
   * @throws IllegalArgumentException if the share is not from 0 to 1, the quantity is unknown, or
   *     the time lies outside the runs
   */
  public double quantile(String quantity, double t, double share) {
    return quantile(values(quantity, t), share);
  }

  /**
   * Returns a quantile of some values.
   *
   * @hidden
   */
  public static double quantile(double[] values, double share) {
    if (!(share >= 0 && share <= 1)) {
      throw new IllegalArgumentException(
          "The share is %s. Give one from 0 to 1, such as 0.95 for 95%%."
              .formatted(Numbers.exact(share)));
    }
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[Math.max(0, (int) Math.ceil(share * sorted.length - 1e-9) - 1)];
  }

  /**
   * Returns the chance that nobody is infected at a time. {@link #extinction} adds its error.
   *
   * @throws IllegalArgumentException if the time lies outside the runs
   * @throws NoAnswerException if the model has no {@code infected} line
   */
  public double extinctBy(double t) {
    return extinction(t).value();
  }

  /**
   * Returns the chance that nobody is infected at a time, with its sampling error.
   *
   * @throws IllegalArgumentException if the time lies outside the runs
   * @throws NoAnswerException if the model has no {@code infected} line
   */
  public Share extinction(double t) {
    if (model.infected().isEmpty()) {
      throw new NoAnswerException(
          "The model does not say who is infected. Add a line such as: infected E, I");
    }
    double[] infected = values(String.join(" + ", model.infected()), t);
    return new Share((int) Arrays.stream(infected).filter(count -> count == 0).count(), runs());
  }

  /**
   * Returns the distribution of a quantity at a time, which displays as a histogram.
   *
   * @throws IllegalArgumentException if the quantity is unknown, or the time lies outside the runs
   */
  public Histogram histogram(String quantity, double t) {
    return new Histogram(model, quantity, t, values(quantity, t));
  }

  /**
   * Returns even times at which a quantity is known.
   *
   * @hidden
   */
  public double[] timesOf(String quantity) {
    double period = new Measure(model, quantity).period();
    return Arrays.stream(keptTimes).filter(t -> t >= Math.min(period, end)).toArray();
  }

  /**
   * Returns a quantity by time and then by run.
   *
   * @hidden
   */
  public double[][] valuesAt(String quantity, double... times) {
    Measure measure = new Measure(model, quantity);
    double period = measure.period();
    Arrays.stream(times).forEach(t -> requireInside(quantity, t, period));
    boolean isKept =
        !measure.isCount()
            && Arrays.stream(times).allMatch(t -> Arrays.binarySearch(keptTimes, t) >= 0);
    double[] known =
        isKept
            ? keptTimes
            : Arrays.stream(times)
                .flatMap(t -> DoubleStream.of(t, t - period))
                .sorted()
                .distinct()
                .toArray();
    List<int[]> frames = isKept ? kept : replay(known, counted(measure));
    Compiled.Bound formula = model.compile(List.of(measure.formula()));
    double[] state = new double[model.compartments().size()];
    int width = state.length + 1;
    double[][] values = new double[times.length][runs()];
    for (int k = 0; k < times.length; k++) {
      Interrupts.check();
      int now = width * Arrays.binarySearch(known, times[k]);
      int before = width * Arrays.binarySearch(known, times[k] - period);
      for (int run = 0; run < runs(); run++) {
        int[] frame = frames.get(run);
        Arrays.setAll(state, i -> frame[now + i]);
        int passed = frame[now + state.length] - (period > 0 ? frame[before + state.length] : 0);
        values[k][run] = formula.at(times[k], state)[0] + passed;
        if (!Double.isFinite(values[k][run])) {
          throw new NoAnswerException(
              "%s is %s at t = %s in run %s. Look for a division by a count that can reach 0."
                  .formatted(quantity, values[k][run], Numbers.format(times[k]), run + 1));
        }
      }
    }
    return values;
  }

  @Override
  public String toString() {
    return "%s random runs to t = %s at order %s.%s%s"
        .formatted(
            runs(),
            Numbers.format(end),
            Numbers.format(events.order),
            model.infected().isEmpty()
                ? ""
                : " The chance that nobody is infected at the end is " + extinction(end) + ".",
            model.structure().textWarning().map(warning -> "\nWarning: " + warning).orElse(""));
  }

  private List<int[]> replay(double[] times, BitSet counted) {
    return Parallel.map(
        "Running outbreaks",
        runs(),
        run -> new GillespieRun(events, seeds[run], runs()).record(times, counted));
  }

  private BitSet counted(Measure measure) {
    BitSet counted = new BitSet();
    measure
        .counted()
        .ifPresent(
            wanted ->
                IntStream.range(0, events.flows.size())
                    .filter(k -> covers(wanted.from(), events.flows.get(k).from()))
                    .filter(k -> covers(wanted.to(), events.flows.get(k).to()))
                    .forEach(counted::set));
    if (measure.isCount() && counted.isEmpty()) {
      throw new IllegalArgumentException(
          "'%s' names no event. Count one by its two ends: %s."
              .formatted(
                  measure,
                  Suggestions.list(events.flows.stream().map(Flow::route).distinct().toList())));
    }
    return counted;
  }

  /** With groups, S stands for each of S[child], S[adult] and so on. */
  private static boolean covers(String name, String compartment) {
    return compartment.equals(name) || compartment.startsWith(name + "[");
  }

  private void requireInside(String quantity, double t, double first) {
    if (!(t >= first && t <= end)) {
      throw new IllegalArgumentException(
          "Time %s is outside the runs, which give '%s' from %s to %s. Choose a time inside, or run for longer."
              .formatted(Numbers.exact(t), quantity, Numbers.format(first), Numbers.exact(end)));
    }
  }
}
