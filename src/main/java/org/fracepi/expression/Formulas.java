package org.fracepi.expression;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.fracepi.support.Interrupts;

/**
 * Several formulas that share named abbreviations. Each abbreviation uses only those before it.
 * They are never written out in place, which could grow exponentially.
 */
public record Formulas(Map<String, Expr> abbreviations, List<Expr> results) {
  /** Returns the results, given the value of each name that is no abbreviation. */
  public <T> List<T> evaluate(Arithmetic<T> arithmetic, Function<String, T> inputs) {
    Map<String, T> known = new HashMap<>();
    Function<String, T> names =
        name -> {
          T value = known.get(name);
          return value != null ? value : inputs.apply(name);
        };
    Function<Expr, T> value =
        formula -> {
          Interrupts.check();
          return formula.evaluate(arithmetic, names);
        };
    abbreviations.forEach((name, formula) -> known.put(name, value.apply(formula)));
    return results.stream().map(value).toList();
  }

  /** Returns other results, with only the abbreviations that they need. */
  public Formulas with(List<Expr> others) {
    Set<String> needed = new HashSet<>();
    for (Expr other : others) {
      Interrupts.check();
      needed.addAll(other.names());
    }
    var entries = new ArrayList<>(abbreviations.entrySet());
    for (int i = entries.size() - 1; i >= 0; i--) {
      if (needed.contains(entries.get(i).getKey())) {
        needed.addAll(entries.get(i).getValue().names());
      }
    }
    Map<String, Expr> kept = new LinkedHashMap<>(abbreviations);
    kept.keySet().retainAll(needed);
    return new Formulas(Collections.unmodifiableMap(kept), List.copyOf(others));
  }

  /** Visits every part of the abbreviations and the results. */
  public void visit(Consumer<Expr> visitor) {
    abbreviations.values().forEach(formula -> formula.visit(visitor));
    for (Expr result : results) {
      Interrupts.check();
      result.visit(visitor);
    }
  }

  /** Returns the names that must be given values. */
  public Set<String> inputs() {
    Set<String> names = new LinkedHashSet<>();
    visit(
        part -> {
          if (part instanceof Expr.Sym sym && !abbreviations.containsKey(sym.name())) {
            names.add(sym.name());
          }
        });
    return names;
  }
}
