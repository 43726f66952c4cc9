/**
 * Answers the questions that a paper asks of its model, from the model's text alone.
 *
 * <ul>
 *   <li>Does the infection spread? {@link org.fracepi.analysis.ReproductionNumber}, {@link
 *       org.fracepi.analysis.EffectiveR} and {@link org.fracepi.analysis.R0Map}.
 *   <li>Where does it settle? {@link org.fracepi.analysis.Equilibria}, {@link
 *       org.fracepi.analysis.Stability}, {@link org.fracepi.analysis.Bifurcation} and {@link
 *       org.fracepi.analysis.LyapunovCheck}.
 *   <li>Is the model well posed? {@link org.fracepi.analysis.Positivity} and {@link
 *       org.fracepi.analysis.PopulationBound}.
 *   <li>What matters most? {@link org.fracepi.analysis.Sensitivity}, {@link
 *       org.fracepi.analysis.Prcc} and {@link org.fracepi.analysis.Scenarios}.
 *   <li>Is the paper right? {@link org.fracepi.analysis.Claims}.
 * </ul>
 *
 * <p>Each result is immutable. Where a method does not apply, it throws {@link
 * org.fracepi.support.NoAnswerException} with the reason. Stability, positivity, the bound and the
 * Lyapunov check rest on theorems about the Caputo derivative, and ask the model for it.
 */
package org.fracepi.analysis;
