package org.fracepi.view.internal.sliders;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.fracepi.expression.Names;
import org.fracepi.model.Derivative;
import org.fracepi.model.Model;
import org.fracepi.model.Range;

/** Which of a model's values get a slider, how far each goes, and the model that they make. */
public final class ModelSliders {
  private static final String ORDER = "order";

  /** A model without any range gets sliders for this many of its parameters. */
  private static final int MOST_UNASKED = 8;

  private ModelSliders() {}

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
