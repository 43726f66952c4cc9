package org.fracepi.solver.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.fracepi.support.Numbers;

/**
 * A derivative, as the integral equation that it stands for: y = y0 + c·f + d·I^β(τ·t^(τ−1)·f).
 * Each of c, d and β is a function of the equation's order α. The solver and the criterion of
 * stability read nothing else of a derivative.
 *
 * @param name what a message calls it
 * @param instant c, the weight of the present rate
 * @param gain d, the weight of the integral
 * @param integralOrder β
 * @param dimension τ
 */
public record IntegralForm(
    String name,
    DoubleUnaryOperator instant,
    DoubleUnaryOperator gain,
    DoubleUnaryOperator integralOrder,
    double dimension) {
  public static final IntegralForm CAPUTO =
      new IntegralForm("Caputo", order -> 0, order -> 1, order -> order, 1);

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

  /** Returns its coefficients at one order. */
  public Coefficients at(double order) {
    return new Coefficients(
        integralOrder.applyAsDouble(order),
        instant.applyAsDouble(order),
        gain.applyAsDouble(order));
  }

  /** Returns whether it is Caputo's equation, whatever it is called. */
  public boolean isCaputo() {
    return new IntegralForm(CAPUTO.name, instant, gain, integralOrder, dimension).equals(CAPUTO);
  }

  public static IntegralForm caputoFabrizio(DoubleUnaryOperator normalisation) {
    return nonSingular("Caputo-Fabrizio", normalisation, order -> 1);
  }

  public static IntegralForm atanganaBaleanu(DoubleUnaryOperator normalisation) {
    return nonSingular("Atangana-Baleanu", normalisation, order -> order);
  }

  public static IntegralForm fractal(double dimension) {
    return new IntegralForm(
        "fractal-fractional", CAPUTO.instant, CAPUTO.gain, CAPUTO.integralOrder, dimension);
  }

  private static IntegralForm nonSingular(
      String name, DoubleUnaryOperator normalisation, DoubleUnaryOperator integralOrder) {
    DoubleUnaryOperator checked =
        order -> Numbers.requirePositive("The normalisation", normalisation.applyAsDouble(order));
    return new IntegralForm(
        name,
        order -> (1 - order) / checked.applyAsDouble(order),
        order -> order / checked.applyAsDouble(order),
        integralOrder,
        1);
  }
}
