package org.fracepi.support.internal.text.table;

/** Tells the user of something that did not stop the work but may change its meaning. */
public final class Notes {
  private Notes() {}

  /** Prints the note on standard error. */
  public static void tell(String note) {
    System.err.println("Note: " + note);
  }
}
