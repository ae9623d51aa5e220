package org.tthread.internal.watchdog;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.MainLoop;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.BuiltInLoop;
import org.tthread.internal.threads.LoopThread;

/** A stretch in which the loop has not run a task that was posted to find out whether it would. */
public final class Silence implements Runnable {
  /** The one that is going on, shared so that a freeze is logged once however many are watching. */
  private static final AtomicReference<@Nullable Silence> CURRENT = new AtomicReference<>();

  /** Asking more often gains nothing against a limit of seconds. */
  private static final long ASK_NANOS = 250_000_000;

  private static volatile long askedAt = Parker.nanoTime() - ASK_NANOS;

  final long since;
  final Stopwatch stopwatch;

  /** The watch that logs this freeze. */
  final AtomicReference<@Nullable FreezeWatch> reporter = new AtomicReference<>();

  private final AtomicBoolean investigated = new AtomicBoolean();
  private final AtomicLong length = new AtomicLong(-1);

  private Silence(long since, Stopwatch stopwatch) {
    this.since = since;
    this.stopwatch = stopwatch;
  }

  /** For a sender, whose task has not been started since then. */
  public static void suspect(long since, Stopwatch stopwatch) {
    Silence silence = current();
    (silence != null ? silence : begin(since, stopwatch)).investigate();
  }

  /** Whether a thread that waits for the loop, or on it, should {@link #listen} again. */
  static boolean isDue(long now) {
    return Settings.freezeNanos != Timeouts.FOREVER
        && now - askedAt >= Math.min(ASK_NANOS, Settings.freezeNanos / 4);
  }

  /** For such a thread. It runs the toolkit's code. */
  static void listen() {
    long now = Parker.nanoTime();
    askedAt = now;
    Silence silence = ask();
    if (silence != null && now - silence.since >= Settings.freezeNanos) {
      silence.investigate();
    } else if (silence != null) {
      silence.stopwatch.look(now, Settings.freezeNanos);
    }
  }

  /** Whether the freeze that is going on has been, or is about to be, explained. */
  static boolean isExplained() {
    Silence silence = current();
    return silence != null && (silence.investigated.get() || silence.reporter.get() != null);
  }

  /**
   * Returns the silence that is going on, or begins one. Returns null if the loop is plainly alive.
   */
  static @Nullable Silence ask() {
    Silence silence = current();
    Thread thread = LoopThread.find();
    MainLoop loop = LoopThread.loop();
    if (thread == null || (loop instanceof BuiltInLoop swing && swing.isIdle(thread))) {
      if (silence != null) {
        silence.run();
      }
      return null;
    }
    if (silence == null) {
      long now = Parker.nanoTime();
      return begin(now, new Stopwatch(now));
    }
    if (loop instanceof BuiltInLoop swing && swing.hasNoTask()) {
      loop.post(silence); // It may have been discarded.
    }
    return silence;
  }

  private static @Nullable Silence current() {
    return CURRENT.get();
  }

  private static Silence begin(long since, Stopwatch stopwatch) {
    Silence fresh = new Silence(since, stopwatch);
    Silence other = CURRENT.compareAndExchange(null, fresh);
    if (other != null) {
      return other;
    }
    try {
      LoopThread.loop().post(fresh);
    } catch (RuntimeException | Error e) {
      fresh.run(); // A toolkit that takes no tasks has no window to freeze.
    }
    return fresh;
  }

  /** Starts a watch for this silence alone, unless it has one. */
  private void investigate() {
    if (!isOver() && reporter.get() == null && !investigated.getAndSet(true)) {
      FreezeWatch.startFor(this);
    }
  }

  /** Ends the silence. */
  @Override
  public void run() {
    length.compareAndSet(-1, Parker.nanoTime() - since);
    CURRENT.compareAndSet(this, null);
  }

  boolean isOver() {
    return length.get() >= 0;
  }

  long nanos() {
    return isOver() ? length.get() : Parker.nanoTime() - since;
  }
}
