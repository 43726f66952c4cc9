package org.fracepi.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.junit.jupiter.api.Test;

/**
 * Formulas of generated models, as text, against the numbers at values that they were not checked
 * at. It prints how often each part is given. To try more and larger models than is quick, set
 * -Dderivations=100 -Dcompartments=12.
 */
class DerivationPropertiesTest {
  private final Map<String, Integer> given = new TreeMap<>();

  @Test
  void noFormulaDisagreesWithTheNumbers() {
    int count = Integer.getInteger("derivations", 6);
    int largest = Integer.getInteger("compartments", 4);
    for (int seed = 0, tried = 0; tried < count; seed++) {
      PlausibleModel drawn = PlausibleModel.of(seed);
      Model model = Model.parse(seed % 2 == 0 ? drawn.flows() : drawn.equations());
      if (model.compartments().size() > largest) {
        continue;
      }
      tried++;
      Random random = new Random(seed);
      Map<String, Double> values = new HashMap<>();
      model.parameters().stream()
          .filter(name -> !model.isComputed(name))
          .forEach(name -> values.put(name, model.value(name) * random.nextDouble(0.6, 1)));
      compare(new Derivation(model), model.with(values));
      System.out.println("Of " + tried + " models: " + given);
    }
    assertThat(given.get("R0")).isGreaterThanOrEqualTo(count * 3 / 4);
    assertThat(given).containsKeys("endemic polynomial", "direction");
  }

  private void compare(Derivation d, Model other) {
    ReproductionNumber r0 = new ReproductionNumber(other);
    String sick = other.infected().get(0);
    String first = other.compartments().get(0);
    String beta =
        other.parameters().stream()
            .filter(name -> name.startsWith("beta"))
            .findFirst()
            .orElse(other.parameters().get(0));
    part("disease-free", () -> d.diseaseFree(first))
        .ifPresent(f -> agrees(f, other, r0.diseaseFree(first)));
    part("R0", d::r0).ifPresent(f -> agrees(f, other, r0.value()));
    part("index", () -> d.index(beta))
        .ifPresent(f -> agrees(f, other, new Sensitivity(other).index(beta)));
    part("threshold", () -> d.threshold(beta))
        .filter(f -> value(f, other) > 0)
        .ifPresent(f -> agrees(d.r0(), other.with(beta, value(f, other)), 1));
    double[][] jacobian = other.rates().jacobianAt(0, other.initialState());
    part("Jacobian", () -> d.jacobian(sick, first))
        .ifPresent(f -> agrees(f, other, jacobian[other.indexOf(sick)][0]));
    double[] rest = other.compartments().stream().mapToDouble(r0::diseaseFree).toArray();
    part("characteristic", d::characteristic)
        .ifPresent(c -> agrees(c.get(1), other, -trace(other, rest)));
    List<Equilibrium> endemic =
        new Equilibria(other).stream().filter(Equilibrium::isEndemic).toList();
    boolean single = endemic.size() == 1 && endemic.get(0).at(sick) > 0;
    part("endemic", () -> d.endemic(sick))
        .filter(f -> single && value(f, other) > 0)
        .ifPresent(f -> agrees(f, other, endemic.get(0).at(sick)));
    part("endemic polynomial", () -> d.endemicPolynomial(sick))
        .filter(c -> single)
        .ifPresent(c -> hasRoot(c, other, endemic.get(0).at(sick)));
    part("endemic characteristic", d::endemicCharacteristic)
        .filter(c -> single && value(d.endemic(sick), other) > 0)
        .ifPresent(c -> agrees(c.get(1), other, -trace(other, endemic.get(0).state)));
    part("direction", () -> d.direction(beta))
        .ifPresent(direction -> assertThat(direction.b().value()).isPositive());
  }

  private <T> Optional<T> part(String name, Supplier<T> derive) {
    try {
      T part = derive.get();
      given.merge(name, 1, Integer::sum);
      return Optional.of(part);
    } catch (NoAnswerException withheld) {
      String reason = withheld.getMessage();
      if (reason.contains("has no endemic state") || reason.contains("continuum")) {
        given.merge(name + " (does not exist)", 1, Integer::sum);
      }
      return Optional.empty();
    }
  }

  private static double trace(Model model, double[] state) {
    double[][] jacobian = model.rates().jacobianAt(0, state);
    double sum = 0;
    for (int i = 0; i < state.length; i++) {
      sum += jacobian[i][i];
    }
    return sum;
  }

  private static double value(Formula formula, Model model) {
    return model.compile(List.of(model.formula(formula.toString()))).at(0, model.initialState())[0];
  }

  private static void agrees(Formula formula, Model model, double expected) {
    assertThat(Math.abs(value(formula, model) - expected))
        .as(() -> formula + " in " + model)
        .isLessThanOrEqualTo(1e-6 * Math.abs(expected) + 1e-12);
  }

  private static void hasRoot(List<Formula> polynomial, Model model, double root) {
    double sum = 0;
    double size = 0;
    for (Formula coefficient : polynomial) {
      sum = sum * root + value(coefficient, model);
      size = size * root + Math.abs(value(coefficient, model));
    }
    assertThat(Math.abs(sum)).as(model::toString).isLessThanOrEqualTo(1e-6 * size);
  }
}
