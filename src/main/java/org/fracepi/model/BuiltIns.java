package org.fracepi.model;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.fracepi.support.Resources;
import org.fracepi.support.Suggestions;

/** The models that ship with the library, each a plain text in the model language. */
public final class BuiltIns {
  /** Their names. */
  public static final List<String> NAMES =
      List.of("sir", "seir", "testing", "seqir", "reservoir", "bats-hosts", "market");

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
