package org.tthread.internal.watchdog;

import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.support.Daemons;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.Settings;
import org.tthread.internal.support.Timeouts;

/**
 * A thread that reports freezes: one that somebody else has suspected, or all until it is closed.
 */
public final class FreezeWatch {
  /** Is told of a freeze, on the watch's thread. */
  public interface Listener {
    void frozen(FreezeReport report, long nanos);
  }

  /** A look costs some tens of microseconds, so four a second stay far below 0.1 % of a core. */
  private static final long LONGEST_STEP_NANOS = 250_000_000;

  private static final long SHORTEST_STEP_NANOS = 1_000_000;

  private final LongSupplier limit;
  private final @Nullable Listener listener;
  private volatile boolean closed;

  private FreezeWatch(LongSupplier limit, @Nullable Listener listener) {
    this.limit = limit;
    this.listener = listener;
  }

  /** Starts a watch that lasts. Returns what ends it. */
  public static Runnable start(LongSupplier limitNanos, @Nullable Listener listener) {
    FreezeWatch watch = new FreezeWatch(limitNanos, listener);
    Thread thread = Daemons.start("TThread freeze watch", watch::watch);
    return () -> {
      watch.closed = true;
      Parker.unpark(thread);
    };
  }

  static void startFor(Silence silence) {
    FreezeWatch watch = new FreezeWatch(() -> Settings.freezeNanos, null);
    try {
      Daemons.start(
          "TThread freeze report",
          () -> {
            watch
                .step(); // Whoever noticed has left its wait to say so, and belongs in the picture.
            watch.followSafely(() -> silence);
          });
    } catch (OutOfMemoryError e) {
      // Whoever noticed has a call or a wait to see through.
    }
  }

  private void watch() {
    while (!closed) {
      followSafely(() -> limit.getAsLong() == Timeouts.FOREVER ? null : Silence.ask());
    }
  }

  private void followSafely(Supplier<@Nullable Silence> source) {
    try {
      Silence silence = source.get();
      if (silence == null || silence.isOver()) {
        step();
      } else {
        follow(silence);
      }
    } catch (RuntimeException | Error e) {
      Log.error("Could not examine the main thread", e);
      Parker.nap(ReportSchedule.RAREST_NANOS);
    }
  }

  private void follow(Silence silence) {
    ReportSchedule schedule = new ReportSchedule();
    do {
      long limitNanos = limit.getAsLong();
      // Unlike a sender, this thread knows how long a gap between its looks should be.
      long witnessed =
          silence.stopwatch.look(Parker.nanoTime(), Math.min(limitNanos, 4 * LONGEST_STEP_NANOS));
      if (hasAudience(silence) && schedule.takeTurn(witnessed, limitNanos)) {
        FreezeReport report = Examination.ofSilentLoop(silence.nanos(), () -> !silence.isOver());
        if (report != null && schedule.accept(report, silence.isOver())) {
          tell(report, silence);
        }
      }
      step();
    } while (!closed && !silence.isOver() && Silence.ask() == silence);
    if (!silence.isOver()) {
      // Only now may another take over: after the end, it would log the same freeze again.
      silence.reporter.compareAndSet(this, null);
    } else if (silence.reporter.get() == this) {
      Log.warnAside(
          "The main thread answers again, after "
              + TimeUnit.NANOSECONDS.toMillis(silence.nanos())
              + " ms");
    }
  }

  private boolean hasAudience(Silence silence) {
    FreezeWatch reporter = silence.reporter.get();
    return listener != null || reporter == null || reporter == this;
  }

  private void tell(FreezeReport report, Silence silence) {
    if (silence.reporter.compareAndSet(null, this) || silence.reporter.get() == this) {
      Log.warnAside(report.toString());
      Recorder.freeze(report, silence.nanos());
    }
    if (listener != null && !closed) {
      try {
        listener.frozen(report, silence.nanos());
      } catch (RuntimeException | Error e) {
        Log.error("The listener for freezes failed", e);
      }
    }
  }

  private void step() {
    Parker.nap(Math.max(SHORTEST_STEP_NANOS, Math.min(limit.getAsLong() / 8, LONGEST_STEP_NANOS)));
  }
}
