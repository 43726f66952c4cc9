package org.fracepi.solver.internal;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.support.Numbers;

/**
 * The equation y = y0 + c·f + d·I^β f at one order, and the eigenvalues that make it unstable.
 *
 * @param power β, the order of the integral
 * @param instant c, the share of the rates that acts at once
 * @param lasting d, the share that is remembered
 */
public record Coefficients(double power, double instant, double lasting) {
  /** Those of the ordinary derivative. */
  public static final Coefficients ORDINARY = new Coefficients(1, 0, 1);

  /**
   * Returns the angle of dλ/(1 − cλ) in right angles; an eigenvalue λ is stable above the power.
   */
  public double angle(Complex eigenvalue) {
    Complex moved =
        eigenvalue.multiply(Complex.ONE.subtract(eigenvalue.conjugate().multiply(instant)));
    return 2 * Math.abs(moved.getArgument()) / Math.PI;
  }

  /** Returns the outline of the unstable eigenvalues: a sector cut at a radius, or a lens. */
  public List<Complex> unstableRegion(double radius) {
    double edge = power * Math.PI / 2;
    List<Complex> outline = new ArrayList<>(List.of(Complex.ZERO));
    if (instant == 0) {
      for (double angle : Numbers.spaced(-edge, edge, 9)) {
        outline.add(new Complex(radius * Math.cos(angle), radius * Math.sin(angle)));
      }
      return outline;
    }
    // Each edge of the sector becomes an arc from 0 to 1/c.
    for (double x : Numbers.spaced(-14, 10, 241)) {
      Complex z = new Complex(x, edge).exp();
      outline.add(z.divide(z.add(1)).divide(instant));
    }
    for (int k = outline.size() - 1; k > 0; k--) {
      outline.add(outline.get(k).conjugate());
    }
    return outline;
  }
}
