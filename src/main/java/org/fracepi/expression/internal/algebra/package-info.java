/**
 * The one exact algebra: rational functions over the rationals, whose atoms are names, delayed
 * values and function calls. {@link org.fracepi.expression.internal.algebra.ExactAlgebra} reads
 * formulas into it. Internal: it may change in any release.
 */
package org.fracepi.expression.internal.algebra;
