package org.fracepi.analysis;

import java.util.stream.IntStream;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Totals;
import org.fracepi.solver.internal.Coefficients;
import org.fracepi.solver.internal.IntegralForm;

/** What a model's derivative means for stability. No other analysis reads the derivative. */
final class StabilityCriterion {
  private final Model model;
  private final Derivative derivative;
  private final IntegralForm form;

  StabilityCriterion(Model model) {
    this.model = model;
    derivative = model.derivative();
    form = derivative.form();
  }

  double order() {
    return derivative.order();
  }

  boolean hasOneOrder() {
    return derivative.hasOneOrder();
  }

  Derivative.Kind kind() {
    return derivative.kind();
  }

  /** Whether the equations are Caputo's, whatever the derivative is called. */
  boolean isCaputo() {
    return form.isCaputo();
  }

  /** Whether the rates carry a power of t, so that the equations change as time goes on. */
  boolean isFractal() {
    return form.dimension() != 1;
  }

  /** At order 1 a fractal factor only changes the clock, unless a delay keeps the old one. */
  boolean exists(boolean delayed) {
    return !isFractal() || (hasOneOrder() && order() == 1 && !delayed);
  }

  /** The integral equation of the compartment at a place. */
  Coefficients memory(int place) {
    return form.at(derivative.order(model.compartments().get(place)));
  }

  /** Whether the members of a total share one equation, without which it is not conserved. */
  boolean conserves(Totals.Law law) {
    Coefficients own = memory(law.own);
    return hasOneOrder()
        || IntStream.range(0, law.weights.length)
            .allMatch(i -> law.weights[i] == 0 || memory(i).equals(own));
  }
}
