/**
 * Estimates parameters, initial values and the order from data, and tests for memory.
 *
 * <p>A {@link org.fracepi.fit.Fitting} collects the data and the unknowns. Running it gives a
 * {@link org.fracepi.fit.Fit}: the estimates of greatest likelihood, their profile intervals, and
 * the reasons to doubt them. With a free order it is weighed against order 1 and against a change
 * in transmission. A {@link org.fracepi.fit.Forecast} carries a fit on to later rows.
 */
package org.fracepi.fit;
