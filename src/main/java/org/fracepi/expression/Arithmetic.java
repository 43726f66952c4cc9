package org.fracepi.expression;

/**
 * A kind of number to evaluate formulas in. One walk over a formula thus gives its value, its
 * derivative, its power series or its bytecode.
 *
 * @param <T> the numbers
 */
public interface Arithmetic<T> {
  /** Ordinary numbers. */
  Arithmetic<Double> REAL =
      new Arithmetic<>() {
        @Override
        public Double constant(double value) {
          return value;
        }

        @Override
        public Double apply(Operator operator, Double a, Double b) {
          return operator.apply(a, b);
        }
      };

  /** Returns a literal as a number of this kind. */
  T constant(double value);

  /** Returns the result of an operation. One of a single operand gets it twice. */
  T apply(Operator operator, T a, T b);

  /** Returns the result of an operation of a single operand. */
  default T apply(Operator operator, T a) {
    return apply(operator, a, a);
  }
}
