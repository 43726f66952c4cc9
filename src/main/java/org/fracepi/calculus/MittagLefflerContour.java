package org.fracepi.calculus;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.complex.Complex;

/**
 * The Mittag-Leffler function as the integral of e^s s^(α-β)/(s^α - z)/(2πi) along the parabola s =
 * μ(1 + iu)², by the trapezoidal rule in u. What a pole does to that rule is known exactly and is
 * taken out, so the parabola need not avoid the poles and Stokes lines need no care. About 60 nodes
 * for real z, twice as many otherwise.
 */
final class MittagLefflerContour {
  /** Step and length of the rule leave errors of e to the minus this. */
  private static final double LOG_ACCURACY = 41;

  private final double alpha;
  private final double beta;
  private final Complex z;
  private final double vertex;

  /**
   * With α near 1 and β near a whole number up to 1, the value is far smaller than the integrand.
   * The integrand of that neighbour, whose integral is known, is then subtracted.
   */
  private final boolean nearExponential;

  private final double strip;
  private final double step;

  MittagLefflerContour(double alpha, double beta, Complex z) {
    this.alpha = alpha;
    this.beta = beta;
    this.z = z;
    // Through the saddle point, where the integrand is no larger than the integral.
    vertex = Math.max(0.6, beta - alpha / 2);
    nearExponential =
        Math.abs(alpha - 1) < 0.06
            && Math.abs(beta - Math.rint(beta)) < 0.06
            && beta < 1.5
            && (z.getReal() < -2 || z.abs() < -beta);
    strip = Math.min(0.92, 1 / (1 + Math.max(beta, 0) / 18));
    double growth = vertex * strip * (strip - 2) - 2 * Math.max(beta - 0.5, 0) * Math.log1p(-strip);
    step = 2 * Math.PI * strip / (LOG_ACCURACY + Math.max(growth, 0));
  }

  Complex value(List<Pole> polesOfFunction) {
    List<Pole> poles = new ArrayList<>(polesOfFunction);
    Pole neighbour = new Pole(z.abs(), z.getArgument(), Complex.ZERO);
    if (nearExponential) {
      poles.add(neighbour);
    }
    double shift = clearance(poles, 0) > clearance(poles, 0.5) ? 0 : 0.5;
    Complex result = Complex.ZERO;
    if (nearExponential) {
      result = Pole.exponential(Math.rint(beta), z);
      result = isDeepInside(neighbour) ? result : result.multiply(share(neighbour, shift, -1));
    }
    for (Pole pole : polesOfFunction) {
      if (!isDeepInside(pole)) {
        result = result.add(pole.residue().multiply(share(pole, shift, 1)));
      }
    }
    double scale = step / Math.PI * Math.exp(vertex) * Math.pow(vertex, alpha - beta) * vertex;
    return result.add(trapezoidalSum(shift).multiply(scale));
  }

  private Complex trapezoidalSum(double shift) {
    Complex sum = Complex.ZERO;
    double peak = 0;
    for (double index = shift; ; index++) {
      double u = index * step;
      double logRadius = Math.log1p(u * u);
      double logSize = -vertex * u * u + (alpha - beta + 0.5) * logRadius;
      peak = Math.max(peak, logSize);
      if (logSize < peak - LOG_ACCURACY) {
        return sum;
      }
      double angle = 2 * Math.atan(u);
      Complex numerator =
          WideComplex.turn(2 * vertex * u + (alpha - beta + 0.5) * angle)
              .multiply(Math.exp(logSize) * (index == 0 ? 0.5 : 1));
      Complex log = new Complex(Math.log(vertex) + logRadius, angle);
      UnaryOperator<Complex> fraction = fraction(u, log);
      Complex atZ = fraction.apply(z);
      // The node at -u mirrors the node at u for the mirrored z.
      Complex mirror = z.getImaginary() == 0 ? atZ : fraction.apply(z.conjugate());
      sum = sum.add(numerator.multiply(atZ).add(numerator.multiply(mirror).conjugate()));
    }
  }

  /** The integrand at a node, divided by e^s s^(α-β), as a function of z. */
  private UnaryOperator<Complex> fraction(double u, Complex log) {
    if (!nearExponential) {
      Complex powerLessOne = expm1(log.multiply(alpha));
      return at -> powerLessOne.subtract(at.subtract(1)).reciprocal();
    }
    Complex s = new Complex(vertex * (1 - u * u), 2 * vertex * u);
    Complex powerExcess = s.multiply(expm1(log.multiply(alpha - 1)));
    Complex neighbourExcess = expm1(log.multiply((1 - alpha) + (beta - Math.rint(beta))));
    return at -> {
      Complex gap = s.subtract(at);
      return powerExcess.divide(gap.add(powerExcess)).add(neighbourExcess).divide(gap).negate();
    };
  }

  /** A pole's u, in steps. Its imaginary part is positive inside the parabola. */
  private Complex place(Pole pole) {
    double root = Math.sqrt(pole.radius()) / Math.sqrt(vertex);
    double half = pole.angle() / 2;
    return new Complex(root * Math.sin(half) / step, (1 - root * Math.cos(half)) / step);
  }

  /** The distance, in steps, from the nearest pole to a node. */
  private double clearance(List<Pole> poles, double shift) {
    double least = 1;
    for (Pole pole : poles) {
      Complex u = place(pole).subtract(shift);
      least = Math.min(least, u.subtract(Math.rint(u.getReal())).abs());
    }
    return least;
  }

  /** There a pole has no effect on the rule, however large its residue. */
  private boolean isDeepInside(Pole pole) {
    return place(pole).getImaginary() * step > strip;
  }

  /**
   * The share of a residue that the rule misses (side 1) or includes (side -1). It misses all far
   * outside the parabola and none far inside.
   */
  private Complex share(Pole pole, double shift, int side) {
    Complex u = place(pole).subtract(shift);
    double offset = u.getReal() - Math.rint(u.getReal());
    double depth = Math.max(u.getImaginary(), -100); // Keeps the exponential finite.
    return expm1(new Complex(depth, -offset).multiply(2 * Math.PI * side)).reciprocal().negate();
  }

  private static Complex expm1(Complex w) {
    double grown = Math.expm1(w.getReal());
    double sine = Math.sin(w.getImaginary() / 2);
    double cosine = Math.cos(w.getImaginary() / 2);
    return new Complex(grown - 2 * sine * sine * (grown + 1), 2 * sine * cosine * (grown + 1));
  }
}
