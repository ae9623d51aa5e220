package org.tthread.internal;

import static org.tthread.internal.Timeouts.FOREVER;

/**
 * One thread's wait for one thing, over however many sleeps it takes. The timeout and interrupt
 * policy of the whole library is here:
 *
 * <pre>{@code
 * try (Wait wait = new Wait(blocker, nanos)) {
 *   while (!done() && wait.sleep()) {}
 * }
 * }</pre>
 *
 * An interrupt is taken off the thread while it waits, so that it can park, and put back by {@link
 * #close}. An interruptible wait just ends early; its caller finds the flag and throws.
 */
public final class Wait implements AutoCloseable {
  /**
   * The first sleep after {@link #recheckSoon}, and so the delay that a wake-up lost to an unfenced
   * release can cost. A store leaves its buffer thousands of times sooner; a shorter sleep would
   * often end before an ordinary wake-up arrives.
   */
  private static final long SOON_NANOS = 1_000_000;

  /** Each sleep is this much longer than the last. */
  private static final int BACKOFF = 8;

  /** The longest sleep of a watched wait: two looks a second cost no measurable CPU. */
  private static final long PERIOD_NANOS = 500_000_000;

  private final Blocker blocker;
  private final long timeoutNanos;
  private final long start = Parker.nanoTime();
  private boolean interruptible;
  private boolean interrupted;
  private long interval = PERIOD_NANOS;

  /** When to call {@link Blocker#recheck}, counted from {@link #start}. */
  private long recheckAt;

  /** Starts the clock of a wait by the current thread. */
  public Wait(Blocker blocker, long timeoutNanos) {
    this.blocker = blocker;
    this.timeoutNanos = timeoutNanos;
    this.recheckAt = blocker.isWatched() ? interval : FOREVER;
  }

  /** Sets whether an interrupt ends this wait. */
  public Wait interruptible(boolean value) {
    interruptible = value;
    return this;
  }

  /** Sleeps once, and may wake for no reason. Returns false, at once, if the wait is over. */
  public boolean sleep() {
    return sleep(FOREVER);
  }

  /** As {@link #sleep()}, but also returns false once the wait has lasted {@code limitNanos}. */
  boolean sleep(long limitNanos) {
    interrupted |= Thread.interrupted();
    long elapsed = elapsedNanos();
    long end = Math.min(timeoutNanos, limitNanos);
    if (elapsed >= end || (interruptible && interrupted)) {
      return false;
    }
    if (elapsed >= recheckAt) {
      interval = Math.min(interval * BACKOFF, PERIOD_NANOS);
      recheckAt = elapsed + interval;
      blocker.recheck();
    } else {
      Parker.park(blocker.parkBlocker(), remaining(end, elapsed), remaining(recheckAt, elapsed));
    }
    return true;
  }

  /** Makes the next sleep short, for a waiter whose wake-up may have been missed. */
  public void recheckSoon() {
    interval = SOON_NANOS;
    recheckAt = elapsedNanos() + interval;
  }

  /** Whether the time is up, or an interrupt has ended the wait. */
  public boolean isOver() {
    return remainingNanos() == 0
        || (interruptible && (interrupted || Thread.currentThread().isInterrupted()));
  }

  /** Returns how long this wait has lasted. */
  public long elapsedNanos() {
    return Parker.nanoTime() - start;
  }

  /** Returns how much of the timeout is left. */
  public long remainingNanos() {
    return Timeouts.remaining(timeoutNanos, start);
  }

  private static long remaining(long end, long elapsed) {
    return end == FOREVER ? FOREVER : end - elapsed;
  }

  /** Throws, and clears the flag, if the current thread is interrupted. */
  public static void checkInterrupt() throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }

  @Override
  public void close() {
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
