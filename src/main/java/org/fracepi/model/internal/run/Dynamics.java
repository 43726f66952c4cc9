package org.fracepi.model.internal.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.NameList;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
import org.fracepi.model.internal.parse.ParsedModel;
import org.fracepi.model.internal.time.StateSwitches;
import org.fracepi.model.internal.time.Switches;
import org.fracepi.support.internal.Lazy;

/**
 * Some formulas of a model, and what a run needs to know of them, whatever the values. Their state
 * is the compartments, then any counts, then the delayed values.
 */
public final class Dynamics {
  public final List<Expr> delays;
  public final List<Lags.Lag> lags;
  public final Lazy<Compiled> code;
  public final Lazy<Switches> switches;
  final Lazy<StateSwitches> stateSwitches;

  /** The varying things that the formulas divide by, and their code. */
  public final Lazy<List<Expr>> denominators;

  public final Lazy<Compiled> denominatorCode;

  public Dynamics(ParsedModel structure, List<Expr> results, int counts, boolean delayed) {
    Formulas written = structure.equations.with(results);
    Lags resolved = delayed ? new Lags(written, structure.compartments) : null;
    Formulas formulas = resolved == null ? written : resolved.formulas;
    delays = resolved == null ? List.of() : List.copyOf(resolved.delays);
    lags = resolved == null ? List.of() : List.copyOf(resolved.inputs.values());
    List<String> all = new ArrayList<>(structure.compartments);
    all.addAll(Collections.nCopies(counts, "@count"));
    all.addAll(resolved == null ? List.of() : resolved.inputs.keySet());
    List<String> states = NameList.of(all);
    code = new Lazy<>(() -> new Compiled(formulas, states, structure.names));
    switches = new Lazy<>(() -> new Switches(formulas, states::contains));
    stateSwitches = new Lazy<>(() -> switches.get().inState(states, structure.names));
    denominators =
        new Lazy<>(
            () ->
                denominators(
                    formulas,
                    name ->
                        name.equals(Expr.TIME)
                            || states.contains(name)
                            || switches.get().varies(name)));
    denominatorCode =
        new Lazy<>(() -> new Compiled(formulas.with(denominators.get()), states, structure.names));
  }

  private static List<Expr> denominators(Formulas formulas, Predicate<String> varies) {
    Set<Expr> found = new LinkedHashSet<>();
    formulas.visit(
        part -> {
          if (part.is(Operator.DIVIDE)) {
            addFactors(part.parts().get(1), found);
          } else if (part.is(Operator.POWER) && part.parts().get(1).is(Operator.NEGATE)) {
            addFactors(part.parts().get(0), found);
          } else if (part instanceof Expr.Applied applied && applied.function() == Special.TAN) {
            found.add(Expr.call(Operator.COS, part.parts().get(0)));
          }
        });
    return found.stream().filter(each -> each.names().stream().anyMatch(varies)).toList();
  }

  /** Adds what changes sign where a formula is 0. */
  private static void addFactors(Expr formula, Set<Expr> found) {
    if (formula instanceof Expr.Product) {
      formula.parts().forEach(factor -> addFactors(factor, found));
    } else if (formula.is(Operator.POWER)
        || formula.is(Operator.DIVIDE)
        || formula.is(Operator.NEGATE)
        || formula.is(Operator.SQRT)
        || formula.is(Operator.ABS)) {
      addFactors(formula.parts().get(0), found);
    } else if (!formula.is(Operator.EXP)) {
      found.add(formula);
    }
  }
}
