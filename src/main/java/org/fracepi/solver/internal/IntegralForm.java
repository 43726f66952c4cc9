package org.fracepi.solver.internal;

import java.util.function.DoubleUnaryOperator;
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
