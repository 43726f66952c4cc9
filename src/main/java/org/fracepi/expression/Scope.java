package org.fracepi.expression;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The names that a formula may use.
 *
 * @param names all that are declared; an array by its bare name
 * @param compartments those that are compartments
 * @param lets those that are lets
 * @param ranks the number of indices of each array
 * @param groups what an index runs over
 * @hidden
 */
public record Scope(
    Set<String> names,
    Set<String> compartments,
    Set<String> lets,
    Map<String, Integer> ranks,
    List<String> groups) {
  /** Returns the number of indices of a name: 0, unless it is an array. */
  public int rank(String name) {
    return ranks.getOrDefault(name, 0);
  }
}
