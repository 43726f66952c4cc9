package org.fracepi.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.simulation.Tables;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.jspecify.annotations.Nullable;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A model fitted to data: estimates, intervals, and the reasons to doubt them. Immutable. */
public final class Fit {
  private final Optimum optimum;
  private final Objective objective;
  private final Model model;
  private final List<String> notes;
  private final List<String> warnings;
  private final @Nullable MemoryVerdict memory;

  Fit(Optimum optimum, List<String> notes) {
    this.optimum = optimum;
    this.notes = List.copyOf(notes);
    objective = optimum.objective;
    model = objective.model(optimum.best.values);
    List<String> misfits = ResidualChecks.warnings(objective, optimum.best);
    List<String> all = new ArrayList<>(EstimateChecks.warnings(optimum));
    all.addAll(misfits);
    all.addAll(negativeCounts());
    all.addAll(new Trajectory(model, objective.end).warnings());
    warnings = List.copyOf(all);
    memory =
        optimum.ordinary == null
            ? null
            : Verdicts.of(optimum, optimum.ordinary, aic(), !misfits.isEmpty());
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
   * Returns the estimate of a parameter, an initial value or the "order".
   *
   * @throws IllegalArgumentException if the name was not estimated
   */
  public double estimate(String name) {
    return optimum.best.values[indexOf(name)];
  }

  /**
   * Returns the 95% profile likelihood interval of an estimate, within its bounds.
   *
   * @throws IllegalArgumentException if the name was not estimated
   */
  public Interval interval(String name) {
    int index = indexOf(name);
    return new Interval(optimum.lower(index).end, optimum.upper(index).end);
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
    return optimum.best.misfit
        + 2.0 * (objective.unknowns.size() + objective.noise.levelCount(objective.data.size()));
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
    return memory != null;
  }

  /**
   * Returns the comparison with the best fit at order 1.
   *
   * @throws IllegalArgumentException if the order was not estimated
   */
  public MemoryVerdict memory() {
    if (memory == null) {
      throw orderWasFixed();
    }
    return memory;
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
   * scaled (the residual in units of the noise). If the order was estimated, also "at order 1".
   */
  public Table residuals() {
    Trial best = optimum.best;
    List<Observed> data = objective.data;
    double[] observed = joined(data.stream().map(each -> each.values).toArray(double[][]::new));
    double[] fitted = joined(best.fitted);
    Table table =
        Table.create(
            "Residuals",
            StringColumn.create(
                "series",
                data.stream()
                    .flatMap(each -> Arrays.stream(each.times).mapToObj(t -> "" + each.quantity))),
            DoubleColumn.create("t", data.stream().flatMapToDouble(e -> Arrays.stream(e.times))),
            DoubleColumn.create("observed", observed),
            DoubleColumn.create("fitted", fitted),
            DoubleColumn.create(
                "residual",
                IntStream.range(0, fitted.length).mapToDouble(i -> observed[i] - fitted[i])),
            DoubleColumn.create("scaled", objective.plainResiduals(best)));
    return optimum.ordinary == null
        ? table
        : table.addColumns(DoubleColumn.create("at order 1", joined(optimum.ordinary.fitted)));
  }

  /**
   * Returns the profile likelihood of the order. Its columns are the order, the other estimates at
   * that order, and last the rise in −2 log L.
   *
   * @throws IllegalArgumentException if the order was not estimated
   */
  public Table profile() {
    if (memory == null) {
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
    for (String name : estimated()) {
      lines.add(
          "  %s = %s (95%% interval %s)"
              .formatted(
                  model.compartments().contains(name) ? name + "(0)" : name,
                  Numbers.format(estimate(name)),
                  interval(name)));
    }
    if (memory != null) {
      lines.add(memory.sentence());
    }
    warnings.forEach(warning -> lines.add("Warning: " + warning));
    notes.forEach(note -> lines.add("Note: " + note));
    return String.join("\n", lines);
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
                          .formatted(series.quantity, Numbers.format(series.times[i]))));
    }
    return found;
  }

  private int indexOf(String name) {
    int index = estimated().indexOf(Names.plain(name));
    if (index < 0) {
      throw new IllegalArgumentException(
          "'%s' was not estimated. %s A fixed value is in model().value(name)."
              .formatted(name, Suggestions.forName(name, estimated())));
    }
    return index;
  }

  private static IllegalArgumentException orderWasFixed() {
    return new IllegalArgumentException(
        "The order was fixed in this fit. Add \"order\" to estimating(...) and run it again.");
  }

  private static double[] joined(double[][] parts) {
    return Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
  }
}
