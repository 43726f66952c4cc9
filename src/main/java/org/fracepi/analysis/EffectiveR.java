package org.fracepi.analysis;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import org.fracepi.analysis.internal.nextgeneration.NewInfections;
import org.fracepi.analysis.internal.nextgeneration.NextGeneration;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/**
 * The effective reproduction number along a run: the spectral radius of F·V⁻¹, with F and V taken
 * per infected person at each moment. For SIR that is β·S/(γ·N).
 */
public final class EffectiveR {
  private final Trajectory run;

  /** By the time at which each piece of the run ends. */
  private final NavigableMap<Double, DoubleFunction<NextGeneration>> matrices = new TreeMap<>();

  /**
   * Follows a run. Rates may depend on time, and on the past.
   *
   * @throws NoAnswerException if the model has no infected compartments or no new infections, or a
   *     compartment off the infected line carries the infection
   */
  public EffectiveR(Trajectory run) {
    this.run = run;
    run.pieces()
        .forEach(
            (end, model) -> matrices.put(end, new NewInfections(model).along(run.solution()::at)));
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
    try {
      return matrices.ceilingEntry(t < run.end() ? t : run.end()).getValue().apply(t).radius;
    } catch (NoAnswerException none) {
      throw new NoAnswerException("At t = " + Numbers.format(t) + ": " + none.getMessage());
    }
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
