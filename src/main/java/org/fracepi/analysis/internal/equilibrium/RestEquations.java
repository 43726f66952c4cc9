package org.fracepi.analysis.internal.equilibrium;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.util.MathArrays;
import org.fracepi.analysis.internal.Matrices;
import org.fracepi.expression.Compiled;
import org.fracepi.model.Model;
import org.fracepi.solver.Problem;
import org.fracepi.solver.Rates;
import org.fracepi.solver.internal.Solvers;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/**
 * The equations of a state at rest, for some of the compartments: their rates are 0, and conserved
 * totals keep the values that they have in a reference state.
 */
public final class RestEquations {

  /** The places of the compartments that are solved for. */
  public final int[] unknowns;

  /** The conserved totals, each of which replaces one rate's equation. */
  public final List<Conservation.Law> laws;

  private final Compiled.Bound rates;
  private final double[] reference;
  private final double scale;

  RestEquations(Model model, int[] unknowns, List<Conservation.Law> laws, double[] reference) {
    this.unknowns = unknowns;
    this.laws = laws;
    this.reference = reference;
    rates = model.rates();
    scale = Conservation.scale(model);
  }

  /** Returns the Jacobian of the equations by the unknowns. */
  public double[][] jacobian(double[] state) {
    double[][] jacobian = rates.jacobianAt(0, state);
    laws.forEach(law -> jacobian[law.own] = law.weights);
    return Matrices.part(jacobian, unknowns, unknowns);
  }

  /** Newton's iteration, kept from going negative. Empty if it finds no state at rest. */
  Optional<double[]> solve(double[] guess) {
    double[] state = guess.clone();
    for (int iteration = 0; iteration < 60; iteration++) {
      Interrupts.check();
      double[] residual = rates.at(0, state);
      laws.forEach(
          law ->
              residual[law.own] =
                  Numbers.dot(law.weights, MathArrays.ebeSubtract(state, reference)));
      Optional<double[]> step = Matrices.solve(jacobian(state), Numbers.pick(residual, unknowns));
      if (step.isEmpty()) {
        break;
      }
      boolean settled = true;
      double tiny = 1e-15 * Math.max(scale, Numbers.largest(state));
      for (int k = 0; k < unknowns.length; k++) {
        double next = state[unknowns[k]] - step.get()[k];
        settled &= Math.abs(step.get()[k]) <= 1e-10 * Math.abs(next) + tiny;
        state[unknowns[k]] =
            Math.abs(next) <= tiny ? 0 : next > 0 ? next : 0.01 * state[unknowns[k]];
      }
      if (settled) {
        return Optional.of(state);
      }
    }
    return Optional.of(guess).filter(this::isAtRest);
  }

  /** Where the ordinary model ends up from a state, if it can be followed for that long. */
  Optional<double[]> settle(double[] start) {
    double end = 1e7;
    int[] budget = {200_000};
    Rates bounded =
        (t, state, rate) -> {
          if (budget[0]-- < 0) {
            throw new NoAnswerException("It keeps moving.");
          }
          double[] all = rates.at(0, state);
          Arrays.fill(rate, 0);
          Arrays.stream(unknowns).forEach(i -> rate[i] = all[i]);
        };
    try {
      double[] last =
          Solvers.standard(1e-6)
              .solve(Problem.of(bounded, 1, start).withLongestStep(end), end)
              .at(end);
      return Optional.of(
          Arrays.stream(last).map(value -> value < 1e-14 * scale ? 0 : value).toArray());
    } catch (NoAnswerException neverSettles) {
      return Optional.empty();
    }
  }

  /** For states in a continuum, where Newton's matrix is singular. */
  private boolean isAtRest(double[] state) {
    return Numbers.largest(Numbers.pick(rates.at(0, state), unknowns)) <= 1e-18 * scale
        && laws.stream()
            .allMatch(
                law ->
                    Math.abs(Numbers.dot(law.weights, MathArrays.ebeSubtract(state, reference)))
                        <= 1e-9 * scale);
  }
}
