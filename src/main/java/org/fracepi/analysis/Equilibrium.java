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

  /** The value of a compartment, or of a formula such as "E + I". */
  public double at(String quantity) {
    int index = model.compartments().indexOf(quantity);
    return index >= 0
        ? state[index]
        : model.compile(List.of(model.formula(quantity))).at(0, state)[0];
  }

  /** Whether anyone is infected. */
  public boolean isEndemic() {
    return model.infected().stream().anyMatch(name -> at(name) > 0);
  }

  /** Whether it is locally stable at the model's order. Says why if that cannot be decided. */
  public boolean isStable() {
    if (stability.verdict() == Stability.Verdict.UNDECIDED) {
      throw new NoAnswerException(stability.explanation());
    }
    return stability.verdict() == Stability.Verdict.STABLE;
  }

  /** It is stable at common orders below this one: 0 if at none, above 1 if at all. */
  public double criticalOrder() {
    return stability.criticalOrder();
  }

  /** The eigenvalues and what they say. */
  public Stability stability() {
    return stability;
  }

  /** The model. */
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
