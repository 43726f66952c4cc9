package org.fracepi;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The widgets that a cell opened, moved as the front end would. */
public final class Sliders {
  public final List<JsonObject> opened;
  private final Kernel kernel;

  public Sliders(Kernel kernel, String cell) {
    this.kernel = kernel;
    opened = kernel.execute(cell).all("comm_open");
  }

  public String id(String description) {
    return opened.stream()
        .filter(
            open ->
                Lab.text(open.getAsJsonObject("data").getAsJsonObject("state").get("description"))
                    .startsWith(description))
        .findFirst()
        .orElseThrow()
        .get("comm_id")
        .getAsString();
  }

  public void move(String description, Object value) {
    send(
        description,
        Map.of("method", "update", "state", Map.of("value", value), "buffer_paths", List.of()));
  }

  public void send(String description, Map<String, ?> data) {
    kernel.send("comm_msg", Map.of("comm_id", id(description), "data", data));
  }

  public byte[] nextPicture() {
    return kernel.await(message -> !message.buffers().isEmpty()).buffers().get(0);
  }

  public String nextText() {
    return Stream.generate(() -> kernel.await(message -> message.type().equals("comm_msg")))
        .map(
            message ->
                message.content().getAsJsonObject("data").getAsJsonObject("state").get("value"))
        .filter(value -> value != null && value.getAsJsonPrimitive().isString())
        .findFirst()
        .orElseThrow()
        .getAsString();
  }
}
