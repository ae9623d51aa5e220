package org.tthread.internal.watchdog;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.tthread.internal.analysis.FreezeReport;
import org.tthread.internal.analysis.FreezeReport.Evidence;
import org.tthread.internal.analysis.ProgramCode;
import org.tthread.internal.analysis.Sample;
import org.tthread.internal.analysis.StackFrames;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Names;
import org.tthread.internal.support.Parker;
import org.tthread.internal.support.ThreadIds;
import org.tthread.internal.support.Timeouts;

/**
 * A thread that looks at the event loop a few times a second, follows each stall closely, and
 * reports freezes. It runs until it is closed or, if a suspicion started it, while there is
 * trouble.
 */
final class FreezeWatcher {
  /** How long after a stall the next is looked for closely, so that all of it is counted. */
  private static final long ALERT_NANOS = 1_000_000_000;

  /** How long the main thread is sampled when calls pile up. */
  private static final long BACKLOG_SAMPLING_NANOS = 500_000_000;

  /** The program's threads take most of it as soon as it is free, so it is ample. */
  private static final int RESERVE_BYTES = 4 << 20;

  private final FreezeDetector detector;
  private final LongSupplier limit;
  private final @Nullable FreezeListener listener;
  private final boolean logs;
  private final RecentStalls recent = new RecentStalls();

  final AtomicReference<@Nullable Backlog> backlog = new AtomicReference<>();
  private volatile boolean closed;

  /** Loaded by the watch's own thread, since JMX takes a while. */
  private GarbageCollection collection = GarbageCollection.UNKNOWN;

  private ProgramCode program = ProgramCode.UNKNOWN;
  private boolean prepared;

  /** Given up to make room for a report on a full heap. */
  private byte @Nullable [] reserve;

  // When the loop was last known to answer, and the collector's pauses until then.
  private long answeredAt = Parker.nanoTime();
  private long pausedUntilAnswer;

  private long alertUntil = Parker.nanoTime();

  FreezeWatcher(
      FreezeDetector detector,
      LongSupplier limit,
      @Nullable FreezeListener listener,
      boolean logs) {
    this.detector = detector;
    this.limit = limit;
    this.listener = listener;
    this.logs = logs;
  }

  void close() {
    closed = true;
  }

  void watchUntilClosed() {
    while (!closed) {
      lookSafely(true);
    }
  }

  void watchWhileThereIsTrouble() {
    Parker.nap(); // Whoever noticed has left its wait to say so, and belongs in the graph.
    do {
      lookSafely(isAlert());
    } while (isAlert() || backlog.get() != null);
  }

  private boolean isAlert() {
    return Parker.nanoTime() - alertUntil < 0;
  }

  private void lookSafely(boolean asks) {
    try {
      look(asks);
    } catch (OutOfMemoryError e) {
      Parker.nap(Intervals.PING); // There may be room by then.
    } catch (RuntimeException | Error e) {
      Log.error("Could not examine the main thread", e);
      Parker.nap(Intervals.RAREST_READING);
    }
  }

  /**
   * Unless it {@code asks} the loop itself, it only follows a ping that somebody else has posted.
   */
  private void look(boolean asks) {
    long limitNanos = limit.getAsLong();
    prepare();
    Ping ping =
        asks && limitNanos != Timeouts.FOREVER ? detector.ping() : detector.unansweredPing();
    checkForLongPause(limitNanos);
    if (ping != null && !ping.isAnswered()) {
      follow(ping, limitNanos);
    }
    Backlog calls = backlog.getAndSet(null);
    if (calls != null) {
      reportBacklog(calls);
    }
    answeredAt = Parker.nanoTime();
    pausedUntilAnswer = collection.pausedNanos();
    long gap = Math.min(limitNanos / 6, Intervals.IDLE_LOOK) / (isAlert() || !asks ? 12 : 1);
    // Uneven, or stalls with the same period would always be met at their end.
    Parker.nap(
        Math.max(Intervals.SHORTEST_PING, gap - ThreadLocalRandom.current().nextLong(gap / 4 + 1)));
  }

  private void prepare() {
    if (!prepared) {
      collection = GarbageCollection.ofThisJvm();
      pausedUntilAnswer = collection.pausedNanos();
      program = Programs.ofThisJvm();
      prepared = true;
    }
    // An agent must not slow its program's start, so it leaves this until the heap begins to fill.
    long max = Runtime.getRuntime().maxMemory();
    long used = GarbageCollection.usedHere();
    if (logs || used > max / 4) {
      detector.rehearse();
      if (listener != null) {
        listener.prepare();
      }
    }
    if (reserve == null && used > max / 4 && used < max / 10 * 8) {
      reserve = new byte[(int) Math.min(max / 50, RESERVE_BYTES)];
    }
  }

  /** The collector may stop this thread too for a whole freeze. */
  private void checkForLongPause(long limitNanos) {
    long nanos = Parker.nanoTime() - answeredAt;
    // A pause of under a second is the collector's usual work, whatever the limit.
    long longPause = Math.max(limitNanos, 4 * Intervals.PING);
    long paused = nanos < longPause ? 0 : collection.pausedNanos() - pausedUntilAnswer;
    if (paused >= Math.max(longPause, nanos / 2)) {
      reserve = null;
      answeredAt += nanos;
      pausedUntilAnswer += paused;
      String opening = "was stopped for " + TimeUnit.NANOSECONDS.toMillis(nanos) + " ms";
      String blame = collection.blame(paused, nanos, collection.usedBytes());
      publishAlone(FreezeSampler.brief(opening, blame), nanos, detector.claimLog(this, nanos));
    }
  }

  private void follow(Ping ping, long firstLimit) {
    Stall stall = new Stall(collection, Math.min(ping.nanos(), firstLimit / 2));
    ReportSchedule schedule = new ReportSchedule();
    long limitNanos = firstLimit;
    long askedAt = Parker.nanoTime();
    for (stall.rest(limitNanos); !closed && !ping.isAnswered(); stall.rest(limitNanos)) {
      limitNanos = limit.getAsLong();
      try {
        if (Parker.nanoTime() - askedAt >= Math.min(limitNanos / 8, Intervals.PING)) {
          askedAt = Parker.nanoTime();
          detector.ping(); // It may have been discarded.
        }
        stall.look(limitNanos, () -> sample(ping));
        examineIfDue(ping, stall, schedule, limitNanos);
      } catch (OutOfMemoryError e) {
        schedule.retry();
      }
    }
    if (!ping.isAnswered()) {
      // Only now may another take over: after the end, it would log the same freeze again.
      ping.reporter.compareAndSet(this, null);
    } else {
      finish(ping, stall, schedule.hasReported(), limitNanos);
    }
  }

  private void finish(Ping ping, Stall stall, boolean reported, long limitNanos) {
    stall.look(limitNanos, () -> null);
    long nanos = Math.min(stall.observedNanos(), ping.nanos());
    // It may have ended while it was examined, which is slow on a busy machine or a full heap.
    boolean overlooked =
        !reported && nanos >= limitNanos && (stall.isStarved() || !stall.samples().isEmpty());
    if (overlooked) {
      Evidence evidence = evidence(stall, opening(ping)).withSamples(stall.samples());
      publish(FreezeSampler.ofAnswering(detector.readThreads(), evidence, 0), ping);
    }
    if (reported || overlooked) {
      String ending = stall.ending(ping.nanos(), program);
      if (ping.reporter.get() == this) {
        Log.warnAsync(ending);
      }
      tell(each -> each.ended(ending));
    } else if (RecentStalls.counts(2 * nanos, limitNanos) && ping.reporter.get() == null) {
      // Even a shorter one may have been the end of one that counts.
      recent.add(Parker.nanoTime(), nanos, stall.samples(), limitNanos);
      alertUntil = Parker.nanoTime() + Math.min(ALERT_NANOS, limitNanos / 2);
    }
  }

  private static @Nullable Sample sample(Ping ping) {
    Sample sample = FreezeSampler.sampleLoop();
    return ping.isAnswered() ? null : sample;
  }

  private void examineIfDue(Ping ping, Stall stall, ReportSchedule schedule, long limitNanos) {
    FreezeWatcher reporter = ping.reporter.get();
    boolean hasAudience = listener != null || reporter == null || reporter == this;
    if (hasAudience && schedule.takeTurn(stall.observedNanos(), limitNanos)) {

      boolean brief = stall.isStarved() && !schedule.hasReported();
      if (brief) {
        reserve = null;
      }
      Evidence evidence = evidence(stall, opening(ping));
      FreezeReport report =
          brief
              ? FreezeSampler.brief(evidence.opening(), evidence.collector())
              : FreezeSampler.ofFrozen(detector::readThreads, evidence, () -> sample(ping));
      if (report != null && schedule.accept(report, ping.isAnswered())) {
        publish(report, ping);
      }
    } else if (stall.observedNanos() < limitNanos) {
      examineRecentStalls(ping, stall, limitNanos);
    }
  }

  private void examineRecentStalls(Ping ping, Stall stall, long limitNanos) {
    String opening = recent.describeIfDue(Parker.nanoTime(), stall.observedNanos(), limitNanos);
    if (opening != null) {
      Evidence evidence = evidence(stall, opening).withSamples(recent.samplesWith(stall.samples()));
      FreezeReport report =
          FreezeSampler.ofFrozen(detector::readThreads, evidence, () -> sample(ping));
      if (report == null) { // This stall was shorter than the examination.
        report = FreezeSampler.ofAnswering(detector.readThreads(), evidence, 0);
      }
      recent.markReported();
      long period = RecentStalls.period(limitNanos);
      publishAlone(report, period, detector.claimLog(this, period));
    }
  }

  private void reportBacklog(Backlog calls) {
    Stall stall = new Stall(collection, 0);
    while (!closed && stall.observedNanos() < BACKLOG_SAMPLING_NANOS) {
      stall.rest(2 * BACKLOG_SAMPLING_NANOS);
      stall.look(2 * BACKLOG_SAMPLING_NANOS, FreezeWatcher::sampleIfBusy);
    }
    Evidence evidence = evidence(stall, calls.opening());
    publishAlone(
        FreezeSampler.ofAnswering(detector.readThreads(), evidence, ThreadIds.of(calls.sender())),
        calls.ageNanos(),
        !calls.logged().getAndSet(true));
  }

  private static @Nullable Sample sampleIfBusy() {
    Sample sample = FreezeSampler.sampleLoop();
    return sample == null || sample.stack().isEmpty() || StackFrames.awaitsEvents(sample.stack())
        ? null
        : sample;
  }

  private Evidence evidence(Stall stall, String opening) {
    return stall.takeEvidence(opening, program);
  }

  private static String opening(Ping ping) {
    return "has not answered for " + TimeUnit.NANOSECONDS.toMillis(ping.nanos()) + " ms";
  }

  private void publish(@Nullable FreezeReport report, Ping ping) {
    if (report != null) {
      log(
          report,
          ping.nanos(),
          logs && (ping.reporter.compareAndSet(null, this) || ping.reporter.get() == this));
      tell(each -> each.frozen(report, ping.nanos()));
    }
  }

  /** For trouble that has one report, and no clear end. */
  private void publishAlone(@Nullable FreezeReport report, long nanos, boolean isFirst) {
    if (report != null) {
      log(report, nanos, logs && isFirst);
      tell(each -> each.sluggish(report, nanos));
    }
  }

  private static void log(FreezeReport report, long nanos, boolean toLog) {
    if (toLog) {
      Log.warnAsync(Names.harmless(report.toString()));
      JfrEvents.freeze(report, nanos);
    }
  }

  private void tell(Consumer<FreezeListener> news) {
    if (listener != null && !closed) {
      try {
        news.accept(listener);
      } catch (RuntimeException | Error e) {
        Log.error("The listener for freezes failed", e);
      }
    }
  }
}
