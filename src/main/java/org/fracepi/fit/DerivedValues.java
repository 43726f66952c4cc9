package org.fracepi.fit;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.fracepi.analysis.ReproductionNumber;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;

/** Reads the name of a value that follows from the estimates, and keeps its interval once found. */
final class DerivedValues {
  private static final String R0 = "R0";

  private final Optimum optimum;
  private final Objective objective;
  private final Map<String, Lazy<DerivedProfile>> profiles = new ConcurrentHashMap<>();

  DerivedValues(Optimum optimum) {
    this.optimum = optimum;
    objective = optimum.objective;
  }

  double estimate(String name) {
    return function(name).applyAsDouble(optimum.best.values);
  }

  Interval interval(String name) {
    ToDoubleFunction<double[]> function = function(name);
    if (!varies(function)) {
      return new Interval(estimate(name), estimate(name));
    }
    DerivedProfile profile =
        profiles
            .computeIfAbsent(name, key -> new Lazy<>(() -> new DerivedProfile(optimum, function)))
            .get();
    if (!profile.settled) {
      throw new NoAnswerException(
          "The search for the interval of %s has not converged. It covers at least %s. Estimate fewer values, or bound them with within(name, low, high)."
              .formatted(name, profile.interval));
    }
    return profile.interval;
  }

  /** R0, if the model has one that the estimates move and its interval can be found. */
  List<String> usual() {
    try {
      Interval interval = interval(R0);
      return interval.low() < interval.high() ? List.of(R0) : List.of();
    } catch (IllegalArgumentException | NoAnswerException none) {
      return List.of();
    }
  }

  private ToDoubleFunction<double[]> function(String name) {
    Model model = objective.model;
    String plain = Names.plain(name.strip());
    if (plain.equals(R0) && !model.declares(R0)) {
      return values -> new ReproductionNumber(objective.unchanged(values)).value();
    }
    boolean isName = plain.matches("[\\p{L}\\d_]+");
    if (isName && !model.declares(plain) && !model.isOrder(plain)) {
      throw notEstimated(name);
    }
    Expr formula = model.formula(name);
    ToDoubleFunction<double[]> function =
        values -> {
          Map<String, Double> known = objective.model(values).valuesIn(Arithmetic.REAL, Map.of());
          return formula.evaluate(Arithmetic.REAL, used -> known.getOrDefault(used, Double.NaN));
        };
    double value = function.applyAsDouble(optimum.best.values);
    if (!Double.isFinite(value)) {
      throw new NoAnswerException(
          "%s is %s at the estimates. Look for a division by an estimate of 0."
              .formatted(name, Numbers.format(value)));
    }
    if (isName && !varies(function)) {
      throw notEstimated(name);
    }
    return function;
  }

  private boolean varies(ToDoubleFunction<double[]> function) {
    Trial best = optimum.best;
    double value = function.applyAsDouble(best.values);
    List<Scale> scales = objective.scalesAt(best.values);
    return IntStream.range(0, 2 * scales.size())
        .anyMatch(
            k -> {
              Scale scale = scales.get(k / 2);
              double moved =
                  scale.value(scale.place(best.values[k / 2]) + (k % 2 == 0 ? 0.1 : -0.1));
              try {
                return Math.abs(function.applyAsDouble(best.with(k / 2, moved)) - value)
                    > 1e-12 * Math.abs(value);
              } catch (IllegalArgumentException | NoAnswerException refused) {
                return false;
              }
            });
  }

  private IllegalArgumentException notEstimated(String name) {
    List<String> estimated = objective.unknowns.stream().map(unknown -> unknown.name).toList();
    return new IllegalArgumentException(
        "'%s' was not estimated. %s A fixed value is in model().value(name)."
            .formatted(name, Suggestions.forName(name, estimated)));
  }
}
