package org.fracepi.data;

/** Tells the user of something that did not stop the work but may change its meaning. */
final class Notes {
  private Notes() {}

  static void tell(String note) {
    System.err.println("Note: " + note);
  }
}
