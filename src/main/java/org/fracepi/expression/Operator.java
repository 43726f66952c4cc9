package org.fracepi.expression;

import java.util.Locale;

/** The operations that formulas are made of. Those of one operand ignore the second. */
public enum Operator {
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  POWER,
  NEGATE,
  EXP,
  LOG,
  SQRT,
  SIN,
  COS,
  ABS,
  MIN,
  MAX,
  STEP,
  /** A product that is 0 whenever its second factor is, even if the first is infinite. */
  SCALE;

  /** Returns the result for ordinary numbers. */
  public double apply(double a, double b) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> Math.pow(a, b);
      case NEGATE -> -a;
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case SQRT -> Math.sqrt(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case ABS -> Math.abs(a);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case STEP -> step(a);
      case SCALE -> scale(a, b);
    };
  }

  /** Returns whether it has a jump or a corner. */
  public boolean switches() {
    return this == STEP || this == ABS || this == MIN || this == MAX;
  }

  /** Returns the name that a model's text calls it by. */
  public String functionName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Returns {@link #STEP} of a number.
   *
   * @hidden
   */
  public static double step(double x) {
    return x >= 0 ? 1 : x < 0 ? 0 : x;
  }

  /**
   * Returns {@link #SCALE} of two numbers.
   *
   * @hidden
   */
  public static double scale(double a, double b) {
    return b == 0 ? 0 : a * b;
  }
}
