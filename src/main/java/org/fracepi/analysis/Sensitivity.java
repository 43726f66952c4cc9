package org.fracepi.analysis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.fracepi.analysis.internal.nextgeneration.Perturbation;
import org.fracepi.expression.Expr;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Normalised sensitivity indices of R0, (p / R0)·∂R0/∂p. They are exact up to rounding: eigenvalue
 * perturbation with automatic derivatives, the shift of the disease-free state included.
 */
public final class Sensitivity {
  private final Model model;
  private final Perturbation perturbation;

  /**
   * Prepares the indices of a model's R0.
   *
   * @throws NoAnswerException if R0 does not exist, is 0, or has a corner
   */
  public Sensitivity(Model model) {
    this.model = model;
    ReproductionNumber r0 = new ReproductionNumber(model);
    if (r0.value() == 0 || r0.matrices.isTied()) {
      throw new NoAnswerException(
          "R0 = "
              + Numbers.format(r0.value())
              + " has no sensitivity indices here: "
              + (r0.value() == 0
                  ? "a relative change of 0 is undefined"
                  : "two separate chains of infection tie for it, so it has a corner")
              + ". "
              + r0.warnings().stream().findFirst().orElse("Change a transmission rate slightly."));
    }
    perturbation = new Perturbation(model, r0.infections, r0.diseaseFree, r0.matrices);
  }

  /**
   * Returns the index of a parameter, an initial value or a whole array: 1% more of it changes R0
   * by this many percent.
   *
   * @throws IllegalArgumentException if the model has no such name
   * @throws NoAnswerException if R0 has no finite derivative by it
   */
  public double index(String name) {
    return tidy(Arrays.stream(indices(name)).sum());
  }

  /**
   * Returns the value and index of every parameter, strongest first. An array has one row, for all
   * its entries scaled together, and no value there.
   *
   * @throws NoAnswerException if R0 has no finite derivative by one of them
   */
  public Table table() {
    List<String> names = model.parametersAndArrays();
    return table(names, names.stream().mapToDouble(this::index).toArray());
  }

  /**
   * Returns the value and index of each entry of an array, with its other entries held, strongest
   * first.
   *
   * @throws IllegalArgumentException if the model has no such name
   * @throws NoAnswerException if R0 has no finite derivative by one of them
   */
  public Table table(String array) {
    return table(model.entries(array), indices(array));
  }

  private Table table(List<String> names, double[] indices) {
    List<Integer> sorted =
        IntStream.range(0, indices.length)
            .boxed()
            .sorted(Comparator.comparingLong(k -> -Math.round(1e12 * Math.abs(indices[k]))))
            .toList();
    return Table.create(
        "Sensitivity indices of R0",
        StringColumn.create("parameter", sorted.stream().map(names::get)),
        DoubleColumn.create(
            "value",
            sorted.stream()
                .map(names::get)
                .mapToDouble(name -> model.rank(name) > 0 ? Double.NaN : model.value(name))),
        DoubleColumn.create("index", sorted.stream().mapToDouble(k -> tidy(indices[k]))));
  }

  private double[] indices(String name) {
    boolean isOrder = model.isOrder(name);
    List<String> entries = isOrder ? List.of(Expr.ORDER) : model.entries(name);
    double[] values = isOrder ? new double[] {model.value(name)} : model.vector(name);
    double[] indices = perturbation.by(entries);
    for (int k = 0; k < indices.length; k++) {
      indices[k] = values[k] == 0 ? 0 : values[k] * indices[k];
      if (!Double.isFinite(indices[k])) {
        throw new NoAnswerException(
            "R0 has no finite derivative by %s at %s. Try a value nearby."
                .formatted(isOrder ? name : entries.get(k), Numbers.format(values[k])));
      }
    }
    return indices;
  }

  private static double tidy(double index) {
    return Math.abs(index) < 1e-14 ? 0 : index;
  }

  @Override
  public String toString() {
    return "Sensitivity indices of R0: "
        + table().stream()
            .map(row -> row.getString(0) + " " + Numbers.format(row.getDouble(2)))
            .collect(Collectors.joining(", "));
  }
}
