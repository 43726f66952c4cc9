package org.fracepi.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.model.Model;
import org.fracepi.model.UnitOfTime;
import org.fracepi.simulation.Peak;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Variants of a model side by side: R0, and a quantity's peak and last value. Immutable. */
public final class Scenarios {
  private record Row(
      String name, UnitOfTime unit, double r0, Peak peak, double last, String note) {}

  private final String quantity;
  private final double end;
  private final List<Row> rows;

  /**
   * Starts a comparison of a quantity, such as "I" or "daily S -> I", up to an end time.
   *
   * @throws IllegalArgumentException if the end time is not above 0
   */
  public Scenarios(String quantity, double end) {
    this(quantity, Numbers.requirePositive("The end time", end), List.of());
  }

  private Scenarios(String quantity, double end, List<Row> rows) {
    this.quantity = quantity;
    this.end = end;
    this.rows = rows;
  }

  /**
   * Runs a model, and returns a copy with that scenario added.
   *
   * @throws IllegalArgumentException if the model has no such quantity, or another unit of time
   *     than the first
   * @throws NoAnswerException if the run fails
   */
  public Scenarios with(String name, Model model) {
    if (!rows.isEmpty() && rows.get(0).unit() != model.timeUnit()) {
      throw new IllegalArgumentException(
          "'%s' counts time in %s, and '%s' in %s. Give all scenarios the same time line."
              .formatted(
                  name,
                  model.timeUnit().plural(),
                  rows.get(0).name(),
                  rows.get(0).unit().plural()));
    }
    Trajectory run = new Trajectory(model, end);
    List<String> notes = new ArrayList<>(run.warnings());
    double r0 = Double.NaN;
    try {
      ReproductionNumber number = new ReproductionNumber(model);
      r0 = number.value();
      notes.addAll(number.warnings());
    } catch (NoAnswerException none) {
      notes.add(String.valueOf(none.getMessage()));
    }
    Row row =
        new Row(
            name,
            model.timeUnit(),
            r0,
            run.peak(quantity),
            run.at(quantity, end),
            String.join(" ", notes));
    return new Scenarios(quantity, end, Stream.concat(rows.stream(), Stream.of(row)).toList());
  }

  /**
   * Returns one row for each scenario. Where R0 does not exist it is missing, and a note says why.
   */
  public Table table() {
    String unit = (rows.isEmpty() ? UnitOfTime.DAYS : rows.get(0).unit()).singular();
    Table table =
        Table.create(
            "Scenarios",
            StringColumn.create("scenario", rows.stream().map(Row::name)),
            column("R0", Row::r0),
            column("peak of " + quantity, row -> row.peak().value()),
            column(unit + " of peak", row -> row.peak().time()),
            column(
                quantity
                    + (unit.equals("day") ? " on " : " in ")
                    + unit
                    + " "
                    + Numbers.format(end),
                Row::last));
    return rows.stream().allMatch(row -> row.note().isEmpty())
        ? table
        : table.addColumns(StringColumn.create("note", rows.stream().map(Row::note)));
  }

  private DoubleColumn column(String name, ToDoubleFunction<Row> cell) {
    return DoubleColumn.create(name, rows.stream().mapToDouble(cell));
  }

  @Override
  public String toString() {
    return rows.stream()
        .map(
            row ->
                row.name()
                    + ": "
                    + (Double.isNaN(row.r0()) ? "" : "R0 = " + Numbers.format(row.r0(), 7) + ", ")
                    + row.peak()
                    + " and ends at "
                    + Numbers.format(row.last())
                    + ". "
                    + row.note())
        .map(String::strip)
        .collect(Collectors.joining("\n"));
  }
}
