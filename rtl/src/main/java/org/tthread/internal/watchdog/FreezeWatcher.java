package org.tthread.internal.watchdog;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.FreezeReport;
import org.tthread.internal.support.HelperThreads;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Timeouts;

/**
 * A thread that reports freezes: one that somebody else has suspected, or all until it is closed.
 */
public final class FreezeWatcher {

  private static final String THREAD_NAME = "TThread freeze watch";

  private final FreezeDetector detector;

  private final LongSupplier limit;
  private final @Nullable ObjLongConsumer<FreezeReport> listener;
  private volatile boolean closed;

  FreezeWatcher(
      FreezeDetector detector,
      LongSupplier limit,
      @Nullable ObjLongConsumer<FreezeReport> listener) {
    this.detector = detector;
    this.limit = limit;
    this.listener = listener;
  }

  /** Starts a watch that lasts. Returns what ends it. */
  Runnable start() {
    Thread thread = HelperThreads.start(THREAD_NAME, this::watch);
    return () -> {
      closed = true;
      Parker.unpark(thread);
    };
  }

  /** Starts a watch that ends with one freeze. */
  void startFor(Ping ping) {
    try {
      HelperThreads.start(
          THREAD_NAME,
          () -> {
            step(); // Whoever noticed has left its wait to say so, and belongs in the graph.
            followSafely(() -> ping);
          });
    } catch (OutOfMemoryError e) {
      // Whoever noticed has a call or a wait to see through.
    }
  }

  private void watch() {
    while (!closed) {
      followSafely(() -> limit.getAsLong() == Timeouts.FOREVER ? null : detector.ping());
    }
  }

  private void followSafely(Supplier<@Nullable Ping> source) {
    try {
      Ping ping = source.get();
      if (ping == null || ping.isAnswered()) {
        step();
      } else {
        follow(ping);
      }
    } catch (RuntimeException | Error e) {
      Log.error("Could not examine the main thread", e);
      Parker.nap(Intervals.RAREST_READING);
    }
  }

  private void follow(Ping ping) {
    ReportSchedule schedule = new ReportSchedule();
    do {
      long limitNanos = limit.getAsLong();
      // Unlike a sender, this thread knows how long a gap between its looks should be.
      long observedNanos =
          ping.observed.look(Parker.nanoTime(), Math.min(limitNanos, 4 * Intervals.PING));
      if (hasAudience(ping) && schedule.takeTurn(observedNanos, limitNanos)) {
        FreezeReport report =
            FreezeSampler.ofFrozenLoop(
                detector::readThreads, ping.nanos(), () -> !ping.isAnswered());
        if (report != null && schedule.accept(report, ping.isAnswered())) {
          tell(report, ping);
        }
      }
      step();
    } while (!closed && !ping.isAnswered() && detector.ping() == ping);
    if (!ping.isAnswered()) {
      // Only now may another take over: after the end, it would log the same freeze again.
      ping.reporter.compareAndSet(this, null);
    } else if (ping.reporter.get() == this) {
      Log.warnAsync(
          "The main thread answers again, after "
              + TimeUnit.NANOSECONDS.toMillis(ping.nanos())
              + " ms");
    }
  }

  private boolean hasAudience(Ping ping) {
    FreezeWatcher reporter = ping.reporter.get();
    return listener != null || reporter == null || reporter == this;
  }

  private void tell(FreezeReport report, Ping ping) {
    if (ping.reporter.compareAndSet(null, this) || ping.reporter.get() == this) {
      Log.warnAsync(report.toString());
      JfrEvents.freeze(report, ping.nanos());
    }
    if (listener != null && !closed) {
      try {
        listener.accept(report, ping.nanos());
      } catch (RuntimeException | Error e) {
        Log.error("The listener for freezes failed", e);
      }
    }
  }

  private void step() {
    Parker.nap(Math.max(Intervals.SHORTEST_PING, Math.min(limit.getAsLong() / 8, Intervals.PING)));
  }
}
