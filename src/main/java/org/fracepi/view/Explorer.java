package org.fracepi.view;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.fracepi.support.Interrupts;
import org.fracepi.support.NoAnswerException;

/** Controls and what they show. A live kernel displays it as widgets, anything else as a still. */
public sealed class Explorer permits ModelExplorer {
  private final List<Control> controls;
  private final Function<Settings, ?> view;
  private final Settings start;
  private final AtomicReference<Settings> current;

  /** The view returns anything that can be displayed. */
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
    start = new Settings(values);
    current = new AtomicReference<>(start);
  }

  /** The controls. */
  public final List<Control> controls() {
    return controls;
  }

  /** Their present values. */
  public final Settings settings() {
    return Objects.requireNonNull(current.get());
  }

  /** Moves a control, as a widget does. */
  public final void set(Control control, Object value) {
    Object kept =
        control instanceof Control.Slider slider && value instanceof Number position
            ? slider.valueAt(position.doubleValue())
            : value;
    current.updateAndGet(settings -> settings.with(control.name(), kept));
  }

  /** Puts every control back to its start. */
  public final void reset() {
    current.set(start);
  }

  /** What is shown for some values. A failure is shown too, so that the next move can recover. */
  public final Rendering frame(Settings settings) {
    try {
      return Views.render(view.apply(settings));
    } catch (RuntimeException | Error failure) {
      Interrupts.check();
      boolean explained =
          failure instanceof IllegalArgumentException || failure instanceof NoAnswerException;
      String message = explained ? String.valueOf(failure.getMessage()) : failure.toString();
      return Rendering.of(
          new Page().paragraph("<b>Error:</b> " + Page.escape(message)), "Error: " + message);
    }
  }

  /** A frame with a caption, for a reader without a kernel. */
  public final Rendering still(Rendering frame) {
    Page page =
        new Page()
            .include(frame)
            .paragraph(
                "<i>"
                    + Page.escape(
                        "Shown at "
                            + settings()
                            + ". Run this cell in the fracepi kernel to get its controls.")
                    + "</i>");
    return Rendering.of(page, this + "\n" + frame.data().get("text/plain"));
  }

  @Override
  public final String toString() {
    return "Controls at " + settings();
  }
}
