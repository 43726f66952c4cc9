package org.fracepi.view;

import java.util.ArrayList;
import java.util.List;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.support.NoAnswerException;
import org.fracepi.view.internal.chart.Scripts;
import org.fracepi.view.internal.sliders.LiveRun;
import org.fracepi.view.internal.sliders.ModelSliders;

/** Sliders for a model's order and parameters, with its curves, R0, peak and stable equilibrium. */
public final class ModelExplorer extends Explorer {

  private final Model start;
  private final double days;

  private ModelExplorer(Model start, double days, List<Control> controls, LiveRun live) {
    super(settings -> render(live.show(apply(start, controls, settings))), controls);
    this.start = start;
    this.days = days;
  }

  /**
   * Returns sliders for the order and the named values; by default for the parameters with a range,
   * and the delays. An array gets a factor. There is a drop-down for the derivative if that is not
   * Caputo's, or one of the names is "derivative".
   *
   * @throws IllegalArgumentException if days is not positive, or a name is not a parameter or
   *     compartment
   * @throws NoAnswerException if the model cannot be solved numerically
   */
  public static ModelExplorer of(Model model, double days, String... names) {
    List<Control> controls = new ArrayList<>();
    List<String> sliders = ModelSliders.names(model, names);
    sliders.forEach(name -> controls.add(slider(model, name)));
    List<String> derivatives = ModelSliders.derivatives(model, names);
    if (!derivatives.isEmpty()) {
      String name = ModelSliders.DERIVATIVE;
      controls.add(
          1, new Control.Dropdown(sliders.contains(name) ? "kind of " + name : name, derivatives));
    }
    return new ModelExplorer(model, days, controls, new LiveRun(model, days, List.of()));
  }

  /**
   * Returns sliders as {@link #of(Model, double, String...)} does, over 300 days; for a model in
   * another unit, over a time that suits its rates.
   */
  public static ModelExplorer of(Model model, String... names) {
    return of(model, ModelSliders.usualEnd(model), names);
  }

  /**
   * Returns an explorer with these sliders that draws other quantities, such as "I + R" or "daily S
   * -> I". The peak is that of the first.
   *
   * @throws IllegalArgumentException if a quantity cannot be read in the model
   */
  public ModelExplorer showing(String... quantities) {
    return new ModelExplorer(
        start, days, controls(), new LiveRun(start, days, List.of(quantities)));
  }

  /** Returns the model at the sliders' present values. */
  public Model model() {
    return apply(start, controls(), settings());
  }

  private static Control.Slider slider(Model model, String name) {
    Range range = ModelSliders.range(model, name);
    return new Control.Slider(
        name,
        Scripts.unicode(ModelSliders.label(model, name)),
        range.low(),
        range.high(),
        ModelSliders.start(model, name));
  }

  private static Model apply(Model start, List<Control> controls, Settings settings) {
    return ModelSliders.apply(
        start,
        controls.stream().filter(Control.Slider.class::isInstance).map(Control::name).toList(),
        settings::number,
        controls.stream()
            .filter(Control.Dropdown.class::isInstance)
            .map(dropdown -> settings.choice(dropdown.name()))
            .findFirst()
            .orElse(start.derivative().text()));
  }

  private static Rendering render(LiveRun.Frame frame) {
    return Rendering.of(frame.page(), frame.text());
  }
}
