package org.fracepi.analysis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.fracepi.analysis.internal.nextgeneration.NewInfections;
import org.fracepi.analysis.internal.nextgeneration.Secants;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/**
 * The effective reproduction number along a run: the spectral radius of F·V⁻¹, with F and V taken
 * per infected person at each moment. For SIR that is β·S/(γ·N).
 */
public final class EffectiveR {
  private final Trajectory run;
  private final NewInfections infections;
  private final Map<String, Double> values;

  /**
   * Follows a run. Rates may depend on time.
   *
   * @throws NoAnswerException if the model has no infected compartments or no new infections
   */
  public EffectiveR(Trajectory run) {
    this.run = run;
    infections = new NewInfections(run.model());
    values = run.model().valuesIn(Arithmetic.REAL, Map.of());
  }

  /** Returns the run that is followed. */
  public Trajectory run() {
    return run;
  }

  /**
   * Returns the effective reproduction number at a time.
   *
   * @throws IllegalArgumentException if the time lies outside the run
   * @throws NoAnswerException if the next-generation method does not apply then
   */
  public double at(double t) {
    Model model = run.model();
    double[] state = run.solution().at(t);
    Map<String, Secants.Secant> inputs = new HashMap<>();
    values.forEach(
        (name, value) -> inputs.put(name, Secants.fixed(name.equals(Expr.TIME) ? t : value)));
    return infections.matrices(
            column -> {
              for (int i = 0; i < state.length; i++) {
                double now = Math.max(0, state[i]);
                boolean infected = Arrays.binarySearch(infections.infected, i) >= 0;
                inputs.put(
                    model.compartments().get(i),
                    new Secants.Secant(infected ? 0 : now, now, i == column ? 1 : 0));
              }
              return infections
                  .split
                  .evaluate(new Secants(), name -> Objects.requireNonNull(inputs.get(name)))
                  .stream()
                  .mapToDouble(Secants.Secant::slope)
                  .toArray();
            })
        .radius;
  }

  @Override
  public String toString() {
    return "Effective reproduction number: "
        + Numbers.format(at(0))
        + " at the start, "
        + Numbers.format(at(run.end()))
        + " at t = "
        + Numbers.format(run.end());
  }
}
