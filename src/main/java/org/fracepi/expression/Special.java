package org.fracepi.expression;

import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.special.Gamma;
import org.fracepi.calculus.MittagLeffler;
import org.fracepi.support.NoAnswerException;

/**
 * The functions beyond those of {@link Operator}. They stand apart so that an {@link Arithmetic}
 * need not know them.
 *
 * @hidden
 */
public enum Special {
  TANH("tanh"),
  TAN("tan"),
  ATAN("atan", "arctan"),
  FLOOR("floor"),
  /** a − b·floor(a/b), which has the sign of b. */
  MOD("mod"),
  /** With a capital too, since most models have a gamma of their own. */
  GAMMA("gamma", "Gamma"),
  /** E(α, β; x), always with three operands. */
  MITTAG_LEFFLER("mittagLeffler"),
  /** The derivatives of those two, which no text can name. */
  GAMMA_SLOPE,
  MITTAG_LEFFLER_BY_ALPHA,
  MITTAG_LEFFLER_BY_BETA,
  MITTAG_LEFFLER_SLOPE;

  /** A central difference over this step is good to about 1e-8, given values good to 1e-12. */
  private static final double DIFFERENCE = 1e-4;

  private final String spellings;

  Special(String... spellings) {
    this.spellings = String.join(" ", spellings);
  }

  /** Returns the names that a model's text may call it by. */
  public List<String> spellings() {
    return spellings.isEmpty() ? List.of() : List.of(spellings.split(" "));
  }

  /** Returns its usual name. */
  public String functionName() {
    return spellings.isEmpty() ? name().toLowerCase(Locale.ROOT) : spellings().get(0);
  }

  /** Returns whether it has jumps. */
  public boolean switches() {
    return this == FLOOR || this == MOD;
  }

  /**
   * Returns the result for ordinary numbers.
   *
   * @throws IllegalArgumentException if a Mittag-Leffler function's α or β is outside its range
   */
  public double value(double... operands) {
    return at(
        operands[0], operands[Math.min(1, operands.length - 1)], operands[operands.length - 1]);
  }

  /** Returns the result, with no array to allocate. Operands that it lacks are ignored. */
  public double at(double a, double b, double c) {
    return switch (this) {
      case TANH -> Math.tanh(a);
      case TAN -> Math.tan(a);
      case ATAN -> Math.atan(a);
      case FLOOR -> Math.floor(a);
      case MOD -> a - b * Math.floor(a / b);
      case GAMMA -> Gamma.gamma(a);
      case GAMMA_SLOPE -> Gamma.gamma(a) * Gamma.digamma(a);
      case MITTAG_LEFFLER -> mittagLeffler(a, b, c);
      case MITTAG_LEFFLER_BY_ALPHA ->
          (mittagLeffler(a * (1 + DIFFERENCE), b, c) - mittagLeffler(a * (1 - DIFFERENCE), b, c))
              / (2 * a * DIFFERENCE);
      case MITTAG_LEFFLER_BY_BETA ->
          (mittagLeffler(a, b + DIFFERENCE, c) - mittagLeffler(a, b - DIFFERENCE, c))
              / (2 * DIFFERENCE);
      case MITTAG_LEFFLER_SLOPE ->
          (mittagLeffler(a, a + b - 1, c) + (1 - b) * mittagLeffler(a, a + b, c)) / a;
    };
  }

  /** Like the other functions, it overflows to infinity and passes NaN on. */
  private static double mittagLeffler(double alpha, double beta, double x) {
    try {
      return Double.isFinite(x) ? MittagLeffler.value(alpha, beta, x) : Double.NaN;
    } catch (NoAnswerException overflow) {
      return Double.POSITIVE_INFINITY;
    }
  }
}
