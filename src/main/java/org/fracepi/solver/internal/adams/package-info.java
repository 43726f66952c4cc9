/** The weights of the Adams-Bashforth-Moulton method, and its sums over the past by FFT. */
package org.fracepi.solver.internal.adams;
