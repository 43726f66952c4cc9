package org.fracepi.support;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs independent jobs on all cores, with progress, and stops them on interrupt. */
public final class Parallel {
  /** The system property that limits the number of threads. */
  public static final String THREADS = "fracepi.threads";

  private static final String WORKER = "fracepi-worker";

  private Parallel() {}

  /**
   * Returns the results of jobs 0 to count − 1, in order. If jobs fail, the failure of the lowest
   * is thrown, so the outcome does not depend on the number of threads.
   *
   * @throws java.util.concurrent.CancellationException if the thread was interrupted
   */
  public static <T> List<T> map(String label, int count, IntFunction<T> job) {
    if (Thread.currentThread().getName().equals(WORKER)) {
      return IntStream.range(0, count).mapToObj(job).toList();
    }
    var results = new java.util.concurrent.atomic.AtomicReferenceArray<T>(count);
    var failures = new java.util.concurrent.ConcurrentSkipListMap<Integer, Throwable>();
    var next = new AtomicInteger();
    var done = new AtomicInteger();
    Runnable worker =
        () -> {
          Progress.muteThisThread();
          while (failures.isEmpty()) {
            int index = next.getAndIncrement();
            if (index >= count) {
              return;
            }
            try {
              Interrupts.check();
              results.set(index, job.apply(index));
              done.incrementAndGet();
            } catch (RuntimeException | Error failure) {
              failures.put(index, failure);
            }
          }
        };
    int cores = Integer.getInteger(THREADS, Runtime.getRuntime().availableProcessors());
    runToEnd(label, worker, Math.max(1, Math.min(cores, count)), () -> done.get() / (double) count);
    if (!failures.isEmpty()) {
      Throwable first = failures.firstEntry().getValue();
      if (first instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      throw (Error) first;
    }
    return IntStream.range(0, count).mapToObj(results::get).toList();
  }

  private static void runToEnd(String label, Runnable worker, int count, DoubleSupplier fraction) {
    List<Thread> threads = Stream.generate(() -> new Thread(worker, WORKER)).limit(count).toList();
    try (Progress progress = new Progress(label)) {
      for (Thread thread : threads) {
        thread.setDaemon(true);
        thread.start();
      }
      for (Thread thread : threads) {
        while (thread.isAlive()) {
          thread.join(100);
          progress.update(fraction.getAsDouble());
        }
      }
    } catch (InterruptedException e) {
      throw Interrupts.stopped();
    } finally {
      threads.forEach(Thread::interrupt);
    }
  }
}
