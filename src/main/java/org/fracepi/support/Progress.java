package org.fracepi.support;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reports how far a long job has come. Quick jobs and jobs inside other jobs stay silent. */
public final class Progress implements AutoCloseable {
  /** Somewhere to show one job. */
  public interface Bar {
    /** Shows a fraction between 0 and 1. */
    void show(double fraction);

    /** Takes the bar away. */
    void remove();
  }

  private static final long QUIET_NANOS = 500_000_000;
  private static final long REFRESH_NANOS = 200_000_000;
  private static final ThreadLocal<Boolean> MUTED = ThreadLocal.withInitial(() -> false);
  private static volatile @Nullable Function<String, Bar> bars;

  private final String label;
  private final boolean nested = MUTED.get();
  private long nextShown = System.nanoTime() + QUIET_NANOS;
  private @Nullable Bar bar;

  /** Starts a job on this thread. */
  public Progress(String label) {
    this.label = label;
    MUTED.set(true);
  }

  /** Sets how a bar is made from a job's label. Without it nothing is shown. */
  public static void showWith(Function<String, Bar> factory) {
    bars = factory;
  }

  /** Hides the jobs of this thread, which works in the background. */
  public static void muteThisThread() {
    MUTED.set(true);
  }

  /**
   * Reports the fraction done.
   *
   * @throws java.util.concurrent.CancellationException if the thread was interrupted
   */
  public void update(double fraction) {
    Interrupts.check();
    Function<String, Bar> factory = bars;
    if (nested || factory == null || System.nanoTime() - nextShown < 0) {
      return;
    }
    if (bar == null) {
      bar = factory.apply(label);
    }
    bar.show(fraction);
    nextShown = System.nanoTime() + REFRESH_NANOS;
  }

  @Override
  public void close() {
    MUTED.set(nested);
    if (bar != null) {
      bar.remove();
    }
  }
}
