package org.tthread.internal.waiting;

import static org.tthread.internal.support.Timeouts.FOREVER;

import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.concurrent.ForkJoinWorkerThread;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.ThreadGraph.WaitMode;
import org.tthread.internal.analysis.ThreadGraph.WakesFor;
import org.tthread.internal.analysis.WaitKind;
import org.tthread.internal.support.JvmShutdown;
import org.tthread.internal.support.OutOfMemoryBackoff;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Preload;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.SpinPolicy;
import org.tthread.internal.support.StackReserve;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.MainThread;
import org.tthread.internal.watchdog.Blocker;
import org.tthread.internal.watchdog.Intervals;
import org.tthread.internal.watchdog.LongWait;
import org.tthread.internal.watchdog.Watchdog;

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

  private final Blocker blocker;
  private final long start = Parker.nanoTime();
  private final long timeoutNanos;
  private WakesFor wakesFor = WakesFor.NOTHING;
  private boolean breakable;
  private boolean interruptible;
  private boolean interrupted;
  private long interval;
  private boolean toldPool;
  private @Nullable ReplaceableThread replaced;
  private @Nullable ReplaceableThread inLine;

  /** When to call {@link Blocker#recheck}, counted from {@link #start}. */
  private long recheckAt;

  /** Made when the wait becomes long. */
  private @Nullable LongWait longWait;

  /** Starts the clock of a wait by the current thread. */
  public Wait(Blocker blocker, long timeoutNanos) {
    this.blocker = blocker;
    this.timeoutNanos = timeoutNanos;
    interval = longNanos();
    recheckAt = interval;
  }

  /** Loads what a wait needs; see {@link Preload}. */
  static void preload() {
    Timeouts.remaining(0, 0);
    JvmShutdown.hasBegun();
    OutOfMemoryBackoff.isActive();
    EventLoopThread.hasRunLoop(Thread.currentThread());
    EventLoopThread.seemsCurrent();
    Preload.initialize(
        MethodHandles.lookup(),
        WaitKind.class,
        SpinPolicy.class,
        StackReserve.class,
        MainThread.class,
        ReplaceableThread.class,
        ForkJoinWorkerThread.class);
  }

  /** Returns the age at which a wait is handed to the watchdog. */
  private static long longNanos() {
    return Math.max(SOON_NANOS, Math.min(Settings.detectionNanos, Intervals.CHECK));
  }

  /** Sets whether this wait may be ended with an {@link EDeadlock}. */
  public Wait breakable(boolean value) {
    breakable = value;
    return this;
  }

  /** Says what else the waiter wakes for. */
  public Wait wakingFor(WakesFor value) {
    if (wakesFor != value) {
      wakesFor = value;
      pause();
    }
    return this;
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
    long watch = FOREVER;
    if (longWait != null) {
      watch = Watchdog.get().keepWatch(longWait);
      longWait.throwIfDeadlocked();
      if (longWait.takeRecheckRequest()) {
        recheckAt = 0;
      }
      elapsed = elapsedNanos();
    }
    if (elapsed >= recheckAt) {
      recheck(elapsed);
    } else if (watch > 0) {
      park(remaining(end, elapsed), Math.min(watch, remaining(recheckAt, elapsed)), elapsed);
    }
    return true;
  }

  private void park(long timeout, long recheck, long elapsed) {
    Object on = blocker.parkBlocker();
    Thread current = Thread.currentThread();
    if (current instanceof ReplaceableThread worker && blocker.kind().isTurn()) {
      inLine = worker;
      worker.awaitTurn(blocker);
      Parker.park(on, timeout, recheck);
    } else if (current instanceof ReplaceableThread worker && !toldPool) {
      if (elapsed < ReplaceableThread.UNTOLD_NANOS) {
        Parker.park(on, timeout, Math.min(recheck, ReplaceableThread.UNTOLD_NANOS - elapsed));
      } else {
        // No sleep this time: starting a thread may have used up a wake-up.
        toldPool = true;
        replaced = worker.waitBegan() ? worker : null;
      }
    } else if (current instanceof ForkJoinWorkerThread && blocker.isCondition()) {
      new ForkJoinSleep(on, timeout, recheck).park(); // As the JDK's conditions do.
    } else {
      Parker.park(on, timeout, recheck);
    }
  }

  private void recheck(long elapsed) {
    pause(); // A recheck may take locks.
    blocker.recheck();
    interval = Math.min(interval * BACKOFF, Intervals.CHECK);
    long longAt = longNanos();
    if (elapsed < longAt) {
      recheckAt = Math.min(elapsed + interval, longAt);
      return;
    }
    // With no room to be watched in, it goes on looking unaided.
    recheckAt = tryToBeWatched() ? FOREVER : elapsedNanos() + interval;
  }

  private boolean tryToBeWatched() {
    long began = Parker.nanoTime();
    try {
      if (OutOfMemoryBackoff.isActive()) {
        return false;
      }
      WaitMode mode = new WaitMode(timeoutNanos != FOREVER, breakable, wakesFor);
      if (longWait == null) {
        longWait = Watchdog.get().begin(blocker, start, mode);
      }
      longWait.resume(mode);
      return true;
    } catch (VirtualMachineError | LinkageError e) {
      OutOfMemoryBackoff.start(Parker.nanoTime() - began);
      return false;
    }
  }

  /** Must be called before the waiter runs the application's code in the middle of this wait. */
  public void pause() {
    if (longWait != null) {
      longWait.pause();
      recheckAt = Math.min(recheckAt, elapsedNanos() + interval);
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

  public List<Thread> holders() {
    return blocker.holders();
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
    return end == FOREVER ? FOREVER : Math.max(0, end - elapsed);
  }

  /** Throws, and clears the flag, if the current thread is interrupted. */
  public static void checkInterrupt() throws InterruptedException {
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }

  @Override
  public void close() {
    if (longWait != null) {
      longWait.end();
    }
    if (inLine != null) {
      inLine.endTurnWait(remainingNanos() > 0);
    }
    if (replaced != null) {
      replaced.waitEnded();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
