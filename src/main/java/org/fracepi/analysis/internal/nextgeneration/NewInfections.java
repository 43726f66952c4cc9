package org.fracepi.analysis.internal.nextgeneration;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.analysis.internal.equilibrium.DiseaseFree;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Suggestions;

/** Splits the infected compartments' rates into new infections and all other changes. */
public final class NewInfections {
  /** The flows, or terms, that count as new infections. */
  public final List<Flow> flows;

  /** For each infected compartment its new infections; then, for each, its other net losses. */
  public final Formulas split;

  /** The places of the infected compartments. */
  public final int[] infected;

  private final Model model;

  /**
   * Splits a model's rates.
   *
   * @throws NoAnswerException if it has no infected compartments or no new infections
   */
  public NewInfections(Model model) {
    this.model = model;
    infected = DiseaseFree.infected(model);
    Set<String> healthy = new HashSet<>(model.compartments());
    model.infected().forEach(healthy::remove);
    flows =
        model.transfers().stream()
            .filter(flow -> model.infected().contains(flow.to()))
            .filter(
                flow ->
                    model.hasEquation(flow.to())
                        ? !Collections.disjoint(flow.rate().names(), healthy)
                        : healthy.contains(flow.from()))
            .toList();
    if (flows.isEmpty()) {
      throw new NoAnswerException(
          "The model has no new infections: nothing flows from an uninfected compartment into "
              + Suggestions.list(model.infected())
              + ". Check the infected line, and write the susceptibles as a compartment of their"
              + " own.");
    }
    List<Expr> gains =
        model.infected().stream()
            .map(
                name ->
                    Expr.sum(
                        flows.stream()
                            .filter(flow -> flow.to().equals(name))
                            .map(Flow::rate)
                            .toList()))
            .toList();
    Stream<Expr> losses =
        IntStream.range(0, infected.length)
            .mapToObj(
                k ->
                    Expr.sum(
                        List.of(
                            gains.get(k),
                            Expr.call(
                                Operator.NEGATE, model.equations().results().get(infected[k])))));
    split = model.equations().with(Stream.concat(gains.stream(), losses).toList());
  }

  /**
   * Returns F and V, given each column as the slopes of {@link #split}.
   *
   * @throws NoAnswerException if they break the method's conditions
   */
  public NextGeneration matrices(IntFunction<double[]> columnOf) {
    int size = infected.length;
    double[][] f = new double[size][size];
    double[][] v = new double[size][size];
    for (int j = 0; j < size; j++) {
      double[] column = columnOf.apply(infected[j]);
      for (int i = 0; i < size; i++) {
        f[i][j] = column[i];
        v[i][j] = Math.abs(column[size + i]) <= 1e-14 * Math.abs(column[i]) ? 0 : column[size + i];
      }
    }
    return new NextGeneration(model.infected(), f, v);
  }

  /**
   * Returns F and V at a disease-free state.
   *
   * @throws NoAnswerException if they break the method's conditions
   */
  public NextGeneration at(double[] diseaseFree) {
    double[][] jacobian = model.compile(split.results()).jacobianAt(0, diseaseFree);
    return matrices(j -> Arrays.stream(jacobian).mapToDouble(row -> row[j]).toArray());
  }
}
