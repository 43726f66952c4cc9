package org.fracepi.calculus;

import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.support.NoAnswerException;
import org.fracepi.support.Numbers;

/**
 * The Mittag-Leffler function E(α, β; z) = Σ z^k/Γ(αk + β), which is to fractional equations what
 * the exponential is to ordinary ones.
 *
 * <p>It uses the power series near 0, the asymptotic series far out and a contour integral between
 * them. The relative error is below 1e-12 (a few times more for α below 0.05 or β below -50);
 * beside a zero of the function the error is about 1e-15 of the values around it. A call takes some
 * microseconds.
 */
public final class MittagLeffler {
  private static final double LARGEST_BETA = 100;

  private MittagLeffler() {}

  /**
   * Returns E(α, β; x) for α in (0, 2] and β from -100 to 100.
   *
   * @throws IllegalArgumentException if α or β is outside its range, or x is not finite
   * @throws NoAnswerException if the value is too large for a double
   */
  public static double value(double alpha, double beta, double x) {
    return value(alpha, beta, new Complex(x)).getReal();
  }

  /**
   * Returns E(α, β; z) for α in (0, 2] and β from -100 to 100.
   *
   * @throws IllegalArgumentException if α or β is outside its range, or z is not finite
   * @throws NoAnswerException if the value is too large for a double, or its phase is out of reach
   */
  public static Complex value(double alpha, double beta, Complex z) {
    requireValid(alpha, beta, z);
    Complex value = evaluate(alpha, beta, z);
    if (value.isNaN() || value.isInfinite()) {
      throw new NoAnswerException(
          "The Mittag-Leffler function with alpha = "
              + Numbers.exact(alpha)
              + " and beta = "
              + Numbers.exact(beta)
              + " overflows at "
              + describe(z)
              + ": its size is above 1.8e308, the largest double. Use an argument nearer 0.");
    }
    return z.getImaginary() == 0 ? new Complex(value.getReal()) : value;
  }

  private static Complex evaluate(double alpha, double beta, Complex z) {
    if (z.abs() == 0) {
      return new Complex(ReciprocalGamma.of(beta));
    }
    if (alpha == 1 && beta <= 1 && beta == Math.rint(beta)) {
      return Pole.exponential(beta, z);
    }
    double radius = Math.pow(z.abs(), 1 / alpha);
    if (radius < 2 + Math.abs(beta) / 2) {
      Complex sum = MittagLefflerSeries.power(alpha, beta, z);
      if (sum != null) {
        return sum;
      }
    }
    if (alpha > 1.5 && beta < -2 - radius) {
      // The contour integral would cancel, so the series' falling terms are taken off first.
      int terms = (int) Math.ceil((-1 - radius - beta) / alpha);
      Complex sum = evaluate(alpha, Math.fma(alpha, terms, beta), z);
      for (int k = terms - 1; k >= 0; k--) {
        sum = sum.multiply(z).add(ReciprocalGamma.of(alpha, k, beta));
      }
      return sum;
    }
    List<Pole> poles = Pole.all(alpha, beta, z);
    if (radius > 50 + 2 * Math.abs(beta) && z.abs() > 2) {
      Complex sum = MittagLefflerSeries.asymptotic(alpha, beta, z, poles);
      if (sum != null) {
        return sum;
      }
    }
    return new MittagLefflerContour(alpha, beta, z).value(poles);
  }

  private static void requireValid(double alpha, double beta, Complex z) {
    if (!(alpha > 0 && alpha <= 2)) {
      throw new IllegalArgumentException(
          "alpha is " + Numbers.exact(alpha) + ". Give a number above 0 and at most 2.");
    }
    if (!(Math.abs(beta) <= LARGEST_BETA)) {
      throw new IllegalArgumentException(
          "beta is " + Numbers.exact(beta) + ". Give a number from -100 to 100.");
    }
    if (!Double.isFinite(z.abs())) {
      throw new IllegalArgumentException(
          "The Mittag-Leffler function's argument is " + describe(z) + ". Give a finite number.");
    }
  }

  static String describe(Complex z) {
    String real = Numbers.exact(z.getReal());
    double imaginary = z.getImaginary();
    return imaginary == 0
        ? real
        : real + (imaginary < 0 ? " - " : " + ") + Numbers.exact(Math.abs(imaginary)) + "i";
  }
}
