package org.fracepi.model.internal.time;

import java.util.function.ToDoubleFunction;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Duals;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Formulas;
import org.fracepi.expression.Printer;
import org.fracepi.expression.internal.interval.Bounds;
import org.fracepi.expression.internal.interval.Interval;
import org.fracepi.support.Numbers;

/** A formula as a function of time alone, with bounds on it over any stretch without a jump. */
final class Signal {
  private static final Duals<Interval> DUALS = new Duals<>(Bounds.BOUNDS);

  private final Formulas formula;
  private final ToDoubleFunction<String> constants;

  /** What is known of it over a stretch. */
  record Stretch(Interval values, Interval slopes) {
    boolean isMonotone() {
      // An exponential that overflows is still monotone, unlike a quotient across its pole.
      boolean bounded = values.low() > -Double.MAX_VALUE || values.high() < Double.MAX_VALUE;
      return bounded && (slopes.low() >= 0 || slopes.high() <= 0);
    }

    /** How far it can move from its value at the middle, by the mean value theorem. */
    double reach(double length) {
      return values.isFinite()
          ? length / 2 * Numbers.largest(slopes.low(), slopes.high())
          : Double.POSITIVE_INFINITY;
    }
  }

  Signal(Formulas formula, ToDoubleFunction<String> constants) {
    this.formula = formula;
    this.constants = constants;
  }

  double at(double t) {
    return formula
        .evaluate(
            Arithmetic.REAL, name -> name.equals(Expr.TIME) ? t : constants.applyAsDouble(name))
        .get(0);
  }

  Stretch over(double from, double to) {
    Duals.Dual<Interval> bounds =
        formula
            .evaluate(
                DUALS,
                name ->
                    name.equals(Expr.TIME)
                        ? DUALS.variable(new Interval(from, to))
                        : DUALS.constant(constants.applyAsDouble(name)))
            .get(0);
    return new Stretch(bounds.value(), DUALS.slope(bounds));
  }

  @Override
  public String toString() {
    return Printer.text(formula.results().get(0));
  }
}
