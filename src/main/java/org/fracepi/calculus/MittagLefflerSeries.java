package org.fracepi.calculus;

import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;

/** The series of the Mittag-Leffler function about 0 and about infinity. */
final class MittagLefflerSeries {
  private static final int MOST_TERMS = 120;
  private static final double NEGLIGIBLE = 1e-17;

  /** The terms may add up, in size, to this many times their sum: under one digit is lost. */
  private static final double CANCELLATION = 8;

  private MittagLefflerSeries() {}

  /** Σ z^k/Γ(αk + β), or null where it is slow or cancels. */
  static @Nullable Complex power(double alpha, double beta, Complex z) {
    Complex sum = Complex.ZERO;
    Complex power = Complex.ONE;
    double total = 0;
    double largestCoefficient = Math.max(2, envelope(beta));
    int terms = MOST_TERMS + (int) Math.max(0, -beta);
    for (int k = 0; k < terms && alpha * k + beta < ReciprocalGamma.LARGEST_ARGUMENT; k++) {
      Complex term = power.multiply(ReciprocalGamma.of(alpha, k, beta));
      sum = sum.add(term);
      total += size(term);
      // Below argument 1 a term may be small only because Γ has a pole nearby.
      double bound = alpha * k + beta >= 1 ? size(term) : size(power) * largestCoefficient;
      if (bound <= NEGLIGIBLE * total && (alpha * k + beta >= 1 || size(z) < 1)) {
        return Double.isFinite(total) && total <= CANCELLATION * size(sum) ? sum : null;
      }
      power = power.multiply(z);
    }
    return null;
  }

  /** The residues minus Σ z^-k/Γ(β - αk), or null if the terms do not become negligible. */
  static @Nullable Complex asymptotic(double alpha, double beta, Complex z, List<Pole> poles) {
    Complex sum = Complex.ZERO;
    for (Pole pole : poles) {
      sum = sum.add(pole.residue());
    }
    Complex inverse = z.reciprocal();
    // Scaled by the first coefficient's size, so that no power underflows before its term does.
    double scale = Math.max(1, envelope(beta - alpha));
    Complex power = new Complex(scale);
    for (int k = 1;
        k < MOST_TERMS && alpha * k - beta + 1 < ReciprocalGamma.LARGEST_ARGUMENT;
        k++) {
      power = power.multiply(inverse);
      sum = sum.subtract(power.multiply(ReciprocalGamma.of(-alpha, k, beta) / scale));
      if (size(power) * (envelope(beta - alpha * k) / scale) <= NEGLIGIBLE * size(sum)) {
        return sum;
      }
    }
    return null;
  }

  /** About the size of 1/Γ(x) with its zeros smoothed over. */
  private static double envelope(double x) {
    return x > 0.5 ? ReciprocalGamma.of(x) : 1 / (Math.PI * ReciprocalGamma.of(1 - x));
  }

  private static double size(Complex z) {
    return Math.abs(z.getReal()) + Math.abs(z.getImaginary());
  }
}
