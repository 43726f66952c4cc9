package org.fracepi.calculus;

import org.apache.commons.math3.complex.Complex;

/** A complex number of about 32 digits, for exponents whose every digit shows in the result. */
record WideComplex(DoubleDouble re, DoubleDouble im) {
  private static final WideComplex ONE = of(1, 0);
  private static final int TAYLOR_TERMS = 14;

  static WideComplex of(double re, double im) {
    return new WideComplex(DoubleDouble.of(re), DoubleDouble.of(im));
  }

  /** The principal logarithm: one Newton step from the double's. */
  static WideComplex log(Complex z) {
    WideComplex rough = of(Math.log(z.abs()), z.getArgument());
    WideComplex ratio = of(z.getReal(), z.getImaginary()).times(rough.over(-1).exp());
    WideComplex excess = ratio.plus(of(-1, 0));
    return rough.plus(excess).plus(excess.times(excess).over(-2));
  }

  WideComplex plus(WideComplex other) {
    return new WideComplex(re.plus(other.re), im.plus(other.im));
  }

  WideComplex times(WideComplex other) {
    return new WideComplex(
        re.times(other.re).plus(im.times(other.im).times(-1)),
        re.times(other.im).plus(im.times(other.re)));
  }

  WideComplex over(double divisor) {
    return new WideComplex(re.over(divisor), im.over(divisor));
  }

  /** By scaling, a Taylor series and squaring. */
  WideComplex exp() {
    int halvings = Math.max(0, Math.getExponent(Math.abs(re.high()) + Math.abs(im.high())) + 6);
    WideComplex small = over(Math.scalb(1.0, halvings));
    WideComplex result = ONE;
    for (int k = TAYLOR_TERMS; k > 0; k--) {
      result = result.times(small).over(k).plus(ONE);
    }
    for (int i = 0; i < halvings; i++) {
      result = result.times(result);
    }
    return result;
  }

  /** The exponential divided by a number, in doubles; it overflows only if the quotient does. */
  Complex roundedExpOver(double divisor) {
    double root = Math.exp(re.high() / 2);
    if (root == 0) {
      return Complex.ZERO;
    }
    Complex turn = turn(im.high()).multiply(turn(im.low()));
    return turn.multiply(root * Math.exp(re.low()) / divisor).multiply(root);
  }

  /** The point of the unit circle at an angle. */
  static Complex turn(double angle) {
    return new Complex(Math.cos(angle), Math.sin(angle));
  }
}
