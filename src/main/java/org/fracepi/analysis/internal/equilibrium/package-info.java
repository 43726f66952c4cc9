/**
 * Finds the states in which a model rests: its conserved totals, the disease-free state, and the
 * endemic states, exactly or by Newton's iteration. None of them depends on the derivative.
 * Internal: it may change in any release.
 */
package org.fracepi.analysis.internal.equilibrium;
