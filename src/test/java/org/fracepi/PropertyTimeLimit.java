package org.fracepi;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/**
 * Gives every jqwik property a time limit, in seconds by the system property "property.limit". A
 * property cannot leave jqwik's thread, so it is interrupted; if it goes on, the JVM ends.
 */
public final class PropertyTimeLimit implements AroundPropertyHook {
  private static final int SECONDS_TO_STOP = 30;

  @Override
  public PropagationMode propagateTo() {
    return PropagationMode.ALL_DESCENDANTS;
  }

  @Override
  public PropertyExecutionResult aroundProperty(
      PropertyLifecycleContext context, PropertyExecutor property) {
    int limit = Integer.getInteger("property.limit", 300);
    Thread tested = Thread.currentThread();
    CountDownLatch done = new CountDownLatch(1);
    AtomicReference<AssertionError> late = new AtomicReference<>();
    Thread watch =
        new Thread(
            () -> {
              if (!endsWithin(done, limit)) {
                late.set(
                    new AssertionError(context.extendedLabel() + " took over " + limit + " s"));
                late.get().setStackTrace(tested.getStackTrace());
                stop(tested, done, late.get());
              }
            });
    watch.start();
    PropertyExecutionResult result;
    try {
      result = property.execute();
    } finally {
      done.countDown();
      // A join could be hit by the watch's last interrupt.
      while (watch.isAlive()) {
        Thread.yield();
      }
    }
    if (late.get() == null) {
      return result;
    }
    Thread.interrupted();
    return result.mapToFailed(late.get());
  }

  /** Interrupts again and again, since jqwik answers a failure by trying smaller inputs. */
  private static void stop(Thread tested, CountDownLatch done, AssertionError late) {
    for (int second = 0; second < SECONDS_TO_STOP; second++) {
      tested.interrupt();
      if (endsWithin(done, 1)) {
        return;
      }
    }
    late.printStackTrace();
    System.exit(1);
  }

  private static boolean endsWithin(CountDownLatch done, int seconds) {
    try {
      return done.await(seconds, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
