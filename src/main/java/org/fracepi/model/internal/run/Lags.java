package org.fracepi.model.internal.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;

/**
 * Formulas in which each delayed compartment has become an input of its own. A delayed let becomes
 * a copy of it that reads delayed compartments and an earlier time.
 */
public final class Lags {
  /** A compartment, by its number, as it was one of the delays ago. */
  public record Lag(int compartment, int delay) {}

  public final List<Expr> delays = new ArrayList<>();

  /** By the names that they go by in {@link #formulas}. */
  public final Map<String, Lag> inputs = new LinkedHashMap<>();

  public final Formulas formulas;

  private static final int NOW = -1;

  private final Formulas written;
  private final List<String> compartments;
  private final Map<String, Expr> lets = new LinkedHashMap<>();

  public Lags(Formulas written, List<String> compartments) {
    this.written = written;
    this.compartments = compartments;
    written.abbreviations().forEach((name, let) -> lets.put(name, resolve(let, NOW)));
    List<Expr> results = written.results().stream().map(result -> resolve(result, NOW)).toList();
    formulas = new Formulas(lets, results).with(results);
  }

  private Expr resolve(Expr formula, int delay) {
    if (formula instanceof Expr.Delayed delayed) {
      int longer =
          numberOf(
              delay == NOW
                  ? delayed.delay()
                  : Expr.sum(List.of(delays.get(delay), delayed.delay())));
      Expr value = delayed.value();
      if (!(value instanceof Expr.Sym sym
          && (compartments.contains(sym.name()) || lets.containsKey(sym.name() + "@" + longer)))) {
        written
            .with(List.of(value))
            .abbreviations()
            .forEach(
                (name, let) -> {
                  if (!lets.containsKey(name + "@" + longer)) {
                    lets.put(name + "@" + longer, resolve(let, longer));
                  }
                });
      }
      return resolve(value, longer);
    }
    if (!(formula instanceof Expr.Sym sym) || delay == NOW) {
      return formula.mapParts(part -> resolve(part, delay));
    }
    String earlier = sym.name() + "@" + delay;
    if (sym.name().equals(Expr.TIME)) {
      return Expr.sum(List.of(sym, Expr.call(Operator.NEGATE, delays.get(delay))));
    }
    if (compartments.contains(sym.name())) {
      inputs.putIfAbsent(earlier, new Lag(compartments.indexOf(sym.name()), delay));
    }
    return inputs.containsKey(earlier) || lets.containsKey(earlier) ? new Expr.Sym(earlier) : sym;
  }

  private int numberOf(Expr delay) {
    if (!delays.contains(delay)) {
      delays.add(delay);
    }
    return delays.indexOf(delay);
  }
}
