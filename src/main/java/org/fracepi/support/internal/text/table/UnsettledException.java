package org.fracepi.support.internal.text.table;

/** A file leaves something open, which an option settles, or else a change to the file. */
final class UnsettledException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** The message for a caller that takes no options. */
  final String withoutOptions;

  UnsettledException(String doubt, String option, String change) {
    super(doubt + " " + option);
    withoutOptions = doubt + " " + change;
  }
}
