package org.tthread.internal.support;

/**
 * The time in which no waiter allocates for the watchdog, because one has failed to. On a full heap
 * each try stops the world for a collection, and with it the thread that is being waited for.
 */
public final class OutOfMemoryBackoff {
  /** It lasts this many times as long as the failure took. */
  private static final int FACTOR = 8;

  // Racy on purpose: of two failures at once, either may set the length.
  private static volatile long end = Parker.nanoTime();

  private OutOfMemoryBackoff() {}

  public static boolean isActive() {
    return Parker.nanoTime() - end < 0;
  }

  /** Notes that a try has failed, after so long. */
  public static void start(long triedNanos) {
    long until = Parker.nanoTime() + triedNanos * FACTOR;
    if (until - end > 0) {
      end = until;
    }
  }
}
