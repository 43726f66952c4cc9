/** Sparse LU factors, for the Newton iterations of the solvers. */
package org.fracepi.solver.internal.linear;
