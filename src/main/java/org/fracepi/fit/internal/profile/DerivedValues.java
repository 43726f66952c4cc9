package org.fracepi.fit.internal.profile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.fracepi.analysis.ReproductionNumber;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Names;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Printer;
import org.fracepi.expression.Tokens;
import org.fracepi.fit.Interval;
import org.fracepi.fit.internal.likelihood.Objective;
import org.fracepi.fit.internal.likelihood.Trial;
import org.fracepi.model.Model;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;
import org.fracepi.support.Parallel;
import org.fracepi.support.Suggestions;
import org.fracepi.support.internal.Lazy;

/** Reads the name of a value that follows from the estimates, and keeps its interval once found. */
public final class DerivedValues {
  private static final String R0 = "R0";

  private final Optimum optimum;
  private final Objective objective;
  private final Map<String, Lazy<List<PulledProfile>>> profiles = new ConcurrentHashMap<>();

  public DerivedValues(Optimum optimum) {
    this.optimum = optimum;
    objective = optimum.objective;
  }

  public double estimate(String name) {
    return function(name).applyAsDouble(optimum.best.values);
  }

  public Interval interval(String name) {
    ToDoubleFunction<double[]> function = function(name);
    if (!varies(function)) {
      return new Interval(estimate(name), estimate(name));
    }
    Supplier<List<PulledProfile>> walks =
        () ->
            Parallel.map(
                "Finding the interval", 2, k -> new PulledProfile(optimum, function, 2 * k - 1));
    List<PulledProfile> sides = profiles.computeIfAbsent(name, key -> new Lazy<>(walks)).get();
    double[] ends = new double[2];
    boolean settled = true;
    String reason = "";
    for (int k = 0; k < 2; k++) {
      PulledProfile side = sides.get(k);
      Optional<Trial> pole =
          sides.stream()
              .flatMap(each -> Stream.ofNullable(each.pole))
              .filter(side::isUnboundedAt)
              .findFirst();
      ends[k] = pole.isPresent() ? side.side * Double.POSITIVE_INFINITY : side.end;
      settled &= pole.isPresent() || side.settled;
      reason = pole.map(point -> whyUnbounded(name, point)).orElse(reason);
    }
    var interval = new Interval(ends[0], ends[1], reason);
    if (!settled) {
      throw new NoAnswerException(
          "The search for the interval of %s has not converged. It covers at least %s. Estimate fewer values, or bound them with within(name, low, high)."
              .formatted(name, interval));
    }
    return interval;
  }

  /** R0, if the model has one that the estimates move and its interval can be found. */
  public List<String> usual() {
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
    if (isR0(name)) {
      return values -> new ReproductionNumber(objective.unchanged(values)).value();
    }
    boolean isName = plain.matches("[\\p{L}\\d_]+");
    if (isName && !model.declares(plain) && !model.isOrder(plain)) {
      throw notEstimated(name);
    }
    ToDoubleFunction<double[]> function = function(model.formula(name));
    requireOneMeaning(name);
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

  private ToDoubleFunction<double[]> function(Expr formula) {
    return values -> {
      Map<String, Double> known = objective.model(values).valuesIn(Arithmetic.REAL, Map.of());
      return formula.evaluate(Arithmetic.REAL, used -> known.getOrDefault(used, Double.NaN));
    };
  }

  /** An estimated array is a factor among the estimates, and would be a total in a formula. */
  private void requireOneMeaning(String formula) {
    for (var tokens = new Tokens(formula.strip()); !tokens.peek().endsLine(); ) {
      String array = Names.plain(tokens.next().text());
      if (objective.model.rank(array) > 0
          && !tokens.peek().is("[")
          && estimated().contains(array)) {
        throw new IllegalArgumentException(
            "In '%s', %s is a whole array, and its estimate is a factor on every entry. Name an entry, such as %s, or write the total with sum. For the factor, ask for \"%2$s\" alone."
                .formatted(formula, array, objective.model.entries(array).get(0)));
      }
    }
  }

  /** Names the divisor that has all but vanished at a point that fits, if there is one. */
  private String whyUnbounded(String name, Trial point) {
    List<Expr> divisors = new ArrayList<>();
    if (!isR0(name)) {
      objective
          .model
          .equations()
          .with(List.of(objective.model.formula(name)))
          .visit(
              part -> {
                if (part.is(Operator.DIVIDE)) {
                  divisors.add(part.parts().get(1));
                }
              });
    }
    for (Expr divisor : divisors) {
      ToDoubleFunction<double[]> value = function(divisor);
      if (Math.abs(value.applyAsDouble(point.values) / value.applyAsDouble(optimum.best.values))
          < 1e-2) {
        return "unbounded, since " + Printer.text(divisor) + " may be 0";
      }
    }
    return "";
  }

  private boolean isR0(String name) {
    return Names.plain(name.strip()).equals(R0) && !objective.model.declares(R0);
  }

  private boolean varies(ToDoubleFunction<double[]> function) {
    double value = function.applyAsDouble(optimum.best.values);
    return objective.around(optimum.best, 0.1).stream()
        .anyMatch(
            near ->
                Math.abs(PulledProfile.valueOf(function, near) - value) > 1e-12 * Math.abs(value));
  }

  private List<String> estimated() {
    return objective.unknowns.stream().map(unknown -> unknown.name).toList();
  }

  private IllegalArgumentException notEstimated(String name) {
    return new IllegalArgumentException(
        "'%s' was not estimated. %s A fixed value is in model().value(name)."
            .formatted(name, Suggestions.forName(name, estimated())));
  }
}
