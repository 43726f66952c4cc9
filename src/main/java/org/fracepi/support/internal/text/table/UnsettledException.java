package org.fracepi.support.internal.text.table;

/** A file leaves something open, which an option settles, or else a change to the file. */
final class UnsettledException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** The message where the file holds a vector or a matrix. */
  final String forArrays;

  UnsettledException(String doubt, String option, String adviceForArrays) {
    super(doubt + " " + option);
    forArrays = doubt + " " + adviceForArrays;
  }
}
