/**
 * Series solutions by the optimal homotopy asymptotic method (OHAM), for Caputo models with one
 * order and smooth rates.
 *
 * <p>{@link org.fracepi.homotopy.Oham} is a fitted series in t^α, which holds for a short time.
 * {@link org.fracepi.homotopy.OhamSteps} has its separate terms, and {@link
 * org.fracepi.homotopy.OhamOrders} compares it across orders.
 */
package org.fracepi.homotopy;
