/**
 * Solves Caputo initial value problems, D^α y = f(t, y), on plain arrays. It knows nothing of
 * models: {@code simulate} turns a model into a problem and hands it to a solver.
 *
 * <p>A {@link Problem} holds the {@link Rates} f, each equation's order and the values at time 0. A
 * {@link Solver} turns it into a {@link Solution}, which can be read at any time up to its end. All
 * three can be shared between threads, if the rates can.
 *
 * <h2>Choosing a solver</h2>
 *
 * <ul>
 *   <li>{@link Collocation} is the default. It chooses its steps to meet a tolerance, and copes
 *       with stiff problems and with jumps in the rates. It takes orders up to 1.
 *   <li>{@link AdamsBashforthMoulton} is the fixed-step method of the papers. Use it to reproduce
 *       them, or for orders above 1. It does not control its error.
 * </ul>
 *
 * <h2>Writing a solver</h2>
 *
 * <p>Implement {@link Solver#solve(Problem, double)}; a lambda will do. Start from {@link
 * Problem#initial()}, take the orders from {@link Problem#orders()} and f from {@link
 * Problem#ratesAt}, and give your times and values to {@link Solution#of}. The methods page of the
 * manual has the fractional Euler method as an example.
 *
 * <h2>When it fails</h2>
 *
 * <p>Bad input is an {@link IllegalArgumentException}. A valid problem that cannot be followed to
 * its end is a {@link SolverException}, which gives the time and the unknown. A doubt that does not
 * stop the run is in {@link Solution#warnings()}. An interrupt ends a solve with a {@link
 * java.util.concurrent.CancellationException}.
 */
package org.fracepi.solver;
