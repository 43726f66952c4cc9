/**
 * Which terms of a model are new infections: those on {@code incidence} lines, else declared flows
 * into the infected, else the gains that use up susceptibles. Internal: it may change in any
 * release.
 */
package org.fracepi.model.internal.structure.infection;
