package org.fracepi.launcher;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** An executed notebook. */
final class Notebook {
  private final JsonObject json;

  Notebook(Path file) throws IOException {
    json = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
  }

  /** The cells that failed, other than those tagged as meant to. */
  List<String> failures() {
    List<String> failures = new ArrayList<>();
    for (JsonObject cell : cells()) {
      JsonElement tags = cell.getAsJsonObject("metadata").get("tags");
      boolean expected = tags != null && tags.toString().contains("\"raises-exception\"");
      for (JsonElement output : outputs(cell)) {
        if (output.getAsJsonObject().has("evalue") && !expected) {
          failures.add(
              "Cell ["
                  + cell.get("execution_count")
                  + "] failed: "
                  + output.getAsJsonObject().get("evalue").getAsString());
        }
      }
    }
    return failures;
  }

  /** The notebook without what differs from run to run: finished progress bars and versions. */
  String tidied() {
    json.getAsJsonObject("metadata").remove("widgets");
    JsonObject language = json.getAsJsonObject("metadata").getAsJsonObject("language_info");
    if (language != null) {
      language.remove("version");
    }
    for (JsonObject cell : cells()) {
      outputs(cell)
          .removeIf(
              output ->
                  output.getAsJsonObject().has("data")
                      && output.getAsJsonObject().getAsJsonObject("data").isEmpty());
      joinPrinted(outputs(cell));
    }
    return new GsonBuilder()
            .setFormattingStyle(com.google.gson.FormattingStyle.PRETTY.withIndent(" "))
            .serializeNulls()
            .disableHtmlEscaping()
            .create()
            .toJson(json)
        + "\n";
  }

  /** One printf arrives in pieces, which exported HTML would put on a line each. */
  private static void joinPrinted(List<JsonElement> outputs) {
    List<JsonElement> joined = new ArrayList<>();
    for (int next = 0; next < outputs.size(); ) {
      JsonObject first = outputs.get(next++).getAsJsonObject();
      JsonElement stream = first.get("name");
      if (stream != null) {
        StringBuilder printed = new StringBuilder(text(first.get("text")));
        while (next < outputs.size()
            && stream.equals(outputs.get(next).getAsJsonObject().get("name"))) {
          printed.append(text(outputs.get(next++).getAsJsonObject().get("text")));
        }
        first.addProperty("text", printed.toString());
      }
      joined.add(first);
    }
    outputs.clear();
    outputs.addAll(joined);
  }

  private List<JsonObject> cells() {
    return json.getAsJsonArray("cells").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  private static List<JsonElement> outputs(JsonObject cell) {
    return cell.has("outputs") ? cell.getAsJsonArray("outputs").asList() : new ArrayList<>();
  }

  private static String text(JsonElement lines) {
    return lines.isJsonArray()
        ? lines.getAsJsonArray().asList().stream()
            .map(JsonElement::getAsString)
            .collect(Collectors.joining())
        : lines.getAsString();
  }
}
