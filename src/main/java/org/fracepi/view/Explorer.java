package org.fracepi.view;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;
import org.fracepi.view.internal.page.Page;
import org.fracepi.view.internal.page.Text;
import org.fracepi.view.internal.sliders.ControlState;

/** Controls and what they show. A live kernel displays it as widgets, anything else as a still. */
public sealed class Explorer permits ModelExplorer {
  private final List<Control> controls;
  private final Function<Settings, ?> view;
  private final ControlState state;

  /**
   * Ties controls to a view, which returns anything that can be displayed.
   *
   * @throws IllegalArgumentException if two controls share a name
   */
  public Explorer(Function<Settings, ?> view, List<? extends Control> controls) {
    Map<String, Object> values = new LinkedHashMap<>();
    for (Control control : controls) {
      if (values.put(control.name(), control.start()) != null) {
        throw new IllegalArgumentException(
            "Two controls are called '" + control.name() + "'. Rename or remove one.");
      }
    }
    this.view = view;
    this.controls = List.copyOf(controls);
    state = new ControlState(values);
  }

  /** Returns the controls, in the order given. */
  public final List<Control> controls() {
    return controls;
  }

  /** Returns the controls' present values. */
  public final Settings settings() {
    return new Settings(state.values());
  }

  /** Moves a control, as a widget does. */
  public final void set(Control control, Object value) {
    Object kept = value;
    if (value instanceof Number position && control instanceof Control.Slider slider) {
      kept = slider.valueAt(position.doubleValue());
    } else if (value instanceof Number position && control instanceof Control.WholeSlider whole) {
      kept = Math.rint(whole.slider().valueAt(position.doubleValue()));
    }
    state.set(control.name(), kept);
  }

  /** Puts every control back to its start. */
  public final void reset() {
    state.reset();
  }

  /**
   * Returns what is shown for some values. A failure is shown too, so that the next move can
   * recover.
   */
  public final Rendering frame(Settings settings) {
    try {
      return Views.render(view.apply(settings));
    } catch (NoAnswerException none) {
      // That something does not exist at these values is a finding, not a mistake.
      String reason = String.valueOf(none.getMessage());
      return Rendering.of(new Page().text(reason), reason);
    } catch (RuntimeException | Error failure) {
      Interrupts.check();
      boolean explained = failure instanceof IllegalArgumentException;
      String message = explained ? String.valueOf(failure.getMessage()) : failure.toString();
      return Rendering.of(
          new Page().paragraph(Text.ofBold("Error:").plain(" " + message)), "Error: " + message);
    }
  }

  /**
   * Returns a frame with a caption that names the present settings.
   *
   * @hidden
   */
  public final Rendering still(Rendering frame) {
    return still(frame, settings());
  }

  /**
   * Returns a frame with a caption that names its settings, for a reader without a kernel.
   *
   * @hidden
   */
  public final Rendering still(Rendering frame, Settings settings) {
    Page page =
        new Page()
            .include(frame.page())
            .paragraph(
                Text.ofItalic(
                    "Shown at "
                        + settings
                        + ". Run this cell in the fracepi kernel to get its controls."));
    return Rendering.of(page, "Controls at " + settings + "\n" + frame.data().get("text/plain"));
  }

  @Override
  public final String toString() {
    return "Controls at " + settings();
  }
}
