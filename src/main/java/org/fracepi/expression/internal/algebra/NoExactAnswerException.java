package org.fracepi.expression.internal.algebra;

import org.fracepi.support.NoAnswerException;

/** Thrown where exact algebra cannot finish. */
public final class NoExactAnswerException extends NoAnswerException {
  private static final long serialVersionUID = 1L;

  /** Takes the reason as a clause that can follow "because". */
  public NoExactAnswerException(String reason) {
    super(reason);
  }

  /** Returns the exception for equations that outgrow a limit on size or steps. */
  public static NoExactAnswerException tooLarge() {
    return new NoExactAnswerException("the equations are too large to solve exactly");
  }
}
