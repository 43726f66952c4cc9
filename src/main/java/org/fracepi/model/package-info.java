/**
 * Compartment models, and the language that they are written in.
 *
 * <p>A {@link org.fracepi.model.Model} is read from text, and is the one source of everything else:
 * its equations, diagram, R0, equilibria, runs and fits. It carries its values and its {@link
 * org.fracepi.model.Derivative}, and never changes: {@code with} returns a copy.
 */
package org.fracepi.model;
