/**
 * The steps of the default solver. {@code AdaptiveStepper} chooses them, {@code Stages} solves each
 * at the nodes of {@code Radau}, {@code ErrorControl} judges it, and {@code MemoryModes} holds the
 * past. {@code Delays}, {@code StateJumpSolver} and {@code Poles} meet what is not smooth.
 */
package org.fracepi.solver.internal.collocation;
