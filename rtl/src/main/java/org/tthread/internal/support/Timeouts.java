package org.tthread.internal.support;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Checks the timeouts that callers give, and turns them into nanoseconds. */
public final class Timeouts {
  /** No timeout. Anything above 292 years saturates to this. */
  public static final long FOREVER = Long.MAX_VALUE;

  private static final long SIGNED_INFINITE = -1;
  private static final long UNSIGNED_INFINITE = 0xFFFF_FFFFL;

  private Timeouts() {}

  /** Converts milliseconds, where both ports of {@code $FFFFFFFF} mean no timeout. */
  public static long toNanos(long timeoutMs) {
    if (timeoutMs < SIGNED_INFINITE) {
      throw new IllegalArgumentException(
          "A timeout must be 0 or more, or INFINITE (-1), but was " + timeoutMs + " ms");
    }
    return timeoutMs == SIGNED_INFINITE || timeoutMs == UNSIGNED_INFINITE
        ? FOREVER
        : TimeUnit.MILLISECONDS.toNanos(timeoutMs);
  }

  /** Converts a duration, which has no special values. */
  public static long toNanos(Duration timeout) {
    if (timeout.isNegative()) {
      throw new IllegalArgumentException("A timeout must be 0 or more, but was " + timeout);
    }
    return TimeUnit.NANOSECONDS.convert(timeout);
  }

  /**
   * Converts a duration for a method that takes milliseconds, rounding up so as not to be early.
   */
  public static long toMillis(Duration timeout) {
    long nanos = toNanos(timeout);
    if (nanos == FOREVER) {
      return SIGNED_INFINITE;
    }
    long millis = -Math.floorDiv(-nanos, 1_000_000);
    return millis == UNSIGNED_INFINITE ? millis + 1 : millis;
  }

  /** Returns what is left of a timeout that began at {@code start}, by {@link Parker#nanoTime}. */
  public static long remaining(long nanos, long start) {
    return nanos == FOREVER ? FOREVER : Math.max(0, nanos - (Parker.nanoTime() - start));
  }
}
