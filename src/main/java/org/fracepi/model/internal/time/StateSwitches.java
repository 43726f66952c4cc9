package org.fracepi.model.internal.time;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.fracepi.expression.Compiled;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Printer;
import org.fracepi.model.internal.time.Switches.Feature;
import org.fracepi.model.internal.time.Switches.Found;
import org.fracepi.solver.internal.Thresholds;
import org.jspecify.annotations.Nullable;

/**
 * The code for the switches that the state sets off: their tests, and the formulas in which each
 * step, floor and mod reads a level in place of its test. A corner is not held at a level, since it
 * may guard a root, as in sqrt(max(0, x)).
 */
public final class StateSwitches {
  private final Map<Found, Expr.Sym> levels = new LinkedHashMap<>();
  private final List<Thresholds.Switch> each = new ArrayList<>();
  private final @Nullable Compiled tests;
  private final @Nullable Compiled held;

  /** Each test comes with the operation that it belongs to. */
  StateSwitches(
      Formulas formulas, Map<Found, Expr> found, List<String> states, List<String> parameters) {
    found.forEach(
        (test, operation) -> {
          levels.put(test, new Expr.Sym("@level" + levels.size()));
          each.add(
              new Thresholds.Switch(
                  test.feature() == Feature.WHOLE_NUMBER || test.feature() == Feature.ANGLE,
                  test.jumps(),
                  () -> Printer.text(operation).replaceAll("@\\d+", "(delayed)")));
        });
    List<String> inputs =
        Stream.concat(states.stream(), levels.values().stream().map(Expr.Sym::name)).toList();
    List<Expr> tested = found.keySet().stream().map(Found::formula).toList();
    tests = found.isEmpty() ? null : new Compiled(hold(formulas.with(tested)), inputs, parameters);
    held =
        found.keySet().stream().anyMatch(Found::jumps)
            ? new Compiled(hold(formulas), inputs, parameters)
            : null;
  }

  /** Returns the switches for some values of the parameters. */
  public Thresholds bind(double[] parameters) {
    return new Thresholds(
        each,
        tests == null ? (t, y, none) -> {} : tests.bind(parameters),
        held == null ? null : held.bind(parameters));
  }

  private Formulas hold(Formulas formulas) {
    Map<String, Expr> lets = new LinkedHashMap<>(formulas.abbreviations());
    lets.replaceAll((name, let) -> hold(let));
    return new Formulas(lets, formulas.results().stream().map(this::hold).toList());
  }

  private Expr hold(Expr formula) {
    Expr inner = formula.mapParts(this::hold);
    List<Found> own = Switches.tests(formula);
    Expr level = own.isEmpty() || !own.get(0).jumps() ? null : levels.get(own.get(0));
    if (level == null || inner.parts().size() == 1) {
      return level == null ? inner : level;
    }
    Expr multiple = Expr.product(List.of(inner.parts().get(1), level));
    return Expr.sum(List.of(inner.parts().get(0), Expr.call(Operator.NEGATE, multiple)));
  }
}
