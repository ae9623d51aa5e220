package org.tthread.internal.watchdog;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.tthread.classes.MainLoop;
import org.tthread.internal.analysis.FreezeReport.Evidence;
import org.tthread.internal.analysis.Sample;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.support.HelperThreads;
import org.tthread.internal.support.Names;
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

  private record LogClaim(int watcher, long at) {}

  private final AtomicReference<@Nullable Ping> current = new AtomicReference<>();
  private final List<FreezeWatcher> watchers = new CopyOnWriteArrayList<>();

  /** How many of them follow the usual limit. While any does, a suspicion needs no other. */
  private final AtomicInteger usualWatchers = new AtomicInteger();

  private final AtomicReference<@Nullable LogClaim> logClaim = new AtomicReference<>();
  private final Watchdog watchdog;
  private volatile boolean rehearsed;
  private volatile long waiterPingedAt = Parker.nanoTime() - Intervals.PING;

  FreezeDetector(Watchdog watchdog) {
    this.watchdog = watchdog;
  }

  /**
   * Starts a watch that lasts. Returns what ends it.
   *
   * @param limitNanos null for the usual limit
   * @param logs whether the reports go to the log as well as to the listener
   */
  public Runnable startWatch(
      @Nullable LongSupplier limitNanos, @Nullable FreezeListener listener, boolean logs) {
    boolean usual = limitNanos == null && logs;
    FreezeWatcher watcher =
        new FreezeWatcher(
            this, limitNanos == null ? FreezeDetector::usualLimit : limitNanos, listener, logs);
    usualWatchers.addAndGet(usual ? 1 : 0);
    Thread thread = start(watcher, usual, watcher::watchUntilClosed);
    return () -> {
      watcher.close();
      Parker.unpark(thread);
    };
  }

  private static long usualLimit() {
    return Settings.freezeNanos;
  }

  private Thread start(FreezeWatcher watcher, boolean usual, Runnable body) {
    Runnable forget =
        () -> {
          usualWatchers.addAndGet(usual ? -1 : 0);
          watchers.remove(watcher);
        };
    try {
      watchers.add(watcher);
      return HelperThreads.start(
          "TThread freeze watch",
          () -> {
            try {
              body.run();
            } finally {
              forget.run();
            }
          });
    } catch (RuntimeException | Error e) {
      forget.run();
      throw e;
    }
  }

  /**
   * Makes one report for nobody. On a full heap there would be no time to load its classes, and one
   * that failed to initialize would fail for good.
   */
  void rehearse() {
    if (!rehearsed) {
      rehearsed = true;
      ThreadGraph graph = watchdog.newReader(true).allThreads(Thread.currentThread(), List.of());
      List<Sample> samples = Collections.nCopies(2, graph.main().orElseThrow().sample());
      Evidence evidence = new Evidence("", null, samples, Programs.ofThisJvm());
      Names.harmless(String.valueOf(FreezeSampler.ofAnswering(graph, evidence, 0)));
    }
  }

  /** Reads all threads, with that of the event loop as the main thread. */
  public ThreadGraph readThreads() {
    return watchdog.newReader(true).allThreads(EventLoopThread.find(), List.of());
  }

  /** For a sender, whose task the loop has not started since then. */
  public void suspect(long since) {
    if (current.get() == null) {
      post(since);
    }
    ensureWatcher(null);
  }

  /** Has calls reported that wait for too long, although the loop answers. */
  public void report(Backlog backlog) {
    watchers.forEach(watcher -> watcher.backlog.set(backlog));
    ensureWatcher(backlog);
  }

  /** Whether this watcher is to log what others may have noticed too within so long. */
  boolean claimLog(FreezeWatcher watcher, long nanos) {
    LogClaim claim = new LogClaim(System.identityHashCode(watcher), Parker.nanoTime());
    LogClaim last = logClaim.getAndSet(claim);
    return last == null || last.watcher() == claim.watcher() || claim.at() - last.at() > nanos;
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
    if (ping != null
        && !ping.isAnswered()
        && now - ping.since >= Settings.freezeNanos / Intervals.SUSPICION_DIVISOR) {
      ensureWatcher(null);
    }
  }

  /** Whether the freeze that is going on has been, or is about to be, reported. */
  boolean isReported() {
    Ping ping = current.get();
    return ping != null
        && (ping.reporter.get() != null
            || (usualWatchers.get() > 0 && ping.nanos() >= Settings.freezeNanos));
  }

  @Nullable Ping unansweredPing() {
    return current.get();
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
      return post(Parker.nanoTime());
    }
    if (loop instanceof SwingLoopQueries swing && swing.hasNoTask()) {
      loop.post(ping); // It may have been discarded.
    }
    return ping;
  }

  private Ping post(long since) {
    Ping fresh = new Ping(since, current);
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

  /** Starts a watch that lasts as long as the trouble, unless one with the usual limit runs. */
  private void ensureWatcher(@Nullable Backlog backlog) {
    try {
      if (usualWatchers.get() == 0) {
        FreezeWatcher watcher = new FreezeWatcher(this, FreezeDetector::usualLimit, null, true);
        watcher.backlog.set(backlog);
        Runnable body = watcher::watchWhileThereIsTrouble;
        if (usualWatchers.compareAndSet(0, 1)) {
          start(watcher, true, body);
        }
      }
    } catch (OutOfMemoryError e) {
      // Whoever noticed has a call or a wait to see through.
    }
  }
}
