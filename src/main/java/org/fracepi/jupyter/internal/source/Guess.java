package org.fracepi.jupyter.internal.source;

/** A change that may make a cell compile, and the clause that says why it is needed. */
record Guess(String reason, Edit edit) {}
