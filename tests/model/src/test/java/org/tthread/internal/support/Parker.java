package org.tthread.internal.support;

import java.util.concurrent.atomic.AtomicReference;

/**
 * Shadows the library's class of this name, so that a lost wake-up is a hang. The real one hides it
 * twice: Lincheck lets {@code LockSupport.park} return for no reason, and timed re-checks repair
 * it.
 *
 * <p>Each thread has a clock of its own, which stands still unless that thread times out or
 * oversleeps. With a shared one, one thread's timeout would bring on another's re-check.
 */
public final class Parker {
  /** Spinning only repeats an attempt that the scheduler can delay anyway. */
  public static final boolean MULTIPROCESSOR = false;

  private static final ThreadLocal<Clock> CLOCK = ThreadLocal.withInitial(Clock::new);

  /** A list with final links, because a map would add many steps for the checker to interleave. */
  private static final AtomicReference<Permit> PERMITS = new AtomicReference<>();

  private static volatile boolean oversleeper;

  private Parker() {}

  /** Forgets the previous run. */
  public static void reset() {
    PERMITS.set(null);
    oversleeper = false;
    CLOCK.set(new Clock());
  }

  /** Makes each untimed sleep of the current thread take this long by its clock. */
  public static void oversleep(long nanos) {
    CLOCK.get().sleepNanos = nanos;
  }

  /** Whether a thread has begun such a sleep. */
  public static boolean hasOversleeper() {
    return oversleeper;
  }

  /** A timed sleep times out unless the scheduler has let its wake-up come first. */
  public static void park(Object blocker, long timeoutNanos, long recheckNanos) {
    Permit permit = permitOf(Thread.currentThread());
    Clock clock = CLOCK.get();
    if (timeoutNanos == Timeouts.FOREVER) {
      if (clock.sleepNanos > 0) {
        oversleeper = true;
      }
      while (!permit.given) {}
      clock.now += clock.sleepNanos;
    } else if (!permit.given) {
      clock.now += timeoutNanos;
      return;
    }
    permit.given = false;
  }

  public static void unpark(Thread thread) {
    permitOf(thread).given = true;
  }

  public static void nap() {}

  public static void yieldProcessor() {}

  public static void spin(int iterations) {}

  public static long nanoTime() {
    return CLOCK.get().now;
  }

  private static Permit permitOf(Thread thread) {
    while (true) {
      Permit first = PERMITS.get();
      for (Permit permit = first; permit != null; permit = permit.next) {
        if (permit.thread == thread) {
          return permit;
        }
      }
      Permit created = new Permit(thread, first);
      if (PERMITS.compareAndSet(first, created)) {
        return created;
      }
    }
  }

  private static final class Clock {
    long now;
    long sleepNanos;
  }

  private static final class Permit {
    final Thread thread;
    final Permit next;
    volatile boolean given;

    Permit(Thread thread, Permit next) {
      this.thread = thread;
      this.next = next;
    }
  }
}
