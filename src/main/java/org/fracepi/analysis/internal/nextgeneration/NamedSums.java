package org.fracepi.analysis.internal.nextgeneration;

import static org.fracepi.expression.Algebra.FORMS;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.fracepi.expression.Algebra.Form;
import org.fracepi.expression.Expr;

/** Names the sums that a formula repeats k₁, k₂ and so on, as papers do. */
public final class NamedSums {

  private final Map<Form, Integer> uses = new HashMap<>();
  private final Map<Form, Expr> sums = new LinkedHashMap<>();
  private final Map<Form, String> names = new HashMap<>();
  private final Map<String, Expr> definitions = new LinkedHashMap<>();

  /** Finds the sums. Another letter stands for k if one of the names would be taken. */
  public NamedSums(Expr formula, Predicate<String> taken) {
    count(formula);
    sums.keySet().removeIf(sum -> uses.getOrDefault(sum, 0) < 2);
    String letter =
        Stream.of("k", "g", "h", "w", "z", "sum_")
            .filter(
                each ->
                    IntStream.rangeClosed(0, Math.max(9, sums.size()))
                        .noneMatch(i -> taken.test(each + i) || taken.test(each + "_" + i)))
            .findFirst()
            .orElse("sum__");
    sums.forEach(
        (form, sum) -> {
          String name = letter + (names.size() + 1);
          definitions.put(name, shortened(sum));
          names.put(form, name);
        });
  }

  /** Returns what each name stands for. Each uses only those before it. */
  public Map<String, Expr> definitions() {
    return Collections.unmodifiableMap(definitions);
  }

  /** Returns any formula with the names in place of their sums. */
  public Expr shortened(Expr formula) {
    String name = formula instanceof Expr.Sum ? names.get(form(formula)) : null;
    if (name != null) {
      return new Expr.Sym(name);
    }
    List<Expr> parts = formula.parts().stream().map(this::shortened).toList();
    if (formula instanceof Expr.Call call) {
      return new Expr.Call(call.operator(), parts);
    }
    return formula instanceof Expr.Sum
        ? Expr.sum(parts)
        : formula instanceof Expr.Product ? Expr.product(parts) : formula;
  }

  private void count(Expr formula) {
    // A share's complement, 1 − p, reads better than any name.
    boolean worthAName =
        formula instanceof Expr.Sum
            && !(formula.parts().size() == 2 && formula.parts().contains(new Expr.Num(1)));
    if (worthAName && uses.merge(form(formula), 1, Integer::sum) > 1) {
      return;
    }
    formula.parts().forEach(this::count);
    if (worthAName) {
      sums.put(form(formula), formula);
    }
  }

  private static Form form(Expr formula) {
    return formula.evaluate(FORMS, FORMS::symbol);
  }
}
