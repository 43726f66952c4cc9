package org.fracepi.calculus;

import org.apache.commons.math3.special.Gamma;

/** 1/Γ to a few units in the last place, also beside the poles of Γ, for arguments within ±170. */
final class ReciprocalGamma {
  static final double LARGEST_ARGUMENT = 170;

  private ReciprocalGamma() {}

  static double of(double x) {
    return of(new DoubleDouble(x, 0));
  }

  /** 1/Γ(αk + β). Rounding the argument would lose its distance from a pole. */
  static double of(double alpha, int k, double beta) {
    return of(DoubleDouble.of(alpha).times(k).plus(DoubleDouble.of(beta)));
  }

  private static double of(DoubleDouble argument) {
    double x = argument.high();
    if (x < -0.5) {
      double nearest = Math.rint(x);
      double sine = Math.sin(Math.PI * ((x - nearest) + argument.low()));
      return (nearest % 2 == 0 ? -x : x) * sine / (Math.PI * of(argument.times(-1)));
    }
    if (x < 0.5) {
      return x * (1 + Gamma.invGamma1pm1(x));
    }
    double product = 1;
    double reduced = x;
    while (reduced > 2.5) {
      reduced--;
      product *= reduced;
    }
    double value = (1 + Gamma.invGamma1pm1(reduced - 1)) / product;
    return x < 2 ? value : value * (1 - argument.low() * Math.log(x - 0.5));
  }
}
