package org.fracepi.calculus;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.support.NoAnswerException;

/**
 * A root s of s^α = z in the plane cut along the negative axis, with the residue e^s s^(1-β)/α that
 * it adds to the Mittag-Leffler function. The residues hold all growth and oscillation.
 */
record Pole(double radius, double angle, Complex residue) {
  /** Beyond this, 32 digits of s leave fewer than 12 in e^s. */
  private static final double LARGEST_RADIUS = 1e17;

  private static final double LOG_UNDERFLOW = -750;
  private static final double LOG_OVERFLOW = 750;

  static List<Pole> all(double alpha, double beta, Complex z) {
    List<Pole> poles = new ArrayList<>(2);
    double radius = Math.min(Math.pow(z.abs(), 1 / alpha), Double.MAX_VALUE);
    for (int sheet = -1; sheet <= 1; sheet++) {
      double halfTurns = z.getArgument() / Math.PI + 2 * sheet;
      if (-alpha < halfTurns && halfTurns <= alpha && radius > 0) {
        Complex residue = residue(alpha, beta, z, radius, sheet);
        poles.add(new Pole(radius, Math.PI * halfTurns / alpha, residue));
      }
    }
    return poles;
  }

  /** The residue z^(1-β) e^z at α = 1, where the pole is z itself. */
  static Complex exponential(double beta, Complex z) {
    WideComplex log = WideComplex.of(Math.log(z.abs()), z.getArgument());
    if (beta != 1 && z.abs() < 1e100 && z.abs() > 1e-100) {
      log = WideComplex.log(z);
    }
    return power(log, beta)
        .plus(WideComplex.of(z.getReal(), 0))
        .roundedExpOver(1)
        .multiply(WideComplex.turn(z.getImaginary()));
  }

  private static Complex residue(double alpha, double beta, Complex z, double radius, int sheet) {
    if (alpha == 1) {
      return exponential(beta, z);
    }
    double halfTurns = z.getArgument() / Math.PI + 2 * sheet;
    // Written so that it is exactly 0 for α = 2 on the negative axis.
    double cosine = Math.sin(Math.PI * (alpha / 2 - Math.abs(halfTurns)) / alpha);
    double logSize = radius * cosine + (1 - beta) * Math.log(radius);
    double doubt = z.getImaginary() == 0 ? 0 : radius * 2e-15 / Math.min(alpha, 1);
    if (logSize + doubt < LOG_UNDERFLOW) {
      return Complex.ZERO;
    }
    if (logSize - doubt > LOG_OVERFLOW) {
      return Complex.INF;
    }
    if (radius > LARGEST_RADIUS && z.getImaginary() == 0 && alpha == 2) {
      Complex wave = turnBySquareRoot(-z.getReal()).multiply(quarterTurns(1 - beta));
      return (halfTurns > 0 ? wave : wave.conjugate()).multiply(Math.pow(radius, 1 - beta) / 2);
    }
    // On the real axis such a residue has decayed so far that its last digits do not count.
    if (radius > LARGEST_RADIUS && z.getImaginary() != 0) {
      throw new NoAnswerException(
          "The Mittag-Leffler function oscillates too fast at z = "
              + MittagLeffler.describe(z)
              + " for its phase to be computed. Keep |z|^(1/alpha) below 1e17 in this direction.");
    }
    WideComplex winding = new WideComplex(DoubleDouble.of(0), DoubleDouble.TWO_PI.times(sheet));
    WideComplex log = WideComplex.log(z).plus(winding).over(alpha);
    return log.exp().plus(power(log, beta)).roundedExpOver(alpha);
  }

  /** The logarithm of s^(1-β), from that of s. */
  private static WideComplex power(WideComplex log, double beta) {
    return log.plus(log.times(WideComplex.of(-beta, 0)));
  }

  private static Complex quarterTurns(double count) {
    return WideComplex.turn(Math.PI / 2 * (count % 4));
  }

  /** e^(i√x) for any double: the root is split into doubles, whose sines Java reduces exactly. */
  private static Complex turnBySquareRoot(double x) {
    BigDecimal rest = new BigDecimal(x).sqrt(new MathContext(180));
    Complex result = Complex.ONE;
    while (Math.abs(rest.doubleValue()) > 1e-18) {
      double part = rest.doubleValue();
      result = result.multiply(WideComplex.turn(part));
      rest = rest.subtract(new BigDecimal(part));
    }
    return result;
  }
}
