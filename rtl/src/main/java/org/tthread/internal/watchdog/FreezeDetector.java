package org.tthread.internal.watchdog;

import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.MainLoop;
import org.tthread.internal.analysis.FreezeReport;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.Timeouts;
import org.tthread.internal.threads.EventLoopThread;
import org.tthread.internal.threads.SwingLoopQueries;

/**
 * Finds out whether the event loop answers. There is one {@link Ping} at a time, so that a freeze
 * is logged once however many threads notice it: a sender, a waiter or a watch.
 */
public final class FreezeDetector {
  private final AtomicReference<@Nullable Ping> current = new AtomicReference<>();
  private final Watchdog watchdog;
  private volatile long waiterPingedAt = Parker.nanoTime() - Intervals.PING;

  FreezeDetector(Watchdog watchdog) {
    this.watchdog = watchdog;
  }

  /** Starts a watch that lasts. Returns what ends it. */
  public Runnable startWatch(
      LongSupplier limitNanos, @Nullable ObjLongConsumer<FreezeReport> listener) {
    return new FreezeWatcher(this, limitNanos, listener).start();
  }

  /** Reads all threads, with that of the event loop as the main thread. */
  public ThreadGraph readThreads() {
    return watchdog.newReader(true).allThreads(EventLoopThread.find(), List.of());
  }

  /** For a sender, whose task the loop has not started since then. */
  public void suspect(long since, ObservedTime observed) {
    Ping ping = current.get();
    watch(ping != null ? ping : post(since, observed));
  }

  /** Whether a thread that waits for the loop, or on it, should {@link #pingForWaiter}. */
  boolean isPingDue(long now) {
    return Settings.freezeNanos != Timeouts.FOREVER
        && now - waiterPingedAt >= Math.min(Intervals.PING, Settings.freezeNanos / 4);
  }

  void pingForWaiter() {
    long now = Parker.nanoTime();
    waiterPingedAt = now;
    Ping ping = ping();
    if (ping != null && now - ping.since >= Settings.freezeNanos) {
      watch(ping);
    } else if (ping != null) {
      ping.observed.look(now, Settings.freezeNanos);
    }
  }

  /** Whether the freeze that is going on has been, or is about to be, reported. */
  boolean isReported() {
    Ping ping = current.get();
    return ping != null && (ping.hasOwnWatch.get() || ping.reporter.get() != null);
  }

  /** Returns the unanswered ping, or posts one. Returns null if the loop is plainly alive. */
  @Nullable Ping ping() {
    Ping ping = current.get();
    Thread thread = EventLoopThread.find();
    MainLoop loop = EventLoopThread.loop();
    if (thread == null || (loop instanceof SwingLoopQueries swing && swing.isIdle(thread))) {
      if (ping != null) {
        ping.run();
      }
      return null;
    }
    if (ping == null) {
      long now = Parker.nanoTime();
      return post(now, new ObservedTime(now));
    }
    if (loop instanceof SwingLoopQueries swing && swing.hasNoTask()) {
      loop.post(ping); // It may have been discarded.
    }
    return ping;
  }

  private Ping post(long since, ObservedTime observed) {
    Ping fresh = new Ping(since, observed, current);
    Ping other = current.compareAndExchange(null, fresh);
    if (other != null) {
      return other;
    }
    try {
      EventLoopThread.loop().post(fresh);
    } catch (RuntimeException | Error e) {
      fresh.run(); // A toolkit that takes no tasks has no window to freeze.
    }
    return fresh;
  }

  /** Starts a watch for this ping alone, unless it has one. */
  private void watch(Ping ping) {
    if (!ping.isAnswered() && ping.reporter.get() == null && !ping.hasOwnWatch.getAndSet(true)) {
      new FreezeWatcher(this, () -> Settings.freezeNanos, null).startFor(ping);
    }
  }
}
