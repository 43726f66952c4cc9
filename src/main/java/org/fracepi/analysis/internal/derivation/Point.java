package org.fracepi.analysis.internal.derivation;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Expr;
import org.fracepi.expression.Operator;
import org.fracepi.expression.internal.algebra.Atom;
import org.fracepi.expression.internal.algebra.Polynomial;
import org.fracepi.expression.internal.algebra.Rational;
import org.fracepi.expression.internal.algebra.RationalFunction;
import org.fracepi.support.Interrupts;

/**
 * Values for all names, at which formulas are worked out to 60 digits, so that cancellation costs a
 * double nothing. Only functions such as exp are rounded to a double.
 */
public final class Point {
  private static final MathContext DIGITS = new MathContext(60);
  private static final BigDecimal LOST = new BigDecimal("1e-45");

  private final Map<Atom, RationalFunction> definitions;
  private final ToDoubleFunction<String> free;
  private final Map<Atom, BigDecimal> known = new HashMap<>();
  private final Map<Polynomial, BigDecimal> sums = new HashMap<>();

  Point(Map<Atom, RationalFunction> definitions, ToDoubleFunction<String> free) {
    this.definitions = definitions;
    this.free = free;
  }

  /** The same point with one name set, whatever its definition says. */
  Point with(Atom name, double value) {
    Point other = new Point(definitions, free);
    other.known.put(name, BigDecimal.valueOf(value));
    return other;
  }

  /** Returns a function's value; NaN where it has none. */
  public double value(RationalFunction function) {
    return value(List.of(function));
  }

  /** Returns the value of a sum; NaN where it has none. */
  public double value(List<RationalFunction> terms) {
    try {
      return sum(terms.stream().map(this::precise).toList()).doubleValue();
    } catch (ArithmeticException | NumberFormatException undefined) {
      return Double.NaN;
    }
  }

  /** Whether a number is a root of a polynomial, whose highest power comes first. */
  boolean isRoot(List<RationalFunction> coefficients, RationalFunction number) {
    int degree = coefficients.size() - 1;
    try {
      BigDecimal x = precise(number);
      return sum(IntStream.rangeClosed(0, degree)
                  .mapToObj(k -> precise(coefficients.get(k)).multiply(x.pow(degree - k, DIGITS)))
                  .toList())
              .signum()
          == 0;
    } catch (ArithmeticException | NumberFormatException undefined) {
      return false;
    }
  }

  double[] values(RationalFunction[] functions) {
    return Arrays.stream(functions).mapToDouble(this::value).toArray();
  }

  private BigDecimal precise(RationalFunction function) {
    Interrupts.check();
    BigDecimal product = decimal(function.content());
    for (var factor : function.factors().entrySet()) {
      product = product.multiply(power(precise(factor.getKey()), factor.getValue()), DIGITS);
    }
    return product;
  }

  private BigDecimal precise(Polynomial polynomial) {
    BigDecimal sum = sums.get(polynomial);
    if (sum == null) {
      List<BigDecimal> terms = new ArrayList<>();
      for (var term : polynomial.terms().entrySet()) {
        BigDecimal value = decimal(term.getValue());
        for (Atom atom : term.getKey().atoms()) {
          value = value.multiply(power(precise(atom), term.getKey().power(atom)), DIGITS);
        }
        terms.add(value);
      }
      sum = sum(terms);
      sums.put(polynomial, sum);
    }
    return sum;
  }

  private static BigDecimal decimal(Rational number) {
    return number.isInteger() ? new BigDecimal(number.numerator()) : number.decimal(DIGITS);
  }

  private static BigDecimal power(BigDecimal base, int power) {
    return power == 1 ? base : base.pow(power, DIGITS);
  }

  private BigDecimal precise(Atom atom) {
    BigDecimal value = known.get(atom);
    if (value == null) {
      RationalFunction definition = definitions.get(atom);
      if (definition != null) {
        value = precise(definition);
      } else if (atom.formula instanceof Expr.Sym sym) {
        value = BigDecimal.valueOf(free.applyAsDouble(sym.name()));
      } else if (atom.formula.is(Operator.SQRT)) {
        value = precise(atom.arguments().get(0)).sqrt(DIGITS);
      } else {
        List<Expr> inside =
            atom.arguments().stream()
                .<Expr>map(each -> new Expr.Num(precise(each).doubleValue()))
                .toList();
        Expr call = atom.formula.withParts(inside);
        value = BigDecimal.valueOf(call.evaluate(Arithmetic.REAL, name -> Double.NaN));
      }
      known.put(atom, value);
    }
    return value;
  }

  /** Exactly 0 if it is lost in the rounding of its terms. */
  private static BigDecimal sum(List<BigDecimal> terms) {
    BigDecimal sum = BigDecimal.ZERO;
    BigDecimal largest = BigDecimal.ZERO;
    for (BigDecimal term : terms) {
      sum = sum.add(term, DIGITS);
      largest = largest.max(term.abs());
    }
    return sum.abs().compareTo(largest.multiply(LOST)) <= 0 ? BigDecimal.ZERO : sum;
  }
}
