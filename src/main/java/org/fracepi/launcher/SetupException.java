package org.fracepi.launcher;

/** Something the user must put right. Its message is all that the launcher prints. */
final class SetupException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  SetupException(String message) {
    super(message);
  }
}
