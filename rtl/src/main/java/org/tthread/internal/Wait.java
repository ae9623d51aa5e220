package org.tthread.internal;

import static org.tthread.internal.Timeouts.FOREVER;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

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

  /** The longest sleep, unless for a mere signal: two looks a second cost no measurable CPU. */
  private static final long PERIOD_NANOS = 500_000_000;

  final Blocker blocker;
  final long start = Parker.nanoTime();

  private final long timeoutNanos;
  private @Nullable Function<String, RuntimeException> deadlockFactory;
  private volatile boolean servesCalls;
  private boolean servesMessages;
  private boolean interruptible;
  private boolean interrupted;
  private long interval;

  // Nothing below is touched before the wait has become long.
  private @Nullable Stall stall;
  private @Nullable Runnable recording;
  private boolean warned;

  /** A stall that was condemned and has ended. Its verdict stands, whatever woke the thread. */
  private @Nullable Stall condemned;

  /** In a deadlock that was logged and left in place. Written under the watchdog's latch. */
  volatile boolean reported;

  /** When to call {@link Blocker#recheck}, counted from {@link #start}. */
  private long recheckAt;

  /** Starts the clock of a wait by the current thread. */
  public Wait(Blocker blocker, long timeoutNanos) {
    this.blocker = blocker;
    this.timeoutNanos = timeoutNanos;
    interval = Math.max(SOON_NANOS, Math.min(Settings.detectionNanos, period()));
    recheckAt = interval;
  }

  /**
   * Lets this wait be ended to break a deadlock, with an exception from {@code factory}, which
   * comes from a layer that this one cannot name. With null, the default, it never is.
   */
  public Wait breakable(@Nullable Function<String, RuntimeException> factory) {
    deadlockFactory = factory;
    return this;
  }

  /** Says whether the waiter is the main thread and wakes for pending calls. */
  public void setServesCalls(boolean value) {
    servesCalls = value;
  }

  /** Whether the waiter wakes for pending calls. */
  public boolean servesCalls() {
    return servesCalls;
  }

  /** Notes that the waiter wakes for messages that are sent to it. */
  public Wait servingMessages() {
    servesMessages = true;
    return this;
  }

  /** Whether the waiter wakes for messages that are sent to it. */
  public boolean servesMessages() {
    return servesMessages;
  }

  boolean isBreakable() {
    return deadlockFactory != null;
  }

  boolean isTimed() {
    return timeoutNanos != FOREVER;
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
    Stall judged = condemned != null ? condemned : stall;
    Diagnosis verdict = judged == null ? null : judged.verdict;
    if (verdict != null && deadlockFactory != null) {
      pause();
      throw verdict.toException(deadlockFactory);
    }
    if (elapsed >= recheckAt) {
      recheck(elapsed);
    } else {
      park(remaining(end, elapsed), remaining(recheckAt, elapsed), elapsed);
    }
    return true;
  }

  private void park(long timeout, long recheck, long elapsed) {
    if (Thread.currentThread() instanceof PoolWorker) {
      PoolWorker.park(blocker.parkBlocker(), timeout, recheck, elapsed);
    } else {
      Parker.park(blocker.parkBlocker(), timeout, recheck);
    }
  }

  private void recheck(long elapsed) {
    long detection = Settings.detectionNanos;
    interval = Math.min(interval * BACKOFF, period());
    if (elapsed < detection) {
      recheckAt = Math.min(elapsed + interval, detection);
    } else {
      recheckAt = blocker.kind() == Blocker.Kind.SIGNAL ? FOREVER : elapsed + interval;
    }
    if (stall == null) {
      blocker.recheck();
    } else {
      stall.recheck();
    }
    try {
      if (elapsed >= detection && condemned == null) {
        watch();
      }
      if (!warned && elapsed >= Settings.warningNanos) {
        warned = true;
        LongWaits.warn(this);
      }
    } catch (VirtualMachineError | LinkageError e) {
      // No room to diagnose in, or a runtime without java.management. The wait itself is sound.
    }
  }

  private long period() {
    return Math.min(PERIOD_NANOS, blocker.longestSleepNanos());
  }

  private void watch() {
    if (stall == null) {
      stall = new Stall(this);
    }
    stall.publish();
    Watchdog.inspect(stall);
    if (recording == null) {
      recording = LongWaits.record(this);
    }
  }

  /** Must be called before the waiter runs the application's code in the middle of this wait. */
  public void pause() {
    if (stall != null) {
      stall.end();
      if (stall.condemned) {
        condemned = stall;
      }
      stall = null;
    }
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
    pause();
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    if (recording != null) {
      try {
        recording.run();
      } catch (VirtualMachineError e) {
        // The caller may hold a lock by now, and must get to know that.
      }
    }
  }
}
