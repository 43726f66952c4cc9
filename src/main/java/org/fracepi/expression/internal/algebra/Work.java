package org.fracepi.expression.internal.algebra;

import java.util.function.Supplier;
import org.fracepi.support.Interrupts;

/**
 * Limits a whole piece of algebra. It counts steps and not time, so what is refused is the same on
 * every machine. A second holds about a million steps.
 */
public final class Work {
  private static final ThreadLocal<long[]> LEFT =
      ThreadLocal.withInitial(() -> new long[] {Long.MAX_VALUE});

  private Work() {}

  /**
   * Returns a result within some steps, and within what is left of any limit around it.
   *
   * @throws NoExactAnswerException if it needs more
   */
  public static <T> T limited(long steps, Supplier<T> work) {
    long[] left = LEFT.get();
    long reserve = Math.max(0, left[0] - steps);
    left[0] -= reserve;
    try {
      return work.get();
    } finally {
      left[0] = Math.max(0, left[0]) + reserve;
    }
  }

  /** Returns a result with steps of its own, which a limit around it neither cuts nor pays for. */
  public static <T> T apart(long steps, Supplier<T> work) {
    long[] left = LEFT.get();
    long before = left[0];
    left[0] = steps;
    try {
      return work.get();
    } finally {
      left[0] = before;
    }
  }

  /** Counts steps that are about to be taken, and stops on an interrupt. */
  static void spend(long steps) {
    Interrupts.check();
    long[] left = LEFT.get();
    left[0] -= steps;
    if (left[0] < 0) {
      throw NoExactAnswerException.tooLarge();
    }
  }
}
