package org.fracepi.jupyter;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.dflib.jjava.jupyter.messages.Message;
import org.dflib.jjava.jupyter.messages.MessageContext;
import org.dflib.jjava.jupyter.messages.request.ExecuteRequest;
import org.fracepi.view.Explorer;
import org.fracepi.view.Rendering;
import org.fracepi.view.Settings;

/** A kernel's live explorers, by the cell that made them. */
final class Dashboards {
  static final String WIDGET_VIEW = "application/vnd.jupyter.widget-view+json";

  /** For a front end that does not say which cell is run, or that a cell was deleted. */
  private static final int MOST_LIVE = 100;

  private record Owned(Object cell, MessageContext request, Dashboard dashboard) {}

  private final Comms comms;
  private final List<Owned> live = new ArrayList<>();

  Dashboards(Comms comms) {
    this.comms = comms;
    comms.accept("jupyter.widget.control", (id, request) -> sendStates(id));
  }

  /** The explorer as widgets, with a still for readers that cannot show them. */
  synchronized Rendering display(Explorer explorer) {
    Settings settings = explorer.settings();
    Rendering frame = explorer.frame(settings);
    MessageContext request = comms.request();
    if (!(request instanceof Message<?> message)) {
      return explorer.still(frame, settings);
    }
    releaseFor(message);
    if (live.size() == MOST_LIVE) {
      live.remove(0).dashboard().close();
    }
    Dashboard dashboard = new Dashboard(explorer, frame);
    dashboard.widgets.forEach(widget -> widget.open(comms));
    live.add(new Owned(cellOf(message), request, dashboard));
    return explorer
        .still(frame, settings)
        .with(
            WIDGET_VIEW,
            Map.of("model_id", dashboard.id(), "version_major", 2, "version_minor", 0));
  }

  /** Closes the widgets of an earlier run of the request's cell, and of deleted cells. */
  synchronized void releaseFor(Message<?> request) {
    List<?> deleted =
        request.getNonNullMetadata().get("deletedCells") instanceof List<?> cells
            ? cells
            : List.of();
    for (Owned owned : List.copyOf(live)) {
      if (!owned.request().equals(request)
          && (owned.cell().equals(cellOf(request)) || deleted.contains(owned.cell()))) {
        owned.dashboard().close();
        live.remove(owned);
      }
    }
  }

  private static Object cellOf(Message<?> request) {
    return request
        .getNonNullMetadata()
        .getOrDefault(
            "cellId",
            request.getContent() instanceof ExecuteRequest execute ? execute.getCode() : "");
  }

  /**
   * A front end that waited too long for the states, as while the kernel starts, lists the comms
   * and asks each for its own.
   */
  synchronized void offerStills() {
    SavedStills.except(
            live.stream().map(owned -> owned.dashboard().id()).collect(Collectors.toSet()))
        .forEach(still -> still.listen(comms));
  }

  /** The front end asks for this when a page is loaded. */
  private synchronized void sendStates(String controlId) {
    Map<String, Object> states = new HashMap<>();
    List<List<String>> paths = new ArrayList<>();
    List<byte[]> buffers = new ArrayList<>();
    live.stream()
        .flatMap(owned -> owned.dashboard().widgets.stream())
        .forEach(widget -> states.put(widget.id, widget.describe(paths, buffers)));
    SavedStills.except(Set.copyOf(states.keySet()))
        .forEach(widget -> states.put(widget.id, widget.describe(paths, buffers)));
    comms.send(
        controlId,
        Map.of("method", "update_states", "states", states, "buffer_paths", paths),
        buffers);
  }
}
