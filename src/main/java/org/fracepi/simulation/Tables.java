package org.fracepi.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.fracepi.support.Numbers;

/**
 * Helps to size a table, and to name its columns after a user's names.
 *
 * @hidden
 */
public final class Tables {
  /** 400 MB of numbers, or a third of the memory if that is less. */
  static final long MOST_CELLS = Math.min(50_000_000, Runtime.getRuntime().maxMemory() / 24);

  private Tables() {}

  static void requireRoom(String table, double rows, int columns, String fix) {
    if (rows * columns > MOST_CELLS) {
      throw new IllegalArgumentException(
          "%s has %s rows of %s columns, and a table holds at most %s cells. %s"
              .formatted(table, Numbers.format(rows), columns, MOST_CELLS, fix));
    }
  }

  /**
   * Returns a heading of ours followed by the user's names. Tablesaw ignores case, so a name that
   * clashes with an earlier one gets a prime, and ours gives way to all of the user's.
   */
  public static List<String> distinctNames(String first, List<String> names) {
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    List<String> distinct = new ArrayList<>();
    for (String name : Stream.concat(names.stream(), Stream.of(first)).toList()) {
      String free = name;
      while (!taken.add(free)) {
        free += "′";
      }
      distinct.add(free);
    }
    Collections.rotate(distinct, 1);
    return distinct;
  }
}
