package org.fracepi.expression;

import java.util.List;
import java.util.function.Function;

/** The step that every walk over a formula takes at a node. */
final class Trees {
  private Trees() {}

  /** The value of a formula that is not a name, given a way to value its direct parts. */
  static <T> T combine(Expr formula, Arithmetic<T> arithmetic, Function<Expr, T> valueOf) {
    if (formula instanceof Expr.Num num) {
      return arithmetic.constant(num.value());
    }
    List<Expr> parts = formula.parts();
    if (formula instanceof Expr.Applied applied) {
      return arithmetic.apply(applied.function(), parts.stream().map(valueOf).toList());
    }
    if (formula instanceof Expr.Delayed delayed) {
      return arithmetic.delayed(
          valueOf.apply(delayed.value()), () -> valueOf.apply(delayed.delay()));
    }
    if (formula instanceof Expr.Total || formula instanceof Expr.Listed) {
      throw new IllegalStateException(Printer.text(formula) + " has not been written out.");
    }
    Operator operator =
        formula instanceof Expr.Call call
            ? call.operator()
            : formula instanceof Expr.Sum ? Operator.ADD : Operator.MULTIPLY;
    T result = valueOf.apply(parts.get(0));
    if (parts.size() == 1) {
      return arithmetic.apply(operator, result);
    }
    for (int i = 1; i < parts.size(); i++) {
      Expr part = parts.get(i);
      result =
          operator == Operator.ADD && part.is(Operator.NEGATE)
              ? arithmetic.apply(Operator.SUBTRACT, result, valueOf.apply(part.parts().get(0)))
              : arithmetic.apply(operator, result, valueOf.apply(part));
    }
    return result;
  }
}
