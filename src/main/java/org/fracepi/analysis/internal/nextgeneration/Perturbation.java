package org.fracepi.analysis.internal.nextgeneration;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.expression.Duals;
import org.fracepi.expression.Duals.Dual;
import org.fracepi.expression.internal.compile.Gradient;
import org.fracepi.expression.internal.compile.Gradient.Value;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.linear.Matrices;

/**
 * The derivatives of log R0 by every value at once: eigenvalue perturbation, with the shift of the
 * disease-free state from the implicit function theorem. It costs two walks over the rates and one
 * linear solve, however many parameters there are.
 */
public final class Perturbation {

  /** By each name in the rates and each initial value, with all other names held. */
  private final Map<String, Double> byName = new HashMap<>();

  private final Model model;
  private final Map<String, Double> values;

  /**
   * Differentiates an R0 that is not 0 and has no tie.
   *
   * @throws NoAnswerException if the disease-free state does not move smoothly
   */
  public Perturbation(
      Model model, NewInfections infections, DiseaseFree rest, NextGeneration matrices) {
    this.model = model;
    values = infections.counted.values;
    Gradient gradient = new Gradient();
    Map<String, Value> inputs = new HashMap<>();
    List<String> compartments = model.compartments();
    Value[] state = new Value[compartments.size()];
    for (int i = 0; i < state.length; i++) {
      state[i] = gradient.constant(rest.state[i]);
      inputs.put(compartments.get(i), state[i]);
    }
    Function<String, Value> input =
        name ->
            inputs.computeIfAbsent(
                name,
                key ->
                    gradient.constant(Objects.requireNonNull(infections.counted.values.get(key))));
    double[][] vectors = matrices.rightAndLeft();
    Map<String, Value> direction = new HashMap<>();
    for (int k = 0; k < vectors[0].length; k++) {
      direction.put(model.infected().get(k), gradient.constant(vectors[0][k]));
    }
    Duals<Value> duals = new Duals<>(gradient);
    List<Value> products =
        infections
            .counted
            .formulas()
            .evaluate(duals, name -> new Dual<>(input.apply(name), direction.get(name)))
            .stream()
            .map(duals::slope)
            .toList();
    // log R0 is log(left·F·right) − log(left·V·right).
    double[] direct = gradient.weights();
    int size = vectors[1].length;
    weigh(direct, products.subList(0, size), vectors[1], 1);
    weigh(direct, products.subList(size, 2 * size), vectors[1], -1);
    gradient.propagate(direct);

    double[] byEquation = byEquation(rest, direct, state);
    double[] byTotal =
        rest.equations.laws.stream().mapToDouble(law -> byEquation[law.own]).toArray();
    rest.equations.laws.forEach(law -> byEquation[law.own] = 0);
    List<Value> rates = model.equations().evaluate(gradient, input);
    double[] shifted = gradient.weights();
    for (int i = 0; i < state.length; i++) {
      shifted[rates.get(i).place()] -= byEquation[i];
    }
    gradient.propagate(shifted);
    compartments.forEach(inputs::remove);
    inputs.forEach(
        (name, value) ->
            byName.put(
                name,
                shifted[value.place()]
                    + (value.place() < direct.length ? direct[value.place()] : 0)));
    addInitialValues(rest, byTotal);
  }

  private static void weigh(double[] weights, List<Value> products, double[] left, int sign) {
    double total = Numbers.dot(left, products.stream().mapToDouble(Value::number).toArray());
    for (int i = 0; i < left.length; i++) {
      weights[products.get(i).place()] += sign * left[i] / total;
    }
  }

  /** The derivatives by the right side of each equation of the disease-free state. */
  private static double[] byEquation(DiseaseFree rest, double[] direct, Value[] state) {
    int[] healthy = rest.equations.unknowns;
    double[][] jacobian = rest.equations.jacobian(rest.state);
    double[][] transposed = new double[healthy.length][healthy.length];
    double[] byState = new double[healthy.length];
    for (int i = 0; i < healthy.length; i++) {
      byState[i] = direct[state[healthy[i]].place()];
      for (int j = 0; j < healthy.length; j++) {
        transposed[i][j] = jacobian[j][i];
      }
    }
    double[] solved =
        Matrices.solve(transposed, byState)
            .orElseThrow(
                () ->
                    new NoAnswerException(
                        "The disease-free state does not move smoothly with the parameters here, so"
                            + " R0 has no sensitivity indices. Use prcc instead."));
    double[] all = new double[state.length];
    for (int i = 0; i < healthy.length; i++) {
      all[healthy[i]] = solved[i];
    }
    return all;
  }

  /**
   * Returns the derivative of log R0 by each of some values, with the others among them held. All
   * that is computed from them follows.
   */
  public double[] by(List<String> names) {
    Gradient gradient = new Gradient();
    Map<String, Value> inputs = new HashMap<>();
    names.forEach(
        name -> inputs.put(name, gradient.constant(Objects.requireNonNull(values.get(name)))));
    Map<String, Value> all = model.valuesIn(gradient, inputs);
    double[] weights = gradient.weights();
    byName.forEach(
        (name, slope) -> weights[Objects.requireNonNull(all.get(name)).place()] += slope);
    gradient.propagate(weights);
    return names.stream()
        .mapToDouble(name -> weights[Objects.requireNonNull(inputs.get(name)).place()])
        .toArray();
  }

  /** Initial values matter through the conserved totals alone. */
  private void addInitialValues(DiseaseFree rest, double[] byTotal) {
    int size = model.compartments().size();
    double[] byStart = new double[size];
    for (int k = 0; k < byTotal.length; k++) {
      Matrices.subtract(byStart, -byTotal[k], rest.equations.laws.get(k).weights, 0, size);
    }
    double[] byInitial = rest.byInitialValues(byStart);
    for (int i = 0; i < size; i++) {
      byName.put(model.compartments().get(i), byInitial[i]);
    }
  }
}
