package org.fracepi.jupyter;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The commands that only a notebook has. The kernel imports them. */
public final class Printing {
  private static final int MOST_ENTRIES = 1000;

  private Printing() {}

  /** Prints values on one line, with a space between them. An array shows its entries. */
  public static void print(@Nullable Object @Nullable ... values) {
    System.out.println(
        values == null
            ? "null"
            : Arrays.stream(values).map(Printing::text).collect(Collectors.joining(" ")));
  }

  /** Prints values on one line, as {@link #print} does, under the name that Java users expect. */
  public static void println(@Nullable Object @Nullable ... values) {
    print(values);
  }

  static String text(@Nullable Object value) {
    if (value == null || !value.getClass().isArray()) {
      return String.valueOf(value);
    }
    int length = java.lang.reflect.Array.getLength(value);
    return IntStream.range(0, Math.min(length, MOST_ENTRIES))
        .mapToObj(k -> text(java.lang.reflect.Array.get(value, k)))
        .collect(
            Collectors.joining(
                ", ", "[", length > MOST_ENTRIES ? ", … " + length + " in all]" : "]"));
  }
}
