package org.fracepi.support.internal.text.table;

/** A cell does not fit its column, which matters only if the column is used. */
final class BadCellException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  BadCellException(String message) {
    super(message);
  }
}
