package org.fracepi.analysis;

import java.util.stream.IntStream;
import org.fracepi.analysis.internal.equilibrium.Conservation;
import org.fracepi.analysis.internal.stability.Memory;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;

/** What each kind of derivative means for stability. No other analysis reads the kind. */
final class StabilityCriterion {
  private final Model model;
  private final Derivative derivative;

  StabilityCriterion(Model model) {
    this.model = model;
    derivative = model.derivative();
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
    return switch (derivative.kind()) {
      case CAPUTO -> true;
      case CAPUTO_FABRIZIO, ATANGANA_BALEANU -> false;
      case FRACTAL_FRACTIONAL -> derivative.dimension() == 1;
    };
  }

  /** Whether the rates carry a power of t, so that the equations change as time goes on. */
  boolean isFractal() {
    return switch (derivative.kind()) {
      case CAPUTO, CAPUTO_FABRIZIO, ATANGANA_BALEANU -> false;
      case FRACTAL_FRACTIONAL -> derivative.dimension() != 1;
    };
  }

  /** At order 1 a fractal factor only changes the clock, unless a delay keeps the old one. */
  boolean exists(boolean delayed) {
    return !isFractal() || (hasOneOrder() && order() == 1 && !delayed);
  }

  /** The integral equation of the compartment at a place. */
  Memory memory(int place) {
    String name = model.compartments().get(place);
    double order = derivative.order(name);
    return switch (derivative.kind()) {
      case CAPUTO, FRACTAL_FRACTIONAL -> new Memory(order, 0, 1);
      case CAPUTO_FABRIZIO -> normalised(1, order, derivative.normalisation(name));
      case ATANGANA_BALEANU -> normalised(order, order, derivative.normalisation(name));
    };
  }

  /** Whether the members of a total share one equation, without which it is not conserved. */
  boolean conserves(Conservation.Law law) {
    Memory own = memory(law.own);
    return hasOneOrder()
        || IntStream.range(0, law.weights.length)
            .allMatch(i -> law.weights[i] == 0 || memory(i).equals(own));
  }

  /**
   * How much of what is in transit along a delay stays missing from a total for good. Below order 1
   * a power-law memory gives it all back. NaN where that is not known.
   */
  double inTransit(Conservation.Law law) {
    Memory memory = memory(law.own);
    return memory.power() < 1 ? 0 : isFractal() ? Double.NaN : memory.lasting();
  }

  private static Memory normalised(double power, double order, double normalisation) {
    return new Memory(power, (1 - order) / normalisation, order / normalisation);
  }
}
