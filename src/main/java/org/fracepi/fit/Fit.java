package org.fracepi.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.expression.Names;
import org.fracepi.fit.internal.forecast.Forecasting;
import org.fracepi.fit.internal.likelihood.Noise;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.ResidualChecks;
import org.fracepi.fit.internal.likelihood.Trial;
import org.fracepi.fit.internal.profile.DerivedValues;
import org.fracepi.fit.internal.profile.EstimateChecks;
import org.fracepi.fit.internal.profile.Optimum;
import org.fracepi.fit.internal.rival.Rival;
import org.fracepi.fit.internal.rival.Verdicts;
import org.fracepi.fit.internal.search.Explanation;
import org.fracepi.fit.internal.series.Observed;
import org.fracepi.fit.internal.series.Sample;
import org.fracepi.fit.internal.series.TimeAxis;
import org.fracepi.model.Model;
import org.fracepi.simulation.Tables;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.Lazy;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A model fitted to data: estimates, intervals, and the reasons to doubt them. Immutable. */
public final class Fit {
  private final Optimum optimum;
  private final Objective objective;
  private final Model model;
  private final List<String> notes;
  private final List<String> warnings;
  private final Sample sample;
  private final long seed;

  /** This fit's own, then order 1 and the rival where there are such. */
  private final List<Explanation> explanations = new ArrayList<>();

  private final @Nullable Verdicts verdicts;
  private final @Nullable Rival rival;
  private final DerivedValues derived;
  private final Forecasting forecasting;
  private final Lazy<Fit> rivalFit = new Lazy<>(this::fitRival);

  Fit(Optimum optimum, Sample sample, List<String> notes, long seed) {
    this.optimum = optimum;
    this.sample = sample;
    this.notes = List.copyOf(notes);
    this.seed = seed;
    objective = optimum.objective;
    model = objective.model(optimum.best.values);
    List<String> all = new ArrayList<>(EstimateChecks.warnings(optimum));
    all.addAll(ResidualChecks.warnings(objective, optimum.best));
    all.addAll(negativeCounts());
    all.addAll(warningsOfTheRun());
    warnings = List.copyOf(all);
    Trial atOne = optimum.ordinary;
    String label =
        atOne != null
            ? Explanation.FREE
            : objective.change != null ? Explanation.CHANGE : Explanation.ONLY;
    explanations.add(new Explanation(label, objective, optimum.best, optimum.fitting()));
    if (atOne == null) {
      rival = null;
      verdicts = null;
    } else {
      explanations.add(Explanation.ordinary(objective, atOne));
      rival = Rival.to(optimum, atOne);
      Optional.ofNullable(rival.fit()).ifPresent(explanations::add);
      verdicts = new Verdicts(optimum, explanations.get(0), explanations.get(1), rival);
    }
    derived = new DerivedValues(optimum);
    forecasting = new Forecasting(sample, explanations, seed);
  }

  /** Returns the model with the estimates in it. */
  public Model model() {
    return model;
  }

  /** Returns the names that were estimated. */
  public List<String> estimated() {
    return objective.unknowns.stream().map(unknown -> unknown.name).toList();
  }

  /**
   * Returns the estimate of a parameter, an initial value or the "order"; of the factor on a whole
   * array; or of a value that follows from those: "R0", or a formula such as "1/gamma".
   *
   * @throws IllegalArgumentException if it was not estimated and follows from no estimate
   * @throws NoAnswerException if the model has no R0, or the formula no finite value
   */
  public double estimate(String name) {
    int index = estimated().indexOf(Names.plain(name));
    return index >= 0 ? optimum.best.values[index] : derived.estimate(name);
  }

  /**
   * Returns the 95% profile likelihood interval of an estimate, within its bounds; or of "R0" or a
   * formula. It reaches over every valley that was found to fit.
   *
   * @throws IllegalArgumentException if it was not estimated and follows from no estimate
   * @throws NoAnswerException if the model has no R0, the formula has no finite value, or the
   *     interval of such a value cannot be found
   */
  public Interval interval(String name) {
    int index = estimated().indexOf(Names.plain(name));
    return index >= 0 ? optimum.interval(index) : derived.interval(name);
  }

  /**
   * Returns the names that a display lists: those estimated, and "R0" if it has an interval.
   *
   * @hidden
   */
  public List<String> listed() {
    return Stream.concat(estimated().stream(), derived.usual().stream()).distinct().toList();
  }

  /**
   * Returns a quantity of the fitted model at times in its unit, counted from the fit's t = 0.
   *
   * @throws IllegalArgumentException if the quantity is unknown, or a time is negative
   */
  public double[] predict(String quantity, double... times) {
    TimeAxis.noteBareDays(model, times);
    return explanations.get(0).curve(quantity, times);
  }

  /**
   * Returns a quantity of the fitted model for each row of a table. Dates count from the fit's own
   * t = 0, so a later table continues the epidemic. A count whose period is not known is NaN.
   *
   * @throws IllegalArgumentException if the quantity is unknown, the table has no times, or a row
   *     lies before t = 0
   */
  public double[] predict(String quantity, Table rows) {
    return forecasting.at(quantity, rows);
  }

  /**
   * Returns the rows that would follow the fitted ones, on the data's own calendar, with 95% bands.
   * The model runs on from t = 0, and so keeps its memory. Rows that were held out come first.
   *
   * @param time how far to look beyond the last fitted row, in the model's unit
   * @throws IllegalArgumentException if that time holds no row, or more than 10,000
   * @throws NoAnswerException if the model blows up in it
   */
  public Forecast forecast(double time) {
    List<String> doubts = new ArrayList<>();
    if (winner().equals(Explanation.CHANGE)) {
      doubts.add(
          "A change in transmission explains the data better than this fit does. For its forecast, use rival().forecast(%s)."
              .formatted(Numbers.format(time)));
    }
    warnings.stream()
        .filter(each -> !each.equals(EstimateChecks.ORDER_IS_ONE))
        .forEach(doubts::add);
    List<Observed> rows = sample.ahead(time);
    return new Forecast(this, rows, forecasting.bands(rows), sample.axis.span(time), doubts);
  }

  /**
   * Returns how each explanation forecasts the rows held out: explanation, score (−2 log of the
   * chance that it gave them; lower is better), mean error, inside band, and points.
   *
   * @throws IllegalArgumentException if no rows were held out
   */
  public Table heldOut() {
    return forecasting.heldOut().table();
  }

  /**
   * Returns the outcome of {@link #heldOut} in a sentence; empty if no rows were held out.
   *
   * @hidden
   */
  public String heldOutSentence() {
    return sample.holdsOut() ? forecasting.heldOut().sentence() : "";
  }

  /**
   * Returns the rows held out, with the columns series, t and observed; none if there are none.
   *
   * @hidden
   */
  public Table unseen() {
    return points("Held out", sample.heldOut);
  }

  /** Returns the plain sum of squared differences between the data and the model. */
  public double sumOfSquares() {
    return IntStream.range(0, objective.data.size())
        .mapToDouble(s -> Noise.squares(objective.data.get(s).values, optimum.best.fitted[s]))
        .sum();
  }

  /** Returns the logarithm of the likelihood, with all its constants. */
  public double logLikelihood() {
    return -optimum.best.misfit / 2;
  }

  /**
   * Returns Akaike's criterion, with estimated noise levels counted as unknowns. Lower is better.
   */
  public double aic() {
    return explanations.get(0).aic();
  }

  /** Returns whether the search came to rest. */
  public boolean converged() {
    return optimum.converged;
  }

  /**
   * Returns whether the order was estimated, so that there is a {@link #memory} and a {@link
   * #profile}.
   */
  public boolean estimatesOrder() {
    return verdicts != null;
  }

  /**
   * Returns the comparison with the best fits at order 1, with and without a change in
   * transmission.
   *
   * @throws IllegalArgumentException if the order was not estimated
   */
  public MemoryVerdict memory() {
    if (verdicts == null) {
      throw orderWasFixed();
    }
    return verdicts.verdict;
  }

  /**
   * Returns the explanation that wins: "free order", "order 1" or "order 1 with a change". It is
   * empty if the order was fixed, or the data cannot decide.
   */
  public String winner() {
    return verdicts == null || verdicts.winner == null ? "" : verdicts.winner.label;
  }

  /**
   * Returns the fit that memory has to beat: order 1, with transmission multiplied by the estimate
   * "change" from the estimate "changeTime" on.
   *
   * @throws IllegalArgumentException if the order was not estimated
   * @throws NoAnswerException if the model has no transmission, or no change in it can be fitted
   */
  public Fit rival() {
    return rivalFit.get();
  }

  /**
   * Returns the curve of a series under each explanation, by its label, this fit's own first. A
   * count since the row before is given at its rows, fitted and held out, whatever the times.
   *
   * @hidden
   */
  public Map<String, double[]> curves(String series, double[] times) {
    return forecasting.curves(series, times);
  }

  /**
   * Returns when the rival's transmission changes; NaN if there is no rival.
   *
   * @hidden
   */
  public double changeTime() {
    Explanation last = explanations.get(explanations.size() - 1);
    return last.objective.change == null
        ? Double.NaN
        : last.best.values[last.best.values.length - 1];
  }

  /** Returns a row for each explanation that was tried: explanation, unknowns and AIC. */
  public Table comparison() {
    return Table.create(
        "Explanations",
        StringColumn.create("explanation", explanations.stream().map(each -> each.label)),
        IntColumn.create(
            "unknowns", explanations.stream().mapToInt(each -> each.best.values.length)),
        DoubleColumn.create("AIC", explanations.stream().mapToDouble(Explanation::aic)));
  }

  /** Returns what a reader should know before trusting the estimates. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns how the data were read, such as which rows were left out. */
  public List<String> notes() {
    return notes;
  }

  /**
   * Returns a row for each estimate: name, estimate, and the low and high end of its 95% interval.
   */
  public Table table() {
    List<String> names = estimated();
    return Table.create(
        "Estimates with 95% intervals",
        StringColumn.create("name", names),
        DoubleColumn.create("estimate", optimum.best.values.clone()),
        DoubleColumn.create("low", names.stream().mapToDouble(name -> interval(name).low())),
        DoubleColumn.create("high", names.stream().mapToDouble(name -> interval(name).high())));
  }

  /**
   * Returns a row for each point: series, t, observed, fitted, residual (observed less fitted), and
   * scaled (the residual in units of the noise). If the order was estimated, also "at order 1" and,
   * if there is a rival, "at order 1 with a change".
   */
  public Table residuals() {
    Trial best = optimum.best;
    List<Observed> data = objective.data;
    double[] observed = joined(data.stream().map(each -> each.values).toArray(double[][]::new));
    double[] fitted = joined(best.fitted);
    Table table =
        points("Residuals", data)
            .addColumns(
                DoubleColumn.create("fitted", fitted),
                DoubleColumn.create(
                    "residual",
                    IntStream.range(0, fitted.length).mapToDouble(i -> observed[i] - fitted[i])),
                DoubleColumn.create("scaled", objective.plainResiduals(best)));
    for (Explanation each : explanations.subList(1, explanations.size())) {
      table.addColumns(DoubleColumn.create("at " + each.label, joined(each.best.fitted)));
    }
    return table;
  }

  /**
   * Returns the profile likelihood of the order. Its columns are the order, the other estimates at
   * that order, and last the rise in −2 log L.
   *
   * @throws IllegalArgumentException if the order was not estimated
   */
  public Table profile() {
    if (verdicts == null) {
      throw orderWasFixed();
    }
    List<Trial> stops = optimum.orderProfile();
    List<Integer> places = new ArrayList<>(List.of(objective.order));
    IntStream.range(0, estimated().size()).filter(j -> j != objective.order).forEach(places::add);
    List<String> headings =
        Tables.distinctNames("rise", places.stream().map(estimated()::get).toList());
    Table table = Table.create("Profile likelihood of the order");
    for (int k = 0; k < places.size(); k++) {
      int j = places.get(k);
      table.addColumns(
          DoubleColumn.create(headings.get(k + 1), stops.stream().mapToDouble(s -> s.values[j])));
    }
    return table.addColumns(
        DoubleColumn.create(
            headings.get(0), stops.stream().mapToDouble(s -> s.misfit - optimum.best.misfit)));
  }

  /** Returns the rise in −2 log L at which an interval ends. */
  public double intervalRise() {
    return optimum.curvature.threshold;
  }

  /** Returns the method, the number of points and the quality of the fit, in a sentence. */
  public String summary() {
    List<String> levels =
        Arrays.stream(optimum.best.levels)
            .limit(objective.noise.levelCount(objective.data.size()))
            .mapToObj(level -> Numbers.format(level, 3))
            .toList();
    String quality =
        objective.noise == Noise.LEAST_SQUARES
            ? "sum of squares " + Numbers.format(sumOfSquares())
            : "log-likelihood " + Numbers.format(logLikelihood());
    String level = objective.noise.isForCounts() ? ", size k " : ", scatter ";
    return "Fit to %s points by %s: %s%s, AIC %s."
        .formatted(
            objective.points,
            objective.noise.label,
            quality,
            levels.isEmpty() ? "" : level + String.join(" and ", levels),
            Verdicts.oneDecimal(aic()));
  }

  @Override
  public String toString() {
    List<String> lines = new ArrayList<>(List.of(summary()));
    for (String name : listed()) {
      lines.add(
          "  %s = %s (95%% interval %s)"
              .formatted(
                  model.compartments().contains(name) ? name + "(0)" : labelOf(name),
                  Numbers.format(estimate(name)),
                  interval(name)));
    }
    if (verdicts != null) {
      lines.add(verdicts.verdict.sentence());
    }
    if (sample.holdsOut()) {
      lines.add(forecasting.heldOut().toString());
    }
    warnings.forEach(warning -> lines.add("Warning: " + warning));
    notes.forEach(note -> lines.add("Note: " + note));
    return String.join("\n", lines);
  }

  private String labelOf(String name) {
    return model.rank(name) > 0 ? model.variedLabel(name) : name;
  }

  private List<String> negativeCounts() {
    List<String> found = new ArrayList<>();
    for (int s = 0; s < objective.data.size(); s++) {
      Observed series = objective.data.get(s);
      double[] fitted = optimum.best.fitted[s];
      double noise = Noise.LEAST_SCATTER * Numbers.largest(fitted);
      IntStream.range(0, fitted.length)
          .filter(i -> series.quantity.isCount() && fitted[i] < -noise)
          .findFirst()
          .ifPresent(
              i ->
                  found.add(
                      "The fitted '%s' is negative at t = %s. Below order 1 a cumulative count can fall once its rate does, which real counts cannot."
                          .formatted(series.name, Numbers.format(series.times[i]))));
    }
    return found;
  }

  /** The estimates were solved at another tolerance, and may lie on the edge of a blow-up. */
  private List<String> warningsOfTheRun() {
    try {
      return new Trajectory(model, objective.end).warnings();
    } catch (NoAnswerException fragile) {
      return List.of(
          "The fitted model is on the edge of what can be solved. " + fragile.getMessage());
    }
  }

  private Fit fitRival() {
    if (rival == null) {
      throw orderWasFixed();
    }
    Explanation found = rival.fit();
    if (found == null) {
      throw new NoAnswerException(
          rival.obstacle().isEmpty()
              ? "The model has no transmission that could change: none of its rates comes from"
                  + " contact between compartments."
              : "No change in transmission could be fitted. " + rival.obstacle());
    }
    var around = Optimum.around(found);
    String change =
        Verdicts.change(
            new Explanation(Explanation.CHANGE, around.objective, around.best, List.of()));
    String note = "At order 1, " + change + ". Other values, and R0, are those before the change.";
    return new Fit(around, sample, Stream.concat(Stream.of(note), notes.stream()).toList(), seed);
  }

  private static Table points(String title, List<Observed> data) {
    return Table.create(
        title,
        StringColumn.create(
            "series",
            data.stream().flatMap(each -> Arrays.stream(each.times).mapToObj(t -> each.name))),
        DoubleColumn.create("t", data.stream().flatMapToDouble(each -> Arrays.stream(each.times))),
        DoubleColumn.create(
            "observed", data.stream().flatMapToDouble(each -> Arrays.stream(each.values))));
  }

  private static IllegalArgumentException orderWasFixed() {
    return new IllegalArgumentException(
        "The order was fixed in this fit. Add \"order\" to estimating(...) and run it again.");
  }

  private static double[] joined(double[][] parts) {
    return Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
  }
}
