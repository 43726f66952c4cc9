package org.fracepi.homotopy;

import java.util.Arrays;
import java.util.List;
import org.fracepi.expression.Arithmetic;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;

/**
 * Arithmetic on power series, given by their first coefficients. A single coefficient is a
 * constant; all longer operands have one length. Each operation is exact up to rounding and costs
 * the square of that length. Where no power series exists, the result is not finite.
 */
final class TruncatedSeries implements Arithmetic<double[]> {
  static final TruncatedSeries SERIES = new TruncatedSeries();

  private TruncatedSeries() {}

  static double coefficient(double[] series, int power) {
    return power < series.length ? series[power] : 0;
  }

  @Override
  public double[] constant(double value) {
    return new double[] {value};
  }

  @Override
  public double[] apply(Operator operator, double[] a, double[] b) {
    if (a.length == 1 && b.length == 1) {
      return constant(operator.apply(a[0], b[0]));
    }
    return switch (operator) {
      case ADD -> sum(a, 1, b);
      case SUBTRACT -> sum(a, -1, b);
      case NEGATE -> sum(constant(0), -1, a);
      case MULTIPLY, SCALE -> product(a, b);
      case DIVIDE -> quotient(a, b);
      case POWER -> b.length == 1 ? power(a, b[0]) : exp(product(b, log(a)));
      case SQRT -> power(a, 0.5);
      case EXP -> exp(a);
      case LOG -> log(a);
      case SIN -> sineAndCosine(a)[0];
      case COS -> sineAndCosine(a)[1];
      case STEP, ABS, MIN, MAX ->
          throw notSmooth(operator.functionName(), operator == Operator.STEP);
    };
  }

  @Override
  public double[] apply(Special function, List<double[]> operands) {
    if (operands.stream().allMatch(operand -> operand.length == 1)) {
      return constant(function.value(operands.stream().mapToDouble(each -> each[0]).toArray()));
    }
    double[] a = operands.get(0);
    return switch (function) {
      case TAN -> tangent(a, Math.tan(a[0]), 1);
      case TANH -> tangent(a, Math.tanh(a[0]), -1);
      case ATAN -> integral(a, Math.atan(a[0]), sum(constant(1), 1, product(a, a)));
      case FLOOR, MOD -> throw notSmooth(function.functionName(), true);
      default ->
          throw new IllegalArgumentException(
              "A rate takes "
                  + function.functionName()
                  + "(…) of a compartment, for which OHAM has no series. Use simulate.");
    };
  }

  static double[] sum(double[] a, double factor, double[] b) {
    double[] c = new double[Math.max(a.length, b.length)];
    Arrays.setAll(c, n -> coefficient(a, n) + factor * coefficient(b, n));
    return c;
  }

  static double[] product(double[] a, double[] b) {
    double[] c = new double[Math.max(a.length, b.length)];
    for (int j = 0; j < a.length; j++) {
      for (int k = 0; k < b.length && j + k < c.length; k++) {
        c[j + k] += a[j] * b[k];
      }
    }
    return c;
  }

  static double[] quotient(double[] a, double[] b) {
    double[] c = new double[Math.max(a.length, b.length)];
    for (int n = 0; n < c.length; n++) {
      double rest = coefficient(a, n);
      for (int k = 1; k <= n; k++) {
        rest -= coefficient(b, k) * c[n - k];
      }
      c[n] = rest / b[0];
    }
    return c;
  }

  private static double[] power(double[] a, double exponent) {
    double[] c = new double[a.length];
    if (exponent >= 0 && exponent < a.length && exponent == Math.rint(exponent)) {
      c[0] = 1;
      for (int k = 0; k < exponent; k++) {
        c = product(c, a);
      }
      return c;
    }
    // A power of something that starts at 0 may begin beyond the coefficients that are kept.
    if (a[0] == 0 && exponent >= 1 && (exponent == Math.rint(exponent) || isZero(a))) {
      return c;
    }
    c[0] = Math.pow(a[0], exponent);
    for (int n = 1; n < c.length; n++) {
      for (int k = 1; k <= n; k++) {
        c[n] += (exponent * k - (n - k)) * (a[k] / a[0]) * c[n - k] / n;
      }
    }
    return c;
  }

  private static double[] exp(double[] a) {
    double[] c = new double[a.length];
    c[0] = Math.exp(a[0]);
    for (int n = 1; n < c.length; n++) {
      c[n] = chain(a, c, n);
    }
    return c;
  }

  private static double[] log(double[] a) {
    return integral(a, Math.log(a[0]), a);
  }

  /** F(a), given its first coefficient and the series of 1/F′(a). */
  private static double[] integral(double[] a, double first, double[] below) {
    double[] derivative = quotient(new double[] {1}, below);
    double[] c = new double[a.length];
    Arrays.setAll(c, n -> n == 0 ? first : chain(a, derivative, n));
    return c;
  }

  /** F(a) where F′ = 1 + sign·F², given its first coefficient. */
  private static double[] tangent(double[] a, double first, int sign) {
    double[] c = new double[a.length];
    c[0] = first;
    for (int n = 1; n < c.length; n++) {
      c[n] = chain(a, sum(new double[] {1}, sign, product(c, c)), n);
    }
    return c;
  }

  private static double[][] sineAndCosine(double[] a) {
    double[] sine = new double[a.length];
    double[] cosine = new double[a.length];
    sine[0] = Math.sin(a[0]);
    cosine[0] = Math.cos(a[0]);
    for (int n = 1; n < a.length; n++) {
      sine[n] = chain(a, cosine, n);
      cosine[n] = -chain(a, sine, n);
    }
    return new double[][] {sine, cosine};
  }

  /** Coefficient n of F(a), by the chain rule, from the earlier coefficients of F′(a). */
  private static double chain(double[] a, double[] derivative, int n) {
    double sum = 0;
    for (int k = 1; k <= n; k++) {
      sum += k * a[k] * derivative[n - k];
    }
    return sum / n;
  }

  private static boolean isZero(double[] a) {
    return Arrays.stream(a).allMatch(value -> value == 0);
  }

  private static IllegalArgumentException notSmooth(String function, boolean jumps) {
    return new IllegalArgumentException(
        "A rate takes "
            + function
            + "(…) of a compartment, so it "
            + (jumps ? "jumps" : "has a corner")
            + ", which no series can follow. OHAM needs smooth rates: write the rate that holds at"
            + " the start, or use simulate.");
  }
}
