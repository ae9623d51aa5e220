package org.tthread.internal.support;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The library's only contact with the scheduler and the clock. It holds no logic, so that the model
 * checker can put a class of its own in its place; {@code Wait} adds the policy.
 */
public final class Parker {
  /** Whether spinning can help: on one processor it only keeps the awaited thread from running. */
  public static final boolean MULTIPROCESSOR = Runtime.getRuntime().availableProcessors() > 1;

  /** Short enough to go unnoticed, long enough for polling to cost under 1 % of a core. */
  private static final long NAP_NANOS = 1_000_000;

  private static final @Nullable Class<?> VIRTUAL =
      Class.forName(Thread.class.getModule(), "java.lang.VirtualThread");

  static { // Does nothing but load LockSupport, which the first nap might have no memory for.
    LockSupport.unpark(null);
  }

  private Parker() {}

  /**
   * Sleeps until {@link #unpark}, an interrupt, the end of the caller's timeout or the time of its
   * next precautionary look, and now and then for no reason.
   */
  public static void park(Object blocker, long timeoutNanos, long recheckNanos) {
    long nanos = Math.min(timeoutNanos, recheckNanos);
    if (nanos == Timeouts.FOREVER) {
      LockSupport.park(blocker);
    } else {
      LockSupport.parkNanos(blocker, nanos);
    }
  }

  /** Returns what the thread is parked on, if anything. */
  public static @Nullable Object blockerOf(Thread thread) {
    return LockSupport.getBlocker(thread);
  }

  /** Ends the thread's current or next {@link #park}. */
  public static void unpark(Thread thread) {
    LockSupport.unpark(thread);
  }

  /** Sleeps briefly, without allocating, between two polls. Keeps the interrupt status. */
  public static void nap() {
    nap(NAP_NANOS);
  }

  /** As {@link #nap()}, for about this long. */
  public static void nap(long nanos) {
    boolean interrupted = Thread.interrupted();
    if (interrupted) {
      LockSupport.parkNanos(1); // Uses up the wake-up that came with the interrupt.
    }
    LockSupport.parkNanos(nanos);
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Offers the processor to another thread. */
  @SuppressWarnings("ThreadPriorityCheck")
  public static void yieldProcessor() {
    Thread.yield();
  }

  /** As {@code Thread.isVirtual}, which Java 17 lacks. */
  public static boolean isVirtual(Thread thread) {
    return thread.getClass() == VIRTUAL;
  }

  /** Busy-waits without touching memory. */
  public static void spin(int iterations) {
    for (int i = 0; i < iterations; i++) {
      Thread.onSpinWait();
    }
  }

  /** Returns {@link System#nanoTime}. */
  public static long nanoTime() {
    return System.nanoTime();
  }
}
