/**
 * Runs of a model: a {@link org.fracepi.simulation.Trajectory} is one, and a {@link
 * org.fracepi.simulation.Sweep} is one for each of several values.
 *
 * <p>Whatever reads a run takes a <i>quantity</i>, written as text:
 *
 * <ul>
 *   <li>{@code "I"}, {@code "I1 + I2"}: a compartment, or any formula in the model's names;
 *   <li>{@code "S -> I"}: the rate of a flow;
 *   <li>{@code "cumulative S -> I"}: all who have passed through a flow since time 0;
 *   <li>{@code "daily S -> I"}: those who passed in the day up to a time, whatever the model's unit
 *       of time: the epidemic curve;
 *   <li>{@code "new S -> I"}: those who passed since the row before; on a run, in one unit of time.
 * </ul>
 */
package org.fracepi.simulation;
