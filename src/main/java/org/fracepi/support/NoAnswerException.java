package org.fracepi.support;

/** The input is valid, but the method cannot answer. The message says why. */
public class NoAnswerException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  /** The reason is shown to the user as it stands. */
  public NoAnswerException(String reason) {
    super(reason);
  }
}
