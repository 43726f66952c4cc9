package org.fracepi.jupyter;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.dflib.jjava.jupyter.kernel.BaseKernel;
import org.fracepi.support.Interrupts;
import org.jspecify.annotations.Nullable;

/**
 * Ends the work of the running cell: the library's by an interrupt, a user's own at a checkpoint.
 */
final class StopButton {
  /** No thread is interrupted while it sends, for that would close the socket. */
  private static final Object SENDING = new Object();

  /** Time for the other threads of a stopped cell to reach a checkpoint. */
  private static final long LEAST_WAIT_MILLISECONDS = 100;

  /** A thread that is deep in the JDK's own code is left to stop when it comes back. */
  private static final long MOST_WAIT_MILLISECONDS = 2000;

  private final BaseKernel kernel;
  private final ThreadPoolExecutor executor;
  private final Set<Thread> working = ConcurrentHashMap.newKeySet();
  private volatile boolean cellRuns;
  private volatile boolean pressed;
  private volatile @Nullable Future<?> awaited;

  StopButton(BaseKernel kernel) {
    this.kernel = kernel;
    Object evaluator = Reflection.call(kernel, "getEvaluator");
    Object control = Reflection.read(evaluator.getClass(), "execControl", evaluator);
    var original = (ThreadPoolExecutor) Reflection.read(control.getClass(), "executor", control);
    executor =
        new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            1,
            TimeUnit.MINUTES,
            new SynchronousQueue<>(),
            original.getThreadFactory()) {
          @Override
          protected void beforeExecute(Thread thread, Runnable task) {
            working.add(thread);
          }

          @Override
          protected void afterExecute(Runnable task, @Nullable Throwable failure) {
            synchronized (SENDING) {
              working.remove(Thread.currentThread());
              Checkpoints.release(Thread.currentThread());
            }
          }
        };
    // A pool that gets no threads rejects every task, and so hands it to ours.
    original.setThreadFactory(task -> null);
    original.setRejectedExecutionHandler((task, pool) -> executor.execute(task));
  }

  /** Sends a message, from any thread. */
  static void shielded(Runnable send) {
    synchronized (SENDING) {
      boolean interrupted = Thread.interrupted();
      try {
        send.run();
      } finally {
        if (interrupted) {
          Thread.currentThread().interrupt();
        }
      }
    }
  }

  void cellStarts() {
    synchronized (SENDING) {
      pressed = false;
      cellRuns = true;
      Checkpoints.stopEveryThread(false);
    }
  }

  /** Waits for the threads of a stopped cell, so that none prints into the next. */
  void cellEnds() {
    cellRuns = false;
    for (long waited = 0;
        pressed && waited < (working.isEmpty() ? LEAST_WAIT_MILLISECONDS : MOST_WAIT_MILLISECONDS);
        waited += 10) {
      java.util.concurrent.locks.LockSupport.parkNanos(10_000_000);
    }
  }

  void press() {
    synchronized (SENDING) {
      if (cellRuns) {
        pressed = true;
        Checkpoints.stopEveryThread(true);
        working.forEach(Checkpoints::doom);
        working.forEach(Thread::interrupt);
        kernel.interrupt();
        Optional.ofNullable(awaited).ifPresent(work -> work.cancel(true));
      }
    }
  }

  boolean isPressed() {
    return pressed;
  }

  /** Does work where it can be stopped. An interrupt would end the thread that answers requests. */
  <T> T stoppably(Callable<T> work) {
    Future<T> result = executor.submit(work);
    awaited = result;
    try {
      if (pressed) {
        shielded(() -> result.cancel(true));
      }
      return result.get();
    } catch (ExecutionException failed) {
      throw failed.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(String.valueOf(failed.getCause()), failed);
    } catch (InterruptedException e) {
      throw Interrupts.stopped();
    } finally {
      awaited = null;
    }
  }
}
