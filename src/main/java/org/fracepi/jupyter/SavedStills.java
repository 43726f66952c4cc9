package org.fracepi.jupyter;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.fracepi.support.UserFiles;
import org.fracepi.view.Rendering;

/**
 * Stand-ins for the widgets of an earlier kernel. JupyterLab shows an error for a saved widget that
 * the kernel does not know, so the kernel offers the still that was saved with it under its id. A
 * cell's output holds only the first still, so each later one is left where the server finds it.
 */
final class SavedStills {
  private static final int MOST_BYTES = 64 << 20;
  private static final int MOST_NOTEBOOKS = 40;

  /** The folder that kernel/jupyter_server_config.py reads when it saves a notebook. */
  private static final Optional<Path> LATEST =
      Optional.ofNullable(System.getenv("FRACEPI_STILLS")).map(Path::of);

  private SavedStills() {}

  /** Leaves a widget's still for the server, which never sees half a file. */
  static void keep(String id, Rendering still) {
    if (LATEST.isEmpty()) {
      return;
    }
    try {
      Path draft = LATEST.get().resolve(id + ".draft");
      Files.writeString(draft, new Gson().toJson(still.data()));
      Files.move(draft, LATEST.get().resolve(id + ".json"), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException failure) {
      System.err.println("The sliders' picture cannot be kept for saving: " + failure);
    }
  }

  static void forget(String id) {
    LATEST.ifPresent(folder -> folder.resolve(id + ".json").toFile().delete());
  }

  static List<Widget> except(Set<String> liveIds) {
    List<Widget> stills = new ArrayList<>();
    for (Path notebook : notebooks()) {
      try {
        String text = UserFiles.decode(UserFiles.read(notebook, MOST_BYTES));
        if (text.contains(Dashboards.WIDGET_VIEW)) {
          outputs(text).forEach(output -> addStill(output, liveIds, stills));
        }
      } catch (RuntimeException unreadable) {
        System.err.println("Cannot look for saved widgets in " + notebook + ": " + unreadable);
      }
    }
    return stills;
  }

  /** The kernel's own notebook; or, if that was renamed or is not told, those in its folder. */
  private static List<Path> notebooks() {
    Path own = Path.of(System.getenv().getOrDefault("JPY_SESSION_NAME", ""));
    if (Files.isRegularFile(own)) {
      return List.of(own);
    }
    try (Stream<Path> files = Files.list(Path.of("."))) {
      return files
          .filter(file -> file.toString().endsWith(".ipynb"))
          .limit(MOST_NOTEBOOKS)
          .toList();
    } catch (IOException unreadable) {
      return List.of();
    }
  }

  private static Stream<JsonObject> outputs(String notebook) {
    return members(JsonParser.parseString(notebook), "cells")
        .flatMap(cell -> members(cell, "outputs"))
        .map(JsonElement::getAsJsonObject)
        .filter(output -> output.has("data") && output.getAsJsonObject("data").has("text/html"));
  }

  private static void addStill(JsonObject output, Set<String> liveIds, List<Widget> stills) {
    JsonObject data = output.getAsJsonObject("data");
    // kernel/jupyter_server_config.py saves the view among the metadata.
    String id =
        Stream.concat(Stream.of(data), members(output, "metadata"))
            .flatMap(part -> members(part, Dashboards.WIDGET_VIEW))
            .flatMap(view -> members(view, "model_id"))
            .map(JsonElement::getAsString)
            .findFirst()
            .orElse("");
    if (id.startsWith(Widget.ID_PREFIX) && !liveIds.contains(id)) {
      Widget still =
          new Widget(
              id + "-still",
              "HTMLMath",
              Map.of(
                  "value",
                  members(data, "text/html")
                      .map(JsonElement::getAsString)
                      .collect(Collectors.joining()),
                  "_dom_classes",
                  List.of("jp-RenderedHTMLCommon")));
      stills.addAll(
          List.of(still, new Widget(id, "VBox", Map.of("children", List.of(still.reference())))));
    }
  }

  private static Stream<JsonElement> members(JsonElement parent, String name) {
    JsonElement child = parent.getAsJsonObject().get(name);
    return child == null
        ? Stream.empty()
        : child.isJsonArray() ? child.getAsJsonArray().asList().stream() : Stream.of(child);
  }
}
