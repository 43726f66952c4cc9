package org.fracepi.jupyter.internal.source;

/** A replacement for the text from one place up to another. */
record Edit(int start, int end, String replacement) {
  static Edit insert(int at, String text) {
    return new Edit(at, at, text);
  }

  String applyTo(String text) {
    return text.substring(0, start) + replacement + text.substring(Math.min(end, text.length()));
  }
}
