package org.fracepi.model;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fracepi.expression.Expr;
import org.fracepi.expression.SyntaxException;
import org.fracepi.model.Declaration.Kind;

/** Puts declarations in an order in which each can be computed from those before it. */
final class Dependencies {
  private Dependencies() {}

  /** A depth-first search on a stack of its own, since a chain of lets can be very long. */
  static List<Declaration> sort(Map<String, Declaration> declarations) {
    Map<String, Declaration> sorted = new LinkedHashMap<>();
    Map<String, Iterator<String>> open = new HashMap<>();
    Deque<Declaration> path = new ArrayDeque<>();
    for (Declaration root : declarations.values()) {
      path.addLast(root);
      while (!path.isEmpty()) {
        Declaration current = path.getLast();
        Iterator<String> uses =
            open.computeIfAbsent(
                current.name().text(), unused -> current.formula().names().iterator());
        if (!uses.hasNext()) {
          sorted.putIfAbsent(current.name().text(), path.removeLast());
          continue;
        }
        String name = uses.next();
        Declaration used = declarations.get(name);
        if (used != null && !sorted.containsKey(name)) {
          if (open.containsKey(name)) {
            throw circle(path, used);
          }
          path.addLast(used);
        }
      }
    }
    requireFixedValues(sorted.values());
    return List.copyOf(sorted.values());
  }

  private static SyntaxException circle(Deque<Declaration> path, Declaration start) {
    String name = start.name().text();
    List<String> loop =
        path.stream()
            .map(step -> step.name().text())
            .dropWhile(step -> !step.equals(name))
            .limit(12)
            .toList();
    return start
        .name()
        .error(
            "the definition of '"
                + name
                + "' is circular: "
                + String.join(" uses ", loop)
                + " uses "
                + name
                + ". Define one of them without the others.");
  }

  private static void requireFixedValues(Collection<Declaration> sorted) {
    Set<String> timed = new HashSet<>(Set.of(Expr.TIME));
    Set<String> changing = new HashSet<>(timed);
    for (Declaration declared : sorted) {
      String name = declared.name().text();
      Set<String> uses = declared.formula().names();
      boolean usesTime = uses.stream().anyMatch(timed::contains);
      boolean changes = uses.stream().anyMatch(changing::contains);
      if (declared.kind() == Kind.PARAMETER && changes) {
        throw declared
            .name()
            .error(
                "the parameter '"
                    + name
                    + "' depends on time or on a compartment, so it is not constant. Write: let "
                    + name
                    + " = …");
      }
      if (declared.kind() == Kind.COMPARTMENT && usesTime) {
        throw declared
            .name()
            .error("the initial value of '" + name + "' depends on time. Give its value at t = 0.");
      }
      if (usesTime) {
        timed.add(name);
      }
      if (changes || declared.kind() == Kind.COMPARTMENT) {
        changing.add(name);
      }
    }
  }
}
