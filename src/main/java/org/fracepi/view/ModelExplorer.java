package org.fracepi.view;

import java.util.List;
import org.fracepi.model.Model;
import org.fracepi.model.Range;
import org.fracepi.support.NoAnswerException;
import org.fracepi.view.internal.Labels;
import org.fracepi.view.internal.chart.Scripts;
import org.fracepi.view.internal.sliders.LiveRun;
import org.fracepi.view.internal.sliders.ModelSliders;

/** Sliders for a model's order and parameters, with its curves, R0, peak and stable equilibrium. */
public final class ModelExplorer extends Explorer {

  private final Model start;
  private final double days;
  private final List<Control.Slider> sliders;

  private ModelExplorer(Model start, double days, List<Control.Slider> sliders, LiveRun live) {
    super(settings -> render(live.show(apply(start, sliders, settings))), sliders);
    this.start = start;
    this.days = days;
    this.sliders = sliders;
  }

  /**
   * Returns sliders for the order and the named values; by default for the parameters with a range.
   *
   * @throws IllegalArgumentException if days is not positive, or a name is not a parameter or
   *     compartment
   * @throws NoAnswerException if the model cannot be solved numerically
   */
  public static ModelExplorer of(Model model, double days, String... names) {
    List<Control.Slider> sliders =
        ModelSliders.names(model, names).stream().map(name -> slider(model, name)).toList();
    return new ModelExplorer(model, days, sliders, new LiveRun(model, days, List.of()));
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
    return new ModelExplorer(start, days, sliders, new LiveRun(start, days, List.of(quantities)));
  }

  /** Returns the model at the sliders' present values. */
  public Model model() {
    return apply(start, sliders, settings());
  }

  private static Control.Slider slider(Model model, String name) {
    Range range = ModelSliders.range(model, name);
    return new Control.Slider(
        name,
        Scripts.unicode(Labels.axis(model, name)),
        range.low(),
        range.high(),
        model.value(name));
  }

  private static Model apply(Model start, List<Control.Slider> sliders, Settings settings) {
    return ModelSliders.apply(
        start, sliders.stream().map(Control::name).toList(), settings::number);
  }

  private static Rendering render(LiveRun.Frame frame) {
    return Rendering.of(frame.page(), frame.text());
  }
}
