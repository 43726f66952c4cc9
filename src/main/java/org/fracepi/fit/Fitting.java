package org.fracepi.fit;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.fracepi.data.Cases;
import org.fracepi.data.internal.time.Timeline;
import org.fracepi.expression.Names;
import org.fracepi.fit.internal.likelihood.Noise;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Unknown;
import org.fracepi.fit.internal.profile.Optimum;
import org.fracepi.fit.internal.series.Observed;
import org.fracepi.fit.internal.series.RowTimes;
import org.fracepi.fit.internal.series.Rows;
import org.fracepi.fit.internal.series.Sample;
import org.fracepi.fit.internal.series.TimeAxis;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.simulation.internal.Measure;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.text.table.Tables;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A fit being set up: give data with {@code to}, name the unknowns with {@link #estimating}, then
 * {@link #run}. The model's own values are the first guess. Immutable: each method returns a copy.
 */
public final class Fitting {
  private static final int MOST_STARTS = 10_000;

  private final Model model;

  // Set only on a fresh copy, before it is handed out.
  private List<Rows> series = List.of();
  private List<String> names = List.of();
  private Map<String, Range> bounds = Map.of();
  private Noise noise = Noise.LEAST_SQUARES;
  private @Nullable LocalDate dayZero;
  private double holdOut;
  private int starts = 12;
  private int steps = 500;
  private long seed = 1;

  /** Starts a fit of a model. */
  public Fitting(Model model) {
    this.model = model;
  }

  /**
   * Returns a copy with a series of a {@link Quantity}, at any times from 0 on, in the model's
   * unit. NaN is a missing value.
   *
   * @throws IllegalArgumentException if the quantity is unknown, or the arrays differ in length
   */
  public Fitting to(String quantity, double[] times, double[] values) {
    return with(new Rows(new Measure(model, quantity), RowTimes.of(times), values));
  }

  /**
   * Returns a copy with a table's column, at the table's dates or times, which are converted to the
   * model's unit.
   *
   * @throws IllegalArgumentException if the quantity or a column is unknown, or a time is missing
   */
  public Fitting to(String quantity, Table table, String column) {
    Timeline time = Timeline.of(table);
    return with(
        new Rows(
            new Measure(model, quantity),
            RowTimes.of(time, model.timeUnit()),
            Cases.counts(table, column),
            time.covered(column)));
  }

  /**
   * Returns a copy with a table's column, at the dates or times in another.
   *
   * @throws IllegalArgumentException if the quantity or a column is unknown, or a time is missing
   */
  public Fitting to(String quantity, Table table, String timeColumn, String column) {
    RowTimes times = RowTimes.of(table, Tables.column(table, timeColumn), model.timeUnit());
    String cover = Timeline.coverName(column);
    return with(
        new Rows(
            new Measure(model, quantity),
            times,
            Cases.counts(table, column),
            table.containsColumn(cover) ? Cases.counts(table, cover) : new double[0]));
  }

  /**
   * Returns a copy with a column of values, at a column of dates or times.
   *
   * @throws IllegalArgumentException if the quantity or a column is unknown, or a time is missing
   */
  public Fitting to(String quantity, Column<?> times, Column<?> values) {
    return with(
        new Rows(
            new Measure(model, quantity),
            RowTimes.of(Table.create(times), times, model.timeUnit()),
            Rows.numbers(values)));
  }

  /**
   * Returns a copy with the date of t = 0, written as 2020-03-31. By default it is the first day
   * that the data cover. Plain times count from it.
   *
   * @throws IllegalArgumentException if the text is not such a date
   */
  public Fitting dayZero(String date) {
    return changed(copy -> copy.dayZero = Cases.date(date));
  }

  /**
   * Returns a copy that keeps the rows of the data's last stretch of time out of the fit, so that
   * {@link Fit#heldOut} can score forecasts on them.
   *
   * @param time the length of that stretch, in the model's unit
   * @throws IllegalArgumentException if the time is not a finite number above 0
   */
  public Fitting holdingOut(double time) {
    return changed(copy -> copy.holdOut = Numbers.requirePositive("The time to hold out", time));
  }

  /**
   * Returns a copy with more unknowns: parameters, compartments (for their initial values) or
   * "order". The name of a whole array stands for a factor on it.
   *
   * @throws IllegalArgumentException if a name is unknown, a let, or an array of zeros
   */
  public Fitting estimating(String... unknowns) {
    return changed(
        copy ->
            copy.names =
                Stream.concat(names.stream(), Arrays.stream(unknowns).map(this::settable))
                    .distinct()
                    .toList());
  }

  /**
   * Returns a copy that keeps an unknown between two bounds, which may be infinite.
   *
   * @throws IllegalArgumentException if the name is unknown, or the bounds are impossible
   */
  public Fitting within(String name, double low, double high) {
    String plain = settable(name);
    boolean isOrder = model.isAnyOrder(plain);
    String fault =
        !(low < high)
            ? "Give the lower first; to fix a value, use with(name, value) on the model."
            : isOrder && !(low >= 0 && high <= 1 && high > 0.01)
                ? "An order lies in (0, 1]."
                : Unknown.isInitial(model, plain) && low < 0
                    ? "An initial value cannot be negative."
                    : "";
    if (!fault.isEmpty()) {
      throw new IllegalArgumentException(
          "The bounds of %s are %s and %s. %s"
              .formatted(name, Numbers.exact(low), Numbers.exact(high), fault));
    }
    Map<String, Range> more = new HashMap<>(bounds);
    more.put(plain, new Range(isOrder && low == 0 ? 0.01 : low, high));
    return changed(copy -> copy.bounds = more);
  }

  /** Returns a copy that assumes the same normal scatter at every point. This is the default. */
  public Fitting leastSquares() {
    return with(Noise.LEAST_SQUARES);
  }

  /** Returns a copy that assumes normal scatter whose size is estimated for each series. */
  public Fitting weightedLeastSquares() {
    return with(Noise.WEIGHTED);
  }

  /** Returns a copy that assumes counts whose variance is their mean μ. */
  public Fitting poisson() {
    return with(Noise.POISSON);
  }

  /**
   * Returns a copy that assumes counts with the variance μ + μ²/k, where k is estimated for each
   * series.
   */
  public Fitting negativeBinomial() {
    return with(Noise.NEGATIVE_BINOMIAL);
  }

  /**
   * Returns a copy with a number of starts of the search, 12 by default. One starts from the model
   * alone.
   *
   * @throws IllegalArgumentException if the number is not from 1 to 10,000
   */
  public Fitting starts(int count) {
    if (count < 1 || count > MOST_STARTS) {
      throw new IllegalArgumentException(
          "The number of starts is " + count + ". Choose from 1 to " + MOST_STARTS + ".");
    }
    return changed(copy -> copy.starts = count);
  }

  /**
   * Returns a copy with the most steps of a descent, 500 by default.
   *
   * @throws IllegalArgumentException if the number is below 1
   */
  public Fitting steps(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("The number of steps is " + count + ". Give 1 or more.");
    }
    return changed(copy -> copy.steps = count);
  }

  /**
   * Returns a copy with the seed of the random starts and of the forecasts' bands, 1 by default.
   */
  public Fitting seed(long value) {
    return changed(copy -> copy.seed = value);
  }

  /**
   * Returns the fit, computed on all cores. The result does not depend on their number.
   *
   * @throws IllegalArgumentException if data or unknowns are missing, or the data do not suit the
   *     noise
   */
  public Fit run() {
    requireComplete();
    var axis = new TimeAxis(model.timeUnit(), series, dayZero);
    var sample = new Sample(series, axis, holdOut);
    List<Observed> data = sample.fitted;
    List<String> notes = new ArrayList<>(sample.notes);
    sample.heldOut.forEach(this::requireCounts);
    for (Observed each : data) {
      requireSuitable(each);
      if (noise.isForCounts() && Arrays.stream(each.values).anyMatch(v -> v != Math.rint(v))) {
        notes.add(
            "Some values of '%s' are not whole numbers. The %s is for counts; for averages or shares its intervals are wrong."
                .formatted(each.quantity, noise.label));
      }
    }
    List<Unknown> unknowns =
        names.stream().map(name -> new Unknown(model, name, bounds.get(name))).toList();
    var objective =
        new Objective(
            axis.dayZero().map(model::withDayZero).orElse(model), data, unknowns, noise, steps);
    if (objective.points <= names.size()) {
      throw new IllegalArgumentException(
          "There are too few points: %s for %s unknowns. Give more points than unknowns, or estimate fewer values."
              .formatted(objective.points, names.size()));
    }
    if (objective.order != Objective.NONE && names.stream().filter(model::isAnyOrder).count() > 1) {
      throw new IllegalArgumentException(
          "\"order\" sets every compartment's order, so it cannot be estimated beside another. Give"
              + " each order a name, as in 'order alpha, I = nu', and estimate those.");
    }
    if (objective.order != Objective.NONE && !model.derivative().hasOneOrder()) {
      notes.add("The model's orders were unequal. The estimated order replaces them all.");
    }
    if (objective.order != Objective.NONE && model.derivative().kind().isFractal()) {
      notes.add(
          "The fits at order 1 keep the fractal dimension. They have no memory, but they are the"
              + " ordinary model only at dimension 1.");
    }
    return new Fit(Optimum.of(objective, starts, seed), sample, notes, seed);
  }

  @Override
  public String toString() {
    return "A fit of [%s] to [%s] by %s, not yet run. End it with .run()."
        .formatted(
            Suggestions.list(names),
            Suggestions.list(series.stream().map(rows -> rows.quantity.toString()).toList()),
            noise.label);
  }

  private void requireComplete() {
    if (series.isEmpty()) {
      throw new IllegalArgumentException(
          "The fit has no data. Add a series, as in to(\"I\", times, values).");
    }
    if (names.isEmpty()) {
      throw new IllegalArgumentException(
          "The fit has no unknowns. Name them, as in estimating(\"beta\", \"order\").");
    }
    for (String name : bounds.keySet()) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            name + " has bounds but is not estimated. Add it to estimating(...).");
      }
    }
  }

  private void requireCounts(Observed each) {
    for (int i = 0; i < each.size() && noise.isForCounts(); i++) {
      if (each.values[i] < 0) {
        throw new IllegalArgumentException(
            "'%s' is %s at t = %s, and the %s is for counts of 0 or more. Mark such values as missing, with withoutNegatives(table, column) or NaN in an array, or use leastSquares()."
                .formatted(
                    each.quantity,
                    Numbers.format(each.values[i]),
                    Numbers.format(each.times[i]),
                    noise.label));
      }
    }
  }

  private void requireSuitable(Observed each) {
    requireCounts(each);
    if (noise == Noise.WEIGHTED && each.size() <= names.size()) {
      throw new IllegalArgumentException(
          "'%s' has too few points to estimate its own scatter: %s for %s unknowns. Give more, or use leastSquares()."
              .formatted(each.quantity, each.size(), names.size()));
    }
  }

  /** The stored spelling of a name. The model refuses one that is unknown or a let. */
  private String settable(String name) {
    model.varied(name, model.unvaried(name));
    if (model.rank(name) > 0 && Numbers.largest(model.vector(name)) == 0) {
      throw new IllegalArgumentException(
          "A fit scales the whole array %s by a factor, but every entry is 0. Give it values, or estimate an entry, such as \"%s\"."
              .formatted(name, model.entries(name).get(0)));
    }
    return Names.plain(name);
  }

  private Fitting with(Rows rows) {
    return changed(copy -> copy.series = Stream.concat(series.stream(), Stream.of(rows)).toList());
  }

  private Fitting with(Noise other) {
    return changed(copy -> copy.noise = other);
  }

  private Fitting changed(Consumer<Fitting> change) {
    var copy = new Fitting(model);
    copy.series = series;
    copy.names = names;
    copy.bounds = bounds;
    copy.noise = noise;
    copy.dayZero = dayZero;
    copy.holdOut = holdOut;
    copy.starts = starts;
    copy.steps = steps;
    copy.seed = seed;
    change.accept(copy);
    return copy;
  }
}
