/**
 * Exact algebra: polynomials and their positive roots, elimination, matrices of formulas, and
 * intervals that prove a sign. Internal: it may change in any release.
 */
package org.fracepi.analysis.internal.algebra;
