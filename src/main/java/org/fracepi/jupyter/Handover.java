package org.fracepi.jupyter;

import org.fracepi.model.Model;

/**
 * Passes a model from {@code %%model} to a variable, so that its text never becomes Java source.
 */
public final class Handover {
  private Handover() {}

  /**
   * Returns the model that the magic left under a name, and forgets it. Called only by the code
   * that the magic runs.
   *
   * @throws NullPointerException if it left none
   * @hidden
   */
  public static Model take(String name) {
    return NotebookSetup.take(name);
  }
}
