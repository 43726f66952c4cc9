package org.fracepi.analysis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.fracepi.analysis.internal.Matrices;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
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
  private static final Duals<Dual<Double>> BY_INFECTED = new Duals<>(BY_PARAMETER);

  private final ReproductionNumber r0;
  private final Model model;

  /** The vectors with F·right = R0·V·right and left·F = R0·left·V. */
  private final double[] right;

  private final double[] left;

  /**
   * Prepares the indices of a model's R0.
   *
   * @throws NoAnswerException if R0 does not exist, is 0, or has a corner
   */
  public Sensitivity(Model model) {
    this.model = model;
    r0 = new ReproductionNumber(model);
    RealMatrix f = r0.matrices.infections;
    long leading =
        Matrices.eigenvalues(f.multiply(r0.matrices.stays).getData()).stream()
            .filter(value -> value.subtract(r0.value()).abs() <= 1e-7 * r0.value())
            .count();
    if (r0.value() == 0 || leading > 1) {
      throw new NoAnswerException(
          "R0 = "
              + Numbers.format(r0.value())
              + " has no sensitivity indices here: "
              + (r0.value() == 0
                  ? "a relative change of 0 is undefined"
                  : "two separate chains of infection tie for it, so it has a corner")
              + ". Change a transmission rate slightly.");
    }
    right = perronVector(f, r0.matrices.transitions);
    left = perronVector(f.transpose(), r0.matrices.transitions.transpose());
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
    double[] shift = shiftOfDiseaseFreeState(values);
    Map<String, Dual<Dual<Double>>> inputs = new HashMap<>();
    values.forEach((key, dual) -> inputs.put(key, BY_INFECTED.fixed(dual)));
    for (int i = 0; i < shift.length; i++) {
      int k = Arrays.binarySearch(r0.infections.infected, i);
      inputs.put(
          model.compartments().get(i),
          new Dual<>(
              new Dual<>(r0.diseaseFree.state[i], shift[i] == 0 ? null : shift[i]),
              k < 0 ? null : BY_PARAMETER.fixed(right[k])));
    }
    List<Dual<Double>> products =
        r0
            .infections
            .split
            .evaluate(BY_INFECTED, key -> Objects.requireNonNull(inputs.get(key)))
            .stream()
            .map(BY_INFECTED::slope)
            .toList();
    double index =
        relativeChange(products.subList(0, left.length))
            - relativeChange(products.subList(left.length, 2 * left.length));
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

  private double relativeChange(List<Dual<Double>> product) {
    return Numbers.dot(left, product.stream().mapToDouble(BY_PARAMETER::slope).toArray())
        / Numbers.dot(left, product.stream().mapToDouble(Dual::value).toArray());
  }

  /** By the implicit function theorem. */
  private double[] shiftOfDiseaseFreeState(Map<String, Dual<Double>> values) {
    DiseaseFree rest = r0.diseaseFree;
    List<String> compartments = model.compartments();
    double[] push =
        model
            .equations()
            .evaluate(
                BY_PARAMETER,
                name ->
                    compartments.contains(name)
                        ? BY_PARAMETER.fixed(r0.diseaseFree(name))
                        : Objects.requireNonNull(values.get(name)))
            .stream()
            .mapToDouble(rate -> -BY_PARAMETER.slope(rate))
            .toArray();
    double[] initial =
        compartments.stream()
            .mapToDouble(
                name ->
                    rest.inContinuum && model.infected().contains(name)
                        ? 0
                        : BY_PARAMETER.slope(Objects.requireNonNull(values.get(name))))
            .toArray();
    int[] healthy = rest.equations.unknowns;
    double[] moved =
        rest.inContinuum
            ? initial
            : DiseaseFree.withInfectedReturned(rest.lawsOfModel, healthy, initial);
    rest.equations.laws.forEach(law -> push[law.own] = Numbers.dot(law.weights, moved));
    double[] solved =
        Matrices.solve(rest.equations.jacobian(rest.state), Numbers.pick(push, healthy))
            .orElseThrow(
                () ->
                    new NoAnswerException(
                        "The disease-free state does not move smoothly with the parameters here, so"
                            + " R0 has no sensitivity indices. Use prcc instead."));
    double[] shift = new double[compartments.size()];
    IntStream.range(0, healthy.length).forEach(k -> shift[healthy[k]] = solved[k]);
    return shift;
  }

  /** Inverse iteration. */
  private double[] perronVector(RealMatrix f, RealMatrix v) {
    DecompositionSolver shifted =
        new LUDecomposition(v.scalarMultiply(r0.value() * (1 + 1e-10)).subtract(f), 1e-300)
            .getSolver();
    RealVector vector = new ArrayRealVector(f.getRowDimension(), 1);
    for (int iteration = 0; iteration < 6; iteration++) {
      vector = shifted.solve(iteration == 0 ? vector : v.operate(vector)).unitVector();
    }
    return vector.toArray();
  }

  @Override
  public String toString() {
    return "Sensitivity indices of R0: "
        + table().stream()
            .map(row -> row.getString(0) + " " + Numbers.format(row.getDouble(2)))
            .collect(Collectors.joining(", "));
  }
}
