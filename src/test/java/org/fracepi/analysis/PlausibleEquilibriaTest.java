package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.fracepi.FracEpi.equilibria;
import static org.fracepi.FracEpi.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fracepi.analysis.internal.equilibrium.Counters;
import org.fracepi.model.Model;
import org.fracepi.solver.Solution;
import org.fracepi.solver.SolverException;
import org.fracepi.solver.internal.Solvers;
import org.fracepi.support.Numbers;

/** Equilibria of generated models, against closed forms and long runs. */
class PlausibleEquilibriaTest {
  @Property(seed = "21", tries = 40)
  void statesAreAtRestInAnyUnitAndHoldTheLimitOfARun(@ForAll long seed) {
    PlausibleModel drawn = PlausibleModel.of(seed);
    Model model = model(seed % 3 == 0 ? drawn.flows() : drawn.equations());
    Equilibria all = equilibria(model);
    drawn
        .diseaseFree()
        .forEach(
            (name, value) ->
                assertThat(all.diseaseFree().at(name)).isCloseTo(value, withinPercentage(1e-7)));
    if (Math.abs(drawn.r0() - 1) > 1e-6) {
      assertThat(all.diseaseFree().isStable()).isEqualTo(drawn.r0() < 1);
    }
    all.forEach(PlausibleEquilibriaTest::isAtRest);
    holdsTheLimitOfARun(all);

    double unit = List.of(365.25, 1 / 24.0, 1e-7, 1e6).get(Math.floorMod(seed, 4));
    Map<String, Double> rescaled = new HashMap<>();
    drawn.rates.forEach(name -> rescaled.put(name, unit * model.value(name)));
    Equilibria other = equilibria(model.with(rescaled));
    assertThat(other).hasSameSizeAs(all);
    for (int k = 0; k < all.size(); k++) {
      assertThat(isSame(all.get(k), other.get(k)::at, 1e-8)).isTrue();
      assertThat(other.get(k).stability().verdict()).isEqualTo(all.get(k).stability().verdict());
    }
  }

  private static void isAtRest(Equilibrium rest) {
    Model model = rest.model();
    double[] state =
        model.compartments().stream()
            .mapToDouble(name -> rest.counters().contains(name) ? 0 : rest.at(name))
            .toArray();
    double[] rates = model.rates().at(0, state);
    double[][] jacobian = model.rates().jacobianAt(0, state);
    for (int i = 0; i < state.length; i++) {
      if (!rest.counters().contains(model.compartments().get(i))) {
        assertThat(Math.abs(rates[i]))
            .isLessThanOrEqualTo(1e-11 * Numbers.largest(jacobian[i]) * Numbers.largest(state));
      }
    }
  }

  /** A run that still moves, or whose hosts died out, shows nothing. */
  private static void holdsTheLimitOfARun(Equilibria all) {
    Model model = all.model();
    double end = 2e6;
    Solution run;
    try {
      run = Solvers.trial(1e-6, 1500).solve(model.problem(end), end);
    } catch (SolverException keepsMoving) {
      return;
    }
    ToDoubleFunction<String> last = name -> run.at(model.indexOf(name), end);
    List<Integer> counters = Arrays.stream(Counters.of(model)).boxed().toList();
    boolean settled =
        IntStream.range(0, run.size())
            .allMatch(
                i ->
                    counters.contains(i)
                        || (run.at(i, end) > -1e-9 * run.at(0, 0)
                            && Math.abs(run.at(i, end) - run.at(i, 0.83 * end))
                                < 1e-7 * (run.extremes(i)[1] + 1e-300)));
    if (settled && last.applyAsDouble("S") > 1e-6 * model.value("S")) {
      assertThat(all).as(model.toString()).anyMatch(state -> isSame(state, last, 1e-4));
    }
  }

  private static boolean isSame(Equilibrium state, ToDoubleFunction<String> other, double share) {
    List<String> names = state.model().compartments();
    List<String> counters = Arrays.stream(Counters.of(state.model())).mapToObj(names::get).toList();
    return names.stream()
        .filter(name -> !counters.contains(name))
        .allMatch(
            name ->
                Math.abs(state.at(name) - other.applyAsDouble(name))
                    <= share * (state.at(name) + 0.01 * state.at("S")));
  }
}
