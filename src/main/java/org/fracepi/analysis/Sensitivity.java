package org.fracepi.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.fracepi.analysis.internal.nextgeneration.Perturbation;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Duals;
import org.fracepi.expression.Duals.Dual;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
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
  private static final Duals<Double> BY_PARAMETER = new Duals<>(Arithmetic.REAL);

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
   * Returns the index of a parameter or an initial value: 1% more of it changes R0 by this many
   * percent.
   *
   * @throws IllegalArgumentException if the model has no such name
   * @throws NoAnswerException if R0 has no finite derivative by it
   */
  public double index(String name) {
    double value = model.value(name);
    Map<String, Dual<Double>> values =
        model.valuesIn(
            BY_PARAMETER,
            Map.of(model.isOrder(name) ? Expr.ORDER : Names.plain(name), new Dual<>(value, value)));
    double index = perturbation.along(values);
    if (!Double.isFinite(index)) {
      throw new NoAnswerException(
          "R0 has no finite derivative by "
              + name
              + " at "
              + Numbers.format(value)
              + ". Try a value nearby.");
    }
    return Math.abs(index) < 1e-14 ? 0 : index;
  }

  /**
   * Returns the value and index of every parameter, strongest first.
   *
   * @throws NoAnswerException if R0 has no finite derivative by one of them
   */
  public Table table() {
    Map<String, Double> indices =
        model.parameters().stream().collect(Collectors.toMap(name -> name, this::index));
    List<String> names =
        model.parameters().stream()
            .sorted(
                Comparator.comparingLong(
                    name -> -Math.round(1e12 * Math.abs(indices.getOrDefault(name, 0.0)))))
            .toList();
    return Table.create(
        "Sensitivity indices of R0",
        StringColumn.create("parameter", names),
        DoubleColumn.create("value", names.stream().mapToDouble(model::value)),
        DoubleColumn.create(
            "index", names.stream().mapToDouble(name -> indices.getOrDefault(name, 0.0))));
  }

  @Override
  public String toString() {
    return "Sensitivity indices of R0: "
        + table().stream()
            .map(row -> row.getString(0) + " " + Numbers.format(row.getDouble(2)))
            .collect(Collectors.joining(", "));
  }
}
