/** What the library's other packages need from the solvers, and users do not. */
package org.fracepi.solver.internal;
