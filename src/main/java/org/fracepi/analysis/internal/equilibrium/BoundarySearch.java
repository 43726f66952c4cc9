package org.fracepi.analysis.internal.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.fracepi.expression.internal.algebra.NoExactAnswerException;
import org.fracepi.model.Model;
import org.fracepi.model.internal.structure.DelayedConservation;
import org.fracepi.model.internal.structure.Totals;
import org.fracepi.support.Interrupts;
import org.fracepi.support.internal.linear.Matrices;

/**
 * The states at rest in which nobody is infected, such as extinction: all of them by exact algebra,
 * or else those that Newton's iteration finds from seeded states with some compartments empty.
 *
 * @param states each makes every rate vanish, and may come many times
 * @param obstacle why some may be missing; empty if none is
 */
public record BoundarySearch(List<double[]> states, String obstacle) {
  private static final int STARTS = 200;

  /** Above this size the number of starts falls with its square. */
  private static final double SMALL = 16;

  /** Searches among the states that have the model's conserved totals. */
  public static BoundarySearch of(Model model, Totals totals) {
    Totals atRest = DelayedConservation.atRest(model, totals, DelayedConservation.Infection.ENDS);
    RestEquations equations = new RestEquations(model, atRest, model.initialState());
    try {
      List<double[]> exact = ExactSearch.states(model, atRest, false);
      if (!exact.stream().allMatch(equations::rests)) {
        throw new NoExactAnswerException("the rates do not vanish at a state that algebra gave");
      }
      return new BoundarySearch(exact, "");
    } catch (NoExactAnswerException inexact) {
      return new BoundarySearch(byNewton(model, equations), String.valueOf(inexact.getMessage()));
    }
  }

  private static List<double[]> byNewton(Model model, RestEquations equations) {
    int[] infected = DiseaseFree.infected(model);
    int size = model.compartments().size();
    double scale = Samples.scale(model);
    SplittableRandom random = new SplittableRandom(1);
    List<double[]> found = new ArrayList<>();
    for (int k = 0; k < 1 + STARTS * Math.min(1, Math.pow(SMALL / size, 2)); k++) {
      Interrupts.check();
      double occupied = k == 0 ? 0 : random.nextDouble(0.3, 1);
      double[] start =
          random
              .doubles(size)
              .map(u -> u < occupied ? scale * Math.pow(10, random.nextDouble(-3, 1.5)) : 0)
              .toArray();
      Arrays.stream(infected).forEach(i -> start[i] = 0);
      equations
          .solve(start)
          .filter(state -> Arrays.stream(infected).allMatch(i -> state[i] == 0))
          .filter(state -> Matrices.isFinite(model.rates().at(0, state)) && equations.rests(state))
          .ifPresent(found::add);
    }
    return found;
  }
}
