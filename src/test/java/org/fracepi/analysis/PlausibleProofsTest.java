package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.fracepi.FracEpi.model;
import static org.fracepi.FracEpi.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.fracepi.expression.Compiled;
import org.fracepi.model.Model;
import org.fracepi.simulation.Trajectory;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/** What is derived for a generated model must hold along its runs. */
class PlausibleProofsTest {
  @Property(seed = "21", tries = 2)
  void runsObeyWhatIsProven(@ForAll long seed) {
    PlausibleModel drawn = PlausibleModel.of(seed);
    Model model = model(drawn.equations());
    Derivation derived = new Derivation(model);
    Trajectory run = simulate(model, 200);
    List<double[]> states =
        List.of(0.0, 1.0, 5.0, 20.0, 60.0, 200.0).stream()
            .map(t -> model.compartments().stream().mapToDouble(name -> run.at(name, t)).toArray())
            .toList();
    given(derived::lipschitz)
        .ifPresent(
            most ->
                states.forEach(
                    state -> {
                      double[][] jacobian = model.rates().jacobianAt(0, state);
                      for (int j = 0; j < state.length; j++) {
                        int column = j;
                        assertThat(
                                Arrays.stream(jacobian)
                                    .mapToDouble(row -> Math.abs(row[column]))
                                    .sum())
                            .as(drawn.toString())
                            .isLessThanOrEqualTo(most * (1 + 1e-6));
                      }
                    }));
    given(derived::lyapunov)
        .filter(function -> function.isProven() && drawn.r0() < 1)
        .ifPresent(function -> requireFalling(model, function, nearTheThreshold(model)));
    given(derived::endemicLyapunov)
        .filter(function -> function.isProven() && !restsOnATotal(function))
        .ifPresent(function -> requireFalling(model, function, states.subList(1, 4)));
  }

  /** The disease-free state with a few in one infected compartment, for each of those. */
  private static List<double[]> nearTheThreshold(Model model) {
    double[] rest = new Equilibria(model).diseaseFree().state;
    return model.infected().stream()
        .map(
            name -> {
              double[] state = Arrays.stream(rest).map(value -> value * (1 - 1e-6)).toArray();
              state[model.indexOf(name)] = 1e-7 * Numbers.largest(rest);
              return state;
            })
        .toList();
  }

  private static boolean restsOnATotal(LyapunovFunction function) {
    return function.steps().toString().contains("on the invariant set");
  }

  private static void requireFalling(Model model, Formula function, List<double[]> states) {
    Compiled.Bound compiled = model.compile(List.of(model.formula(function.toString())));
    for (double[] state : states) {
      double[] gradient = compiled.jacobianAt(0, state)[0];
      double[] rates = model.rates().at(0, state);
      assertThat(Numbers.dot(gradient, rates))
          .as(model.toString())
          .isLessThanOrEqualTo(1e-15 * Numbers.largest(gradient) * Numbers.largest(state));
    }
  }

  private static <T> Optional<T> given(Supplier<T> part) {
    try {
      return Optional.of(part.get());
    } catch (NoAnswerException withheld) {
      assertThat(withheld).hasMessageNotContaining("did not agree");
      return Optional.empty();
    }
  }
}
