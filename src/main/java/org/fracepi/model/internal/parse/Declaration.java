package org.fracepi.model.internal.parse;

import org.fracepi.expression.Expr;
import org.fracepi.expression.Token;
import org.fracepi.model.Range;
import org.jspecify.annotations.Nullable;

/**
 * A name that a model's text introduces. For a compartment, the formula is its initial value. As
 * typed, the name may have indices, as in "C[a, b]".
 */
public record Declaration(
    Kind kind, String name, Token place, Expr formula, @Nullable Range range, String description) {
  /** What a name stands for. */
  public enum Kind {
    COMPARTMENT,
    PARAMETER,
    LET
  }

  public Declaration with(String otherName, Expr otherFormula) {
    return new Declaration(kind, otherName, place, otherFormula, range, description);
  }
}
