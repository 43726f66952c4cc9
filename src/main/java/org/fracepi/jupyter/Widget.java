package org.fracepi.jupyter;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The state of one standard ipywidgets model, kept in step with the front end (protocol 2.1). */
final class Widget {
  /** Marks our widgets in a saved notebook. */
  static final String ID_PREFIX = "fracepi-";

  final String id;
  private final Map<String, Object> state = new HashMap<>();
  private Consumer<JsonObject> onChange = change -> {};
  private @Nullable Comms comms;

  /** A model of the controls module, such as "FloatSlider", with the view of the same name. */
  Widget(String id, String kind, Map<String, ?> attributes) {
    this.id = id;
    String module = kind.equals("Layout") ? "@jupyter-widgets/base" : "@jupyter-widgets/controls";
    boolean style = kind.endsWith("Style");
    state.putAll(
        Map.of(
            "_model_name",
            kind + "Model",
            "_model_module",
            module,
            "_model_module_version",
            "2.0.0",
            "_view_name",
            style ? "StyleView" : kind + "View",
            "_view_module",
            style ? "@jupyter-widgets/base" : module,
            "_view_module_version",
            "2.0.0"));
    state.putAll(attributes);
  }

  /** How another widget's state refers to this one. */
  String reference() {
    return "IPY_MODEL_" + id;
  }

  /** Takes the attributes that the user changed, or an empty object for a click. */
  void onChange(Consumer<JsonObject> listener) {
    onChange = listener;
  }

  synchronized void open(Comms through) {
    comms = through;
    through.open(id, "jupyter.widget", message("open", state), buffers(state), this::receive);
  }

  /** Answers a front end that knows the widget already. */
  synchronized void listen(Comms through) {
    comms = through;
    through.listen(id, "jupyter.widget", this::receive);
  }

  synchronized void close() {
    if (comms != null) {
      comms.close(id);
      comms = null;
    }
  }

  /** Sends the attributes that differ from the present ones. */
  synchronized void update(Map<String, ?> attributes) {
    Map<String, Object> changed = new HashMap<>(attributes);
    changed.entrySet().removeIf(entry -> entry.getValue().equals(state.get(entry.getKey())));
    state.putAll(changed);
    if (!changed.isEmpty()) {
      send("update", changed);
    }
  }

  /** Its entry in the answer to request_states. Binary values go to the two lists. */
  synchronized Map<String, Object> describe(List<List<String>> paths, List<byte[]> buffers) {
    buffers.addAll(buffers(state));
    buffers(state).forEach(unused -> paths.add(List.of(id, "state", "value")));
    return Map.of(
        "model_name",
        Objects.requireNonNull(state.get("_model_name")),
        "model_module",
        Objects.requireNonNull(state.get("_model_module")),
        "model_module_version",
        "2.0.0",
        "state",
        withoutBuffers(state));
  }

  private void receive(JsonObject data) {
    String method = data.get("method").getAsString();
    JsonObject changed = data.has("state") ? data.getAsJsonObject("state") : new JsonObject();
    synchronized (this) {
      Map<String, Object> values = new HashMap<>();
      changed
          .asMap()
          .forEach((name, value) -> values.put(name, new Gson().fromJson(value, Object.class)));
      state.putAll(values);
      if (!method.equals("custom")) {
        // The echo keeps a second browser tab in step.
        send(
            method.equals("update") ? "echo_update" : "update",
            method.equals("update") ? values : state);
      }
    }
    if (!method.equals("request_state")) {
      onChange.accept(changed);
    }
  }

  private void send(String method, Map<String, Object> attributes) {
    if (comms != null) {
      comms.send(id, message(method, attributes), buffers(attributes));
    }
  }

  private static Map<String, Object> message(String method, Map<String, Object> attributes) {
    return Map.of(
        "method",
        method,
        "state",
        withoutBuffers(attributes),
        "buffer_paths",
        buffers(attributes).stream().map(unused -> List.of("value")).toList());
  }

  private static List<byte[]> buffers(Map<String, Object> attributes) {
    return attributes.get("value") instanceof byte[] bytes ? List.of(bytes) : List.of();
  }

  private static Map<String, Object> withoutBuffers(Map<String, Object> attributes) {
    Map<String, Object> plain = new HashMap<>(attributes);
    plain.values().removeIf(byte[].class::isInstance);
    return plain;
  }
}
