package org.fracepi.analysis.internal.equilibrium;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.fracepi.expression.Compiled;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.Totals;
import org.fracepi.support.Numbers;
import org.fracepi.support.internal.linear.Lu;
import org.fracepi.support.internal.linear.Matrices;

/**
 * The equations of a state at rest, for some of the compartments: their rates are 0, and conserved
 * totals keep the values that they have in a reference state. No test here has a unit of time.
 */
public final class RestEquations {
  private static final int MOST_ITERATIONS = 60;

  /** The share by which the values of a state at rest may be off. */
  private static final double ACCURACY = 1e-9;

  /** The places of the compartments that are solved for. */
  public final int[] unknowns;

  /** The conserved totals, each of which replaces one rate's equation. */
  public final List<Totals.Law> laws;

  private final Model model;
  private final Compiled.Bound rates;
  private final double[] reference;
  private final double scale;

  /** Takes the state whose totals are to be kept. */
  public RestEquations(Model model, Totals totals, double[] reference) {
    unknowns = totals.kept;
    laws = totals.laws;
    this.reference = reference.clone();
    this.model = model;
    rates = model.rates();
    scale = Numbers.largest(Numbers.pick(model.initialState(), unknowns));
  }

  /** Returns the Jacobian of the equations by the unknowns. */
  public double[][] jacobian(double[] state) {
    double[][] jacobian = rates.jacobianAt(0, state);
    laws.forEach(law -> jacobian[law.own] = law.weights);
    return unknowns.length == state.length && laws.isEmpty()
        ? jacobian
        : Matrices.part(jacobian, unknowns, unknowns);
  }

  /** Returns the state that Newton's iteration leads to, kept from going negative, if any. */
  public Optional<double[]> solve(double[] guess) {
    return solve(guess, MOST_ITERATIONS);
  }

  /** Gives up after some iterations, each of which costs a Jacobian and its elimination. */
  Optional<double[]> solve(double[] guess, int iterations) {
    double[] state = guess.clone();
    double last = Double.POSITIVE_INFINITY;
    for (int iteration = 0; iteration < iterations; iteration++) {
      Optional<double[]> step = Lu.of(jacobian(state)).map(lu -> lu.solve(residual(state)));
      if (step.isEmpty() || !Matrices.isFinite(step.get())) {
        break;
      }
      boolean settled = true;
      double tiny = tiny(state);
      for (int k = 0; k < unknowns.length; k++) {
        double next = state[unknowns[k]] - step.get()[k];
        settled &= Math.abs(step.get()[k]) <= 1e-10 * Math.abs(next) + tiny;
        state[unknowns[k]] =
            Math.abs(next) <= tiny ? 0 : next > 0 ? next : 0.01 * state[unknowns[k]];
      }
      if (settled) {
        return Optional.of(state);
      }
      double moved = Numbers.largest(step.get());
      if (moved > last / 2 && moved < 1e6 * tiny) {
        double[] cleaned = Arrays.stream(state).map(y -> y < 10 * moved ? 0 : y).toArray();
        if (isLostInRounding(cleaned)) {
          return Optional.of(cleaned);
        }
      }
      last = moved;
    }
    return Optional.of(guess).filter(this::isSolution);
  }

  /** The left sides of the equations, by the unknowns. */
  double[] residual(double[] state) {
    double[] residual = rates.at(0, state);
    double[] moved = MathArrays.ebeSubtract(state, reference);
    laws.forEach(law -> residual[law.own] = Numbers.dot(law.weights, moved) - law.gain);
    return Numbers.pick(residual, unknowns);
  }

  /** For each unknown, whether its equation is its rate and not a total. */
  boolean[] hasRate() {
    boolean[] hasRate = new boolean[unknowns.length];
    Arrays.fill(hasRate, true);
    laws.forEach(law -> hasRate[Arrays.binarySearch(unknowns, law.own)] = false);
    return hasRate;
  }

  /** The value below which a compartment is lost in the rounding of the others. */
  double tiny(double[] state) {
    return 1e-15 * Math.max(scale, Numbers.largest(Numbers.pick(state, unknowns)));
  }

  /** Large terms that cancel, as in S − S·exp(−aI), keep the steps from shrinking any further. */
  private boolean isLostInRounding(double[] state) {
    boolean[] hasRate = hasRate();
    return IntStream.range(0, unknowns.length)
        .allMatch(k -> !hasRate[k] || Rounding.explains(model, unknowns[k], state));
  }

  /**
   * Returns whether a state is at rest by the definition, whatever found it: the rate of every
   * unknown vanishes, also where a conserved total took its place in the equations.
   */
  public boolean rests(double[] state) {
    double[] rate = rates.at(0, state);
    if (Arrays.stream(unknowns).allMatch(i -> rate[i] == 0)) {
      return true;
    }
    double[][] jacobian = rates.jacobianAt(0, state);
    double floor = 100 * tiny(state);
    double[] errors = Arrays.stream(state).map(value -> ACCURACY * value + floor).toArray();
    return Arrays.stream(unknowns)
        .allMatch(
            i ->
                Math.abs(rate[i]) <= effect(jacobian[i], errors)
                    || Rounding.explains(model, i, state));
  }

  /** Where Newton's matrix is singular, each equation must be lost in the rounding of its terms. */
  private boolean isSolution(double[] state) {
    double[] residual = residual(state);
    double[][] jacobian = jacobian(state);
    double[] values = Numbers.pick(state, unknowns);
    return IntStream.range(0, unknowns.length)
        .allMatch(i -> Math.abs(residual[i]) <= 1e-13 * effect(jacobian[i], values));
  }

  /** The most that errors of some sizes change a formula with these slopes. */
  private static double effect(double[] slopes, double[] errors) {
    double sum = 0;
    for (int j = 0; j < slopes.length; j++) {
      sum += Double.isFinite(slopes[j]) ? Math.abs(slopes[j] * errors[j]) : 0;
    }
    return sum;
  }
}
