package org.fracepi.view;

import java.util.Map;
import java.util.stream.Collectors;
import org.fracepi.support.Numbers;
import org.fracepi.support.Suggestions;
import org.jspecify.annotations.Nullable;

/** The values of an explorer's controls at one moment. Immutable. */
public final class Settings {
  private final Map<String, Object> values;

  Settings(Map<String, Object> values) {
    this.values = values;
  }

  /**
   * Returns a slider's value.
   *
   * @throws IllegalArgumentException if no slider has that name
   */
  public double number(String name) {
    return get(name, Double.class, "slider");
  }

  /**
   * Returns a drop-down's value.
   *
   * @throws IllegalArgumentException if no drop-down has that name
   */
  public String choice(String name) {
    return get(name, String.class, "drop-down");
  }

  /**
   * Returns whether a checkbox is ticked.
   *
   * @throws IllegalArgumentException if no checkbox has that name
   */
  public boolean isChecked(String name) {
    return get(name, Boolean.class, "checkbox");
  }

  private <T> T get(String name, Class<T> type, String kind) {
    Object value = values.get(name);
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException(
          "There is no "
              + kind
              + " '"
              + name
              + "'. The controls are "
              + Suggestions.list(values.keySet())
              + "; read a slider with number, a drop-down with choice and a checkbox with"
              + " isChecked.");
    }
    return type.cast(value);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Settings settings && values.equals(settings.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return values.entrySet().stream()
        .map(
            entry ->
                entry.getKey()
                    + " = "
                    + (entry.getValue() instanceof Double number
                        ? Numbers.format(number, 6)
                        : entry.getValue()))
        .collect(Collectors.joining(", "));
  }
}
