package org.fracepi.jupyter;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.fracepi.support.Numbers;
import org.fracepi.view.Control;
import org.fracepi.view.Explorer;
import org.fracepi.view.Rendering;
import org.fracepi.view.Settings;
import org.fracepi.view.internal.chart.Drawing;
import org.fracepi.view.internal.chart.Scripts;
import org.fracepi.view.internal.page.Html;
import org.fracepi.view.internal.page.Part;

/** The widgets of one displayed explorer: its controls, a reset button, a picture and text. */
final class Dashboard {
  private record Frame(Settings settings, Rendering shown) {}

  /** Each comes after those that it refers to, so the whole box is last. */
  final List<Widget> widgets = new ArrayList<>();

  private final Explorer explorer;
  private final LatestOnly<Frame> frames = new LatestOnly<>(this::showAndKeep);
  private final Map<Control, Widget> controls = new LinkedHashMap<>();
  private final Widget pictureLayout =
      add("Layout", Map.of("max_width", "100%", "align_self", "flex-start"));
  private final Widget picture =
      add(
          "Image",
          Map.of("format", "png", "value", new byte[1], "layout", pictureLayout.reference()));
  private final Widget text =
      add("HTMLMath", Map.of("_dom_classes", List.of("jp-RenderedHTMLCommon")));

  Dashboard(Explorer explorer, Rendering first) {
    this.explorer = explorer;
    int longest =
        explorer.controls().stream().mapToInt(control -> label(control).length()).max().orElse(0);
    // A letter takes about 7 pixels. Long labels leave room for one control in a row, not two.
    int labelWidth = Math.max(200, Math.min(600, 7 * longest));
    String wide = add("Layout", Map.of("width", (labelWidth + 230) + "px")).reference();
    String labelled =
        add("SliderStyle", Map.of("description_width", labelWidth + "px")).reference();
    for (Control control : explorer.controls()) {
      Map<String, Object> attributes = new HashMap<>(Map.of("layout", wide, "style", labelled));
      attributes.putAll(position(control));
      typeset(label(control), attributes);
      Widget widget = add(describe(control, attributes), attributes);
      widget.onChange(changed -> move(control, changed));
      controls.put(control, widget);
    }
    Widget reset = add("Button", Map.of("description", "Reset"));
    reset.onChange(click -> reset());
    String wrapping =
        add("Layout", Map.of("flex_flow", "row wrap", "max_width", "880px")).reference();
    Widget row =
        add(
            "HBox",
            Map.of(
                "layout",
                wrapping,
                "children",
                Stream.concat(controls.values().stream(), Stream.of(reset))
                    .map(Widget::reference)
                    .toList()));
    add("VBox", Map.of("children", Stream.of(row, picture, text).map(Widget::reference).toList()));
    show(first);
  }

  String id() {
    return widgets.get(widgets.size() - 1).id;
  }

  void close() {
    frames.stop();
    SavedStills.forget(id());
    for (int k = widgets.size() - 1; k >= 0; k--) {
      widgets.get(k).close();
    }
  }

  private Widget add(String kind, Map<String, ?> attributes) {
    Widget widget = new Widget(Widget.ID_PREFIX + UUID.randomUUID(), kind, attributes);
    widgets.add(widget);
    return widget;
  }

  private static String label(Control control) {
    return control instanceof Control.WholeSlider whole
        ? whole.slider().label()
        : control instanceof Control.Slider slider ? slider.label() : control.name();
  }

  /** A label may hold HTML, but no sub or sup element. */
  private static void typeset(String label, Map<String, Object> attributes) {
    StringBuilder html = new StringBuilder();
    for (Scripts.Run run : Scripts.runs(label)) {
      String words = Html.escape(run.text());
      html.append(
          run.level() == Scripts.Level.BASE
              ? words
              : "<span style=\"font-size:80%%;line-height:0;vertical-align:%s\">%s</span>"
                  .formatted(run.level() == Scripts.Level.BELOW ? "sub" : "super", words));
    }
    attributes.putAll(
        Map.of("description", html.toString(), "description_allow_html", true, "tooltip", label));
  }

  /** Those of the readout: four, and more where the range is narrow beside its values. */
  private static int digits(Control.Slider slider) {
    double size = Math.max(Math.abs(slider.low()), Math.abs(slider.high()));
    return 4 + (int) Math.min(8, Math.max(0, Math.log10(size / (slider.high() - slider.low()))));
  }

  /** A dragged position, known by its many digits, counts as the number in the readout. */
  private static double asRead(Control control, double position) {
    if (!(control instanceof Control.Slider slider)) {
      return position;
    }
    String exact = Numbers.format(position, 12);
    if (exact.equals(Numbers.format(position, 9))
        || exact.equals(Numbers.format(slider.start(), 12))) {
      return position;
    }
    // A typed 0 comes back with the rounding error of the whole range.
    return !slider.isLogarithmic() && Math.abs(position) < 1e-12 * (slider.high() - slider.low())
        ? 0
        : Double.parseDouble(Numbers.format(position, digits(slider)));
  }

  /** The readout has no room for a tiny value's leading zeros. */
  private static String readoutFormat(Control.Slider slider) {
    double typical =
        slider.isLogarithmic()
            ? slider.low()
            : Math.max(Math.abs(slider.low()), Math.abs(slider.high()));
    return typical < 1e-4 ? "." + (digits(slider) - 1) + "~e" : "." + digits(slider) + "~g";
  }

  /** Adds a control's own attributes, and returns its kind of widget. */
  private static String describe(Control control, Map<String, Object> attributes) {
    if (control instanceof Control.WholeSlider whole) {
      attributes.putAll(Map.of("min", whole.slider().low(), "max", whole.slider().high()));
      return "IntSlider";
    }
    if (control instanceof Control.Slider slider) {
      // The front end moves a typed value to the nearest step, so there is no step.
      attributes.putAll(Map.of("readout_format", readoutFormat(slider), "step", 0));
      if (slider.isLogarithmic()) {
        attributes.putAll(
            Map.of(
                "base",
                10,
                "min",
                Math.log10(slider.low()),
                "max",
                Math.log10(slider.high()),
                "_view_name",
                "FloatLogSliderView"));
        return "FloatLogSlider";
      }
      attributes.putAll(Map.of("min", slider.low(), "max", slider.high()));
      return "FloatSlider";
    }
    if (control instanceof Control.Dropdown dropdown) {
      attributes.put("_options_labels", dropdown.options());
      return "Dropdown";
    }
    return "Checkbox";
  }

  private Map<String, Object> position(Control control) {
    Settings now = explorer.settings();
    if (control instanceof Control.Dropdown dropdown) {
      return Map.of("index", dropdown.options().indexOf(now.choice(control.name())));
    }
    return Map.of(
        "value",
        control instanceof Control.Checkbox
            ? (Object) now.isChecked(control.name())
            : (Object) now.number(control.name()));
  }

  private void move(Control control, JsonObject changed) {
    Settings before = explorer.settings();
    if (control instanceof Control.Dropdown dropdown && changed.has("index")) {
      explorer.set(control, dropdown.options().get(changed.get("index").getAsInt()));
    } else if (changed.has("value")) {
      JsonElement value = changed.get("value");
      explorer.set(
          control,
          control instanceof Control.Checkbox
              ? (Object) value.getAsBoolean()
              : (Object) asRead(control, value.getAsDouble()));
    }
    if (!explorer.settings().equals(before)) {
      redraw();
    }
  }

  private void reset() {
    explorer.reset();
    controls.forEach((control, widget) -> widget.update(position(control)));
    redraw();
  }

  private void redraw() {
    Settings settings = explorer.settings();
    frames.request(() -> new Frame(settings, explorer.frame(settings)));
  }

  private void showAndKeep(Frame frame) {
    show(frame.shown());
    SavedStills.keep(id(), explorer.still(frame.shown(), frame.settings()));
  }

  /** A leading picture goes to an image widget, which swaps it without a flicker. */
  private void show(Rendering frame) {
    List<Part> parts = frame.page().parts();
    Drawing leading =
        !parts.isEmpty() && parts.get(0) instanceof Part.Illustration first
            ? first.drawing()
            : null;
    text.update(
        Map.of("value", Html.of(parts.subList(leading == null ? 0 : 1, parts.size())).strip()));
    pictureLayout.update(Map.of("display", leading == null ? "none" : "block"));
    if (leading != null) {
      picture.update(Map.of("width", String.valueOf(leading.width()), "value", leading.png()));
    }
  }
}
