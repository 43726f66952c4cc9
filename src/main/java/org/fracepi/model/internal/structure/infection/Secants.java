package org.fracepi.model.internal.structure.infection;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Duals;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;

/**
 * Slope arithmetic: writes a rate as its value without infection plus a slope times each infected
 * compartment, exactly. Unlike a derivative, the slope of β·S·I/N in I is β·S/N.
 */
final class Secants implements Arithmetic<Secants.Secant> {
  /** A value without infection, the value now, and the slope in one infected compartment. */
  record Secant(double base, double now, double slope) {}

  private static final Duals<Double> DUALS = new Duals<>(Arithmetic.REAL);

  /** Returns a value that does not depend on the infected. */
  static Secant fixed(double value) {
    return new Secant(value, value, 0);
  }

  @Override
  public Secant constant(double value) {
    return fixed(value);
  }

  @Override
  public Secant apply(Operator operator, Secant a, Secant b) {
    double base =
        operator == Operator.DIVIDE && a.base() == 0 ? 0 : operator.apply(a.base(), b.base());
    double now = operator.apply(a.now(), b.now());
    double slope =
        switch (operator) {
          case ADD, SUBTRACT, NEGATE -> operator.apply(a.slope(), b.slope());
          case MULTIPLY ->
              b.base() == 0 && a.base() != 0
                  ? a.now() * b.slope()
                  : a.slope() * b.now() + a.base() * b.slope();
          case DIVIDE -> (a.slope() - base * b.slope()) / b.now();
          case POWER, MIN, MAX ->
              chord(x -> DUALS.apply(operator, x, DUALS.fixed(b.now())), a)
                  + chord(x -> DUALS.apply(operator, DUALS.fixed(a.base()), x), b);
          default -> chord(x -> DUALS.apply(operator, x), a);
        };
    return new Secant(base, now, slope);
  }

  /** Moves one operand after another from its base to its present value. */
  @Override
  public Secant apply(Special function, List<Secant> operands) {
    List<Duals.Dual<Double>> held =
        new ArrayList<>(operands.stream().map(each -> DUALS.fixed(each.base())).toList());
    double base = DUALS.apply(function, held).value();
    double slope = 0;
    for (int k = 0; k < operands.size(); k++) {
      int moving = k;
      slope +=
          chord(
              x -> {
                held.set(moving, x);
                return DUALS.apply(function, held);
              },
              operands.get(k));
      held.set(k, DUALS.fixed(operands.get(k).now()));
    }
    return new Secant(base, DUALS.apply(function, held).value(), slope);
  }

  private static double chord(UnaryOperator<Duals.Dual<Double>> function, Secant x) {
    if (x.slope() == 0) {
      return 0;
    }
    Duals.Dual<Double> atBase = function.apply(DUALS.variable(x.base()));
    double rise = function.apply(DUALS.fixed(x.now())).value() - atBase.value();
    boolean tooClose = Math.abs(rise) <= 1e-8 * Math.abs(atBase.value()) || x.now() == x.base();
    return x.slope()
        * (tooClose
            ? DUALS.slope(function.apply(DUALS.variable(x.now())))
            : rise / (x.now() - x.base()));
  }
}
