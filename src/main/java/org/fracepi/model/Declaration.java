package org.fracepi.model;

import org.fracepi.expression.Expr;
import org.fracepi.expression.Token;
import org.jspecify.annotations.Nullable;

/** A name that a model's text introduces. For a compartment, the formula is its initial value. */
record Declaration(Kind kind, Token name, Expr formula, @Nullable Range range, String description) {
  enum Kind {
    COMPARTMENT,
    PARAMETER,
    LET
  }
}
