package org.fracepi.analysis.internal.equilibrium;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.fracepi.model.Model;
import org.fracepi.support.Numbers;
import org.fracepi.support.Parallel;

/**
 * Endemic states by Newton's iteration, from where the ordinary model settles and from seeded
 * random states. It takes any rates, but may miss states. Each start costs up to 60 linear solves.
 */
public final class NewtonSearch {
  private static final int STARTS = 150;

  private NewtonSearch() {}

  /**
   * Returns the state that each start leads to, if endemic, so that a state may come many times.
   */
  public static List<double[]> endemicStates(Model model, List<Conservation.Law> laws) {
    int size = model.compartments().size();
    RestEquations equations =
        new RestEquations(model, IntStream.range(0, size).toArray(), laws, model.initialState());
    List<double[]> starts =
        new ArrayList<>(equations.settle(model.initialState()).stream().toList());
    double scale =
        Math.max(Conservation.scale(model), starts.isEmpty() ? 0 : Numbers.largest(starts.get(0)));
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < (size > 50 ? 8 : STARTS); k++) {
      double decades = 1 + k % 6;
      starts.add(random.doubles(size).map(u -> scale * Math.pow(10, -decades * u)).toArray());
    }
    int[] infected = DiseaseFree.infected(model);
    return Parallel.map("Seeking equilibria", starts.size(), k -> equations.solve(starts.get(k)))
        .stream()
        .flatMap(Optional::stream)
        .filter(state -> Numbers.largest(Numbers.pick(state, infected)) > 1e-11 * scale)
        .toList();
  }
}
