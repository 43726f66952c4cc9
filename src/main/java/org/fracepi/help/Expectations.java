package org.fracepi.help;

import java.util.function.Predicate;
import org.fracepi.support.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * A marker's tests. They are silent when they pass and throw when they fail, as nbgrader needs.
 *
 * @hidden
 */
public final class Expectations {
  private Expectations() {}

  /** Requires a number within a tolerance of a value. */
  public static void number(double answer, double value, double tolerance) {
    if (Double.isNaN(value) || !(tolerance >= 0)) {
      throw new IllegalArgumentException(
          "expect got the value %s and the tolerance %s. Give a number, and a tolerance of 0 or more."
              .formatted(Numbers.exact(value), Numbers.exact(tolerance)));
    }
    // The last term keeps 0.485 within 0.48 ± 0.005, which the rounding of doubles would not.
    double slack = Double.isFinite(value) ? tolerance + 4 * Math.ulp(value) : 0;
    if (answer != value && !(Math.abs(answer - value) <= slack)) {
      throw new AssertionError(
          "The answer is %s, and should be %s ± %s."
              .formatted(Numbers.exact(answer), Numbers.exact(value), Numbers.exact(tolerance)));
    }
  }

  /** Requires a text to be the same function as a formula. */
  public static void formula(@Nullable String answer, String formula) {
    TypedFormula right = TypedFormula.read(formula);
    formula(answer, formula, text -> TypedFormula.read(text).matches(right));
  }

  /** Requires a text to pass a formula's own test of equality. */
  public static void formula(@Nullable String answer, String shown, Predicate<String> matches) {
    if (answer == null || answer.isBlank()) {
      throw new AssertionError("There is no answer. It should be " + shown + ".");
    }
    if (!matches.test(answer)) {
      throw new AssertionError("The answer is " + answer + ", and should be " + shown + ".");
    }
  }
}
