package org.fracepi.analysis.internal.equilibrium;

import java.util.List;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
import org.fracepi.model.Model;

/** Evaluates a rate along with the size of its terms, which tells a small rate from rounding. */
final class Rounding implements Arithmetic<Rounding.Sized> {
  /** A value, and what it would be if no term cancelled another. */
  record Sized(double value, double size) {}

  private static final double NOISE = 1e-14;

  private Rounding() {}

  /** Returns whether a compartment's rate in a state is only what rounding leaves of its terms. */
  static boolean explains(Model model, int compartment, double[] state) {
    Formulas one = model.equations().with(List.of(model.equations().results().get(compartment)));
    Rounding numbers = new Rounding();
    Sized rate =
        one.evaluate(
                numbers,
                name ->
                    numbers.constant(
                        model.compartments().contains(name)
                            ? state[model.indexOf(name)]
                            : name.equals(Expr.TIME) ? 0 : model.value(name)))
            .get(0);
    return Math.abs(rate.value) <= NOISE * rate.size && Double.isFinite(rate.size);
  }

  @Override
  public Sized constant(double value) {
    return new Sized(value, Math.abs(value));
  }

  @Override
  public Sized apply(Operator operator, Sized a, Sized b) {
    double value = operator.apply(a.value, b.value);
    return switch (operator) {
      case ADD, SUBTRACT -> new Sized(value, a.size + b.size);
      case NEGATE -> new Sized(value, a.size);
      case MULTIPLY -> new Sized(value, a.size * b.size);
      case DIVIDE -> new Sized(value, a.size / Math.abs(b.value));
      default -> constant(value);
    };
  }

  @Override
  public Sized apply(Special function, List<Sized> operands) {
    return constant(function.value(operands.stream().mapToDouble(Sized::value).toArray()));
  }
}
