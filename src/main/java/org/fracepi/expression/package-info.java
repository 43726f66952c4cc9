/**
 * Parses, prints, simplifies, differentiates and compiles the formulas of a model's text. It serves
 * the library, not users, who write formulas as text and meet only {@link SyntaxException}.
 *
 * <p>{@link Tokens} and {@link ExprParser} turn text into an {@link Expr}. One walk evaluates that
 * in any {@link Arithmetic}: to a number, a derivative ({@link Duals}), a simpler formula ({@link
 * Algebra}) or fast code ({@link Compiled}). {@link Printer} writes it back as text or LaTeX.
 */
package org.fracepi.expression;
