package org.fracepi.simulation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Helps to name the columns of a table after a user's names.
 *
 * @hidden
 */
public final class Tables {
  private Tables() {}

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
