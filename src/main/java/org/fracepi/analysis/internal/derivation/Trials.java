package org.fracepi.analysis.internal.derivation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.fracepi.analysis.ReproductionNumber;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/** A model at its own values and at several others, at which every formula is checked. */
final class Trials {
  private static final int OTHERS = 3;
  private static final int MOST_TRIES = 9;

  /** The model itself, then the others. */
  final List<Model> models = new ArrayList<>();

  /** The parameters that are 0 and stay so, since any other value makes another kind of model. */
  final Set<String> heldAtZero = new LinkedHashSet<>();

  private final Map<Model, ReproductionNumber> numbers = new ConcurrentHashMap<>();
  private final Model model;

  Trials(Model model) {
    this.model = model;
    models.add(model);
    Object kind = kind(model);
    Map<String, Double> start = new LinkedHashMap<>();
    Stream.concat(model.parameters().stream(), model.compartments().stream())
        .filter(name -> !model.isComputed(name) && model.value(name) != 0)
        .forEach(name -> start.put(name, model.value(name)));
    double small = 0.1 * start.values().stream().mapToDouble(Math::abs).reduce(1, Math::min);
    Map<String, Double> raised = new LinkedHashMap<>();
    for (String name : model.parameters()) {
      if (!model.isComputed(name) && model.value(name) == 0) {
        raised.put(name, small);
        if (changed(raised, kind).isEmpty()) {
          raised.remove(name);
          heldAtZero.add(name);
        }
      }
    }
    start.putAll(raised);
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < MOST_TRIES && models.size() <= OTHERS && !start.isEmpty(); k++) {
      // Lower values keep a share below 1. Later tries stay nearer to what is known to work.
      double reach = k < OTHERS ? 0.35 : 0.35 / (k * k);
      Map<String, Double> values = new LinkedHashMap<>(start);
      values.replaceAll((name, value) -> value * (1 - reach * random.nextDouble()));
      changed(values, kind).ifPresent(models::add);
    }
  }

  /** One in which no parameter is 0 by chance. */
  Model typical() {
    return models.get(models.size() - 1);
  }

  ReproductionNumber r0(Model trial) {
    return numbers.computeIfAbsent(trial, ReproductionNumber::new);
  }

  private Optional<Model> changed(Map<String, Double> values, Object kind) {
    try {
      return Optional.of(model.with(values)).filter(other -> kind(other).equals(kind));
    } catch (IllegalArgumentException | NoAnswerException outOfRange) {
      return Optional.empty();
    }
  }

  private Object kind(Model trial) {
    if (trial.dependsOnTime()) {
      return "timed";
    }
    int totals = trial.structure().totals().countWithoutCounters();
    try {
      return List.of(totals, r0(trial).usesInitialValues());
    } catch (NoAnswerException noR0) {
      return totals;
    }
  }

  /** Requires a formula's value to be the computed one, to 7 digits of it or of a scale. */
  static void require(String what, double formula, double computed, double scale) {
    if (!(Math.abs(formula - computed) <= 1e-7 * Math.max(Math.abs(computed), scale))) {
      throw new NoAnswerException(
          "No formula for %s was found that holds in general: the one derived gives %s where the"
                  .formatted(what, Numbers.format(formula))
              + " numerical method gives %s.".formatted(Numbers.format(computed)));
    }
  }
}
