package org.fracepi.expression;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.fracepi.support.NoAnswerException;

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

        @Override
        public Double apply(Special function, List<Double> operands) {
          return function.value(operands.stream().mapToDouble(operand -> operand).toArray());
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

  /**
   * Returns a long sum, whose first term is added. An arithmetic overrides this if it can do better
   * than to add the terms one by one.
   *
   * @hidden
   */
  default T sum(List<T> terms, IntPredicate isSubtracted) {
    T sum = terms.get(0);
    for (int k = 1; k < terms.size(); k++) {
      sum = apply(isSubtracted.test(k) ? Operator.SUBTRACT : Operator.ADD, sum, terms.get(k));
    }
    return sum;
  }

  /**
   * Returns a value as it was some time ago. By default that is the present one, as at a constant
   * state.
   *
   * @hidden
   */
  default T delayed(T value, Supplier<T> delay) {
    return value;
  }

  /**
   * Returns the value of one of the further functions. By default, only those that the operators
   * can express have one.
   *
   * @throws NoAnswerException if this arithmetic cannot work with the function
   * @hidden
   */
  default T apply(Special function, List<T> operands) {
    T a = operands.get(0);
    return switch (function) {
      case TAN -> apply(Operator.DIVIDE, apply(Operator.SIN, a), apply(Operator.COS, a));
      case TANH -> {
        T below = apply(Operator.ADD, apply(Operator.EXP, apply(Operator.ADD, a, a)), constant(1));
        yield apply(Operator.SUBTRACT, constant(1), apply(Operator.DIVIDE, constant(2), below));
      }
      default ->
          throw new NoAnswerException(
              "This method cannot work with %s(…) in a formula. Write the formula without it, or use simulate."
                  .formatted(function.functionName()));
    };
  }
}
