package org.fracepi.jupyter;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.fracepi.support.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Computes frames in the background. Nothing queues: the last request wins over those before it.
 */
final class LatestOnly<T> {
  static final String THREAD = "fracepi-frame";

  /** Stale work may finish within this time, so that a steady drag still shows frames. */
  private static final long GRACE_NANOS = 100_000_000;

  private final Consumer<T> show;
  private @Nullable Supplier<T> waiting;
  private @Nullable Thread running;
  private long startedAt;

  LatestOnly(Consumer<T> show) {
    this.show = show;
  }

  synchronized void request(Supplier<T> work) {
    boolean alreadyStale = waiting != null;
    waiting = work;
    Thread stale = running;
    if (stale == null) {
      startNext();
    } else if (!alreadyStale) {
      CompletableFuture.delayedExecutor(
              startedAt + GRACE_NANOS - System.nanoTime(), TimeUnit.NANOSECONDS, Runnable::run)
          .execute(() -> abandon(stale));
    }
  }

  synchronized void stop() {
    waiting = null;
    if (running != null) {
      abandon(running);
    }
  }

  /** The next work does not wait for this thread, which may ignore its interrupt. */
  private synchronized void abandon(Thread thread) {
    if (thread.equals(running)) {
      Checkpoints.doom(thread);
      thread.interrupt();
      startNext();
    }
  }

  private void startNext() {
    Supplier<T> work = waiting;
    waiting = null;
    running = work == null ? null : new Thread(() -> compute(work), THREAD);
    if (running != null) {
      startedAt = System.nanoTime();
      running.setDaemon(true);
      running.start();
    }
  }

  private void compute(Supplier<T> work) {
    Progress.muteThisThread();
    try {
      finish(work.get());
    } catch (CancellationException abandoned) {
      abandon(Thread.currentThread());
    } finally {
      Checkpoints.release(Thread.currentThread());
    }
  }

  /** Under the lock no interrupt can arrive, which would close the socket being written to. */
  private synchronized void finish(T frame) {
    if (Thread.currentThread().equals(running)) {
      try {
        show.accept(frame);
      } finally {
        startNext();
      }
    }
  }
}
