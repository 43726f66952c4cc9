package org.fracepi.view.internal.sliders;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.fracepi.expression.Names;
import org.fracepi.model.Derivative;
import org.fracepi.model.Flow;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.support.Numbers;

/** Which of a model's values get a slider, how far each goes, and the model that they make. */
public final class ModelSliders {
  private static final String ORDER = "order";

  /** A model without any range gets sliders for this many of its parameters. */
  private static final int MOST_UNASKED = 8;

  private static final double USUAL_DAYS = 300;
  private static final double YEAR = 365.25;

  private ModelSliders() {}

  /**
   * How long a run is unless the user says: 300 days, and in another unit 30 stays in the slowest
   * infected compartment, as 300 days are for an illness of 10. That is rounded, and at most 100
   * years.
   */
  public static double usualEnd(Model model) {
    double daysInUnit = model.timeUnit().days();
    if (daysInUnit == 1) {
      return USUAL_DAYS;
    }
    List<Flow> losses =
        model.transfers().stream()
            .filter(
                flow ->
                    model.infected().isEmpty()
                        ? !flow.from().isEmpty()
                        : model.infected().contains(flow.from()))
            .toList();
    double[] state = model.initialState();
    double few = 1e-3 * Math.max(Numbers.largest(state), Double.MIN_NORMAL);
    Arrays.setAll(state, i -> Math.max(state[i], few));
    double[] rates =
        losses.isEmpty()
            ? new double[0]
            : model.compile(losses.stream().map(Flow::rate).toList()).at(0, state);
    Map<String, Double> leaving = new HashMap<>();
    for (int k = 0; k < rates.length; k++) {
      String from = losses.get(k).from();
      leaving.merge(from, rates[k] / state[model.indexOf(from)], Double::sum);
    }
    double slowest =
        leaving.values().stream().filter(rate -> rate > 0).min(Double::compare).orElse(0.1);
    // A seasonal model needs some seasons.
    double least = model.dependsOnTime() && daysInUnit > 1 ? 10 * YEAR / daysInUnit : 0;
    double end = Math.min(Math.max(30 / slowest, least), 100 * YEAR / daysInUnit);
    return end > 0 ? new BigDecimal(end).round(new MathContext(1)).doubleValue() : USUAL_DAYS;
  }

  /** The order, then the names asked for; by default those with a range. */
  public static List<String> names(Model model, String... names) {
    List<String> ranged =
        Stream.concat(model.parameters().stream(), model.compartments().stream())
            .filter(name -> model.range(name).isPresent())
            .toList();
    Stream<String> chosen =
        names.length > 0
            ? Stream.of(names).map(Names::plain)
            : ranged.isEmpty() ? model.parameters().stream().limit(MOST_UNASKED) : ranged.stream();
    return Stream.concat(Stream.of(ORDER), chosen).distinct().toList();
  }

  /** The declared range, or else a likely one; widened to hold the model's value. */
  public static Range range(Model model, String name) {
    double value = model.value(name);
    // Refuses a let now, and not at the first move.
    model.with(name, value);
    Range range =
        model
            .range(name)
            .orElseGet(
                () ->
                    model.isOrder(name)
                        ? new Range(0.3, 1)
                        : value > 0
                            ? new Range(value / 10, value * 10)
                            : value < 0 ? new Range(3 * value, 0) : new Range(0, 1));
    return new Range(Math.min(value, range.low()), Math.max(value, range.high()));
  }

  /** Only what was moved is set, so that values computed from others still follow them. */
  public static Model apply(Model start, List<String> names, ToDoubleFunction<String> position) {
    Model model = start;
    for (String name : names) {
      double value = position.applyAsDouble(name);
      model = value == start.value(name) ? model : model.with(name, value);
    }
    Derivative derivative = start.derivative();
    for (String name : derivative.hasOneOrder() ? List.<String>of() : start.compartments()) {
      double own = derivative.order(name);
      model = own == derivative.order() ? model : model.withOrder(name, own);
    }
    return model;
  }
}
