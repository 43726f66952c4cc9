package org.fracepi.support;

import java.util.concurrent.CancellationException;

/** Lets long loops stop: the kernel only sets the thread's flag. */
public final class Interrupts {
  private Interrupts() {}

  /**
   * Stops the work if this thread was interrupted. The flag stays set, so outer loops stop too.
   *
   * @throws CancellationException if it was
   */
  public static void check() {
    if (Thread.currentThread().isInterrupted()) {
      throw stopped();
    }
  }

  /**
   * Restores the flag after an {@link InterruptedException}, and returns the exception to throw.
   */
  public static CancellationException stopped() {
    Thread.currentThread().interrupt();
    return new CancellationException("Interrupted.");
  }
}
