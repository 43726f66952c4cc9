package org.fracepi.model.internal.run;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.model.internal.parse.ParsedModel;
import org.fracepi.model.internal.time.Switches;

/**
 * The compartments before time 0. In a history's formula another compartment stands for its own
 * history, and the compartment itself for its initial value.
 */
public final class History {
  private final ParsedModel structure;
  private final Map<String, Expr> lets = new LinkedHashMap<>();
  private final Set<String> begun = new HashSet<>();

  /** For each compartment that has a history, that as a function of t and the initial state. */
  public final Map<String, Compiled> compiled = new HashMap<>();

  public final Switches time;

  public History(ParsedModel structure) {
    this.structure = structure;
    List<Expr> all = structure.history.keySet().stream().map(this::define).toList();
    Formulas formulas = new Formulas(lets, all);
    for (String name : structure.history.keySet()) {
      compiled.put(
          name,
          new Compiled(
              formulas.with(List.of(define(name))), structure.compartments, structure.names));
    }
    time = new Switches(formulas, name -> false);
  }

  private Expr define(String compartment) {
    String own = compartment + "@before";
    Expr formula = structure.history.get(compartment);
    if (formula != null && begun.add(compartment)) {
      Formulas needed = structure.equations.with(List.of(formula));
      needed
          .abbreviations()
          .forEach((name, let) -> lets.put(name + "@" + compartment, rewrite(let, compartment)));
      lets.put(own, rewrite(formula, compartment));
    }
    return new Expr.Sym(lets.containsKey(own) ? own : compartment);
  }

  private Expr rewrite(Expr formula, String owner) {
    if (formula instanceof Expr.Delayed) {
      throw structure
          .declaration(owner)
          .place()
          .error("the history of '" + owner + "' holds a delay. Write it as a formula of t.");
    }
    if (!(formula instanceof Expr.Sym sym)) {
      return formula.mapParts(part -> rewrite(part, owner));
    }
    return structure.equations.abbreviations().containsKey(sym.name())
        ? new Expr.Sym(sym.name() + "@" + owner)
        : define(sym.name());
  }
}
