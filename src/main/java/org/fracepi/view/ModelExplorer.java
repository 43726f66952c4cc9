package org.fracepi.view;

import java.util.List;
import java.util.stream.Stream;
import org.fracepi.expression.Names;
import org.fracepi.model.Model;
import org.fracepi.model.Range;

/** Sliders for a model's order and parameters, with its curves, R0, peak and stable equilibrium. */
public final class ModelExplorer extends Explorer {
  private static final String ORDER = "order";

  /** A model without any range gets sliders for this many of its parameters. */
  private static final int MOST_UNASKED = 8;

  private final Model start;
  private final double days;
  private final List<Control.Slider> sliders;

  private ModelExplorer(Model start, double days, List<Control.Slider> sliders, LiveRun live) {
    super(settings -> live.show(apply(start, sliders, settings)), sliders);
    this.start = start;
    this.days = days;
    this.sliders = sliders;
  }

  /** Sliders for the order and the named values; by default for the parameters with a range. */
  public static ModelExplorer of(Model model, double days, String... names) {
    List<String> ranged =
        Stream.concat(model.parameters().stream(), model.compartments().stream())
            .filter(name -> model.range(name).isPresent())
            .toList();
    Stream<String> chosen =
        names.length > 0
            ? Stream.of(names).map(Names::plain)
            : ranged.isEmpty() ? model.parameters().stream().limit(MOST_UNASKED) : ranged.stream();
    List<Control.Slider> sliders =
        Stream.concat(Stream.of(ORDER), chosen)
            .distinct()
            .map(name -> slider(model, name))
            .toList();
    return new ModelExplorer(model, days, sliders, new LiveRun(model, days, List.of()));
  }

  /** The same sliders, drawing these compartments or formulas. The peak is that of the first. */
  public ModelExplorer showing(String... quantities) {
    return new ModelExplorer(start, days, sliders, new LiveRun(start, days, List.of(quantities)));
  }

  /** The model at the sliders' present values. */
  public Model model() {
    return apply(start, sliders, settings());
  }

  private static Control.Slider slider(Model model, String name) {
    double value = model.value(name);
    // Refuses a let now, and not at the first move.
    model.with(name, value);
    Range range =
        model
            .range(name)
            .orElseGet(
                () ->
                    !model.declares(name)
                        ? new Range(0.3, 1)
                        : value > 0
                            ? new Range(value / 10, value * 10)
                            : value < 0 ? new Range(3 * value, 0) : new Range(0, 1));
    return new Control.Slider(
        name,
        Labels.axis(model, name),
        Math.min(value, range.low()),
        Math.max(value, range.high()),
        value);
  }

  /** Only what was moved is set, so that values computed from others still follow them. */
  private static Model apply(Model start, List<Control.Slider> sliders, Settings settings) {
    Model model = start;
    for (Control.Slider slider : sliders) {
      double value = settings.number(slider.name());
      model = value == slider.start() ? model : model.with(slider.name(), value);
    }
    for (String name : start.hasOneOrder() ? List.<String>of() : start.compartments()) {
      model = start.order(name) == start.order() ? model : model.withOrder(name, start.order(name));
    }
    return model;
  }
}
