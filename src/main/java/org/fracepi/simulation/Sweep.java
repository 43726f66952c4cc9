package org.fracepi.simulation;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.solver.Solver;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Parallel;
import org.fracepi.support.Suggestions;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * Runs of one model for several values of the order or a parameter, or of two of them. Immutable.
 */
public final class Sweep {
  private static final int MOST_RUNS = 10_000;

  /** A name and the values that it takes. */
  public record Axis(String name, List<Double> values) {
    /**
     * Returns the axis of a name and its values.
     *
     * @throws IllegalArgumentException if there are no values
     */
    public static Axis of(String name, double... values) {
      if (values.length == 0) {
        throw new IllegalArgumentException(
            "No values are given for " + name + ". List them, as in \"order\", 1, 0.9, 0.8.");
      }
      return new Axis(Names.plain(name), Arrays.stream(values).boxed().toList());
    }
  }

  private final Model model;
  private final double end;
  private final Solver solver;
  private final List<Axis> axes;
  private final List<List<Double>> settings;
  private final List<Trajectory> runs;

  /**
   * Solves every combination of the values, on all cores.
   *
   * @throws IllegalArgumentException unless one or two names vary, in at most 10,000 runs
   * @throws NoAnswerException if a run fails; the message says which
   */
  public Sweep(Model model, double end, Solver solver, List<Axis> axes) {
    if (axes.isEmpty()
        || axes.size() > 2
        || (axes.size() == 2 && axes.get(0).name().equals(axes.get(1).name()))) {
      throw new IllegalArgumentException(
          "The sweep varies "
              + axes.stream().map(Axis::name).toList()
              + ". Vary one name, or two different ones.");
    }
    long count = axes.stream().mapToLong(axis -> axis.values().size()).reduce(1, (a, b) -> a * b);
    if (count > MOST_RUNS) {
      throw new IllegalArgumentException(
          "The sweep has "
              + count
              + " runs, and the limit is "
              + MOST_RUNS
              + ". Give fewer values.");
    }
    this.model = model;
    this.end = end;
    this.solver = solver;
    this.axes = List.copyOf(axes);
    settings =
        axes.get(0).values().stream()
            .flatMap(
                a ->
                    axes.size() == 1
                        ? Stream.of(List.of(a))
                        : axes.get(1).values().stream().map(b -> List.of(a, b)))
            .toList();
    runs = Parallel.map("Sweeping", settings.size(), this::solve);
  }

  /**
   * Returns this sweep, repeated for each value of a second name.
   *
   * @throws IllegalArgumentException if two names vary already, or the name is unknown
   */
  public Sweep and(String name, double... values) {
    return new Sweep(
        model,
        end,
        solver,
        Stream.concat(axes.stream(), Stream.of(Axis.of(name, values))).toList());
  }

  /** Returns what is varied. */
  public List<Axis> axes() {
    return axes;
  }

  /** Returns all runs. The second name, if there is one, varies fastest. */
  public List<Trajectory> runs() {
    return runs;
  }

  /**
   * Returns the run for one value of each name.
   *
   * @throws IllegalArgumentException if the sweep has no such run
   */
  public Trajectory run(double... values) {
    int index = settings.indexOf(Arrays.stream(values).boxed().toList());
    if (index < 0) {
      throw new IllegalArgumentException(
          "The sweep has no run for "
              + Arrays.toString(values)
              + ". Give one value of each: "
              + describeAxes()
              + ".");
    }
    return runs.get(index);
  }

  /** Returns the different warnings of the runs, each with the first run that gave it. */
  public List<String> warnings() {
    Map<String, String> first = new LinkedHashMap<>();
    for (int k = 0; k < runs.size() && first.size() < 10; k++) {
      for (String warning : runs.get(k).warnings()) {
        first.putIfAbsent(warning, "With " + label(k) + ": " + warning);
      }
    }
    return List.copyOf(first.values());
  }

  /**
   * Returns the size and time of a quantity's peak in each run.
   *
   * @throws IllegalArgumentException if the quantity is unknown
   */
  public Table peaks(String quantity) {
    List<Peak> peaks = runs.stream().map(run -> run.peak(quantity)).toList();
    return withSettings(
        "Peak of " + quantity,
        IntStream.range(0, runs.size()).toArray(),
        Table.create(
            DoubleColumn.create("peak of " + quantity, peaks.stream().mapToDouble(Peak::value)),
            DoubleColumn.create(
                model.timeUnit().singular() + " of peak", peaks.stream().mapToDouble(Peak::time))));
  }

  /**
   * Returns the tables of all runs, one below the other, with a column for each varied name.
   *
   * @throws IllegalArgumentException if it would have too many cells
   */
  public Table table() {
    Table all = runs.get(0).table();
    int rows = all.rowCount();
    Tables.requireRoom(
        "The table of " + runs.size() + " runs",
        (double) rows * runs.size(),
        all.columnCount() + axes.size(),
        "Sweep fewer values, or take run(value).table(every) one at a time.");
    runs.stream().skip(1).forEach(run -> all.append(run.table()));
    return withSettings(
        "Sweep", IntStream.range(0, all.rowCount()).map(row -> row / rows).toArray(), all);
  }

  private Table withSettings(String title, int[] runOfRow, Table table) {
    for (int a = axes.size() - 1; a >= 0; a--) {
      int axis = a;
      String name = axes.get(a).name();
      String heading =
          Tables.distinctNames(
                  model.compartments().contains(name) ? name + "(0)" : name, table.columnNames())
              .get(0);
      table.insertColumn(
          0,
          DoubleColumn.create(
              heading, Arrays.stream(runOfRow).mapToDouble(run -> settings.get(run).get(axis))));
    }
    return table.setName(title);
  }

  private Trajectory solve(int index) {
    Model varied = model;
    for (int a = 0; a < axes.size(); a++) {
      varied = varied.with(axes.get(a).name(), settings.get(index).get(a));
    }
    try {
      return new Trajectory(varied, end, solver);
    } catch (NoAnswerException e) {
      throw new NoAnswerException("With " + label(index) + ": " + e.getMessage());
    }
  }

  private String label(int index) {
    return IntStream.range(0, axes.size())
        .mapToObj(a -> axes.get(a).name() + " = " + Numbers.format(settings.get(index).get(a)))
        .collect(Collectors.joining(", "));
  }

  private String describeAxes() {
    return axes.stream()
        .map(
            axis ->
                axis.name()
                    + " = "
                    + Suggestions.list(axis.values().stream().map(Numbers::format).toList()))
        .collect(Collectors.joining(" and "));
  }

  @Override
  public String toString() {
    return runs.size() + " runs to t = " + Numbers.format(end) + ", with " + describeAxes();
  }
}
