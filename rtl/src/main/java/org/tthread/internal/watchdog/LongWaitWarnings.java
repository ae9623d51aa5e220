package org.tthread.internal.watchdog;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.tthread.internal.analysis.ThreadGraph;
import org.tthread.internal.analysis.ThreadGraph.ThreadNode;
import org.tthread.internal.analysis.WaitReports;
import org.tthread.internal.support.Log;
import org.tthread.internal.support.Settings;

/** Warns, once, of each wait that should be short and has lasted the warning delay. */
final class LongWaitWarnings {
  /** A thousand threads behind one holder need not all say so. */
  private static final int PER_SECOND = 10;

  private final FreezeDetector freezes;
  private final AtomicInteger countInSecond = new AtomicInteger();
  private volatile long second;

  LongWaitWarnings(FreezeDetector freezes) {
    this.freezes = freezes;
  }

  void check(ThreadGraphReader reader, List<LongWait> waits, long now) {
    Set<List<Thread>> blamed = new HashSet<>();
    for (LongWait wait : waits) {
      if (!wait.warned && now - wait.start >= Settings.warningNanos) {
        wait.warned = warn(reader, wait, now, blamed);
      }
    }
  }

  /** Returns false if the warning has to wait its turn, since none so far names its holders. */
  private boolean warn(
      ThreadGraphReader reader, LongWait wait, long now, Set<List<Thread>> blamed) {
    if ((wait.concernsLoop() && freezes.isReported())
        || !wait.describe(List.of(), now).shouldBeShort()) {
      return true;
    }
    List<Thread> holders = wait.blocker.holders();
    if (!mayWarn(now)) {
      return blamed.contains(holders);
    }
    blamed.add(holders);
    ThreadGraph graph = reader.withStacks(wait.thread);
    ThreadNode waiter = graph.nodes().get(wait.threadId);
    if (waiter != null && waiter.waitInfo() != null && !graph.waitsForUser()) {
      Log.warnAsync(WaitReports.ofLongWait(waiter, graph.holdersOf(waiter)));
    }
    return true;
  }

  private boolean mayWarn(long now) {
    if (second != TimeUnit.NANOSECONDS.toSeconds(now)) {
      second = TimeUnit.NANOSECONDS.toSeconds(now);
      countInSecond.set(0);
    }
    return countInSecond.incrementAndGet() <= PER_SECOND;
  }
}
