package org.fracepi.analysis;

import java.util.List;
import java.util.stream.IntStream;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/** A state in which every rate is 0. It is the same at every order; its stability is not. */
public final class Equilibrium {
  private final Model model;
  private final double[] state;
  private final Stability stability;

  Equilibrium(Model model, double[] state, int neutralDirections, boolean inContinuum) {
    this.model = model;
    this.state = state;
    stability =
        new Stability(model, model.rates().jacobianAt(0, state), neutralDirections, inContinuum);
  }

  /**
   * Returns the value of a compartment, or of a formula such as "E + I".
   *
   * @throws IllegalArgumentException if the formula cannot be read in the model's names
   */
  public double at(String quantity) {
    int index = model.compartments().indexOf(quantity);
    return index >= 0
        ? state[index]
        : model.compile(List.of(model.formula(quantity))).at(0, state)[0];
  }

  /** Returns whether anyone is infected. */
  public boolean isEndemic() {
    return model.infected().stream().anyMatch(name -> at(name) > 0);
  }

  /**
   * Returns whether it is locally stable at the model's order.
   *
   * @throws NoAnswerException if the linearisation cannot decide
   */
  public boolean isStable() {
    if (stability.verdict() == Stability.Verdict.UNDECIDED) {
      throw new NoAnswerException(stability.explanation());
    }
    return stability.verdict() == Stability.Verdict.STABLE;
  }

  /**
   * Returns the common order below which it is stable: 0 if it is stable at none, above 1 if at
   * all.
   *
   * @throws NoAnswerException if the linearisation cannot decide
   */
  public double criticalOrder() {
    return stability.criticalOrder();
  }

  /** Returns the eigenvalues and what they say. */
  public Stability stability() {
    return stability;
  }

  /** Returns the model that rests here. */
  public Model model() {
    return model;
  }

  boolean isNear(double[] other) {
    return IntStream.range(0, state.length)
        .allMatch(i -> Math.abs(state[i] - other[i]) <= 1e-7 * Math.max(state[i], other[i]));
  }

  @Override
  public String toString() {
    return (isEndemic() ? "Endemic" : "Disease-free")
        + " ("
        + Suggestions.list(
            model.compartments().stream()
                .map(name -> name + " = " + Numbers.format(at(name), 7))
                .toList())
        + "). "
        + stability.explanation();
  }
}
