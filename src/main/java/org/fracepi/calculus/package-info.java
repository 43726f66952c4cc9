/**
 * The Mittag-Leffler function, and fractional derivatives and integrals of a given function.
 * Nothing here solves an equation: that is the job of {@code org.fracepi.solver}.
 *
 * <ul>
 *   <li>{@link MittagLeffler} gives E(α, β; z) for a real or complex z, to about 12 digits. Since
 *       E(α, 1; −λt^α) solves D^α y = −λy with y(0) = 1, it is the exact answer to test a solver
 *       against.
 *   <li>{@link FractionalCalculus} gives the Caputo, Caputo-Fabrizio and Atangana-Baleanu
 *       derivatives and the Riemann-Liouville integral, from time 0, to about 8 digits. It needs
 *       only the function's values, so a lambda will do.
 * </ul>
 *
 * <p>In a notebook these are the commands {@code mittagLeffler}, {@code caputoDerivative}, {@code
 * caputoFabrizioDerivative}, {@code atanganaBaleanuDerivative} and {@code
 * riemannLiouvilleIntegral}. They keep no state, and can be called from any thread.
 *
 * <p>An argument outside its range is an {@link IllegalArgumentException}. Where the arguments are
 * valid but the answer overflows or cannot be found to those digits, a {@link
 * org.fracepi.support.NoAnswerException} says why. Each class states its method, accuracy and cost.
 */
package org.fracepi.calculus;
