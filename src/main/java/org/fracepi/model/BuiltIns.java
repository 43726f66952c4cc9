package org.fracepi.model;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.fracepi.support.Resources;
import org.fracepi.support.Suggestions;

/** The models that ship with the library, each a plain text in the model language. */
public final class BuiltIns {
  /** Their names: those of the first lessons in their order, then any other text in the folder. */
  public static final List<String> NAMES =
      Stream.concat(
              Stream.of("sir", "seir", "testing", "seqir", "reservoir"),
              Resources.namesBeside("models/sir.model").stream()
                  .filter(file -> file.endsWith(".model"))
                  .map(file -> file.substring(0, file.lastIndexOf('.'))))
          .distinct()
          .toList();

  private static final Map<String, Model> PARSED = new ConcurrentHashMap<>();

  private BuiltIns() {}

  /**
   * Returns the model of that name.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Model get(String name) {
    if (!NAMES.contains(name)) {
      throw new IllegalArgumentException(
          "There is no built-in model '"
              + name
              + "'. Choose from: "
              + Suggestions.list(NAMES)
              + ".");
    }
    return PARSED.computeIfAbsent(
        name, unused -> Model.parse(Resources.text("models/" + name + ".model")));
  }
}
