package org.fracepi.launcher;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A notebook's file. */
final class Notebook {
  static final String ANSWER = "<summary>Answer";

  private static final Pattern ANSWER_START =
      Pattern.compile("(?i)<details\\b[^>]*>\\s*<summary\\b[^>]*>(?:\\s|<[^>]*>|\\*)*Answer");
  private static final Pattern DETAILS = Pattern.compile("(?i)<(/?)details\\b[^>]*>");
  private static final Pattern MARKERS_PART =
      Pattern.compile("BEGIN (SOLUTION|HIDDEN TESTS|MARK SCHEME)");
  private static final Pattern CLAIMS = Pattern.compile("\\bclaims\\(\\)");

  private final JsonObject json;

  Notebook(Path file) throws IOException {
    try {
      json = JsonParser.parseString(Files.readString(file)).getAsJsonObject();
    } catch (JsonParseException | IllegalStateException | CharacterCodingException e) {
      throw unreadable(file);
    }
    if (!(json.get("cells") instanceof JsonArray) || !json.has("metadata")) {
      throw unreadable(file);
    }
  }

  /** A notebook of one cell of text. */
  Notebook(String markdown) {
    json =
        JsonParser.parseString(
                "{cells: [{cell_type: markdown, id: page, metadata: {}}], metadata: {}, nbformat:"
                    + " 4, nbformat_minor: 5}")
            .getAsJsonObject();
    cells().get(0).addProperty("source", markdown);
  }

  /** Removes the cells tagged "answer" and the folded answers in others, and counts them. */
  int removeAnswers() {
    int removed = 0;
    List<JsonElement> kept = new ArrayList<>();
    for (JsonObject cell : cells()) {
      String source = text(cell.get("source"));
      String rest = hasTag(cell, "answer") ? "" : cell.has("outputs") ? source : unanswered(source);
      if (rest.equals(source)) {
        kept.add(cell);
        continue;
      }
      removed++;
      if (!rest.isBlank()) {
        cell.addProperty("source", rest.strip());
        kept.add(cell);
      }
    }
    json.getAsJsonArray("cells").asList().clear();
    kept.forEach(json.getAsJsonArray("cells")::add);
    return removed;
  }

  /** The text and code of all cells. */
  String sources() {
    return cells().stream().map(cell -> text(cell.get("source"))).collect(Collectors.joining("\n"));
  }

  /** Whether it has solutions or tests that nbgrader is meant to remove. */
  boolean isForMarking() {
    return MARKERS_PART.matcher(sources()).find()
        || cells().stream()
            .map(cell -> String.valueOf(cell.getAsJsonObject("metadata").get("nbgrader")))
            .anyMatch(marks -> marks.contains("\"solution\":true"));
  }

  /** Whether a cell to work in was saved with check's approval. */
  boolean hasSolvedExercise() {
    return cells().stream()
        .anyMatch(cell -> hasTag(cell, "exercise") && outputs(cell).toString().contains("Right: "));
  }

  /** Tags the cells that list a paper's claims, and those folded in JupyterLab, with "fold". */
  void markFolded() {
    for (JsonObject cell : cells()) {
      JsonObject metadata = cell.getAsJsonObject("metadata");
      boolean hidden = String.valueOf(metadata.get("jupyter")).contains("\"source_hidden\":true");
      if ((hidden || CLAIMS.matcher(text(cell.get("source"))).find()) && !hasTag(cell, "fold")) {
        metadata
            .asMap()
            .computeIfAbsent("tags", none -> new JsonArray())
            .getAsJsonArray()
            .add("fold");
      }
    }
  }

  /** The cells that failed, other than those tagged as meant to. */
  List<String> failures() {
    List<String> failures = new ArrayList<>();
    for (JsonObject cell : cells()) {
      boolean expected = hasTag(cell, "raises-exception");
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

  /** An answer may hold folded parts of its own. One that is never closed runs to the end. */
  private static String unanswered(String markdown) {
    Matcher answer = ANSWER_START.matcher(markdown);
    if (!answer.find()) {
      return markdown;
    }
    Matcher tag = DETAILS.matcher(markdown).region(answer.end(), markdown.length());
    int depth = 1;
    while (depth > 0 && tag.find()) {
      depth += tag.group(1).isEmpty() ? 1 : -1;
    }
    return markdown.substring(0, answer.start())
        + (depth > 0 ? "" : unanswered(markdown.substring(tag.end())));
  }

  private static boolean hasTag(JsonObject cell, String tag) {
    return cell.getAsJsonObject("metadata").get("tags") instanceof JsonArray tags
        && tags.contains(new JsonPrimitive(tag));
  }

  private static SetupException unreadable(Path file) {
    return new SetupException(file + " cannot be read as a notebook. Mend it, or move it away.");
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
