/** The spellings of a formula: typed, as LaTeX source, and as text copied from a PDF. */
package org.fracepi.expression.internal.notation;
